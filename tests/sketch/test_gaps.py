"""Closing gaps."""

import numpy as np
import pytest

from polyvec_engine import Options, trace
from tests.drawings import arc, circle, line, render
from tests.sketch.common import apart, gap, points_of

LEFT, RIGHT = line(20 + 100j, 120 + 100j), line(136 + 100j, 240 + 100j)  # 12 px of paper apart


def closed(strokes, size, zoom=1):
    image = render([np.multiply(s, zoom) for s in strokes], (260 * zoom, 200 * zoom), 4 * zoom)
    return trace(image, Options(close_gaps=size * zoom)).strokes


@pytest.mark.parametrize(
    "other",
    [RIGHT, line(136 + 40j, 136 + 160j), line(131 + 111j, 131 + 190j)],
    ids=["in line", "stem and bar", "corner"],
)
@pytest.mark.parametrize("zoom", [1, 3])
def test_gaps_close_up_to_the_size(other, zoom):
    def touching(size):
        one, *rest = map(points_of, closed([LEFT, other], size, zoom))
        return not rest or np.abs(one[:, None] - rest[0]).min() < 0.3

    assert [touching(8), touching(13)] == [False, True]


def test_a_ring_is_sealed_and_stays_round():
    (ring,) = closed([arc(130 + 100j, 50, 10, 350)], 16)
    assert ring.closed
    assert apart([ring], [circle(130 + 100j, 50)]) < 0.8


def test_lines_side_by_side_stay_apart():
    assert len(closed([LEFT, LEFT + 9j], 16)) == 2


def test_a_row_of_dots_becomes_one_line_with_no_dot_left_on_it():
    course = arc(130 + 170j, 110, 220, 320)
    (stroke,) = closed([[dot] for dot in course[::12]], 10)
    assert gap(course[::12], points_of(stroke)) < 0.6
    assert gap(points_of(stroke), course) < 1


def test_dashes_and_dots_join_and_a_dot_beside_them_stays():
    dashes = [line(x + 100j, x + 24 + 100j) for x in range(20, 220, 44)]
    dots = [[x + 100j] for x in range(54, 200, 44)]
    long, dot = sorted(closed([*dashes, *dots, [80 + 112j]], 10), key=lambda s: -len(points_of(s)))
    assert apart([long], [line(20 + 100j, 220 + 100j)]) < 0.8
    assert abs(dot.curve[0] - (80 + 112j)) < 0.5


def test_a_brush_stroke_keeps_its_taper_across_a_gap():
    dabs = [[x + 100j] for x in [*range(20, 121), *range(133, 240)]]
    image = render(dabs, (260, 200), [3 + (dab[0].real - 20) / 44 for dab in dabs])
    (stroke,) = trace(image, Options.from_preset("brush", close_gaps=12)).strokes
    widths = [width for _, width in stroke.widths]
    assert (min(widths), max(widths)) == pytest.approx((3, 8), abs=0.7)
