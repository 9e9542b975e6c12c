"""Adding the leftover ink to the strokes.

A short leftover between two strokes welds them. A longer one continues the stroke that ends beside
it, or else becomes a stroke of its own.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import Points, angle, as_xy, dot
from ..geometry.lines import NONE, Line, Lines
from ..geometry.sampling import darkness_at
from .ends import find_hosts
from .joining import Joints, join
from .leftovers import find_leftovers
from .links import Link, cheapest
from .outliers import find_outliers
from .welding import TOUCH, weld

ON_STROKE = 1.0  # px from a stroke to the centre of a pixel that it passes through
RUNG = 2.0  # widths across the gap between close parallels,
PARALLEL = np.cos(np.radians(15))
GREY = 0.75  # which is at most this dark, against them
ONE_SPOT = 5.0  # px within which two leftovers start from one spot


@dataclass(frozen=True, eq=False)
class Leftover:
    path: Points
    feet: list[int]  # the points of the strokes on which its two ends stand, or NONE
    width: float

    @property
    def length(self) -> float:
        return float(np.abs(np.diff(self.path)).sum())

    @property
    def is_contact(self) -> bool:
        return NONE not in self.feet and self.length < TOUCH * self.width


def mend(lines: Lines, joints: Joints, ink: Ink) -> tuple[Lines, Joints]:
    paths = find_leftovers(lines, ink, find_outliers(lines, ink))
    if not paths:
        return lines, joints
    leftovers = [each for each in _place(lines, paths, ink.width) if not _is_rung(each, lines, ink)]
    welded = weld(lines, joints, [each.feet for each in leftovers if each.is_contact])
    leftovers = [each for each in leftovers if not each.is_contact]
    for each in leftovers:
        each.path[[0, -1]] += (welded.points[each.feet] - lines.points[each.feet]) * np.not_equal(
            each.feet, NONE
        )
    return _add(welded, joints, leftovers)


def _place(lines: Lines, paths: list[Points], usual_width: float) -> list[Leftover]:
    tips = np.array([path[[0, -1]] for path in paths])
    near = lines.nearest(tips)[1]
    spots = lines.foot(tips, near)
    near[np.abs(spots - tips) > ON_STROKE] = NONE
    tips = np.where(near == NONE, tips, spots)
    leftovers = []
    for path, feet, ends in zip(paths, near.tolist(), tips, strict=True):
        path[[0, -1]] = ends
        for _ in range(4):  # out with the steps of the pixels
            path[1:-1] = (path[:-2] + 2 * path[1:-1] + path[2:]) / 4
        widths = [lines.widths[foot] for foot in feet if foot != NONE]
        leftovers.append(Leftover(path, feet, min(widths, default=usual_width)))
    return leftovers


def _is_rung(leftover: Leftover, lines: Lines, ink: Ink) -> bool:
    """Whether it only crosses the grey gap between two strokes that run side by side."""
    if NONE in leftover.feet or leftover.length > RUNG * leftover.width:
        return False
    profile = darkness_at(ink.darkness, leftover.path)
    parallel = abs(dot(*lines.tangents[leftover.feet])) > PARALLEL
    return bool(parallel and profile.min() < GREY * min(profile[0], profile[-1]))


def _add(lines: Lines, joints: Joints, leftovers: list[Leftover]) -> tuple[Lines, Joints]:
    if not leftovers:
        return lines, joints
    links = []
    taken = {NONE, *joints, *np.flatnonzero(find_hosts(lines) != NONE).tolist()}
    for number, leftover in enumerate(leftovers, len(lines)):
        for side, foot in enumerate(leftover.feet):
            if (end := lines.end_beside(foot)) not in taken:
                taken.add(end)
                links.append(Link(end, 2 * number + side, leftover.path[[-side, -side]]))
    links += _pair_up(leftovers, 2 * len(lines), {link.other for link in links})
    added = [Line(each.path, np.full(len(each.path), each.width)) for each in leftovers]
    return join(Lines.of(lines.split() + added), joints, links)


def _pair_up(leftovers: list[Leftover], first: int, taken: set[int]) -> list[Link]:
    """Links between leftovers that set out from one spot. Their ends count from `first`."""
    tips = np.array([each.path[[0, -1]] for each in leftovers]).ravel()
    ways = tips - np.repeat([each.path.mean() for each in leftovers], 2)
    rooted = [foot != NONE for each in leftovers for foot in each.feet]
    offers = []
    for a, b in sorted(cKDTree(as_xy(tips)).query_pairs(ONE_SPOT)):
        turn, gap = abs(angle(ways[a], -ways[b])), abs(tips[a] - tips[b])
        meet = gap == 0 or rooted[a] and rooted[b] and (turn < np.pi / 2 or gap < 2 * ON_STROKE)
        if meet and a // 2 != b // 2 and taken.isdisjoint((first + a, first + b)):
            path = tips[[a, b]] if turn < np.pi / 2 else tips[[a]]
            offers.append((float(turn), Link(first + a, first + b, path)))
    return cheapest(offers)
