"""Adding the leftover ink to the strokes, as their continuation where they end beside it."""

from __future__ import annotations

import numpy as np

from ..arrays import Points
from ..raster.ink import Ink
from .joining import Joints, join
from .leftovers import find_leftovers
from .lines import NONE, Line, Lines
from .links import Link

# Lengths, in line widths.
MISSED = 0.8  # from every stroke: a leaf of the graph that far off has been lost
NEAR_END = 1.0  # from a stroke's end, within which leftover ink continues that stroke
TOUCH = 1.0  # strokes nearer than this overlap when drawn, and need no rung between them
ON_STROKE = 1.0  # px from a stroke to the centre of a pixel that it passes through


def mend(lines: Lines, joints: Joints, ink: Ink, leaves: Points) -> tuple[Lines, Joints]:
    gaps, near = lines.nearest(leaves)
    paths = find_leftovers(lines, ink, leaves[gaps > MISSED * lines.widths[near]])
    if not paths:
        return lines, joints
    tips = np.array([path[[0, -1]] for path in paths])
    near = lines.nearest(tips)[1]
    feet = lines.foot(tips, near)
    near[np.abs(feet - tips) > ON_STROKE] = NONE
    tips = np.where(near == NONE, tips, feet)

    added: list[Line] = []
    links, taken, stops = [], set(joints), lines.points[lines.ends]
    for path, points, spots in zip(paths, near.tolist(), tips, strict=True):
        path = np.concatenate([spots[:1], (path[:-2] + 2 * path[1:-1] + path[2:]) / 4, spots[1:]])
        widths = [lines.widths[point] for point in points if point != NONE] or [ink.width]
        ends = [_end_beside(lines, point) for point in points]
        rung = NONE not in points and taken.issuperset(set(ends) - {NONE})
        if rung and np.abs(np.diff(path)).sum() < TOUCH * np.mean(widths):
            continue
        for side, end in enumerate(ends):
            if end != NONE and end not in taken:
                taken.add(end)
                stops[end] = spots[side]
                links.append(Link(end, 2 * (len(lines) + len(added)) + side, spots[[side, side]]))
        added.append(Line(path, np.full(len(path), min(widths))))
    return join(Lines.of(lines.ending_at(stops).split() + added), joints, links)


def _end_beside(lines: Lines, point: int) -> int:
    """The end of a point's line that is close to it, or NONE."""
    line = int(lines.owner[point])
    if point == NONE or lines.closed[line]:
        return NONE
    gaps = np.abs(lines.along[lines.ends[2 * line : 2 * line + 2]] - lines.along[point])
    return 2 * line + int(gaps.argmin()) if gaps.min() < NEAR_END * lines.widths[point] else NONE
