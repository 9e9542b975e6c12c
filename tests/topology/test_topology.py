"""Streamlines, bundles, loops, branches, unzipping and the first embedding."""

from collections import Counter

import numpy as np
import pytest

from polyvec_engine.field.frames import solve_frames
from polyvec_engine.strokes.embedding import embed
from polyvec_engine.topology.branches import prune_branches
from polyvec_engine.topology.bundle_graph import Graph
from polyvec_engine.topology.strands import Strand
from polyvec_engine.topology.streamlines import find_seeds, follow_field, whole_streamlines
from polyvec_engine.topology.unzip import unzip
from tests.drawings import arc, circle, heading, line
from tests.traces import MIDDLE, distances, ink_of, ray, through, topology_of


def graph_of(*chains, width=4.0):
    """Chains of points 2 px apart; equal points are one vertex."""
    number = {point: n for n, point in enumerate(dict.fromkeys(np.concatenate(chains)))}
    neighbors = [[] for _ in number]
    for chain in chains:
        for a, b in zip(chain, chain[1:], strict=False):
            neighbors[number[a]].append(number[b])
            neighbors[number[b]].append(number[a])
    count = len(number)
    widths, alive = np.full(count, width), np.ones(count, bool)
    return Graph(np.array(list(number)), np.ones(count, complex), widths, neighbors, alive)


def valences(graph):
    return Counter(len(others) for others in graph.neighbors if len(others) not in (0, 2))


def test_streamlines_follow_both_roots_in_a_crossing_and_one_elsewhere():
    frames = solve_frames(ink_of([through(10), through(80)]), 50, 0.1)
    followed = follow_field(frames, 4).reshape(-1, 2).sum(axis=1)
    away = np.abs(frames.grid.centers - MIDDLE)
    assert (followed[away < 1.5] == 2).all()
    assert (followed[(away > 8) & (away < 70)] == 1).all()


def test_streamlines_bend_with_a_ring():
    frames = solve_frames(ink_of([circle(MIDDLE, 40)]), 50, 0.1)
    lines = whole_streamlines(frames, np.flatnonzero(find_seeds(frames)), 4)
    assert np.median([abs(line[-1] - line[0]) for line in lines]) > 10
    assert np.median([np.ptp(np.abs(line - MIDDLE)) for line in lines]) < 0.6


def test_the_bundles_of_a_line_lie_on_its_middle_and_have_its_width():
    graph = topology_of(ink_of([through(25)], 5)).graph
    (chain,) = graph.chains()
    assert np.abs(((graph.centers[chain[2:-2]] - MIDDLE) / heading(25)).imag).max() < 0.2
    assert 5 < np.median(graph.widths[chain]) < 6  # with its soft edges


def test_crossing_strokes_share_no_vertex():
    graph = topology_of(ink_of([through(10), through(70)])).graph
    assert valences(graph) == {1: 4}


def test_a_ring_is_one_cycle():
    (chain,) = topology_of(ink_of([circle(MIDDLE, 30)])).graph.chains()
    assert chain[0] == chain[-1]


def test_an_acute_junction_is_a_fork():
    assert valences(topology_of(ink_of([through(0), ray(15)])).graph) == {1: 3, 3: 1}


@pytest.mark.parametrize(("bundles", "chains"), [(1, 1), (3, 3)])
def test_a_branch_stays_only_if_it_leaves_the_stroke(bundles, chains):
    graph = graph_of(np.arange(0, 41, 2) + 0j, 20 + 2j * np.arange(bundles + 1))
    prune_branches(graph)
    assert len(graph.chains()) == chains


def test_strokes_that_touch_are_unzipped_onto_their_own_sides():
    truth = [arc(MIDDLE - 301.7j, 300, 75, 105), arc(MIDDLE + 301.7j, 300, 255, 285)]
    graph = topology_of(ink_of(truth)).graph
    assert valences(graph) == {1: 4, 3: 2}
    strands = unzip(graph)
    assert len(strands) == 4
    for strand in strands:
        inner = strand.centers[np.abs(strand.centers - MIDDLE) < 30]
        assert min(np.abs(inner[:, None] - true).min(axis=1).max() for true in truth) < 0.8


def test_a_vertex_of_valence_four_falls_into_its_arms():
    graph = graph_of(*(np.arange(0, 21, 2) * way + 0j for way in (1, 1j, -1, -1j)))
    assert [len(strand) for strand in unzip(graph)] == [10] * 4


def test_eta_trades_following_the_field_against_the_barycentres():
    centers = np.arange(0, 80, 2) + 0.5j * (-1) ** (np.arange(40) // 2)
    strand = Strand(centers, np.ones(40, complex), np.full(40, 4.0))
    along_field, centred = (embed([strand], eta).points for eta in (0.001, 10))
    assert distances([along_field[10:-10]], [line(*along_field[[10, -11]].real)]).max() < 0.1
    assert distances([centred], [centers]).max() < 0.25
