"""Where an end that is linked to nothing stops: on the stroke it meets, or in the pen's cap."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Points
from .lines import NONE, Lines
from .tips import Tips, nearest_other, stands_proud

EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
_RAY = np.linspace(0, 1, 20)[:, None]


def find_stops(lines: Lines, tips: Tips, ends: Indices) -> tuple[Points, Indices]:
    """For each of `ends` its last point, and the point of `lines` it lies beside, or NONE."""
    stops, hosts = tips.caps[ends], np.full(len(ends), NONE)
    buried = np.flatnonzero(~stands_proud(lines, tips)[ends])
    if not len(buried):
        return stops, hosts
    ends = ends[buried]
    widths = tips.widths[ends]
    travel = -0.5 * widths + _RAY * (np.maximum(tips.runs[ends], 0) + widths)
    rays = tips.points[ends] + travel * tips.headings[ends]
    near, gaps = nearest_other(lines, rays, np.broadcast_to(ends, rays.shape))
    best = (gaps + EAGERNESS * travel).argmin(axis=0), np.arange(len(ends))
    near, spots = near[best], rays[best]
    # Slide along the ray onto the host, unless the two run too nearly parallel for that.
    heading, along = tips.headings[ends], lines.tangents[near]
    miss, rate = (
        ((lines.foot(spots, near) - spots) * along.conj()).imag,
        (heading * along.conj()).imag,
    )
    spots = spots + heading * np.clip(miss * rate / (rate**2 + 0.01), -widths / 2, widths / 2)
    near = np.where(near == NONE, NONE, _closest(lines, spots, near))
    lands = near != NONE
    stops[buried[lands]], hosts[buried[lands]] = lines.foot(spots, near)[lands], near[lands]
    return stops, hosts


def _closest(lines: Lines, points: Points, near: Indices) -> Indices:
    around = lines.step(np.arange(-3, 4)[:, None], near)
    return around[np.abs(lines.points[around] - points).argmin(axis=0), np.arange(len(near))]
