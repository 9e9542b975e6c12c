"""Solid areas as rows, and dashed lines as marks."""

import numpy as np
import pytest
from skimage.measure import points_in_poly

from polyvec_engine import Fill, Options, trace
from polyvec_engine.geometry.arrays import as_xy
from polyvec_engine.routes.hatching import hatched
from polyvec_engine.routes.marks import as_marks
from tests.benchmarks.lines import Lines, resample
from tests.drawings import circle, coverage, line, to_image
from tests.routes.common import box, length, lines_of, path
from tests.technical.common import dashed, exact
from tests.traces import likeness


@pytest.mark.parametrize("seed", range(10))
def test_rows_fill_a_ragged_area_and_stay_in_it(seed):
    rng = np.random.default_rng(seed)
    star = rng.uniform(25, 60, 12) * np.exp(2j * np.pi * np.arange(12) / 12)
    rings = path(*star, star[0]), box(0, 10)
    strokes = hatched(Fill(tuple(x.curve for x in rings)), 2.0, 3.0, rng.choice([0, 90, 17 * seed]))
    assert [x.closed for x in strokes].count(True) == 2 and len(strokes) < 14

    def inside(spots):
        return np.logical_xor(*(points_in_poly(as_xy(spots), as_xy(x.curve)) for x in rings))

    drawn, edge = (Lines([resample(x) for x in lines_of(own)]) for own in (strokes, rings))
    assert (inside(drawn.points) | (edge.distance(drawn.points) < 0.1)).all()
    spots = rng.uniform(-60, 60, (500, 2)) @ [1, 1j]
    assert drawn.distance(spots[inside(spots)]).max() <= 3.0


def test_rows_have_their_spacing_and_angle():
    rows, _ = hatched(Fill((box(0, 20).curve,)), 2.0, 4.0, 30)
    steps = np.diff(rows.curve[::3] * np.exp(1j * np.radians(30)))
    level = np.abs(steps.imag) < 1e-6
    heights = np.unique(np.cumsum(steps.imag)[level].round(4))
    assert len(heights) > 10 and np.allclose(np.diff(heights), 4, atol=1e-3)


def test_a_hatched_disc_looks_solid():
    covered = coverage([line(10 + 10j, 190 + 10j), line(10 + 190j, 190 + 190j)], (200, 200), 3)
    covered[np.hypot(*(np.indices((200, 200)) - 100)) < 40] = 1
    drawing = trace(to_image(255 - 255.0 * covered), Options(solids="hatch"))
    assert not drawing.fills and len(drawing.strokes) <= 5
    assert likeness(drawing, covered) > 0.9


def test_marks_lie_where_the_pattern_paints_them():
    marks = as_marks([path(0, 30, 30 + 29j, dashes=(10.0, 5.0, 0.0, 5.0), dash_offset=15.0)])
    assert [round(length(x), 1) for x in marks] == [0, 10, 0, 10, 0, 10]
    assert np.allclose(marks[3].curve[::3], [25, 30, 30 + 5j]) and not any(x.dashes for x in marks)


def test_dashes_by_hand_are_spaced_evenly():
    marks = as_marks([path(0, 100, dashes=(9.0, 4, 12, 6, 10, 5, 8, 7, 11, 4, 9, 5, 10, 5))])
    assert len(marks) == 7 and np.ptp(np.diff([x.curve[0].real for x in marks])) < 1e-3


def test_the_marks_of_a_dashed_circle_are_arcs():
    truth = dashed(circle(160 + 120j, 76.394), (16, 8))
    marks = exact(truth, dashes="marks")
    assert len(marks) == 20
    for (arc,) in (mark.arcs for mark in marks):
        assert abs(arc.center - (160 + 120j)) < 0.3
        assert abs(arc.sweep) * arc.radius == pytest.approx(16, abs=1)
