"""A part falls out when its outline is cut, so all that lies in a closed path comes before it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from ..curves.cubic import flattened
from ..geometry.arrays import Mask, Points, as_xy, cross, ranges
from ..geometry.lines import NONE, Lines
from ..geometry.shapes import Stroke
from ..geometry.trees import tree_of
from .travel import entered_at, shortest_tour

PROBES = (np.arange(15) + 0.5) / 15  # the shares of a stroke's length at which it is looked for


def contents(strokes: Sequence[Stroke]) -> dict[int, list[int]]:
    """What each closed stroke holds, wholly or in part; the smallest holder first.

    Of two closed strokes that overlap, the larger holds the smaller.
    """
    if not any(stroke.closed for stroke in strokes):
        return {}
    lines = Lines.of([flattened(stroke.curve) for stroke in strokes], 0)
    rings = lines.split(lines.points)
    areas = np.array(
        [abs(cross(x[:-1], x[1:]).sum()) * s.closed for x, s in zip(rings, strokes, strict=True)]
    )
    places = lines.along[lines.first, None] + lines.lengths[:, None] * PROBES
    probes = np.interp(places.ravel(), lines.along, lines.points)
    tree, held = tree_of(probes), {}
    for holder in np.argsort(areas, kind="stable")[np.count_nonzero(areas == 0) :].tolist():
        xy = as_xy(rings[holder])
        low, high = xy.min(axis=0), xy.max(axis=0)
        near = np.array(tree.query_ball_point((low + high) / 2, max(high - low) / 2, np.inf), int)
        near = near[areas[near // len(PROBES)] < areas[holder]]
        held[holder] = np.unique(near[_inside(probes[near], rings[holder])] // len(PROBES)).tolist()
    return held


def inside_first(strokes: Sequence[Stroke]) -> list[Stroke]:
    """Each part is finished before the next, and parts side by side follow the shortest way."""
    held, children = contents(strokes), defaultdict(list)
    parent = {each: holder for holder in reversed(held) for each in held[holder]}
    for number in range(len(strokes)):
        children[parent.get(number, NONE)].append(number)
    ends = np.array([stroke.curve[[0, -1]] for stroke in strokes])
    drawn: dict[int, Stroke] = {}
    pen = 0j

    def tour(numbers: list[int]) -> list[tuple[int, int]]:
        entries = shortest_tour(ends[numbers].ravel(), pen)
        return [(numbers[end // 2], end % 2) for end in reversed(entries)]

    waiting = tour(children[NONE])
    while waiting:
        number, end = waiting[-1]
        # A line through two holes is the child of one, and must precede the other as well.
        left = [x for x in children[number] if x not in drawn] or [
            x for x in held.get(number, ()) if x not in drawn
        ]
        if left:
            waiting += tour(left)
        elif waiting.pop()[0] not in drawn:
            drawn[number] = entered_at(strokes[number], end)
            pen = drawn[number].curve[-1]
    return list(drawn.values())


def inner_pens_first(strokes: Sequence[Stroke], colors: list[str]) -> list[str]:
    """The same colours, with a pen after those that it encloses, as far as any order allows."""
    inner: dict[str, set[str]] = defaultdict(set)
    for holder, held in contents(strokes).items() if len(colors) > 1 else ():
        inner[strokes[holder].color] |= {strokes[x].color for x in held} - {strokes[holder].color}
    left, ordered = list(colors), []
    while left:
        ordered.append(min(left, key=lambda color: len(inner[color].intersection(left))))
        left.remove(ordered[-1])
    return ordered


def _inside(spots: Points, ring: Points) -> Mask:
    """By the even-odd rule. Each side of the ring is compared only with the spots at its height."""
    order = np.argsort(spots.imag)
    ranks = np.searchsorted(spots.imag[order], ring.imag)
    counts = np.abs(np.diff(ranks))
    spot = order[ranges(np.minimum(ranks[:-1], ranks[1:]), counts)]
    start, span = ring[:-1].repeat(counts), np.diff(ring).repeat(counts)
    return np.bincount(spot, cross(span, spots[spot] - start) * span.imag > 0, len(spots)) % 2 == 1
