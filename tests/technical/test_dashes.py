"""A dashed line is one path, in phase with its marks."""

import numpy as np
import pytest

from tests.drawings import arc, circle, coverage, heading, line, polygon
from tests.sketch.common import points_of
from tests.technical.common import SIZE, dashed, exact, straights

MIDDLE = 160 + 120j
FRAME = polygon(8 + 8j, 312 + 8j, 312 + 232j, 8 + 232j)
PATTERNS = {
    "dashes": (12, 8),
    "dots": (0, 12),
    "dash-dot": (22, 7, 0, 7),
    "two dots": (20, 7, 0, 7, 0, 7),
}
COURSES = {
    "line": line(20 + 40j, 300 + 190j),
    "arc": arc(160 + 200j, 140, 200, 340),
    "circle": circle(MIDDLE, 89),
    "wave": np.arange(20, 300) + 120j + 22j * np.sin(np.arange(280) / 30),
}


def worst_difference(strokes, marks, width=3):
    """Between the drawing and its trace, both painted, as a share of black."""
    painted = [
        mark
        for s in strokes
        for mark in (
            dashed(points_of(s), s.dashes, s.dash_offset) if s.dashes else [points_of(s)[::5]]
        )
    ]
    errors = np.abs(coverage(painted, SIZE, width) - coverage(marks, SIZE, width))
    return (errors[1:, 1:] + errors[:-1, 1:] + errors[1:, :-1] + errors[:-1, :-1]).max() / 4


@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize("course", COURSES)
def test_one_path_paints_every_mark(course, pattern):
    marks = dashed(COURSES[course], PATTERNS[pattern])
    stroke, _ = sorted(exact([*marks, FRAME]), key=lambda s: not s.dashes)
    assert len(stroke.dashes) == len(PATTERNS[pattern])
    assert sum(stroke.dashes) == pytest.approx(sum(PATTERNS[pattern]), abs=0.1)
    assert (len(stroke.arcs), stroke.closed) == (course in ("arc", "circle"), course == "circle")
    assert worst_difference([stroke], marks) < 0.6


@pytest.mark.parametrize("seed", [*range(10), 14, 24])
def test_centre_lines_run_through_their_crossings_on_a_copy(seed):
    way = 110 * heading(np.random.default_rng(seed).uniform(0, 90))
    axes = [line(MIDDLE - arm, MIDDLE + arm) for arm in (way, 1j * way)]
    marks = [mark for axis in axes for mark in dashed(axis, (22, 7, 1, 7), 3 * seed)]
    marks += dashed(circle(MIDDLE, 80), (12, 7))
    strokes = exact([*marks, circle(MIDDLE, 45)], 2.5, copied=seed)
    kinds = sorted((bool(s.dashes), len(straights(s)), len(s.arcs)) for s in strokes)
    assert kinds == [(False, 0, 1), (True, 0, 1), (True, 1, 0), (True, 1, 0)]


def test_uneven_dashes_each_stay_on_their_ink():
    edges = 20 + np.cumsum(np.tile([8, 16], 11) + np.random.default_rng(0).uniform(-2, 2, 22))
    marks = [line(a + 100j, b + 100j) for a, b in edges.reshape(-1, 2)]
    (stroke,) = exact(marks)
    assert worst_difference([stroke], marks) < 0.6


def test_no_mark_is_invented_between_two_dashed_lines():
    marks = dashed(line(10 + 100j, 302 + 100j), (12, 8))
    del marks[7]
    strokes = exact(marks)
    assert len(strokes) == 2
    assert worst_difference(strokes, marks) < 0.6


def test_a_dashed_rectangle_has_four_dashed_sides():
    marks = dashed(polygon(40 + 40j, 280 + 40j, 280 + 200j, 40 + 200j), (12, 8), 6)
    strokes = exact(marks)
    assert [len(straights(stroke)) for stroke in strokes if stroke.dashes] == [1] * 4
    assert worst_difference(strokes, marks) < 0.6


def test_an_ellipsis_and_a_row_of_ticks_are_no_dashed_lines():
    ticks = [line(x + 50j, x + 66j) for x in range(40, 280, 12)]
    strokes = exact([*ticks, *([x + 150j] for x in (100, 109, 118))])
    assert len(strokes) == len(ticks) + 3
    assert not any(stroke.dashes for stroke in strokes)


def test_dashed_curves_side_by_side_keep_their_own_patterns():
    t = np.linspace(0, 1, 300)
    wave = 20 + 280 * t + 1j * (120 + 45 * np.sin(6.5 * t))
    aside = 1j * np.gradient(wave) / np.abs(np.gradient(wave))
    patterns = [(12, 6), (20, 7), (16, 6, 2, 6), (7, 6)]
    marks = [x for n, own in enumerate(patterns) for x in dashed(wave + 9 * n * aside, own, 3 * n)]
    periods = sorted(sum(stroke.dashes) for stroke in exact(marks, 2))
    assert periods == pytest.approx(sorted(map(sum, patterns)), abs=0.5)
