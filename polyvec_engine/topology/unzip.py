"""Parting strokes that run together (paper §4.3).

At a fork two arms merge into a trunk. As long as the trunk is too broad for one stroke, each arm
goes on along its own side of it. The graph then falls into strands that end near the forks.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Points, cross, dot, unit
from .bundles import SPACING
from .graph import Graph

WIDEST_FORK = np.radians(75)  # between the arms; wider ones meet in a point and have no trunk
ARM = 1.5
DOUBLED = 0.4  # of the thinner arm: a trunk that is this much broader than an arm holds both
LONGEST_SPIKE = 10  # widths; a longer trunk that never narrows is one broad stroke
SPIKE_TAIL = 2.0  # widths; a longer single line beyond two arms is the stem of a Y
MERGING = 2.5  # widths: the most that two arms can need to come together from where they overlap


@dataclass(frozen=True, eq=False)
class Strand:
    """A run of bundles that one stroke passes through."""

    centers: Points
    directions: Points  # pointing along the run
    widths: Floats

    def __len__(self) -> int:
        return len(self.centers)

    def __getitem__(self, part: slice) -> Strand:
        return Strand(self.centers[part], self.directions[part], self.widths[part])

    def __add__(self, other: Strand) -> Strand:
        return Strand(
            np.concatenate([self.centers, other.centers]),
            np.concatenate([self.directions, other.directions]),
            np.concatenate([self.widths, other.widths]),
        )

    def reversed(self) -> Strand:
        return Strand(self.centers[::-1], -self.directions[::-1], self.widths[::-1])


End = tuple[int, int]  # a chain, and 0 for its start or 1 for its end


def unzip(graph: Graph) -> list[Strand]:
    chains = graph.chains()
    strands = [_strand(graph, chain) for chain in chains]
    forks = _forks(graph, chains, strands)
    taken = {end: int(len(graph.neighbors[chains[end[0]][-end[1]]]) > 2) for end in _ends(chains)}
    slack = dict.fromkeys(forks, 0.0)
    added: dict[End, Strand] = {}
    for trunk_end, arm_ends in forks.items():
        trunk, arms = _from(strands, trunk_end), [_from(strands, end) for end in arm_ends]
        widths = [float(np.quantile(arm.widths[1:13], 0.35)) for arm in arms]
        facing = (trunk_end[0], 1 - trunk_end[1]) in forks
        count = _doubled(trunk, widths, facing)
        side = np.sign(cross(trunk.directions[0], _heading(arms[0]) - _heading(arms[1])))
        for end, width, sign in zip(arm_ends, widths, (side, -side), strict=True):
            added[end] = _flank(trunk[:count], width, sign)
        taken[trunk_end] = max(count, 1)
        spread = abs(np.angle(_heading(arms[0]) / _heading(arms[1])))
        slack[trunk_end] = max(widths) * (0.7 + min(DOUBLED / np.tan(spread / 2 + 1e-3), MERGING))
        if not taken[trunk_end[0], 1 - trunk_end[1]] and not facing:
            slack[trunk_end] = max(slack[trunk_end], SPIKE_TAIL * max(widths))
    result = []
    for index, strand in enumerate(strands):
        rest = strand[taken[index, 0] : max(len(strand) - taken[index, 1], 0)]
        if SPACING * len(rest) <= slack.get((index, 0), 0) + slack.get((index, 1), 0):
            continue  # nothing but the meeting of the arms
        if (index, 0) in added:
            rest = added[index, 0].reversed() + rest
        result.append(rest + added[index, 1] if (index, 1) in added else rest)
    return result


def _ends(chains: list[list[int]]) -> list[End]:
    return [(index, end) for index in range(len(chains)) for end in (0, 1)]


def _strand(graph: Graph, chain: list[int]) -> Strand:
    if chain[0] == chain[-1] and len(graph.neighbors[chain[0]]) == 2:
        chain = _opened(graph, chain[:-1])
    centers, directions = graph.centers[chain], graph.directions[chain]
    ahead = np.arange(len(chain))
    travel = centers[np.minimum(ahead + 2, len(chain) - 1)] - centers[np.maximum(ahead - 2, 0)]
    directions = np.where(dot(directions, travel) < 0, -directions, directions)
    return Strand(centers, directions, graph.widths[chain])


def _opened(graph: Graph, ring: list[int]) -> list[int]:
    """A ring, opened where it runs straightest: there its ends are surest to be linked again."""
    squares = graph.directions[ring] ** 2
    start = int(np.abs(sum(np.roll(squares, shift) for shift in range(-4, 5))).argmax())
    return ring[start:] + ring[: start + 1]


def _from(strands: list[Strand], end: End) -> Strand:
    return strands[end[0]].reversed() if end[1] else strands[end[0]]


def _heading(strand: Strand) -> complex:
    """The way a strand leaves the fork at its start."""
    reach = min(len(strand) - 1, int(strand.widths[1]) + 2)
    return unit(strand.centers[reach] - strand.centers[int(reach > 2)] + strand.directions[1])


def _forks(graph: Graph, chains: list[list[int]], strands: list[Strand]) -> dict[End, list[End]]:
    """The two arms of each trunk."""
    meeting: dict[int, list[End]] = {}
    for index, end in _ends(chains):
        if len(graph.neighbors[vertex := chains[index][-end]]) == 3:
            meeting.setdefault(vertex, []).append((index, end))
    forks = {}
    for ends in meeting.values():
        headings = np.array([_heading(_from(strands, end)) for end in ends])
        between = np.abs(np.angle(np.roll(headings, 1) * np.roll(headings, 2).conj()))
        trunk = int(between.argmin())
        arms = [strands[index] for index, _ in ends[:trunk] + ends[trunk + 1 :]]
        if any(SPACING * len(arm) < ARM * arm.widths[1:-1].min(initial=99) for arm in arms):
            continue
        if (
            between[trunk] < WIDEST_FORK
            and dot(headings[trunk], headings.sum() - headings[trunk]) < -1
        ):
            forks[ends[trunk]] = ends[:trunk] + ends[trunk + 1 :]
    return forks


def _doubled(trunk: Strand, widths: list[float], facing: bool) -> int:
    """For how many bundles the trunk holds both arms."""
    narrow = trunk.widths[1:] < max(widths) + DOUBLED * min(widths)
    if narrow.any():
        return int(narrow.argmax()) + 1
    if facing:  # the other fork's arms come as far as the waist
        return int(trunk.widths.argmin())
    return len(trunk) - 1 if SPACING * len(trunk) < LONGEST_SPIKE * max(widths) else 0


def _flank(trunk: Strand, width: float, side: float) -> Strand:
    aside = side * np.clip(trunk.widths - width, 0, 1.5 * width) / 2
    centers = trunk.centers + 1j * trunk.directions * aside
    return Strand(centers, trunk.directions, np.full(len(trunk), width))
