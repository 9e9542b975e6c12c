"""Dots and solid areas, and what only looks like them."""

import numpy as np
import pytest
from PIL import Image, ImageDraw

from polyvec_engine import Options, trace
from polyvec_engine.curves.solids import trace_solids
from tests.drawings import arc, circle, coverage, heading, line, polyline, render, to_image
from tests.page.common import SIZE, ink_of, inked, noise, pieces, pixels
from tests.styles import scanned
from tests.traces import shown

Y, X = np.mgrid[: SIZE[1], : SIZE[0]] + 0.5
HEAD = [circle(130 + 100j, 88), arc(130 + 110j, 50, 30, 150), line(70 + 55j, 100 + 75j)]
DOTS = {110 + 120j: 4, 130 + 120j: 6, 150 + 120j: 9}
EYE = np.clip(0.5 + 12 * (1 - np.hypot((X - 100) / 17, (Y - 75) / 12)), 0, 1)
FACE = np.maximum(EYE, coverage(HEAD + [np.array([p]) for p in DOTS], SIZE, [4] * 3 + [4, 6, 9]))


def solids(covered, **settings):
    found = trace_solids(ink_of(255 - 255 * covered, **settings), Options(**settings))
    return found.colored(["#000000"] * len(found.samples))


def flattened(curve):
    t = np.linspace(0, 1, 20)[:, None]
    basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.concatenate([basis @ curve[at : at + 4] for at in range(0, len(curve) - 1, 3)])


def area(curve):
    points = flattened(curve)
    return abs((points[:-1].conj() * points[1:]).imag.sum()) / 2


def test_dots_keep_their_place_and_size():
    dots, _ = solids(FACE)
    dots.sort(key=lambda dot: dot.curve[0].real)
    assert np.abs([dot.curve.mean() for dot in dots] - np.array(list(DOTS))).max() < 0.1
    assert [dot.width for dot in dots] == pytest.approx(list(DOTS.values()), rel=0.07)


@pytest.mark.parametrize("sigma", [0, 3])
def test_a_traced_face_overlaps_its_source(sigma):
    drawing = trace(pixels(240 - 220 * FACE + noise(sigma)))
    (eye,) = drawing.fills
    canvas = Image.new("L", (4 * SIZE[0], 4 * SIZE[1]))
    ImageDraw.Draw(canvas).polygon([(4 * p.real, 4 * p.imag) for p in flattened(eye.rings[0])], 255)
    lines = [flattened(stroke.curve) for stroke in drawing.strokes]
    drawn = coverage(lines, SIZE, [stroke.width for stroke in drawing.strokes])
    drawn = np.maximum(drawn, np.asarray(canvas.reduce(4)) / 255)
    assert np.minimum(drawn, FACE).sum() / np.maximum(drawn, FACE).sum() > 0.9


def test_an_eye_is_filled_outlined_or_left_to_the_tracer():
    _, (eye,) = solids(FACE)
    assert area(eye.rings[0]) == pytest.approx(np.pi * 17 * 12, rel=0.04)
    strokes, fills = solids(FACE, solids="outline")
    assert ([stroke.closed for stroke in strokes].count(True), fills) == (1, [])
    strokes, fills = solids(FACE, solids="centerline")
    assert (len(strokes), fills) == (len(DOTS), [])
    assert inked(ink_of(255 - 255 * FACE, solids="centerline"), 100 + 75j)


def test_a_large_area_keeps_its_corners_and_its_hole():
    square = (abs(X - 70) < 50) & (abs(Y - 100) < 50) & (np.hypot(X - 70, Y - 100) > 12)
    _, (fill,) = solids(np.maximum(square, coverage([circle(195 + 100j, 50)], SIZE)))
    hole, outline = sorted(fill.rings, key=area)
    assert [area(hole), area(outline)] == pytest.approx([np.pi * 144, 100**2], rel=0.04)
    assert np.abs(outline[::3] - (20 + 50j)).min() < 1.2
    assert len(outline[::3]) < 10


def test_a_shape_with_no_lines_is_a_fill():
    _, (disc,) = solids(np.hypot(X - 130, Y - 100) < 70)
    assert area(disc.rings[0]) == pytest.approx(np.pi * 70**2, rel=0.02)


@pytest.mark.parametrize("hole", [0, 12])
def test_a_large_area_in_a_scan_is_solid(hole):
    square = (abs(X - 80) < 50) & (abs(Y - 100) < 50) & (np.hypot(X - 80, Y - 100) > hole)
    covered = np.maximum(square, coverage([circle(195 + 100j, 50)], SIZE))
    ink = ink_of(235 - 215 * covered + noise(3))
    assert ink.solid.sum() / ink.scale**2 == pytest.approx(square.sum(), rel=0.1)


def test_stippling_is_dots():
    jitter = np.random.default_rng(0).random((17, 23, 2)) @ [3, 3j]
    spots = (np.arange(1, 24) + 1j * np.arange(1, 18)[:, None]) * 10.5 + jitter
    dots, fills = solids(coverage(list(spots.reshape(-1, 1)), SIZE, 4))
    assert (len(dots), fills) == (spots.size, [])


@pytest.mark.parametrize(
    ("strokes", "widths"),
    [
        ([line(130 + 100j - 80 * h, 130 + 100j + 80 * h) for h in heading(np.arange(5) * 36)], 4),
        (
            [circle(130 + 100j, 92), circle(100 + 100j, 20), line(150 + 50j, 150 + 150j)]
            + [line(180 + 85j, 180 + 105j)],
            [3, 14, 14, 14],
        ),
    ],
    ids=["star", "thick lettering"],
)
def test_crossings_and_thick_strokes_are_not_solid(strokes, widths):
    assert not ink_of(255 - 255 * coverage(strokes, SIZE, widths)).solid.any()


def test_a_small_equals_sign_that_has_run_together_is_no_dot():
    bars = [line(95 + 1j * y, 105 + 1j * y) for y in (97, 104)]
    rules = [line(20 + 1j * y, 180 + 1j * y) for y in (30, 170)]
    drawing = trace(render([*bars, line(96 + 97j, 96 + 104j), *rules], (200, 200), 6))
    levels = shown(drawing)[..., 0]
    assert levels[100, 103] > 128
    assert levels[[96, 104], 102].max() < 50


def test_hooves_of_any_size_are_filled_alike():
    legs = [line(x + 20j, x + 150j) for hoof in (50, 130, 210) for x in (hoof - 6, hoof + 6)]
    hooves = [np.hypot(X - x, Y - 155) < radius for x, radius in ((50, 9), (130, 11), (210, 14))]
    ink = ink_of(255 - 255 * np.max([coverage(legs, SIZE, 4), *hooves], axis=0))
    assert pieces(ink.solid) == 3
    assert inked(ink, np.concatenate([leg[:100] for leg in legs])).all()


def test_an_area_leaves_the_broad_line_that_it_lies_on_a_stroke():
    fine = [line(15 + 1j * y, 245 + 1j * y) for y in (10, 20, 180, 190)]
    ring = circle(130 + 95j, 55)
    covered = np.maximum(
        coverage([*fine, ring], SIZE, [3] * 4 + [9]), np.hypot(X - 185, Y - 95) < 22
    )
    ink = ink_of(255 - 255 * covered)
    assert inked(ink, circle(185 + 95j, 20), ink.solid).all()
    assert inked(ink, ring[ring.real < 160]).all()


def test_a_crescent_is_filled_and_a_dash_as_thick_is_not():
    fine = [line(15 + 1j * y, 245 + 1j * y) for y in (10, 20, 180, 190)]
    crescent = (np.hypot(X - 80, Y - 100) < 60) & (np.hypot(X - 50, Y - 100) > 72)
    covered = np.maximum(
        coverage([*fine, line(200 + 60j, 200 + 140j)], SIZE, [3] * 4 + [16]), crescent
    )
    ink = ink_of(255 - 255 * covered)
    assert inked(ink, [131 + 100j, 200 + 100j], ink.solid).tolist() == [True, False]


def small_plan(wall, size, rows):
    """The coverage of heavy walls with rows of small sevens between them, and their count."""
    walls = np.zeros((200, 200))
    walls[20:180, 20:180] = 1
    walls[20 + wall : 180 - wall, 20 + 2 * wall : 180 - wall] = 0
    walls[100 : 100 + wall, 20:120] = 1
    spots = np.add.outer(1j * np.array(rows), range(50, 160, 9)).ravel()
    sevens = [polyline(*(spot + size * np.array([-1 - 1j, 1 - 1j, 1j]))) for spot in spots]
    return np.maximum(walls, coverage(sevens, (200, 200), 1.2)), len(sevens)


@pytest.mark.parametrize(("wall", "size"), [(7, 2.5), (9, 2)])
def test_heavy_walls_do_not_set_the_pen_for_small_marks_between_them(wall, size):
    covered, sevens = small_plan(wall, size, [45, 60, 75, 125, 140, 155])
    drawing = trace(to_image(255 - 255 * covered))
    assert sum(stroke.width < 2 for stroke in drawing.strokes) == sevens


@pytest.mark.parametrize("seed", range(3))
def test_pale_hairlines_between_heavy_walls_are_no_guide_lines(seed):
    pale = coverage([line(55 + 80j, 160 + 84j), line(55 + 124j, 160 + 120j)], (200, 200), 1.5)
    covered = np.maximum(small_plan(12, 3, [45, 60, 140, 155])[0], 0.28 * pale)
    curves = [stroke.curve for stroke in trace(scanned(covered, seed)).strokes]
    spans = [abs(curve[-1] - curve[0]) for curve in curves if 70 < curve[0].imag < 130]
    assert spans == pytest.approx([105, 105], abs=2)
