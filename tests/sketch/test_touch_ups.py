"""What the user asks for before tracing: edits, merging and closing gaps."""

import numpy as np
import pytest

from polyvec_engine import TraceError, trace
from tests.drawings import arc, circle, coverage, line
from tests.page.common import (
    FIGURE,
    SIZE,
    assert_shows,
    blend,
    distances,
    figure,
    holes,
    ink_of,
    inked,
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


def test_merging_goes_from_faithful_to_simple():
    rows = page([LEFT + offset * 1j for offset in (-6, 0, 6, 22)], 3)
    assert [pieces(ink_of(rows, merge=merge).band) for merge in (0, 0.05, 0.6)] == [4, 4, 2]
    assert inked(ink_of(rows, merge=0.6), [70 + 100j, 70 + 122j]).all()


def test_an_overdrawn_ring_becomes_one_ring_of_the_mean_size():
    rings = [circle(130 + 100j + shift, radius) for shift, radius in ((1, 55), (0, 60), (1j, 65))]
    ink = ink_of(page(rings, 3), merge=0.6)
    assert (pieces(ink.band), holes(ink.band)) == (1, 1)
    assert distances(ink, [circle(130.3 + 100.3j, 60)]).max() < 3.5


def test_merging_leaves_crossing_lines_in_place():
    cross = [line(30 + 40j, 230 + 160j), line(30 + 160j, 230 + 40j)]
    ink = ink_of(page(cross), merge=1)
    assert distances(ink, cross).max() < 3.5
    assert inked(ink, np.concatenate([stroke[3:-3] for stroke in cross])).all()


@pytest.mark.parametrize(
    "strokes",
    [
        [LEFT, RIGHT],
        [LEFT, line(136 + 40j, 136 + 160j)],
        [LEFT, line(131 + 111j, 131 + 190j)],
    ],
    ids=["in line", "stem and bar", "corner"],
)
@pytest.mark.parametrize("zoom", [1, 3])
def test_gaps_close_up_to_the_size(strokes, zoom):
    drawn = 255 - 255 * coverage([s * zoom for s in strokes], np.multiply(SIZE, zoom), 4 * zoom, 2)
    assert [pieces(ink_of(drawn, close_gaps=size * zoom).band) for size in (8, 13)] == [2, 1]


def test_closing_gaps_seals_a_ring_and_leaves_neighbours_apart():
    assert holes(ink_of(page([arc(130 + 100j, 50, 10, 350)]), close_gaps=16).band) == 1
    assert pieces(ink_of(page([LEFT, LEFT + 9j]), close_gaps=16).band) == 2
