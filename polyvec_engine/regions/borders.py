"""The border of each area, made of the very Bézier segments that its edges came from."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, cross
from ..geometry.lines import NONE
from .faces import Faces
from .network import Network


def rings_of(network: Network, area: Indices) -> dict[int, list[Points]]:
    """The closed curves round each area, the largest area first. `area` is that of each half-edge.

    The area NONE gets none.
    """
    between = area[::2] != area[1::2]
    network, area = network.only(between), area[between.repeat(2)]
    if not len(area):
        return {}
    following, node = Faces(network).following, network.nodes.ravel()
    segment, t = network.segment.repeat(2), network.t.ravel()
    halves = np.arange(len(area))
    goes_on = (segment[following] == segment) & (segment != NONE) & (following % 2 == halves % 2)
    goes_on &= t[following] == t[halves ^ 1]
    starts = np.sort(following[~goes_on])
    if not len(starts):
        return {}
    last = np.where(goes_on, following, halves)
    for _ in range(len(halves).bit_length()):  # each round doubles the steps that are taken
        last = last[last]
    last = last[starts]
    ends = network.spots[node[starts]], network.spots[node[last ^ 1]]
    pieces = _pieces(network, segment[starts], t[starts], t[last ^ 1], *ends)

    sizes = np.bincount(area + 1, cross(network.points[node], network.spans))[1:]
    rings: dict[int, list[Points]] = {}
    for cycle in _cycles(np.searchsorted(starts, following[last]).tolist()):
        ring = np.append(pieces[cycle, :3], pieces[cycle[0], 0])
        rings.setdefault(int(area[starts[cycle[0]]]), []).append(ring)
    rings.pop(NONE, None)
    return dict(sorted(rings.items(), key=lambda each: -sizes[each[0]]))


def _pieces(
    network: Network, segment: Indices, a: Floats, b: Floats, start: Points, stop: Points
) -> Points:
    """A row of four control points for each part of a segment from `a` to `b`, by blossoming."""
    handles = []
    for parameters in ((a, a, b), (a, b, b)):
        controls = network.controls[:, segment]
        for t in parameters:
            controls = controls[:-1] + t * np.diff(controls, axis=0)
        handles.append(controls[0])
    straight = network.straight[segment] | (segment == NONE)
    return np.column_stack([start, *np.where(straight, [start, stop], handles), stop])


def _cycles(following: list[int]) -> list[list[int]]:
    cycles, seen = [], [False] * len(following)
    for first in range(len(following)):
        cycle, at = [], first
        while not seen[at]:
            seen[at] = True
            cycle.append(at)
            at = following[at]
        if cycle:
            cycles.append(cycle)
    return cycles
