"""One path for each piece, against the exact shortest route."""

from functools import cache

import numpy as np
import pytest
from scipy.sparse import csgraph

from polyvec_engine.routes import doubling
from polyvec_engine.routes.unbroken import unbroken
from tests.drawings import circle, line
from tests.routes.common import box, length, lines_of, path
from tests.technical.common import exact
from tests.traces import distances, traced


def network(seed, count):
    """A connected graph: the node of each half-edge, and the length of each edge."""
    rng = np.random.default_rng(seed)
    tree = [(node, rng.integers(node)) for node in range(1, count)]
    ends = np.array(tree + rng.integers(count, size=(count // 2, 2)).tolist())
    return ends.ravel(), rng.uniform(1, 10, len(ends))


def least_doubling(node, lengths):
    """By trying every way to pair all odd nodes but two."""
    direct = np.full((node.max() + 1,) * 2, np.inf)
    np.minimum.at(direct, (node[::2], node[1::2]), lengths)
    far = csgraph.shortest_path(direct, directed=False)

    @cache
    def best(odd, spare):
        if not odd:
            return 0
        first, rest = odd[0], odd[1:]
        ways = [far[first, x] + best(rest[:n] + rest[n + 1 :], spare) for n, x in enumerate(rest)]
        return min(ways + [best(rest, spare - 1)] if spare else ways, default=np.inf)

    return best(tuple(np.flatnonzero(np.bincount(node) % 2)), 2)


@pytest.mark.parametrize("seed", range(25))
def test_a_small_graph_gets_the_shortest_route(seed):
    node, lengths = network(seed, 4 + seed // 2)
    doubled = doubling.doubled_edges(node, lengths)
    assert lengths[doubled].sum() == pytest.approx(least_doubling(node, lengths), rel=1e-3)


def test_a_graph_that_is_matched_in_batches_is_near_the_shortest(monkeypatch):
    node, lengths = network(1, 400)
    doubled = doubling.doubled_edges(node, lengths)
    assert np.count_nonzero(np.bincount(np.append(node, node[doubled.repeat(2)])) % 2) <= 2
    monkeypatch.setattr(doubling, "BATCH", 400)
    assert lengths[doubled].sum() < 1.15 * lengths[doubling.doubled_edges(node, lengths)].sum()


@pytest.mark.parametrize("seed", range(12))
def test_a_tangle_becomes_one_path_on_the_same_lines(seed):
    rng = np.random.default_rng(seed)
    spots = rng.uniform(0, 200, (2 + seed, 2))
    strokes = [path(100j, 200 + 100j), box(100 + 100j, 40)]
    strokes += [path(a + 20j, b + 1j * rng.choice([100, 170])) for a, b in spots]
    (route,) = unbroken(strokes, 2.0)
    assert distances(lines_of([route]), lines_of(strokes)).max() < 1.5
    assert length(route) < 2 * length(*strokes)


def test_a_cross_doubles_its_two_short_arms_and_turns_on_the_very_spot():
    (route,) = unbroken([path(-50.3, 60), path(-10.4j, 20j)], 2.0)
    assert length(route) == pytest.approx(110.3 + 2 * 30.4, abs=0.01)


def test_pieces_pens_dots_and_dashes_stay_apart():
    strokes = [path(0, 50), path(9j, 50 + 9j), path(20, 20 - 30j, color="#ff0000"), box(99, 9)]
    strokes += [path(70, 70.02), path(30, 30 - 30j, dashes=(4.0, 4.0))]
    assert set(unbroken(strokes, 2.0)) == set(strokes)


def test_two_rings_that_touch_are_one_closed_path():
    (route,) = unbroken([box(0, 10), box(20 + 20j, 10)], 2.0)
    assert route.closed and length(route) == pytest.approx(160)


def test_a_trace_is_one_path_and_true_arcs_stay_arcs():
    drawing = [circle(100 + 100j, 50), line(20 + 100j, 180 + 100j), line(100 + 50j, 100 + 20j)]
    (free,), (true,) = traced(drawing, continuous=True), exact(drawing, continuous=True)
    assert distances(lines_of([free]), drawing).max() < 1
    assert distances(lines_of([true]), drawing).max() < 0.5
    assert sum(abs(arc.sweep) for arc in true.arcs) >= 2 * np.pi - 0.01
