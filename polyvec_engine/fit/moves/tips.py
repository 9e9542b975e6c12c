"""The places from which a stroke could go on otherwise than it does."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Indices, Mask, ranges
from ...geometry.lines import NONE
from ...graph.arms import Arms, arms_at
from ..state import State

SETBACK = 2  # points, or about a width, behind an end: the end itself may curl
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
    lines, graph = state.lines, state.graph
    edges = graph.edges
    stop = graph.walk.place[edges.ends]
    inwards = graph.walk.place[edges.ends + edges.inwards] - stop
    ending, counts = graph.partner == NONE, edges.counts.repeat(2)
    depths = np.minimum(SETBACK, (counts - 1) // 2) * ending
    plain = np.flatnonzero(ending | graph.sharp)

    bent = lines.corner | (lines.turns > BENT)
    bent[lines.ends[lines.open_ends]] = False
    behind = lines.step(np.arange(KNOT + LONG)[:, None] * inwards, stop)
    passed = np.cumsum(bent[behind], axis=0)
    fair = passed[LONG:] == passed[:-LONG]
    depth = fair.argmax(axis=0) + 2
    own = lines.room(stop, inwards) > np.abs(
        lines.along[behind[depth + LONG - 2, np.arange(len(stop))]] - lines.along[stop]
    )
    hooked = fair.any(axis=0) & (bent[behind[:2]].any(axis=0) | (depth > 2)) & own
    hooked &= (depth < counts - 1) & (np.abs(behind[depth, np.arange(len(stop))] - stop) == depth)
    hooked = np.flatnonzero(hooked & (graph.degrees > 2) & ~(ending & (depth <= SETBACK)))

    half, depth = np.append(plain, hooked), np.append(depths[plain], depth[hooked])
    at = stop[half] + depth * inwards[half]
    arms = arms_at(lines, at, inwards[half], crossings=graph.crossings)
    return Tips(
        **vars(arms), at=at, stop=stop[half], ending=ending[half], free=graph.degrees[half] == 1
    )
