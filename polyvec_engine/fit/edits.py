"""Changes to a graph that a move proposes: segments to take away, and lines to put in."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask
from ..geometry.lines import Lines
from ..graph.nearby import Zone
from ..graph.stroke_graph import StrokeGraph


def _none() -> Indices:
    return np.zeros(0, np.intp)


@dataclass(frozen=True, eq=False)
class Edits:
    """Many edits, each of which is judged alone. Segments are those of the graph's strokes.

    An added line is attached wherever one of its ends lies exactly on a point of the strokes.
    """

    beyond: Floats  # for each edit: the energy that it adds outside its window
    segments: Indices = field(default_factory=_none)  # that are taken away
    remover: Indices = field(default_factory=_none)  # the edit of each of those
    lines: Lines = field(default_factory=lambda: Lines.of([], 0))  # that are put in
    adder: Indices = field(default_factory=_none)  # the edit of each of those
    like: Indices = field(
        default_factory=_none
    )  # a point of the stroke that each carries on, or NONE

    def __len__(self) -> int:
        return len(self.beyond)

    def __add__(self, other: Edits) -> Edits:
        return Edits(
            np.append(self.beyond, other.beyond),
            np.append(self.segments, other.segments),
            np.append(self.remover, other.remover + len(self)),
            self.lines + other.lines,
            np.append(self.adder, other.adder + len(self)),
            np.append(self.like, other.like),
        )

    def select(self, chosen: Mask) -> Edits:
        number, removed, added = np.cumsum(chosen) - 1, chosen[self.remover], chosen[self.adder]
        return Edits(
            self.beyond[chosen],
            self.segments[removed],
            number[self.remover[removed]],
            self.lines.select(added),
            number[self.adder[added]],
            self.like[added],
        )

    def grouped(self, groups: Indices) -> Edits:
        """With the edits of each group made one."""
        number = np.unique(groups, return_inverse=True)[1]
        beyond = np.bincount(number, self.beyond).astype(float)
        return replace(self, beyond=beyond, remover=number[self.remover], adder=number[self.adder])

    def reach(self, zone: Zone, strokes: Lines) -> Mask:
        """Whether each edit ends a line, or takes a segment away, within the zone."""
        points = np.append(self.lines.points[self.lines.ends], strokes.points[self.segments])
        owners = np.append(self.adder.repeat(2), self.remover)
        return np.bincount(owners, zone(points), len(self)) > 0

    def applied(self, graph: StrokeGraph) -> StrokeGraph:
        """All at once. The new lines are not paired yet."""
        edges, place = graph.edges, graph.walk.place
        pens = np.append(graph.pens_along, 0)[self.like]
        gone = np.zeros(len(graph.strokes.points), bool)
        gone[self.segments] = True
        gone = gone[np.minimum(place, place[edges.adjacent[1]])]
        attached = np.isin(edges.points, self.lines.points[self.lines.ends])
        graph, source = graph.split((attached | (gone != gone[edges.adjacent[0]])) & ~edges.corner)
        graph = graph.without(gone[source[graph.edges.first]])
        return StrokeGraph.union([graph, StrokeGraph.of(self.lines, pens)])
