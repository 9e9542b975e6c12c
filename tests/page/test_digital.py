"""Clean digital art loses nothing, and what lies behind its ink is left out."""

import numpy as np
import pytest
from PIL import Image

from polyvec_engine import trace
from polyvec_engine.page.coverage import find_coverage
from tests.drawings import area, circle, coverage, layered, line, polygon, render
from tests.page.common import pixels
from tests.styles import through_jpeg
from tests.traces import SIZE, assert_same_strokes

HOUSE = [polygon(40 + 170j, 40 + 90j, 100 + 30j, 160 + 90j, 160 + 170j), circle(100 + 120j, 22)]
WHITE, BLACK = (255, 255, 255), (0, 0, 0)


def assert_house(image):
    drawing = trace(image)
    assert_same_strokes(drawing.strokes, HOUSE, within=1)
    assert max(int(each.color[k : k + 2], 16) for each in drawing.strokes for k in (1, 3, 5)) < 30
    assert not drawing.fills


def test_small_dots_and_dashes_beside_a_thick_pen_are_ink():
    frame = polygon(15 + 15j, 185 + 15j, 185 + 185j, 15 + 185j)
    dots = [np.array([x + 70j]) for x in range(40, 170, 10)]
    dashes = [line(x + 130j, x + 7 + 130j) for x in range(40, 160, 15)]
    widths = [9] + [3] * len(dots) + [2] * len(dashes)
    assert len(trace(render([frame, *dots, *dashes], SIZE, widths)).strokes) == len(widths)


def test_a_drawing_of_dots_alone():
    dots = [np.array([x + y * 1j]) for x in range(30, 180, 20) for y in (60, 140)]
    assert len(trace(render(dots, SIZE, 5)).strokes) == len(dots)


def test_the_one_pixel_eyes_of_a_sprite_are_dots():
    sprite = np.full((16, 16), 255, np.uint8)
    sprite[[1, 14], 1:15] = sprite[1:15, [1, 14]] = sprite[10, 5:11] = sprite[5, [5, 10]] = 0
    strokes = trace(Image.fromarray(sprite)).strokes
    eyes = [each.curve.mean() for each in strokes if abs(each.curve - each.curve[0]).max() < 1]
    assert len(strokes) == 4
    assert np.sort_complex(eyes) == pytest.approx([5.5 + 5.5j, 10.5 + 5.5j], abs=0.3)


def test_dark_paint_that_covers_most_of_the_image_makes_no_strokes():
    paints = (area(HOUSE[0], SIZE), (90, 50, 20)), (area(HOUSE[1], SIZE), (250, 220, 60))
    assert_house(layered((60, 110, 200), *paints, (coverage(HOUSE, SIZE), BLACK)))


def test_the_checkerboard_of_a_picture_saved_flat_is_left_out():
    board = np.where(np.add(*np.indices(SIZE) // 16) % 2, 255, 204)
    assert_house(through_jpeg(Image.fromarray(np.uint8(board * (1 - coverage(HOUSE, SIZE)))), 85))


def test_a_pale_watermark_is_left_out():
    mark = coverage([line(10 + 190j, 190 + 10j), circle(70 + 70j, 35)], SIZE, 8)
    assert_house(layered(WHITE, (mark, (215, 215, 215)), (coverage(HOUSE, SIZE), BLACK)))


def test_hard_hairlines_one_pixel_apart_are_two_strokes():
    image = np.full((60, 120), 255, np.uint8)
    image[[10, 25, 40, 42], 10:110] = 0
    drawing = trace(image)
    rows = sorted(stroke.curve.imag.mean() for stroke in drawing.strokes)
    assert rows == pytest.approx([10.5, 25.5, 40.5, 42.5], abs=0.3)


def test_a_translucent_pen_that_goes_over_its_own_line_is_one_pen():
    ends = (
        np.random.default_rng(0).uniform(-4, 4, (5, 3, 2)) + np.arange(30, 190, 35)[:, None, None]
    )
    passes = [line(top + 20j, foot + 180j) for top, foot in ends.reshape(-1, 2)]
    light = np.prod([1 - 0.78 * coverage([each], SIZE, 4) for each in passes], axis=0)
    paper = np.full(1, 255, np.float32)
    found = find_coverage(Image.fromarray(pixels(255 * light)), paper, light >= 0, keep_pale=False)
    assert len(found.light.pens) == 1
