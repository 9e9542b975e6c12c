"""Any pen at any resolution, and its colour."""

import contextlib
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from PIL import Image
from scipy import ndimage

from polyvec_engine import TraceError
from polyvec_engine.band import finding
from polyvec_engine.band.shades import pen_colors
from polyvec_engine.image.decode import decode
from tests.drawings import arc, coverage, line, render

from .common import (
    FIGURE,
    SIZE,
    assert_shows,
    blend,
    figure,
    holes,
    ink_of,
    inked,
    noise,
    pieces,
    pixels,
)

WHITE, BLACK = (255, 255, 255), (0, 0, 0)
ROWS = [line(20 + y * 1j, 240 + (y + 8) * 1j) for y in (30, 75, 120, 165)]
quick = settings(max_examples=25, deadline=None, derandomize=True, database=None)


def colors(page, strokes):
    ink = ink_of(page)
    samples = [(stroke - ink.origin) * ink.scale for stroke in strokes]
    found = pen_colors(decode(pixels(page)), ink, samples)
    return np.array([list(bytes.fromhex(color[1:])) for color in found])


def rows_in(pens, paper):
    page = np.full((SIZE[1], SIZE[0], 3), paper, float)
    for stroke, pen in zip(ROWS, pens, strict=True):
        page += coverage([stroke], SIZE)[..., None] * np.subtract(pen, paper)
    return page


@pytest.mark.parametrize(
    ("pen", "paper"),
    [
        (WHITE, BLACK),
        ((240, 240, 230), (30, 60, 45)),
        ((255, 250, 170), WHITE),
        ((200, 60, 60), (40, 140, 60)),
        ((200, 90, 128), (128, 128, 128)),
        ((244, 244, 244), (253, 253, 253)),
    ],
)
def test_any_pen_on_any_paper(pen, paper):
    page = blend(figure(), pen, paper)
    assert_shows(ink_of(page))
    assert np.abs(colors(page, FIGURE) - pen).max() <= 3


def test_broad_chalk_on_a_grainy_board():
    assert_shows(ink_of(30 + 200 * figure(10) + noise(3)), width=10)


def test_very_faint_pencil_in_grain():
    assert_shows(ink_of(235 - 14 * figure() + noise(3)))


@pytest.mark.parametrize("pen", [BLACK, WHITE, (250, 240, 60)])
@pytest.mark.parametrize("opacity", [255, 90])
def test_lines_only_in_the_alpha_channel(pen, opacity):
    page = np.dstack([np.full((SIZE[1], SIZE[0], 3), pen), opacity * figure()])
    assert_shows(ink_of(page))
    assert np.abs(colors(page, FIGURE) - pen).max() <= 1


@pytest.mark.parametrize(("pen", "paper"), [(0, 255), (0, 190), (255, 30)])
def test_an_opaque_sheet_with_a_transparent_margin(pen, paper):
    page = np.pad(np.dstack([blend(figure(), pen, paper), figure() * 0 + 255]), [[30], [30], [0]])
    assert_shows(ink_of(page), [stroke + 30 + 30j for stroke in FIGURE])


@pytest.mark.parametrize(
    ("pens", "paper"),
    [
        ([BLACK, (220, 30, 30), (20, 40, 170), (255, 245, 140)], WHITE),
        ([BLACK, (150, 150, 150), BLACK, (150, 150, 150)], WHITE),
        ([BLACK, WHITE, BLACK, WHITE], (140, 130, 120)),
        ([(200, 90, 128), (60, 160, 128), (128, 110, 230), (200, 90, 128)], (128, 128, 128)),
    ],
)
def test_several_pens(pens, paper):
    page = rows_in(pens, paper)
    assert_shows(ink_of(page), ROWS)
    assert np.abs(colors(page, ROWS) - pens).max() <= 6


def test_one_pen_is_one_colour_under_shadow_and_pressure():
    pens = [blend(np.array(press), (30, 50, 160), (250,) * 3) for press in (1, 0.8, 0.9, 0.7)]
    page = rows_in(pens, (250,) * 3) * np.linspace(0.9, 0.45, SIZE[1])[:, None, None]
    found = colors(page + noise(2, page.shape), ROWS)
    assert len(np.unique(found, axis=0)) == 1
    assert np.abs(found[0] - (30, 50, 160)).max() < 20


def test_a_thin_pen_keeps_the_colour_that_a_camera_spreads_beside_it():
    page = blend(figure(3), (60, 70, 160), (225,) * 3)
    grey = page.mean(axis=2, keepdims=True)
    photo = grey + ndimage.gaussian_filter(page - grey, (3, 3, 0)) + noise(2, page.shape)
    red, _, blue = colors(photo, FIGURE)[0]
    assert blue - red > 55  # the middle of the line shows under 40


@pytest.mark.parametrize(("pen", "paper"), [(230, 20), (20, 230)])
@pytest.mark.parametrize("width", [16, 20])
def test_fat_strokes_that_fill_a_small_noisy_picture_are_the_ink(pen, paper, width):
    bars = [line(x + 14j, x + 86j) for x in range(20, 145, 30)]
    ink = ink_of(blend(coverage(bars, (160, 100), width), pen, paper) + noise(6, (100, 160)))
    assert inked(ink, np.concatenate(bars), ink.band | ink.solid).all()
    assert not inked(ink, np.arange(35, 130, 30) + 50j, ink.band | ink.solid).any()


@quick
@given(st.floats(1.2, 40), st.floats(0, 1), st.floats(0.02, 0.3))
def test_width_and_centre_survive_resampling(width, shift, slope):
    start = 30 + (60 + shift) * 1j
    page = 255 - 255 * coverage([line(start, start + 400 * (1 + 1j * slope))], (460, 230), width)
    ink = ink_of(page)
    assert 2.5 < ink.width < 5.6
    columns = ink.darkness.shape[1] // 2 + np.arange(-6, 7)
    section = ink.darkness[:, columns]
    centres = (np.arange(len(section)) + 0.5) @ section / section.sum(axis=0)
    offsets = ink.to_image(columns + 0.5 + 1j * centres) - start
    assert abs(np.mean(offsets.imag - slope * offsets.real)) < 0.02 * max(width, 3)
    measured = section.sum(axis=0).mean() / ink.scale / np.hypot(1, slope)
    assert measured == pytest.approx(width, rel=0.1)


def test_thin_lines_beside_thick_ones_keep_two_pixels():
    ink = ink_of(255 - 255 * coverage(ROWS, SIZE, [1.5, 16, 16, 16]))
    assert_shows(ink, ROWS, 16)
    assert 1.5 * ink.scale > 1.8


def test_a_large_scan_is_cropped_and_placed_exactly():
    page = np.full((2300, 3100), 245.0)
    page[1501:1701, 2003:2263] -= 220 * figure()
    ink = ink_of(page)
    assert ink.band.size < 1.2 * figure().size
    assert_shows(ink, [stroke + 2003 + 1501j for stroke in FIGURE])


def test_close_parallel_lines_stay_apart():
    assert pieces(ink_of(255 - 255 * coverage([ROWS[0], ROWS[0] + 6j], SIZE)).band) == 2


@pytest.mark.parametrize("kind", ["crayon", "dither"])
def test_a_textured_stroke_is_one_band(kind):
    if kind == "crayon":
        page = 245 - 180 * figure(10) * np.clip(0.6 + noise(1, blur=0.6), 0, 1) + noise(2, seed=1)
    else:
        page = Image.fromarray(pixels(255 - 130 * figure(10))).convert("1")
    ink = ink_of(page)
    assert_shows(ink, width=10)
    assert (pieces(ink.band), holes(ink.band)) == (1, holes(figure(10) > 0.5))


def test_pinholes_are_filled_up_to_the_setting():
    page = 255 - 255 * coverage([line(20 + 100.5j, 240 + 100.5j)], SIZE, 4.6)
    page[100, 60] = page[100, 150:155] = 255
    assert [holes(ink_of(page, hole_size=size).band) for size in (0, 4, 8)] == [2, 1, 0]


@pytest.mark.parametrize("width", [1.2, 4, 11])
@pytest.mark.parametrize("turn", [np.rot90, np.fliplr, np.transpose])
def test_a_turned_picture_gives_the_turned_ink(width, turn):
    page = 255 - 255 * figure(width)
    ink, turned = ink_of(page), ink_of(turn(page))
    assert turned.scale == pytest.approx(ink.scale)
    assert np.abs(turned.darkness - turn(ink.darkness)).max() < 0.02


def test_dense_hatching_stays_lines():
    strokes = [line(x, x + side + 200j) for x in range(-200, 460, 17) for side in (-200, 200)]
    ink = ink_of(255 - 255 * coverage(strokes, SIZE, 3))
    assert not ink.solid.any()
    assert holes(ink.band) == pytest.approx(
        holes(np.pad(coverage(strokes, SIZE, 3) > 0.5, 1)), rel=0.02
    )


def test_too_much_detail_is_refused(monkeypatch):
    monkeypatch.setattr(finding, "MAX_BAND", 1000)
    with pytest.raises(TraceError, match="too much detail"):
        ink_of(255 - 255 * figure())


@settings(quick, max_examples=120)
@given(
    arrays(np.uint8, st.tuples(st.integers(1, 12), st.integers(1, 12), st.integers(1, 4))),
    st.integers(1, 14),
    st.sampled_from(
        [{}, {"remove_ruling": True}, {"merge": 1, "close_gaps": 9}, {"threshold": 0.3}]
    ),
)
def test_any_picture_gives_sound_ink_or_a_sentence(cells, zoom, options):
    with warnings.catch_warnings(), contextlib.suppress(TraceError):
        warnings.simplefilter("error", RuntimeWarning)
        ink = ink_of(cells.repeat(zoom, 0).repeat(zoom, 1), **options)
        inner = ndimage.binary_erosion(np.ones_like(ink.band), iterations=2)
        assert ink.darkness.dtype == np.float32
        assert (ink.darkness >= 0).all()
        assert not (ink.band & ink.solid).any()
        assert not (ink.band | ink.solid | (ink.darkness > 0))[~inner].any()


def test_black_beside_a_colour_on_grainy_paper_is_neutral():
    page = rows_in([BLACK, (255, 245, 140)] * 2, (250, 250, 250))
    assert np.ptp(colors(page + noise(2, page.shape), ROWS)[0]) == 0


@pytest.mark.parametrize(("radius", "width"), [(5.5, 3.5), (6, 3.5), (5, 3)])
def test_a_row_of_small_round_letters_is_not_one_broad_line(radius, width):
    pitch = 2 * radius + width + 2
    letters = [arc(20 + k * pitch + 30j, radius, 30 + 40 * k, 330 + 40 * k) for k in range(20)]
    ink = ink_of(render(letters, (420, 60), width))
    assert ink.width / ink.scale == pytest.approx(width, abs=0.5)


@pytest.mark.parametrize("seed", range(4))
def test_tight_type_is_not_blurred_into_a_bar(seed):
    rng = np.random.default_rng(seed)
    spots = 20 + 9 * np.arange(38) + 30j + rng.uniform(-8, 8, 38) * 1j
    turns = rng.uniform(0, 360, 38)
    letters = [arc(spot, 4, turn, turn + 180) for spot, turn in zip(spots, turns, strict=True)]
    ink = ink_of(render(letters, (420, 60), 3.5))
    assert ink.width / ink.scale == pytest.approx(3.5, abs=0.5)
