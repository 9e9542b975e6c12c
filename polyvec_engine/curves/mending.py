"""Adding the leftover ink to the strokes, as their continuation where they end beside it."""

from __future__ import annotations

import numpy as np

from ..arrays import Points
from ..raster.ink import Ink
from .joining import Joints, join
from .leftovers import find_leftovers
from .lines import NONE, Line, Lines
from .links import Link
from .tips import end_at

NEAR_END = 1.0  # widths from a stroke's end within which leftover ink continues that stroke
TOUCH = 1.0  # widths: strokes nearer than this overlap when drawn, and need no rung between them
STAT = {}


def mend(lines: Lines, joints: Joints, ink: Ink, leaves: Points) -> tuple[Lines, Joints]:
    gaps, near = lines.nearest(leaves, 1, 2 * lines.widths.max())
    missed = gaps[:, 0] > 0.8 * lines.widths[near[:, 0]]
    paths = find_leftovers(lines, ink, leaves[missed])
    if not paths:
        return lines, joints
    tips = np.array([path[[0, -1]] for path in paths])
    feet = lines.nearest(tips, 1, 1.3 + lines.widths.max() / 8)[1][..., 0]
    spots = np.where(feet == NONE, tips, lines.foot(tips, feet))
    parts, links, taken = lines.split(), [], set(joints)
    for path, near, spot in zip(paths, feet.tolist(), spots, strict=True):
        path = np.concatenate(
            [spot[:1], np.convolve(path, [0.25, 0.5, 0.25], "valid")[: len(path) - 2], spot[1:]]
        )
        widths = [lines.widths[point] for point in near if point != NONE] or [ink.width]
        ends = [_end_beside(lines, point, taken) for point in near]
        short = np.abs(np.diff(path)).sum() < TOUCH * np.mean(widths)
        if ends == [None, None] and short and NONE not in near:
            continue
        for side, end in enumerate(ends):
            if end is not None and end not in taken:
                taken.add(end)
                heading = lines.tangents[lines.ends[end]] * (2 * (end % 2) - 1)
                parts[end // 2] = end_at(parts[end // 2], end % 2, spot[side], heading)
                links.append(Link(end, 2 * len(parts) + side, spot[[side, side]]))
        parts.append(Line(path, np.full(len(path), min(widths))))
    return join(Lines.of(parts), joints, links)


def _end_beside(lines: Lines, point: int, taken: set[int]) -> int | None:
    line = int(lines.owner[point])
    if point == NONE or lines.closed[line]:
        return None
    gaps = np.abs(lines.along[lines.ends[2 * line : 2 * line + 2]] - lines.along[point])
    end = 2 * line + int(gaps.argmin())
    return end if gaps.min() < NEAR_END * lines.widths[point] and end not in taken else None
