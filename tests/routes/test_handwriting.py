"""Gestures, their direction and their order, on letters that the test writes."""

import numpy as np
import pytest

from polyvec_engine import Options, trace
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.stroke_graph import StrokeGraph
from polyvec_engine.graph.welding import weld
from polyvec_engine.routes.gestures import as_written
from polyvec_engine.routes.ordering import order_strokes, reordered
from tests.drawings import render
from tests.routes.common import box, length, lines_of, path
from tests.traces import distances


def arc(centre, across, up, start, stop):
    """Angles are in degrees, anticlockwise from the right."""
    turns = np.radians(np.linspace(start, stop, 60))
    return centre + across * np.cos(turns) - 1j * up * np.sin(turns)


LETTERS = {
    "d": [[*arc(40 + 70j, 20, 20, 50, 360), 60 + 6j, 60 + 92j]],
    "m": [[20 + 45j, 20 + 90j, *arc(35 + 65j, 15, 18, 180, 0), 50 + 90j]],
    "o": [arc(50 + 60j, 20, 28, 70, 430)],
    "t": [[50 + 20j, 50 + 90j], [30 + 45j, 70 + 45j]],
    "T": [[50 + 20j, 50 + 90j], [25 + 20j, 75 + 20j]],
}
LETTERS["m"][0] += [*arc(65 + 65j, 15, 18, 180, 0), 80 + 90j]


@pytest.mark.parametrize("letter", LETTERS)
def test_a_letter_is_drawn_as_it_was_written(letter):
    truth = [np.array(each) for each in LETTERS[letter]]
    strokes = trace(render(truth, (100, 110), 3.5), Options.from_preset("handwriting")).strokes
    assert len(strokes) == len(truth)
    for stroke, true in zip(strokes, truth, strict=True):
        assert np.abs(stroke.curve[[0, -1]] - true[[0, -1]]).max() < 7
        assert length(stroke) == pytest.approx(length(path(*true)), rel=0.1)
        assert distances(lines_of([stroke]), [true]).max() < 2


@pytest.mark.parametrize("size", [0.7, 0.85, 1.15])
@pytest.mark.parametrize("width", [3, 4])
def test_the_pen_goes_back_up_the_stem_of_an_m_of_any_size(size, width):
    image = render([np.array(LETTERS["m"][0]) * size], (120, 130), width)
    assert len(trace(image, Options.from_preset("handwriting")).strokes) == 1


@pytest.mark.parametrize("seed", range(6))
def test_gestures_keep_every_line_and_a_valid_graph(seed):
    rng = np.random.default_rng(seed)
    paths = list(rng.uniform(0, 80, (1 + seed, 3, 2)) @ [1, 1j])
    graph = weld(StrokeGraph.of(Lines.of(paths, 3).resampled(1.0), rng.integers(2, size=1 + seed)))
    written = as_written(graph, right_to_left=seed % 3 == 0)
    written.check()
    assert distances(*(x.strokes.split(x.strokes.points) for x in (graph, written))).max() < 3


def page(rng, slope):
    """Lines of stems, some dotted and some crossed, in the order of writing."""
    strokes = []
    for row in range(4):
        for column in range(25):
            foot = 30 * column * (1 + 1j * slope) + 70j * row + 3j * rng.normal()
            kind = rng.integers(4)
            strokes.append(path(foot - (20j if kind < 2 else 35j), foot))
            if kind == 1:
                strokes.append(path(foot - 28j - 2, foot - 28j - 1.95))
            if kind == 2:
                strokes.append(path(foot - 22j - 9, foot - 23j + 7))
    return strokes


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("way", [1, -1])
def test_a_shuffled_page_regains_its_order_and_directions(seed, way):
    rng = np.random.default_rng(seed)
    curves = [x.curve[::3] for x in page(rng, rng.uniform(-0.15, 0.15))]
    curves = [way * curve.real + 1j * curve.imag for curve in curves]
    mixed = [path(*curves[n][:: rng.choice([1, -1])]) for n in rng.permutation(len(curves))]
    ordered = order_strokes(mixed, "hand", right_to_left=way < 0)
    assert np.allclose([x.curve[::3] for x in ordered], curves)
    assert reordered(ordered, "hand") == ordered


def test_a_ring_starts_at_the_top_and_runs_anticlockwise():
    (ring,) = order_strokes([box(0, 10)], "hand")
    assert ring.closed and np.allclose(ring.curve[[0, 3]], [10 - 10j, -10 - 10j])


@pytest.mark.parametrize("order", ["travel", "hand", "inside-first"])
def test_every_order_takes_nothing_and_dots(order):
    assert order_strokes([], order) == ()
    assert len(order_strokes([path(5, 5)] * 9 + [path(5, 5, 5)], order)) == 10
