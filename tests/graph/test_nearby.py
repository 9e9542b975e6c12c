"""A search within a zone finds there what a search of everything finds."""

import numpy as np
import pytest

from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.nearby import CORE, around, crossings, passages
from polyvec_engine.graph.pairing import Pairing
from polyvec_engine.graph.stroke_graph import StrokeGraph
from tests.drawings import line


@pytest.mark.parametrize("seed", range(5))
def test_a_zone_holds_exactly_the_points_within_reach(seed):
    random = np.random.default_rng(seed)
    points = random.uniform(-50, 50, (2000, 2)) @ [1, 1j]
    spots = points[:seed] + 1  # none at first
    near = np.abs(points[:, None] - spots).min(axis=1, initial=np.inf) < 7
    assert (around(spots, 7)(points) == near).all()


@pytest.mark.parametrize("seed", range(5))
def test_a_passage_is_a_whole_run_of_points_through_the_core_of_its_disc(seed):
    random = np.random.default_rng(seed)
    lines = Lines.of([line(*random.uniform(0, 60, (2, 2)) @ [1, 1j]) for _ in range(6)], 4.0)
    centres, radius = random.uniform(0, 60, (8, 2)) @ [1, 1j], random.uniform(8, 15)
    expected = []
    for disc, gaps in enumerate(np.abs(lines.points - centres[:, None])):
        for own in lines.split(np.arange(len(gaps))):
            run = own[gaps[own] < radius]
            if len(run) > 2 and gaps[run].min() < CORE * radius:
                expected.append([disc, run[0], run[gaps[run].argmin()], run[-1]])
    assert expected
    assert passages(lines, centres, radius).T.tolist() == expected


def two_crossings():
    bars = [line(10.3 + 20.2j, 110 + 20.2j), line(30 + 0j, 30 + 41j), line(90 + 0j, 90 + 41j)]
    return Lines.of(bars, 4.0).resampled(2.0)


def test_only_the_crossing_in_the_zone_is_found():
    assert len(crossings(two_crossings())[1]) == 2
    spots = crossings(two_crossings(), around(np.array([92 + 20j]), 8))[1]
    assert spots == pytest.approx([90 + 20.2j])


@pytest.mark.parametrize("spots", [[], [32 + 20j]])
def test_a_graph_is_connected_in_the_zone_and_nowhere_else(spots):
    zone = around(np.array(spots, complex), 8)
    graph = Pairing(4.0).connect(StrokeGraph.of(two_crossings()), zone)
    graph.check()
    junctions = np.unique(graph.positions[graph.node[graph.degrees == 4]])
    assert junctions == pytest.approx([30 + 20.2j] * len(spots))
    assert len(graph.strokes) == 3
