"""Put each end that has a host exactly on the host's fitted curve."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..fit.centerline import FREE
from ..geometry.arrays import Floats, Indices, Mask, Points, dot, first_maxima, ranges, unit
from ..geometry.morphology import marked
from . import cubic

EXACT = 1e-6  # px; far below what an SVG file records
# px beyond the reach that an end may go. Two ends that overlap would chase each other farther, and
# an end on its own last segment would jump to another.
MISS = 0.6
PASSES = 24  # moving an end shifts its own curve, and so the ends on that: each pass by less
SEARCH = np.linspace(0, 1, 17)[:, None]  # starts for Newton's method, near enough on a tame cubic
NEWTON_STEPS = 5


def attach(curves: list[Points], hosts: Sequence[tuple[int, int]], reach: float) -> list[Points]:
    """Move ends onto their hosts, which as a rule pass within `reach` of them."""
    host = np.array(hosts).ravel()
    if (host == FREE).all():
        return curves
    points = np.concatenate(curves)
    sizes = np.array([len(curve) for curve in curves])
    first = np.cumsum(sizes) - sizes
    guest, side = np.divmod(np.flatnonzero(host != FREE), 2)
    host = host[host != FREE]
    possible = (host != guest) | (sizes[guest] > 4)  # one segment cannot come back to itself
    guest, side, host = guest[possible], side[possible], host[possible]
    if not len(host):
        return curves
    end, inwards = first[guest] + side * (sizes[guest] - 1), 1 - 2 * side
    own = end - 3 * side
    segments, counts = _nearby_segments(points, first, sizes, end, own, host, reach)
    home, target, segment = points[end], points[end], np.zeros_like(end)
    stale = np.ones(len(end), bool)
    for _ in range(PASSES):
        target[stale], segment[stale] = _nearest(
            points, segments[stale.repeat(counts)], counts[stale], points[end[stale]]
        )
        moving = (np.abs(target - points[end]) > EXACT) & (np.abs(target - home) < reach + MISS)
        if not moving.any():
            break
        moving &= ~_yields(own, segment, moving, len(points))
        _move(points, end[moving], inwards[moving], target[moving], sizes[guest[moving]] > 4)
        changed = marked(sizes.shape, guest[moving])
        stale = changed[guest] | changed[host]
    return np.split(points, first[1:])


def _nearby_segments(
    points: Points,
    first: Indices,
    sizes: Indices,
    end: Indices,
    own: Indices,
    host: Indices,
    reach: float,
) -> tuple[Indices, Indices]:
    """For each end, where its host's segments start that it may lie on; and how many they are."""
    counts = sizes // 3
    starts = 3 * ranges(0 * counts, counts) + np.repeat(first, counts)
    controls = points[starts + np.arange(4)[:, None]]
    centre = controls.mean(0)
    radius = np.abs(controls - centre).max(0)
    bounds = np.append(0, np.cumsum(counts))
    found = []
    for point, skip, low, high in zip(
        points[end], own, bounds[host], bounds[host + 1], strict=True
    ):
        others = starts[low:high] != skip
        gap = (np.abs(centre[low:high] - point) - radius[low:high])[others]
        found.append(starts[low:high][others][gap <= max(gap.min(), 0) + reach])
    return np.concatenate(found), np.array([len(near) for near in found])


def _nearest(
    points: Points, segments: Indices, counts: Indices, ends: Points
) -> tuple[Points, Indices]:
    """The nearest point to each end among its segments, and the segment that has it."""
    controls = points[segments + np.arange(4)[:, None]]
    is_line = (controls[0] == controls[1]) & (controls[2] == controls[3])
    coefficients = cubic.powers(np.where(is_line, cubic.straight(*controls[::3]), controls))
    targets = np.repeat(ends, counts)
    t: Floats = SEARCH[np.abs(cubic.evaluate(coefficients, SEARCH)[0] - targets).argmin(0), 0]
    for _ in range(NEWTON_STEPS):
        t = cubic.step_towards(coefficients, t, targets).clip(0, 1)
    feet = cubic.evaluate(coefficients, t)[0]
    best = first_maxima(-np.abs(feet - targets), counts)
    return feet[best], segments[best]


def _yields(own: Indices, segment: Indices, moving: Mask, size: int) -> Mask:
    """Of two ends that each move onto the other's segment, one waits, or they would swap."""
    mutual = np.isin(own * size + segment, (segment * size + own)[moving])
    return mutual & (own > segment)


def _move(points: Points, end: Indices, inwards: Indices, target: Points, more: Mask) -> None:
    """Move ends with their handles. `more` tells which have a second segment, to keep smooth."""
    far, beyond = end + 3 * inwards, np.where(more, end + 4 * inwards, end)
    is_line = (points[end + inwards] == points[end]) & (points[far - inwards] == points[far])
    is_smooth = dot(unit(points[far] - points[end]), unit(points[beyond] - points[far])) > 1 - EXACT
    points[end + inwards] = target + (points[end + inwards] - points[end])
    points[end] = target
    turn = more & is_line & is_smooth
    end, far, beyond = end[turn], far[turn], beyond[turn]
    handle = np.abs(points[beyond] - points[far])
    points[beyond] = points[far] + handle * unit(points[far] - points[end])
