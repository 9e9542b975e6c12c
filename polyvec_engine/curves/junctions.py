"""A junction as a place on the curve that runs through it, which needs no Bézier node there."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import (
    Floats,
    Indices,
    Points,
    dot,
    first_maxima,
    matches,
    ranges,
    unit,
)
from . import cubic

EXACT = 1e-6  # px; far below what an SVG file records
PASSES = 24  # moving a junction shifts the curves that end in it, and so the junctions on those
SEARCH = np.linspace(0, 1, 17)[:, None]  # starts for Newton's method, near enough on a tame cubic
NEWTON_STEPS = 5
REACH = 3.0  # tolerances; two ends on each other's curves could chase each other farther


def on_hosts(curves: list[Points], spots: Points, hosts: Indices, tolerance: float) -> list[Points]:
    """Move the Bézier nodes that lie on each of the ascending `spots` to the curve of its host."""
    sizes = np.array([len(curve) for curve in curves])
    points, first = np.concatenate(curves), np.cumsum(sizes) - sizes
    segment, possible = _candidates(points, first, sizes // 3, spots, hosts)
    spots, counts = spots[possible > 0], possible[possible > 0]
    if not len(spots):
        return curves
    knots = 3 * ranges(0, sizes // 3 + 1) + first.repeat(sizes // 3 + 1)
    which, junction = matches(points[knots], spots)
    knots, owner = knots[which], np.searchsorted(first, knots[which], "right") - 1
    room = np.array([knots - first[owner], first[owner] + sizes[owner] - 1 - knots])
    segment, t = _nearest(points, segment, counts, spots)
    for _ in range(PASSES):
        targets = cubic.evaluate(_coefficients(points, segment), t)[0][junction]
        moving = np.abs(targets - points[knots]) > EXACT
        moving &= np.abs(targets - spots[junction]) < REACH * tolerance
        if not moving.any():
            break
        _move(points, knots[moving], targets[moving], room[:, moving])
    return np.split(points, first[1:])


def _candidates(
    points: Points, first: Indices, counts: Indices, spots: Points, hosts: Indices
) -> tuple[Indices, Indices]:
    """For each spot, where the segments of its host start that may hold it; and how many."""
    starts = 3 * ranges(0, counts) + first.repeat(counts)
    controls, bounds = points[starts + np.arange(4)[:, None]], np.append(0, np.cumsum(counts))
    centre = controls.mean(axis=0)
    radius, found = np.abs(controls - centre).max(axis=0), [starts[:0]]
    for spot, low, high in zip(spots, bounds[hosts], bounds[hosts + 1], strict=True):
        own = low + np.flatnonzero(np.abs(centre[low:high] - spot) < radius[low:high] + 1)
        found.append(starts[own[(controls[::3, own] != spot).all(axis=0)]])
    return np.concatenate(found), np.array([len(near) for near in found[1:]], np.intp)


def _coefficients(points: Points, segments: Indices) -> Points:
    controls = points[segments + np.arange(4)[:, None]]
    is_line = (controls[0] == controls[1]) & (controls[2] == controls[3])
    return cubic.powers(np.where(is_line, cubic.straight(*controls[::3]), controls))


def _nearest(
    points: Points, segments: Indices, counts: Indices, spots: Points
) -> tuple[Indices, Floats]:
    """The nearest place to each spot among its segments."""
    coefficients, targets = _coefficients(points, segments), spots.repeat(counts)
    t: Floats = SEARCH[np.abs(cubic.evaluate(coefficients, SEARCH)[0] - targets).argmin(0), 0]
    for _ in range(NEWTON_STEPS):
        t = cubic.step_towards(coefficients, t, targets).clip(0, 1)
    best = first_maxima(-np.abs(cubic.evaluate(coefficients, t)[0] - targets), counts)
    return segments[best], t[best]


def _move(points: Points, knots: Indices, targets: Points, room: Indices) -> None:
    """Move nodes with their handles. `room` counts its curve's points before and after each.

    A straight line that a curve carries on turns about the tip of that curve's handle. So the two
    stay tangent, and nothing moves farther than the node.
    """
    shifts = targets - points[knots]
    for way, own in zip((-1, 1), room, strict=True):
        at, shift = knots[own > 3], shifts[own > 3]
        far = at + 3 * way
        line, handle = points[far] - points[at], points[far + way] - points[far]
        tangent = (points[at + way] == points[at]) & (points[far - way] == points[far])
        tangent &= dot(unit(line), unit(handle)) > 1 - EXACT
        far, share = far[tangent], np.abs(handle[tangent] / (line + handle)[tangent])
        points[far] = points[far - way] = points[far] + shift[tangent] * share
        at = knots[own > 0]
        points[at + way] = targets[own > 0] + (points[at + way] - points[at])
    points[knots] = targets
