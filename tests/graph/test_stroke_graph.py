"""Every edit leaves a graph that agrees with itself, and changes only what it should."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given

from polyvec_engine.geometry.lines import NONE, Lines
from polyvec_engine.graph.corners import with_corners
from polyvec_engine.graph.pairing import Pairing
from polyvec_engine.graph.stroke_graph import StrokeGraph
from polyvec_engine.graph.welding import weld
from tests.curves.lines import SEEDED, SEEDS, centerline, wandering
from tests.drawings import circle, line
from tests.geometry.test_splicing import segments


def tangled(rng):
    lines = [wandering(rng) for _ in range(rng.integers(1, 6))]
    lines = [x.moved(x.points - x.points.mean() + rng.normal(0, 9), x.widths) for x in lines]
    return Lines.joined(lines)


@SEEDED
@given(SEEDS)
def test_the_walk_gives_back_the_lines(seed):
    lines = tangled(np.random.default_rng(seed))
    graph = StrokeGraph.of(lines)
    graph.check()
    assert segments(graph.strokes) == segments(lines)
    assert sorted(graph.strokes.closed) == sorted(lines.closed)
    assert set(graph.strokes.points[graph.strokes.corner]) == set(lines.points[lines.corner])
    assert (graph.strokes.points[graph.walk.place] == graph.edges.points).all()


@SEEDED
@given(SEEDS)
def test_splitting_and_dissolving_undo_each_other(seed):
    rng = np.random.default_rng(seed)
    graph = StrokeGraph.of(tangled(rng)).dissolved()
    at = (rng.random(len(graph.edges.points)) < 0.2) & ~graph.edges.corner
    split, source = graph.split(at)
    split.check()
    assert len(split) == len(graph) + at.sum()
    assert (split.edges.points == graph.edges.points[source]).all()
    split.dissolved().check()
    assert len(split.dissolved()) == len(graph)
    assert segments(split.dissolved().strokes) == segments(graph.strokes)


@SEEDED
@given(SEEDS)
def test_any_run_of_edits_keeps_the_graph_valid(seed):
    rng = np.random.default_rng(seed)
    edits = [
        weld,
        with_corners,
        Pairing(4.0).connect,
        StrokeGraph.uncrossed,
        lambda x: x.resampled(rng.uniform(1, 4)),
        lambda x: x.without(rng.random(len(x)) < 0.3),
        lambda x: x.unpaired(np.flatnonzero(rng.random(2 * len(x)) < 0.2)),
        lambda x: StrokeGraph.union([x, StrokeGraph.of(tangled(rng), int(rng.integers(2)))]),
    ]
    graph = StrokeGraph.of(tangled(rng))
    for number in rng.integers(len(edits), size=8):
        graph = edits[number](graph) if len(graph) else graph
        graph.check()


def test_a_contradiction_is_named():
    graph = StrokeGraph.of(centerline(line(0, 40), corners=(20,)))
    with pytest.raises(ValueError, match="one-sided"):
        replace(graph, partner=np.array([NONE, 2, NONE, NONE])).check()
    with pytest.raises(ValueError, match="off its node"):
        replace(graph, node=np.array([0, 1, 1, 0])).check()


def test_a_crossing_gets_a_node_on_its_very_spot_and_can_lose_it():
    cross = Lines.of([line(0, 40 + 30j), line(30j + 0.7, 40.7)], 4.0)
    graph = weld(StrokeGraph.of(cross))
    assert sorted(graph.degrees) == [1] * 4 + [4] * 4
    assert graph.positions[graph.node[graph.degrees == 4]] == pytest.approx(20.35 + 15.2625j)
    assert len(graph.uncrossed()) == 2


@pytest.mark.parametrize(("miss", "degree"), [(1.0, 3), (-1.0, 3), (2.5, 1)])
def test_an_end_in_the_middle_of_a_stroke_is_welded_to_it(miss, degree):
    graph = weld(StrokeGraph.of(Lines.of([line(0, 40), line(20.3 + 30j, 20.3 + miss * 1j)], 4.0)))
    assert graph.degrees.max() == degree
    assert np.abs(graph.positions[graph.node[graph.degrees == 3]].imag).sum() < 1e-9


def test_a_bare_ring_keeps_one_node():
    graph = StrokeGraph.of(centerline(circle(0, 20))).uncrossed()
    assert (len(graph), graph.strokes.closed.tolist()) == (1, [True])


@pytest.mark.parametrize(("broad", "edges"), [(4.8, 1), (6.0, 2)])
def test_a_clear_step_in_width_keeps_its_node_for_the_pairing_to_judge(broad, edges):
    halves = Lines.of([np.arange(11) + 0j, np.arange(10, 21) + 0j], np.array([4.0, broad]))
    graph = StrokeGraph.of(halves).paired(np.array([[1, 2]]), np.array([False])).dissolved()
    assert (len(graph), len(graph.strokes)) == (edges, 1)
