"""The places from which a stroke could go on otherwise than it does."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Indices, Mask, ranges
from ...geometry.lines import NONE
from ...geometry.turns import turns_over
from ...graph.arms import Arms, arms_at
from ..state import State

SETBACK = 2  # points, or about a width, behind an end: the end itself may curl
FLANK = 3  # points on each side of a bend that are drawn again
# The turn within two widths from which a bend may be a corner: between straight arms, and anywhere.
TIGHT = np.radians([22, 55])


@dataclass(frozen=True, eq=False)
class Tips(Arms):
    at: Indices  # the point of the strokes
    stop: Indices  # the node ahead of it, up to which its stroke is given up
    ending: Mask  # whether the stroke ends there

    def given_up(self) -> tuple[Indices, Indices]:
        """The segments from each tip to its stop, and the tip of each."""
        counts = np.abs(self.stop - self.at)
        return ranges(np.minimum(self.at, self.stop), counts), np.arange(len(self)).repeat(counts)


def find_tips(state: State) -> Tips:
    """Just behind each end, and on both sides of each corner."""
    graph = state.graph
    half = np.flatnonzero((graph.partner == NONE) | graph.sharp)
    stop, inwards = graph.walk.at[half], graph.walk.inwards[half]
    ending, room = graph.partner[half] == NONE, graph.edges.counts[half // 2] - 1
    at = stop + np.minimum(SETBACK, room // 2) * ending * inwards
    arms = arms_at(state.lines, at, inwards, crossings=graph.crossings)
    return Tips(**vars(arms), at=at, stop=stop, ending=ending)


def find_bends(state: State) -> tuple[Tips, Tips]:
    """On both sides of each corner or tight bend that fits ill, away from junctions and ends."""
    graph, lines = state.graph, state.lines
    turn, (before, after) = turns_over(lines, 2), lines.adjacent
    around = np.maximum(turn[lines.step(-FLANK)], turn[lines.step(FLANK)])
    peaks = turn > np.maximum(np.maximum(turn[before], turn[after]), (2 * around).clip(*TIGHT))
    stop, meeting = np.flatnonzero(lines.corner | peaks), graph.degrees_along
    excess = state.excess[lines.step(np.arange(-FLANK, FLANK)[:, None], stop)].sum(axis=0)
    stop = stop[(excess > 0) & state.unsettled(lines.points[stop])]
    flanks = lines.step(np.r_[-FLANK:0, 1 : FLANK + 1][:, None], stop)
    plain = (meeting[stop] <= 2) & (stop != lines.last[lines.owner[stop]])
    stop = stop[plain & ~(lines.breaks | (meeting > 2))[flanks].any(axis=0)]

    def side(stop: Indices, way: int) -> Tips:
        at = stop + way * FLANK
        arms = arms_at(lines, at, np.full(len(stop), way))
        return Tips(**vars(arms), at=at, stop=stop, ending=np.zeros(len(stop), bool))

    own = lines.owner[stop]  # the seam of a ring is reached as its last point
    return side(np.where(stop == lines.first[own], lines.last[own], stop), -1), side(stop, 1)
