"""Adding the leftover ink to the strokes.

A short leftover between two strokes pulls one of them onto the other. A longer one continues the
stroke that ends beside it, or else becomes a stroke of its own.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Indices, Points, angle
from ..raster.ink import Ink
from .joining import Joints, join
from .leftovers import find_leftovers
from .lines import NONE, Line, Lines
from .links import Link

# Lengths, in line widths.
MISSED = 0.8  # from every stroke: a leaf of the graph that far off has been lost
NEAR_END = 1.0  # from a stroke's end, within which leftover ink continues that stroke
TOUCH = 1.3  # between strokes that only just fail to meet
ON_STROKE = 1.0  # px from a stroke to the centre of a pixel that it passes through
_AROUND = np.arange(-8, 9)  # the points that give way when one is pulled
_GIVE = (1 - np.abs(_AROUND) / 9) ** 2


@dataclass(frozen=True, eq=False)
class Leftover:
    path: Points
    feet: list[int]  # the points of the strokes on which its two ends stand, or NONE
    width: float


def mend(lines: Lines, joints: Joints, ink: Ink, leaves: Points) -> tuple[Lines, Joints]:
    gaps, near = lines.nearest(leaves)
    paths = find_leftovers(
        lines, ink, np.r_[leaves[gaps > MISSED * lines.widths[near]], _outliers(lines, ink)]
    )
    if not paths:
        return lines, joints
    points, pieces = lines.points.copy(), []
    for piece in _leftovers(lines, paths, ink.width):
        if NONE in piece.feet or np.abs(np.diff(piece.path)).sum() > TOUCH * piece.width:
            pieces.append(piece)
        else:
            _weld(points, lines, joints, piece.feet)
    return _add(replace(lines, points=points), joints, pieces)


def _leftovers(lines: Lines, paths: list[Points], usual_width: float) -> list[Leftover]:
    tips = np.array([path[[0, -1]] for path in paths])
    near = lines.nearest(tips)[1]
    spots = lines.foot(tips, near)
    near[np.abs(spots - tips) > ON_STROKE] = NONE
    leftovers = []
    for path, feet, ends in zip(
        paths, near.tolist(), np.where(near == NONE, tips, spots), strict=True
    ):
        path[[0, -1]] = ends
        for _ in range(4):  # out with the steps of the pixels
            path[1:-1] = (path[:-2] + 2 * path[1:-1] + path[2:]) / 4
        widths = [lines.widths[foot] for foot in feet if foot != NONE]
        leftovers.append(Leftover(path, feet, min(widths, default=usual_width)))
    return leftovers


def _weld(points: Points, lines: Lines, joints: Joints, feet: list[int]) -> None:
    """Pull an end, a corner or the tighter bend onto the other stroke. Parallels stay apart."""
    ends = [_end_beside(lines, foot) for foot in feet]
    runs = [points[lines.step(_AROUND, np.array(foot))] for foot in feet]
    gaps = np.abs(runs[0][:, None] - runs[1]).min(axis=1)
    if ends == [NONE, NONE] and np.median(gaps) < gaps.min() + 0.5:
        return
    bends = [abs(angle(run[8] - run[0], run[-1] - run[8])) for run in runs]
    side = max((0, 1), key=lambda n: (ends[n] != NONE, ends[n] not in joints, bends[n]))
    end, target = ends[side], points[feet[1 - side]]
    for pulled in [feet[side]] if end == NONE else lines.ends[[end, joints.get(end, end)]]:
        order = np.argsort(_GIVE)  # where the run stops at an end, the last value written counts
        at = lines.step(_AROUND[order], np.array(pulled))
        points[at] += _GIVE[order] * (target - points[pulled])
    points[lines.last[lines.closed]] = points[lines.first[lines.closed]]


def _add(lines: Lines, joints: Joints, pieces: list[Leftover]) -> tuple[Lines, Joints]:
    links, taken, stops = [], set(joints) | {NONE}, lines.points[lines.ends]
    for number, piece in enumerate(pieces, len(lines)):
        for side, foot in enumerate(piece.feet):
            if (end := _end_beside(lines, foot)) not in taken:
                taken.add(end)
                stops[end] = piece.path[-side]
                links.append(Link(end, 2 * number + side, stops[[end, end]]))
    added = [Line(piece.path, np.full(len(piece.path), piece.width)) for piece in pieces]
    return join(Lines.of(lines.ending_at(stops).split() + added), joints, links)


def _end_beside(lines: Lines, point: int) -> int:
    """The end of a point's line that is close to it, or NONE."""
    line = int(lines.owner[point])
    if point == NONE or lines.closed[line]:
        return NONE
    gaps = np.abs(lines.along[lines.ends[2 * line : 2 * line + 2]] - lines.along[point])
    return 2 * line + int(gaps.argmin()) if gaps.min() < NEAR_END * lines.widths[point] else NONE


OUT = 9
OUTPX = 0.5
AREA = 0
DEEP = 0


def _outliers(lines: Lines, ink: Ink) -> Points:
    """The far ends of each patch of ink that lies well outside every stroke."""
    from scipy import sparse
    from scipy.spatial import cKDTree
    from ..arrays import as_xy

    rows, columns = np.nonzero(ink.band)
    points = columns + 0.5 + 1j * (rows + 0.5)
    gaps, near = lines.nearest(points)
    excess = gaps - (0.5 + OUT) * lines.widths[near] - OUTPX
    points, excess = points[excess > 0], excess[excess > 0]
    pairs = cKDTree(as_xy(points)).query_pairs(1.5, output_type="ndarray")
    count, patch = sparse.csgraph.connected_components(
        sparse.csr_matrix((np.ones(len(pairs)), pairs.T), shape=(len(points),) * 2), directed=False
    )
    out = []
    for n in range(count):
        p, e = points[patch == n], excess[patch == n]
        if len(p) < AREA * ink.width**2 or e.max() < DEEP * ink.width:
            continue
        a = p[e.argmax()]
        out.append(a)
        score = np.minimum(abs(p - a) / 2, e)
        if score.max() > ink.width:
            out.append(p[score.argmax()])
    return np.array(out, complex)
