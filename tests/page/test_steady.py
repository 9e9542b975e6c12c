"""However a drawing is cropped, framed, coloured, photographed or saved, its strokes stay."""

from functools import cache

import numpy as np
import pytest
from PIL import ImageOps
from scipy import ndimage

from polyvec_engine import trace
from tests.drawings import coverage, polygon, render, to_image
from tests.scenes import SIZE, figure, tangle
from tests.styles import through_jpeg
from tests.traces import distances, points_of

from .tables import TABLES, lay, seen_from

SEEDS = range(3)
PHOTO = (900, 700)


def drawing(seed):
    return (figure, tangle)[seed % 2](seed), (3.0, 4.0, 5.0)[seed % 3]


def page(seed):
    strokes, width = drawing(seed)
    return render(strokes, SIZE, width)


def lines_of(image):
    result = trace(image)
    assert not result.fills
    return [points_of(stroke) for stroke in result.strokes]


@cache
def plain(seed):
    return lines_of(page(seed))


def assert_same(lines, expected, within=0.3, spare=0):
    gaps = distances(lines, expected)
    assert abs(len(lines) - len(expected)) <= spare
    assert np.quantile(gaps, 0.99) < within
    assert gaps.max() < 10 * within


@pytest.mark.parametrize("seed", SEEDS)
def test_cropping_to_the_ink(seed):
    box = ImageOps.invert(page(seed)).getbbox()
    assert_same([x + complex(*box[:2]) for x in lines_of(page(seed).crop(box))], plain(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_adding_a_margin(seed):
    margins = tuple(np.random.default_rng(seed).integers(1, 400, 4).tolist())
    lines = lines_of(ImageOps.expand(page(seed), margins, 255))
    assert_same([x - complex(*margins[:2]) for x in lines], plain(seed))


@pytest.mark.parametrize("seed", SEEDS)
def test_adding_a_frame_adds_one_ring(seed):
    breadth = int(np.random.default_rng(seed).integers(2, 8))
    lines = lines_of(ImageOps.expand(page(seed), breadth, 0))
    low, high = -breadth / 2, SIZE[0] + breadth / 2
    ring = polygon(low + 1j * low, high + 1j * low, high + 1j * high, low + 1j * high)
    assert_same([x - breadth * (1 + 1j) for x in lines], [*plain(seed), ring], within=0.5)


def painted(seed):
    strokes, width = drawing(seed)
    covered = coverage(strokes, SIZE, width)
    regions, count = ndimage.label(covered < 0.9)
    nearest = ndimage.distance_transform_edt(regions == 0, False, False, True)
    colors = np.random.default_rng(seed).uniform(60, 255, (count + 1, 3))
    if seed % 3:  # else paint covers the whole picture
        colors[regions[0, 0]] = 255
    return to_image(colors[regions[tuple(nearest)]] * (1 - covered[..., None]))


@pytest.mark.parametrize("seed", SEEDS)
def test_filling_the_regions_with_colours(seed):
    assert_same(lines_of(painted(seed)), plain(seed))
    assert {stroke.color for stroke in trace(painted(seed)).strokes} == {"#000000"}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [page, painted])
def test_saving_as_jpeg(seed, make):
    quality = int(np.random.default_rng(seed).integers(60, 95))
    assert_same(lines_of(through_jpeg(make(seed), quality)), plain(seed), within=0.5, spare=1)


@pytest.mark.parametrize("seed", range(len(TABLES)))
def test_laying_the_sheet_on_a_table(seed):
    rng = np.random.default_rng(seed)
    sheet = ImageOps.expand(page(seed % len(SEEDS)), 30, 255).point(lambda x: 40 + x * 215 // 255)
    corners = seen_from(sheet.size, PHOTO, *rng.uniform((0, 0, -20), (20, 360, 20)), fill=0.9)
    kind = TABLES[seed % len(TABLES)]
    photo, move = lay(sheet, kind, corners, PHOTO, rng, *(rng.random(2) < 0.4))
    expected = [move(line + 30 + 30j) for line in plain(seed % len(SEEDS))]
    assert_same(lines_of(photo), expected, within=0.8, spare=3)


def test_white_strokes_that_fill_a_black_picture_are_the_ink():
    strokes = [np.array([x + 6j, x + 94j]) for x in range(20, 150, 30)]
    result = trace(render(strokes, (160, 100), 12, ink=255, paper=0))
    assert [stroke.color for stroke in result.strokes] == ["#ffffff"] * 5
