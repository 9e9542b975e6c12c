"""Flat colours, as shapes under the strokes."""

import numpy as np
import pytest
from hypothesis import given, settings

from polyvec_engine import Options, trace
from tests import tones
from tests.curves.lines import SEEDS
from tests.drawings import (
    area,
    circle,
    coverage,
    layered,
    line,
    polygon,
    polyline,
    render,
    rounded_rectangle,
)
from tests.traces import SIZE, assert_same_strokes, shown

PAINT = Options(paint=True)
WHITE, BLACK, RED, BLUE = (255, 255, 255), (0, 0, 0), (220, 70, 60), (70, 140, 230)
BOX = polygon(20 + 30j, 180 + 30j, 180 + 170j, 20 + 170j)
LEFT = polygon(20 + 30j, 100 + 30j, 100 + 170j, 20 + 170j)
RING = circle(60 + 100j, 25)


def painting(colors, lines):
    paints = zip((area(each, SIZE) for each in (BOX, LEFT, RING)), colors, strict=False)
    return layered(WHITE, *paints, (coverage(lines, SIZE), BLACK))


def test_each_region_is_one_shape_with_few_nodes_and_the_strokes_stay():
    lines = [BOX, line(100 + 30j, 100 + 170j), RING]
    drawing = trace(painting([RED, BLUE, RED], lines), PAINT)
    assert sorted(each.color for each in drawing.paints) == ["#468ce6", "#dc463c", "#dc463c"]
    assert max(len(ring) // 3 for each in drawing.paints for ring in each.rings) <= 8
    assert_same_strokes(drawing.strokes, lines)


def test_no_paper_shows_where_two_colours_meet_without_a_line():
    drawing = trace(painting([RED, BLUE], [BOX]), PAINT)
    assert len(drawing.paints) == 2
    assert shown(drawing)[31:169, 21:179, 1].max() <= BLUE[1] + 2


def test_bare_paper_gets_no_paint():
    assert trace(render([BOX, RING], SIZE), PAINT).paints == ()
    assert trace(painting([RED], [BOX])).paints == ()


@settings(max_examples=8, deadline=None, derandomize=True, database=None)
@given(SEEDS)
def test_painted_back_any_colouring_is_the_image(seed):
    image = painting(np.random.default_rng(seed).integers(70, 235, (3, 3)), [BOX, RING])
    wrong = np.abs(shown(trace(image, PAINT)) - np.asarray(image)).max(axis=2) > 40
    assert wrong.mean() < 0.004


def test_paint_ends_on_the_very_curve_of_its_outline():
    drawing = trace(layered(WHITE, (area(RING, SIZE), RED), (coverage([RING], SIZE), BLACK)), PAINT)
    ((ring,),), (stroke,) = (each.rings for each in drawing.paints), drawing.strokes
    assert np.abs(ring[:, None] - stroke.curve).min(axis=1).max() < 1e-9


def test_a_thin_dark_shape_is_painted_whole():
    wedge = area(polygon(30 + 90j, 170 + 94j, 30 + 100j), SIZE)
    layers = (
        (area(BOX, SIZE), (240, 200, 90)),
        (wedge, (90, 40, 30)),
        (coverage([BOX], SIZE), BLACK),
    )
    drawing = trace(layered(WHITE, *layers), PAINT)
    assert (shown(drawing)[wedge > 0.9, 0] < 150).mean() > 0.97


def test_regions_under_paint_have_its_colours():
    drawing = trace(painting([RED], [BOX, RING]), Options(paint=True, regions=True))
    assert [each.color for each in drawing.regions] == ["#dc463c"] * 2


@pytest.mark.parametrize("seed", [6, 10, 33, 79, 254])
def test_paint_does_not_run_out_where_its_outline_has_a_gap(seed):
    """A painted cabin on a rounded bar. Its broad outline stops short of the bar at both sides."""
    rng = np.random.default_rng(seed)
    width, gap, shift = rng.uniform(5, 9), rng.uniform(1.5, 5), rng.uniform(0, 1, 2) @ [1, 1j]
    left, right, foot = 40 + 40j, 160 + 40j, (80 - width - gap) * 1j
    cabin = polyline(left + foot, left, right, right + foot) + shift
    bar = rounded_rectangle(28 + 120j, 172 + 136j, 7) + shift
    body = polygon(*(np.array([left, right, right + 80j, left + 80j]) + shift))
    flush = np.maximum(area(body - width / 2, SIZE), area(body + width / 2, SIZE))
    image = layered(WHITE, (flush, BLUE), (coverage([cabin, bar], SIZE, width), BLACK))
    assert tuple(shown(trace(image, PAINT))[80, 100]) == BLUE


def test_a_strip_of_colour_beside_a_wash_is_not_averaged_into_the_paper():
    box = polygon(40 + 30j, 160 + 30j, 160 + 120j, 40 + 120j)
    strip = polygon(40 + 120j, 160 + 120j, 160 + 142j, 40 + 142j)
    flat = layered(WHITE, (area(strip, SIZE), (180, 205, 50)), (coverage([box], SIZE, 8), BLACK))
    image = np.asarray(flat) * tones.wash(0.4 * area(box, SIZE))[..., None]
    painted = shown(trace(image.round().astype(np.uint8), PAINT))
    assert painted[132, 100, 2] < 100 and tuple(painted[180, 100]) == WHITE
