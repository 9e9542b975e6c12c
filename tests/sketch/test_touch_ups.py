"""What the user paints over the image before tracing."""

import numpy as np
import pytest

from polyvec_engine import TraceError, trace
from tests.drawings import coverage, line
from tests.page.common import (
    FIGURE,
    SIZE,
    assert_shows,
    blend,
    figure,
    ink_of,
    noise,
    pieces,
    pixels,
)

LEFT, RIGHT = line(20 + 100j, 120 + 100j), line(136 + 100j, 240 + 100j)  # 12 px of paper apart


def page(strokes, width=4):
    return 255 - 255 * coverage(strokes, SIZE, width)


def brush(covered, color):
    return pixels(np.dstack([np.full((*covered.shape, 3), color), 255 * covered]))


def test_white_erases():
    cut = brush(coverage([line(60 + 80j, 60 + 120j)], SIZE, 8), 255)
    assert pieces(ink_of(page([LEFT]), cut).band) == 2


@pytest.mark.parametrize("zoom", [1, 2])
def test_a_colour_adds_and_takes_the_pen_of_the_drawing(zoom):
    bridge = coverage([line(118 + 100j, 138 + 100j) * zoom], np.multiply(SIZE, zoom), 4 * zoom)
    drawn = pixels(blend(coverage([LEFT, RIGHT], SIZE), (20, 40, 160), (255, 255, 255)))
    (stroke,) = trace(drawn, edits=brush(bridge, (255, 0, 0))).strokes
    assert stroke.color == "#1428a0"


def test_edits_alone_are_a_drawing():
    assert_shows(ink_of(240 + noise(3), brush(figure(), 0)))


def test_erasing_everything_leaves_no_lines():
    with pytest.raises(TraceError, match="no lines found"):
        ink_of(page(FIGURE), brush(np.ones((5, 5)), 255))


def test_what_a_clip_hides_sways_nothing():
    picture = np.hstack([255 * figure(20), 255 * figure(20), 250 - 40 * figure()])
    hidden = np.ones(picture.shape)
    hidden[:, 2 * SIZE[0] :] = 0
    ink = ink_of(picture, brush(hidden, 255))
    assert_shows(ink, [stroke + 2 * SIZE[0] for stroke in FIGURE])
    assert ink.scale == 1
