"""Parting strokes that run together (paper §4.3).

At a fork two arms merge into a trunk. As long as the trunk is too broad for one stroke, each arm
goes on along its own side of it. The graph then falls into strands that end near the forks, and
near the vertices of higher valence, which have no trunk. Bridging joins them up again.
"""

from __future__ import annotations

from cmath import phase
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import cross
from .bundle_graph import Graph
from .bundles import SPACING
from .strands import Strand, along_chains

WIDEST_FORK = np.radians(75)  # between the arms; wider ones meet in a point and have no trunk
DOUBLED = 0.3  # of the thinner arm: a trunk that is this much broader than an arm holds both
# Lengths, in line widths.
SHORTEST_ARM = 1.1  # a shorter one is a part of the junction itself
LONGEST_SPIKE = 10  # a longer trunk that never narrows is one broad stroke
SPIKE_TAIL = 3.0  # a longer single line beyond two arms is the stem of a Y
MERGING = (0.7, 2.5)  # the least that arms need to meet once they overlap, and the most on top

End = tuple[int, int]  # a chain, and 0 for its start or 1 for its end


@dataclass(frozen=True, eq=False)
class Fork:
    arms: list[End]
    widths: list[float]  # of the arms
    spread: float  # the angle between them
    side: float  # of the trunk on which the first arm lies, 1 or -1

    def merging(self, spike: bool) -> float:
        """The length of narrow trunk that is no more than the two arms coming together."""
        widths = MERGING[0] + min(DOUBLED / np.tan(self.spread / 2 + 1e-3), MERGING[1])
        return max(self.widths) * max(widths, SPIKE_TAIL * spike)


def unzip(graph: Graph) -> list[Strand]:
    chains = graph.chains()
    strands = along_chains(graph, chains)
    meeting: dict[int, list[End]] = defaultdict(list)
    for index, chain in enumerate(chains):
        meeting[chain[0]].append((index, 0))
        meeting[chain[-1]].append((index, 1))
    taken = {end: int(len(ends) > 2) for ends in meeting.values() for end in ends}  # bundles
    forks = dict(filter(None, (_fork(ends, strands) for ends in meeting.values())))

    flanks, merging = {}, [0.0] * len(strands)
    for (index, end), fork in forks.items():
        trunk = strands[index].from_end(end)
        count = _doubled(trunk, fork.widths, facing=(index, 1 - end) in forks)
        for arm, width, side in zip(fork.arms, fork.widths, (fork.side, -fork.side), strict=True):
            flanks[arm] = _flank(trunk[:count], width, side)
        taken[index, end] = max(count, 1)
        merging[index] += fork.merging(spike=not taken[index, 1 - end])

    result = []
    for index, strand in enumerate(strands):
        rest = strand[taken[index, 0] : max(len(strand) - taken[index, 1], 0)]
        if SPACING * len(rest) > merging[index]:
            if (index, 0) in flanks:
                rest = flanks[index, 0].from_end(1) + rest
            result.append(rest + flanks[index, 1] if (index, 1) in flanks else rest)
    return result


def _fork(ends: list[End], strands: list[Strand]) -> tuple[End, Fork] | None:
    """The trunk among the ends that meet in a vertex, if two of them merge into the third."""
    if len(ends) != 3:
        return None
    headings = [strands[index].heading(end) for index, end in ends]
    # Plain numbers: `angle` and `dot` are for arrays, and slow on one value at a time.
    spreads = [abs(phase(headings[n - 1].conjugate() * headings[n - 2])) for n in range(3)]
    trunk = spreads.index(spread := min(spreads))
    first, second = headings[trunk - 1], headings[trunk - 2]
    if spread > WIDEST_FORK or (headings[trunk].conjugate() * (first + second)).real > -1:
        return None
    arms = [ends[trunk - 1], ends[trunk - 2]]
    widths = [strands[index].width(end) for index, end in arms]
    for (index, _), width in zip(arms, widths, strict=True):
        if len(strands[index]) < max(SHORTEST_ARM * width / SPACING, 3):
            return None
    index, end = ends[trunk]
    side = np.sign(cross(strands[index].from_end(end).directions[0], np.asarray(first - second)))
    return ends[trunk], Fork(arms, widths, spread, float(side))


def _doubled(trunk: Strand, widths: list[float], facing: bool) -> int:
    """For how many bundles the trunk holds both arms."""
    narrow = trunk.widths[1:] < max(widths) + DOUBLED * min(widths)
    if narrow.any():
        return int(narrow.argmax()) + 1
    if facing:  # the arms of the fork at its other end come as far as the waist
        return int(trunk.widths.argmin())
    return len(trunk) - 1 if SPACING * len(trunk) < LONGEST_SPIKE * max(widths) else 0


def _flank(trunk: Strand, width: float, side: float) -> Strand:
    aside = side * np.clip(trunk.widths - width, 0, 1.5 * width) / 2
    centers = trunk.centers + 1j * trunk.directions * aside
    return Strand(centers, trunk.directions, np.full(len(trunk), width))
