"""Nodes, edges, and the pairs of edges that run through each node.

Edge n has the half-edges 2n, at its start, and 2n + 1, at its stop. A stroke is a walk along pairs:
it is derived, never stored. Every edit returns a new graph, which `check` accepts.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.lines import NONE, Lines
from ..geometry.splicing import cut, splice

LEAP = 1.3  # the ratio of two widths that may belong to two pens
STRAIGHT = 0.98  # the distance between the ends of a straight line, against its length


@dataclass(frozen=True, eq=False)
class Walk:
    """The strokes of a graph."""

    strokes: Lines
    place: Indices  # for each point of the edges, the same point of the strokes
    node: Indices  # for each point of the strokes, its node or NONE
    at: Indices  # for each half-edge, its point of the strokes,
    inwards: Indices  # and the step from there into its edge


@dataclass(frozen=True, eq=False)
class StrokeGraph:
    edges: Lines  # open lines, whose ends lie exactly on their nodes
    node: Indices  # of each half-edge
    partner: Indices  # the half-edge in which its stroke goes on, or NONE
    sharp: Mask  # whether it makes a corner with its partner
    pen: Indices  # of each edge

    @classmethod
    def of(cls, lines: Lines, pens: Indices | int = 0) -> StrokeGraph:
        """With these lines as its strokes. Ends and corners on one very spot share a node."""
        corners = lines.corner.copy()
        corners[lines.first] = True
        edges, source = cut(lines, corners)
        owner, at = lines.owner[source[edges.first]], source[edges.ends]
        starts, stops = at[::2], at[1::2]
        inner = (stops != lines.last[owner]) | lines.closed[owner]
        onward = np.searchsorted(
            starts, np.where(stops == lines.last[owner], lines.first[owner], stops)
        )
        pairs = np.column_stack([2 * np.arange(len(edges)) + 1, 2 * onward])[inner]
        node = np.unique(edges.points[edges.ends], return_inverse=True)[1]
        pen = (pens + np.zeros(len(lines), np.intp))[owner]
        unpaired = cls(edges, node, np.full(len(at), NONE), np.zeros(len(at), bool), pen)
        return unpaired.paired(pairs, lines.corner[at[pairs[:, 0]]])

    def __len__(self) -> int:
        return len(self.edges)

    @cached_property
    def positions(self) -> Points:
        """Of the nodes. A number that no half-edge has is no node."""
        positions = np.zeros(self.node.max(initial=NONE) + 1, complex)
        positions[self.node] = self.edges.points[self.edges.ends]
        return positions

    @cached_property
    def degrees(self) -> Indices:
        """For each half-edge, how many its node has."""
        return np.bincount(self.node)[self.node]

    @cached_property
    def pairs(self) -> Indices:
        """A row of two half-edges for each pair."""
        first = np.flatnonzero(self.partner > np.arange(len(self.partner)))
        return np.column_stack([first, self.partner[first]])

    @cached_property
    def walk(self) -> Walk:
        strokes, place = splice(self.edges, self.pairs, self.sharp[self.pairs[:, 0]])
        node = np.full(len(strokes.points), NONE)
        at = place[self.edges.ends]
        node[at] = self.node
        return Walk(strokes, place, node, at, place[self.edges.ends + self.edges.inwards] - at)

    @property
    def strokes(self) -> Lines:
        return self.walk.strokes

    @cached_property
    def degrees_along(self) -> Indices:
        """How many half-edges meet at each point of the strokes: none, away from the nodes."""
        degrees = np.zeros(len(self.strokes.points), np.intp)
        degrees[self.walk.at] = self.degrees
        return degrees

    @cached_property
    def pens_along(self) -> Indices:
        """The pen at each point of the strokes."""
        pens = np.zeros(len(self.strokes.points), np.intp)
        pens[self.walk.place] = self.pen[self.edges.owner]
        return pens

    @cached_property
    def crossings(self) -> Indices:
        """For each segment of the strokes: the junctions between its corners, if straight."""
        lines, crossed = self.strokes, 1.0 * (self.degrees_along > 2)
        starts = np.flatnonzero(lines.breaks)
        stops = np.append(starts[1:], starts[-1:])
        chords = np.abs(lines.points[stops] - lines.points[starts])
        straight = chords > STRAIGHT * (lines.along[stops] - lines.along[starts])
        return (np.add.reduceat(crossed * ~lines.breaks, starts) * straight)[
            np.cumsum(lines.breaks) - 1
        ]

    def check(self) -> None:
        """Raise a ValueError if the graph contradicts itself."""
        edges, (one, other) = self.edges, self.pairs.T
        rules = {
            "an edge is closed, or a single point": edges.closed.any() or (edges.counts < 2).any(),
            "an edge has a corner": np.count_nonzero(edges.corner) != 2 * len(edges),
            "an edge is off its node": (
                edges.points[edges.ends] != self.positions[self.node]
            ).any(),
            "a pair is one-sided": (self.partner[other] != one).any()
            or np.count_nonzero(self.partner != NONE) != 2 * len(one),
            "a pair has two nodes": (self.node[one] != self.node[other]).any(),
            "a pair has two pens": (self.pen[one // 2] != self.pen[other // 2]).any(),
            "a pair is half sharp": (self.sharp[one] != self.sharp[other]).any(),
        }
        for fault, found in rules.items():
            if found:
                raise ValueError(fault)

    # The edits

    def split(self, at: Mask) -> tuple[StrokeGraph, Indices]:
        """With a node at these points of the edges; and where each point of its edges came from."""
        edges, source = cut(self.edges, at)
        ends = source[edges.ends]
        old = self.edges.corner[ends]
        node = len(self.positions) + np.searchsorted(np.flatnonzero(at), ends)
        node[old] = self.node
        partner, sharp = np.arange(len(ends)) - edges.inwards, np.zeros(len(ends), bool)
        partner[old] = np.append(np.flatnonzero(old), NONE)[self.partner]
        sharp[old] = self.sharp
        pen = self.pen[self.edges.owner[source[edges.first]]]
        return StrokeGraph(edges, node, partner, sharp, pen), source

    def merged(self, node: Indices, positions: Points) -> StrokeGraph:
        """Old node n becomes `node[n]`, and lies at `positions[node[n]]`. Its edges follow it."""
        return replace(
            self, edges=self.edges.ending_at(positions[node[self.node]]), node=node[self.node]
        )

    def paired(self, pairs: Indices, sharp: Mask) -> StrokeGraph:
        """With these pairs. The former partners of their half-edges are left unpaired."""
        graph = self.unpaired(pairs.ravel())
        graph.partner[pairs], graph.sharp[pairs] = pairs[:, ::-1], sharp[:, None]
        return graph

    def unpaired(self, halves: Indices) -> StrokeGraph:
        partner, sharp = self.partner.copy(), self.sharp.copy()
        both = np.append(halves, partner[halves])
        partner[both[both != NONE]], sharp[both[both != NONE]] = NONE, False
        return replace(self, partner=partner, sharp=sharp)

    @classmethod
    def union(cls, graphs: Sequence[StrokeGraph]) -> StrokeGraph:
        """With the edges of all. Nodes on one very spot become one."""
        edges = Lines.joined([graph.edges for graph in graphs])
        starts = np.cumsum([0, *(len(graph.partner) for graph in graphs)])
        partner = [
            x.partner + n * (x.partner != NONE) for x, n in zip(graphs, starts, strict=False)
        ]
        return cls(
            edges,
            np.unique(edges.points[edges.ends], return_inverse=True)[1],
            np.concatenate(partner),
            np.concatenate([graph.sharp for graph in graphs]),
            np.concatenate([graph.pen for graph in graphs]),
        )

    def without(self, gone: Mask) -> StrokeGraph:
        """Without these edges."""
        kept = np.repeat(~gone, 2)
        partner = np.append(np.where(kept, np.cumsum(kept) - 1, NONE), NONE)[self.partner[kept]]
        sharp = self.sharp[kept] & (partner != NONE)
        return StrokeGraph(
            self.edges.select(~gone), self.node[kept], partner, sharp, self.pen[~gone]
        )

    # Changes that keep the strokes

    def dissolved(self) -> StrokeGraph:
        """Without the nodes that one stroke merely runs through. A bare ring keeps one.

        So does a stroke whose width takes a step, for the pairing to judge by both whole stretches.
        """
        one = self.pairs[:, 0]
        narrow, broad = np.sort(self.edges.widths[self.edges.ends[self.pairs]]).T
        plain = self.pairs[(self.degrees[one] == 2) & ~self.sharp[one] & (broad < LEAP * narrow)]
        if not len(plain):
            return self
        edges, place = splice(self.edges, plain, np.zeros(len(plain), bool))
        rings = np.flatnonzero(edges.closed)
        edges = replace(edges, closed=np.zeros(len(edges), bool))
        at = place[self.edges.ends]
        outer = np.flatnonzero(edges.corner[at])
        number = np.full(len(at) + 1, NONE)
        number[outer] = np.searchsorted(edges.ends, at[outer])
        half = outer[np.argsort(number[outer])]
        partner = number[self.partner[half]]
        partner[2 * rings], partner[2 * rings + 1] = 2 * rings + 1, 2 * rings
        return StrokeGraph(
            edges, self.node[half], partner, self.sharp[half], self.pen[half[::2] // 2]
        )

    def uncrossed(self) -> StrokeGraph:
        """Without the nodes that strokes merely cross in, which would hold them to one spot."""
        held = np.bincount(self.node, (self.partner == NONE) | self.sharp)[self.node] > 0
        apart = len(self.positions) + np.minimum(np.arange(len(self.node)), self.partner)
        return replace(self, node=np.where(held, self.node, apart)).dissolved()

    def resampled(self, spacing: Floats | float) -> StrokeGraph:
        """With even steps along each edge. `spacing` is one for each edge, or for all."""
        return replace(self, edges=self.edges.resampled(spacing))

    def shifted(self, by: complex) -> StrokeGraph:
        return replace(self, edges=self.edges.moved(self.edges.points + by, self.edges.widths))

    def moved(self, strokes: Lines) -> StrokeGraph:
        """With its strokes where these are. They have the same points, and still meet at nodes."""
        place = self.walk.place
        graph = replace(self, edges=self.edges.moved(strokes.points[place], strokes.widths[place]))
        vars(graph)["walk"] = replace(self.walk, strokes=strokes)
        return graph
