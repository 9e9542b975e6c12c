import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from polyvec_engine import Stroke
from polyvec_engine.routes.ordering import order_strokes


def line(start, end, color="#000000"):
    return Stroke(np.array([start, start, end, end], complex), 1.0, color=color)


def scattered(seed, count):
    rng = np.random.default_rng(seed)
    starts = rng.uniform(0, 1000, (count, 2)) @ [1, 1j]
    reach = rng.choice([0.01, 20, 300], count) * (rng.normal(size=(count, 2)) @ [1, 1j])
    return [line(start, start + step) for start, step in zip(starts, reach, strict=True)]


def travel(strokes):
    ends = np.array([(stroke.curve[0], stroke.curve[-1]) for stroke in strokes]).ravel()
    return np.abs(ends[2::2] - ends[1:-1:2]).sum()


def nearest_free_end_travel(strokes):
    ends = np.array([(stroke.curve[0], stroke.curve[-1]) for stroke in strokes]).ravel()
    taken, pen, steps = np.zeros(len(ends)), 0, []
    for _ in strokes:
        end = np.argmin(np.abs(ends - pen) + taken)
        steps.append(abs(ends[end] - pen))
        taken[[end, end ^ 1]], pen = np.inf, ends[end ^ 1]
    return sum(steps[1:])


def undirected(strokes):
    return sorted(np.sort(stroke.curve).tobytes() for stroke in strokes)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.integers(0, 2**32), st.integers(1, 80))
def test_travel_is_never_longer_than_taking_the_nearest_free_end(seed, count):
    strokes = scattered(seed, count)
    ordered = order_strokes(strokes)
    assert undirected(ordered) == undirected(strokes)
    assert travel(ordered) <= nearest_free_end_travel(strokes) + 1e-6


def test_many_strokes_travel_a_tenth_less_than_taking_the_nearest_free_end():
    strokes = scattered(1, 2000)
    assert travel(order_strokes(strokes)) < 0.9 * nearest_free_end_travel(strokes)


def test_hatching_is_drawn_back_and_forth():
    rows = np.random.default_rng(0).permutation(30)
    ordered = order_strokes([line(100 + 2j * row, 2j * row) for row in rows])
    assert ordered[0].curve[0] == 0
    assert travel(ordered) == pytest.approx(2 * 29)


def test_pens_are_kept_together_with_the_darkest_on_top():
    colors = ["#000000", "#ffcc00", "#0000aa"] * 3
    ordered = order_strokes([line(x, x + 1j, color) for x, color in enumerate(colors)])
    assert [s.color for s in ordered] == 3 * ["#ffcc00"] + 3 * ["#0000aa"] + 3 * ["#000000"]


def test_no_strokes_and_strokes_all_on_one_spot():
    assert order_strokes([]) == ()
    assert len(order_strokes([line(5, 5)] * 100)) == 100
