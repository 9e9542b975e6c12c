"""Curves as a planar network of short straight edges, which know their places on the curves."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..curves import cubic
from ..geometry.arrays import TINY, Floats, Indices, Mask, Points, as_xy, cross, dot, ranges
from ..geometry.lines import NONE
from ..geometry.patches import groups_of
from ..geometry.shapes import Stroke
from ..geometry.trees import tree_of

FLATNESS = 0.02  # px between a curve and its edges
SAME_SPOT = 0.05  # px; more than FLATNESS, so that an end on a curve is found on its edge
SHAKE = 1e-4  # px by which nodes are moved at random, so that no three lie in a line
NEWTON_STEPS = 3
NEAREST_EDGES = 8  # among which a Bézier node looks for the edge that it lies on


@dataclass(frozen=True, eq=False)
class Network:
    """Edge n has the half-edges 2n, which leaves its first node, and 2n + 1, which comes back."""

    controls: Points  # of each Bézier segment, along the second axis; straight ones at even speed
    straight: Mask  # for each segment
    curve: Indices  # of each segment
    points: Points  # of the nodes, such that edges meet nowhere else
    spots: Points  # of the nodes, exactly on their curves
    radii: Floats  # of the ink at the nodes
    nodes: Indices  # a row of two for each edge
    segment: Indices  # of each edge, or NONE for a link between curves
    t: Floats  # a row of two Bézier parameters for each edge

    @classmethod
    def of(cls, strokes: Sequence[Stroke], step: float) -> Network:
        """No edge is much longer than `step`."""
        network, knots = flatten_strokes(strokes, step)
        return _with_crossings(_with_landings(network, knots))

    @cached_property
    def spans(self) -> Points:
        """From the start of each half-edge to its stop."""
        return (self.points[self.nodes[:, ::-1]] - self.points[self.nodes]).ravel()

    @cached_property
    def owner(self) -> Indices:
        """The curve of each edge, or NONE for a link."""
        return np.append(self.curve, NONE)[self.segment]

    def only(self, kept: Indices | Mask) -> Network:
        return replace(self, nodes=self.nodes[kept], segment=self.segment[kept], t=self.t[kept])

    def linked(self, links: Indices) -> Network:
        """With an edge for each row of two nodes."""
        return replace(
            self,
            nodes=np.vstack([self.nodes, links]),
            segment=np.append(self.segment, np.full(len(links), NONE)),
            t=np.vstack([self.t, np.tile([0.0, 1.0], (len(links), 1))]),
        )

    def crossings(self) -> tuple[Indices, Floats]:
        """Two rows of edges that cross, and the share of each that lies before the crossing."""
        starts, spans = self.points[self.nodes[:, 0]], self.spans[::2]
        reach = np.abs(spans[self.segment != NONE]).max()
        counts = np.ceil(np.abs(spans) / reach).astype(np.intp).clip(1)
        edge = np.repeat(np.arange(len(spans)), counts)
        middles = starts[edge] + spans[edge] * (ranges(0, counts) + 0.5) / counts[edge]
        one, other = edge[tree_of(middles).query_pairs(reach, output_type="ndarray").T]
        apart = (self.nodes[one, :, None] != self.nodes[other, None, :]).all(axis=(1, 2))
        one, other = one[apart], other[apart]
        sine, gap = cross(spans[one], spans[other]), starts[other] - starts[one]
        shares = np.array([cross(gap, spans[other]), cross(gap, spans[one])])
        shares /= np.where(sine, sine, TINY)
        inside = ((shares > 0) & (shares < 1)).all(axis=0)
        return np.array([one, other])[:, inside], shares[:, inside]


def flatten_strokes(strokes: Sequence[Stroke], step: float) -> tuple[Network, Indices]:
    """The network before its curves are cut, and those of its nodes that are Bézier nodes."""
    controls, straight, curve = cubic.of_curves([stroke.curve for stroke in strokes])
    bends, speeds = (np.abs(np.diff(controls, order, axis=0)).max(axis=0) for order in (2, 1))
    counts = np.maximum(np.sqrt(0.75 * bends / FLATNESS), 3 * speeds / step)  # Wang's bound
    counts = np.ceil(counts).astype(np.intp).clip(1)
    segment = np.repeat(np.arange(len(curve)), counts + 1)
    t = ranges(0, counts + 1) / counts[segment]
    spots = cubic.evaluate(cubic.powers(controls)[:, segment], t)[0]

    places = ranges(0, np.bincount(curve))[segment] + t
    stops = np.cumsum(np.bincount(curve[segment]))[:-1]
    widths = [
        np.interp(own, *np.transpose(stroke.widths or [(0, stroke.width)]))
        for stroke, own in zip(strokes, np.split(places, stops), strict=True)
    ]
    node = groups_of(tree_of(spots).query_pairs(SAME_SPOT, output_type="ndarray"), len(spots))
    is_knot = (t == 0) | (t == 1)
    chosen = np.empty(node.max() + 1, np.intp)
    chosen[node] = np.arange(len(node))
    chosen[node[is_knot]] = np.flatnonzero(is_knot)
    shake = np.random.default_rng(0).uniform(-SHAKE, SHAKE, (len(chosen), 2)) @ [1, 1j]
    at = np.flatnonzero(t < 1)[:, None] + np.arange(2)
    nodes = spots[chosen] + shake, spots[chosen], np.concatenate(widths)[chosen] / 2
    network = Network(controls, straight, curve, *nodes, node[at], segment[at[:, 0]], t[at])
    return _simple(network), np.flatnonzero(is_knot[chosen])


def _simple(network: Network) -> Network:
    """With at most one edge between two nodes, and none from a node to itself."""
    low, high = np.sort(network.nodes).T
    first = np.sort(np.unique(low * len(network.points) + high, return_index=True)[1])
    return network.only(first[low[first] != high[first]])


def _with_landings(network: Network, knots: Indices) -> Network:
    """An edge is cut where a Bézier node of another curve lies on it."""
    starts, spans = network.points[network.nodes[:, 0]], network.spans[::2]
    count = min(NEAREST_EDGES, len(spans))
    edges = tree_of(starts + spans / 2).query(as_xy(network.points[knots]), count)[1].ravel()
    knots = knots.repeat(count)
    offsets = network.points[knots] - starts[edges]
    shares = dot(offsets, spans[edges]) / np.abs(spans[edges]) ** 2
    on = (np.abs(offsets - shares * spans[edges]) < SAME_SPOT) & (shares > 0) & (shares < 1)
    on &= (network.nodes[edges] != knots[:, None]).all(axis=1)
    edges, shares, knots = edges[on], shares[on], knots[on]
    t, coefficients = _parameters(network, edges, shares)
    for _ in range(NEWTON_STEPS):
        t = cubic.step_towards(coefficients, t, network.spots[knots]).clip(*network.t[edges].T)
    return _simple(_cut(network, edges, shares, t, knots))


def _with_crossings(network: Network) -> Network:
    """Each crossing gets a node. Newton's method finds its spot on both curves."""
    edges, shares = network.crossings()
    first = network.nodes[edges[0], 0]
    points = network.points[first] + shares[0] * network.spans[2 * edges[0]]
    t, coefficients = _parameters(network, edges, shares)
    for _ in range(NEWTON_STEPS):
        (one, other), speeds = cubic.evaluate(coefficients, t)
        sine = cross(*speeds)
        t = t + cross(other - one, speeds[::-1]) * sine / (sine**2 + TINY)
        t = t.clip(network.t[edges, 0], network.t[edges, 1])
    new = len(network.points) + np.arange(len(points))
    network = replace(
        network,
        points=np.append(network.points, points),
        spots=np.append(network.spots, cubic.evaluate(coefficients, t)[0].mean(axis=0)),
        radii=np.append(network.radii, network.radii[first]),
    )
    return _cut(network, edges.ravel(), shares.ravel(), t.ravel(), np.tile(new, 2))


def _parameters(network: Network, edges: Indices, shares: Floats) -> tuple[Floats, Points]:
    """The Bézier parameter at about these shares of the edges, and their segments' powers."""
    start, stop = network.t[edges, 0], network.t[edges, 1]
    coefficients = cubic.powers(network.controls[:, network.segment[edges]])
    return start + shares * (stop - start), coefficients


def _cut(network: Network, edges: Indices, shares: Floats, t: Floats, nodes: Indices) -> Network:
    """Each of `edges` now runs through a node, at this share of its length."""
    whole = np.arange(len(network.nodes)).repeat(2)
    edges = np.append(whole, edges)
    order = np.lexsort((np.append(np.arange(len(whole)) % 2, shares), edges))
    at = np.column_stack([order[:-1], order[1:]])[np.diff(edges[order]) == 0]
    return replace(
        network,
        nodes=np.append(network.nodes, nodes)[at],
        segment=network.segment[edges[at[:, 0]]],
        t=np.append(network.t, t)[at],
    )
