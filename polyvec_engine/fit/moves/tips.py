"""The places from which a stroke could go on otherwise than it does."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Indices, Mask, ranges
from ...geometry.lines import NONE, Lines
from ...geometry.turns import turns_over
from ...graph.arms import Arms, arms_at
from ..state import State

SETBACK = 2  # points, or about a width, behind an end: the end itself may curl
FLANK = 3  # points on each side of a bend that are drawn again
# The turn within two widths from which a bend may be a corner: between straight arms, and anywhere.
TIGHT = np.radians([22, 55])
BENT = np.radians(6)  # the most that a fair stretch turns at one point
LONG = 7  # points that a fair stretch has at least
KNOT = 10  # points beyond it, within which a node makes its bend part of a junction


@dataclass(frozen=True, eq=False)
class Tips(Arms):
    at: Indices  # the point of the strokes
    stop: Indices  # the node ahead of it, up to which its stroke is given up
    ending: Mask  # whether the stroke ends there
    free: Mask  # and touches nothing

    def given_up(self) -> tuple[Indices, Indices]:
        """The segments from each tip to its stop, and the tip of each."""
        counts = np.abs(self.stop - self.at)
        return ranges(np.minimum(self.at, self.stop), counts), np.arange(len(self)).repeat(counts)


def find_tips(state: State) -> Tips:
    """Just behind each end, at each corner, and where a fair stretch bends into a junction."""
    graph, edges = state.graph, state.graph.edges
    stop, inwards = graph.walk.at, graph.walk.inwards
    ending, room = graph.partner == NONE, edges.counts.repeat(2) - 1
    hooks = _hooks(state.lines, stop, inwards)
    plain = np.flatnonzero(ending | graph.sharp)
    hooked = np.flatnonzero((hooks > SETBACK * ending) & (hooks < room) & (graph.degrees > 2))
    half = np.append(plain, hooked)
    depths = np.append((np.minimum(SETBACK, room // 2) * ending)[plain], hooks[hooked])
    at = stop[half] + depths * inwards[half]
    arms = arms_at(state.lines, at, inwards[half], crossings=graph.crossings)
    return Tips(
        **vars(arms), at=at, stop=stop[half], ending=ending[half], free=graph.degrees[half] == 1
    )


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
        at, never = stop + way * FLANK, np.zeros(len(stop), bool)
        arms = arms_at(lines, at, np.full(len(stop), way))
        return Tips(**vars(arms), at=at, stop=stop, ending=never, free=never)

    own = lines.owner[stop]  # the seam of a ring is reached as its last point
    return side(np.where(stop == lines.first[own], lines.last[own], stop), -1), side(stop, 1)


def _hooks(lines: Lines, at: Indices, inwards: Indices) -> Indices:
    """How many points behind each a fair stretch begins, if a bend lies between; or else 0."""
    bent = lines.corner | (lines.turns > BENT)
    bent[lines.ends[lines.open_ends]] = False
    behind = bent[lines.step(np.arange(KNOT + LONG)[:, None] * inwards, at)]
    passed = np.cumsum(behind, axis=0)
    fair = passed[LONG:] == passed[:-LONG]
    depths = fair.argmax(axis=0) + 2
    last = at + (depths + LONG - 2) * inwards
    own = (last > lines.first[lines.owner[at]]) & (last < lines.last[lines.owner[at]])
    return depths * (fair.any(axis=0) & own & (behind[0] | (depths > 2)))
