"""Strokes that meet share a node: at a crossing, and where an end or a corner lies on a stroke."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, angle, first_maxima, run_lengths
from ..geometry.lines import NONE
from ..geometry.patches import groups_of
from .nearby import Zone, crossings, everywhere, nearest_other
from .stroke_graph import StrokeGraph

SAME_SPOT = 0.4  # widths: so near to a stroke's middle, or to another node, the ink tells no gap
UNSEEN = (2.0, 0.7)  # px, but widths at most: a gap too narrow for the search for leaks to find
KNOT = 1.0  # widths between two junctions in which strokes bend, for them to be one
BENT = np.radians(15)  # the turn at a node from which a stroke bends there
SHALLOW = 0.15  # the sine below which two strokes run along each other, and do not cross


def weld(graph: StrokeGraph, zone: Zone = everywhere) -> StrokeGraph:
    """The strokes stay as they were, but for the edges that shrink to nothing."""
    if not len(graph):
        return graph
    graph = _joined(graph, *_landings(graph, zone), zone)
    return _joined(graph, *_crossings(graph, zone), zone) if len(graph) else graph


def _landings(graph: StrokeGraph, zone: Zone) -> tuple[Indices, Points]:
    """Ends and corners that touch nothing yet, and the points on which they lie."""
    strokes, place = graph.strokes, graph.walk.place
    lone = (graph.degrees == 1) | (graph.degrees == 2) & graph.sharp
    tips = graph.edges.ends[lone & zone(graph.positions)[graph.node]]
    near, gaps = nearest_other(strokes, graph.edges.points[tips], place[tips], UNSEEN[1])
    widths = strokes.widths[near]
    landed = gaps < np.maximum(SAME_SPOT * widths, np.minimum(UNSEEN[0], UNSEEN[1] * widths))
    tips, near = tips[landed], near[landed]
    source = np.empty(len(strokes.points), np.intp)
    source[place] = np.arange(len(place))
    return np.array([source[near], tips]), strokes.foot(graph.edges.points[tips], near)


def _crossings(graph: StrokeGraph, zone: Zone) -> tuple[Indices, Points]:
    edges = graph.edges
    points, spots = crossings(edges, zone)
    one, other = edges.tangents[points]
    steep = np.abs((one * other.conj()).imag) > SHALLOW
    return points[:, steep], spots[steep]


def _joined(graph: StrokeGraph, points: Indices, spots: Points, zone: Zone) -> StrokeGraph:
    """With one node for each column of two `points` of the edges, and for the ends of short edges.

    It lies on its spot, unless a junction is there already.
    """
    at = np.zeros(len(graph.edges.points), bool)
    at[points] = True
    graph, source = graph.split(at)
    edges, count = graph.edges, len(graph.positions)
    node = np.full(len(at), NONE)
    node[source[edges.ends]] = graph.node
    positions, ranks = graph.positions.copy(), np.bincount(graph.node, minlength=count) * 1.0
    plain = ranks[node[points]] <= 2
    positions[node[points][plain]] = np.array([spots, spots])[plain]
    ranks[node[points[0]]] += 0.5
    short, meeting = np.array(_short_edges(graph)) & zone(edges.points[edges.first])
    links = np.hstack([node[points], graph.node.reshape(-1, 2)[short].T])
    if not links.size:
        return graph
    group = groups_of(links.T, count)
    graph = graph.merged(group, _foremost(positions, ranks, group))
    looped = graph.node[::2] == graph.node[1::2]
    return graph.without(short | looped & (edges.lengths < edges.mean(edges.widths)) & meeting)


def _short_edges(graph: StrokeGraph) -> tuple[Mask, Mask]:
    """The edges whose two nodes are one spot; and all that meet other edges at both ends."""
    edges = graph.edges
    turns = np.abs(angle(edges.first_steps, -edges.first_steps[graph.partner]))
    bent = graph.sharp | (turns > BENT) & (graph.partner != NONE)
    knotted = (np.bincount(graph.node, bent)[graph.node] > 0) & (graph.degrees > 2)
    longest = np.where(knotted[::2] & knotted[1::2], KNOT, SAME_SPOT) * edges.mean(edges.widths)
    meeting = np.minimum(graph.degrees[::2], graph.degrees[1::2]) > 1
    return (edges.lengths < longest) & (meeting | (graph.node[::2] == graph.node[1::2])), meeting


def _foremost(positions: Points, ranks: Floats, group: Indices) -> Points:
    """The position of the node of highest rank in each group."""
    order = np.argsort(group, kind="stable")
    return positions[order[first_maxima(ranks[order], run_lengths(group[order]))]]
