"""Which edges run through each node: a small matching, of least cost.

Costs are in prices of a stroke. They depend on the arms outside the junction, and not on the pixels
within it, which say least and change most from scan to scan.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ..geometry.arrays import (
    Floats,
    Indices,
    Mask,
    Points,
    angle,
    cross,
    distinct,
    ranges,
    run_lengths,
)
from .arms import Arms, arms_at, turning
from .corners import with_corners
from .nearby import Zone, everywhere
from .stroke_graph import StrokeGraph
from .welding import weld

Field = Callable[[Points], Points]  # the frame's two directions at each point, as rows; or zeros

END = 0.45  # for each half-edge that has no partner, so about one for a stroke,
FREE_END = 0.4  # and this much more if it touches nothing
CORNER = 0.15  # for a pair that turns sharply, and less for a slighter turn
TURN = 0.18  # for each radian by which a pair turns: even a cusp costs less than two ends
JUNCTION_TURN = 0.28  # the same in a junction,
BLURRED = 0.25  # and the share by which that grows among ragged lines, whose headings are less sure
HATCHED_TURN = 1.0  # the same between two lines of hatching, which meet only by chance
HATCHING = (3, 8)  # crossings that make two straight lines hatching, and not the sides of a shape
SKEW = 0.4  # of that, for each radian of S-bend
CURVE = 0.1  # for a pair in a junction that goes from straight to a tight curve,
TIGHT = 0.3  # which is one whose curvature, times its width, is this or more
FIELD = 0.1  # for a pair that changes from one direction of the frame to the other
OTHER_PEN = 10.0  # for a pair of two pens, which is never worth it
SAME_WIDTH = 0.4  # of a line's width, by which pressure may change it,
RAGGED_WIDTH = 0.2  # and by which ragged edges do besides, and as much again on real paper
SETBACK = 0.75  # widths of each arm that lie within the junction
SHARP = np.radians(35)  # the turn from which a new pair makes a corner
MOST_ARMS = 8  # that are matched together; a node with more is matched in parts


@dataclass(frozen=True, eq=False)
class Pairing:
    usual_width: float
    width_price: float = 0.0  # for each px² of error from giving two strokes one width
    field: Field | None = None
    end: float = END  # the cost of a half-edge without a partner
    roughness: float = 0.0  # of the ink's edges, from 0 to 1
    graininess: float = 0.0  # of the paper, likewise

    @property
    def same_width(self) -> float:
        return SAME_WIDTH + RAGGED_WIDTH * (self.roughness + self.graininess)

    def connect(self, graph: StrokeGraph, zone: Zone = everywhere) -> StrokeGraph:
        """With a node wherever strokes meet or have a corner, and with the best pairs at each.

        Outside the `zone`, all stays as it is.
        """
        if not len(graph):
            return graph
        graph = weld(with_corners(self.pair(graph, zone).dissolved(), zone), zone)
        return self.pair(graph, zone).dissolved() if len(graph) else graph

    def of_graph(self, graph: StrokeGraph, halves: Indices) -> tuple[Floats, Indices, Arms]:
        """As `match`, for these half-edges of the graph; and their arms."""
        walk = graph.walk
        arms = arms_at(
            walk.strokes, walk.at[halves], walk.inwards[halves], SETBACK, graph.crossings
        )
        return *self.match(graph.node[halves], graph.positions, arms, graph.pen[halves // 2]), arms

    def pair(self, graph: StrokeGraph, zone: Zone = everywhere) -> StrokeGraph:
        """With the best pairs at every node. A pair that it had stays as sharp as it was."""
        halves = np.flatnonzero(zone(graph.positions)[graph.node] & (graph.degrees > 1))
        _, pairs, arms = self.of_graph(graph, halves)
        (one, other), steps = halves[pairs.T], graph.edges.first_steps
        between_arms = turning(arms[pairs[:, 0]], arms[pairs[:, 1]], 0)
        turn = np.minimum(np.abs(angle(steps[one], -steps[other])), between_arms)
        sharp = np.where(graph.partner[one] == other, graph.sharp[one], turn > SHARP)
        return graph.unpaired(halves).paired(halves[pairs], sharp)

    def match(
        self, node: Indices, positions: Points, arms: Arms, pens: Indices
    ) -> tuple[Floats, Indices]:
        """The least cost of each node, given the `node` of each arm; and the pairs of arms."""
        degrees = np.bincount(node, minlength=len(positions))
        costs = self.end * degrees + FREE_END * (degrees == 1)
        order = np.lexsort((np.angle(arms.headings**2), node))
        counts = run_lengths(node[order] * len(node) + ranges(0, degrees) // MOST_ARMS)
        firsts, chosen = np.cumsum(counts) - counts, [np.zeros((0, 2), np.intp)]
        choices = {
            count: order[firsts[counts == count, None, None] + _matchings(count)[0]]
            for count in distinct(counts[counts > 1]).tolist()
        }
        one, other = np.concatenate(chosen + [x.reshape(-1, 2) for x in choices.values()]).T
        gains = 2 * self.end - OTHER_PEN * (pens[one] != pens[other])
        gains -= self._cost(arms[one], arms[other], positions[node[one]], degrees[node[one]] > 2)
        for count, pairs in choices.items():
            own, gains = np.split(gains, [pairs.size // 2])
            matchings = _matchings(count)[1]
            totals = own.reshape(len(pairs), -1) @ matchings.T
            costs -= np.bincount(node[pairs[:, 0, 0]], totals.max(axis=1), len(costs))
            chosen.append(pairs[matchings[totals.argmax(axis=1)]])
        return costs, np.concatenate(chosen)

    def _cost(self, one: Arms, other: Arms, spots: Points, in_junction: Mask) -> Floats:
        rate = np.where(in_junction, JUNCTION_TURN * (1 + BLURRED * self.roughness), TURN)
        turns = turning(one, other, SKEW)
        cost = (rate + (HATCHED_TURN - TURN) * is_hatching(one, other)) * turns
        cost += CORNER * np.minimum(turns / SHARP, 1) ** 2
        cost += self.width_step(one.widths, other.widths, one.lengths, other.lengths)
        change = CURVE * (np.abs(one.curvatures + other.curvatures) * one.widths / TIGHT).clip(0, 1)
        if self.field:
            roots = self.field(spots)
            across = cross(roots, one.headings) ** 2 + cross(roots, other.headings) ** 2
            change += FIELD * across.min(axis=0)
        return cost + change * in_junction

    def width_step(
        self, one: Floats, other: Floats, length: Floats, other_length: Floats
    ) -> Floats:
        """The cost of giving one width to two stretches with these widths and lengths."""
        unseen = self.same_width * np.minimum(np.minimum(one, other), self.usual_width)
        both = length * other_length / (length + other_length + 1e-9)
        return self.width_price * (np.abs(one - other) - unseen).clip(0) * both


def is_hatching(one: Arms, other: Arms) -> Mask:
    fewer, more = np.sort([one.crossings, other.crossings], axis=0)
    return (fewer >= HATCHING[0]) & (more >= HATCHING[1])


@cache
def _matchings(count: int) -> tuple[Indices, Indices]:
    """Every pair among so many arms; and a row for each matching, which marks its pairs."""
    pairs = np.column_stack(np.triu_indices(count, 1))
    used, marks = np.zeros((1, count), bool), np.zeros((1, len(pairs)), bool)
    for number, pair in enumerate(pairs):
        free = ~used[:, pair].any(axis=1)
        used = np.vstack([used, used[free] | np.isin(np.arange(count), pair)])
        marks = np.vstack([marks, marks[free] | (np.arange(len(pairs)) == number)])
    return pairs, marks
