"""Douglas–Peucker, then Laplacian smoothing, with ends, corners and junctions pinned (§5)."""

from __future__ import annotations

import math

import numpy as np

from ..geometry.arrays import TINY, Floats, Mask, Points, dot, unit
from ..geometry.lines import Lines
from .simplify import douglas_peucker

# Lengths are in working pixels, and all of these are for a strength of 1.
SIMPLIFY_TOLERANCE = 0.03  # below the error of a clean centerline, so no shape is lost
LIGHT_STEPS = 1  # the fit leaves little ripple, and a second step blunts the turns of small marks
HEAVY_STEPS = 40  # evens out the ragged edge of a pencil line, a few line widths at a time
SPREAD_STEPS = 12  # the choice between the two varies slowly enough to leave no kink
NOISE_LIMIT = 12.0  # in roughnesses: a greater move would take away shape, not noise
DRIFT_WEIGHT = 2.0  # a move to one side over many points is the likelier to be shrinkage
GREATEST_ROUGHNESS = 0.08  # more than pencil has: such a drawing is all tight curves
CLEAN = 0.15  # of that, where the image has no grain: its wiggles are drawn
PIN_REACH = 8.0  # a bar eases over this length to pass through its junction


def smooth(lines: Lines, pinned: Mask, strength: float, roughness: float = 1.0) -> Lines:
    """Even out noise. Every point keeps its index; `strength` is 0 for none and 1 as a rule."""
    if strength <= 0 or not len(lines):
        return lines
    pinned = pinned | lines.corner
    simple = _simplified(lines, pinned, SIMPLIFY_TOLERANCE * strength)
    light = _without_shrinking(lines, simple, math.ceil(LIGHT_STEPS * math.sqrt(strength)))
    heavy = _without_shrinking(lines, simple, math.ceil(HEAVY_STEPS * strength))
    greatest = GREATEST_ROUGHNESS * min(roughness + CLEAN * strength**2, 1)
    blended = light + _noise_share(lines, light, heavy, strength, greatest) * (heavy - light)
    return lines.moved(_through_pins(lines, blended, pinned), lines.widths)


def _simplified(lines: Lines, pinned: Mask, tolerance: float) -> Points:
    """The Douglas–Peucker polylines, with the dropped points put back on their edges."""
    kept = douglas_peucker(lines.points, pinned | lines.breaks, tolerance)
    return np.interp(lines.along, lines.along[kept], lines.points[kept])


def _laplacian(lines: Lines, values: Points, steps: int) -> Points:
    """Move each value halfway to the mean of its neighbours, `steps` times. Corners stay."""
    odd = np.flatnonzero(lines.breaks)  # whose neighbours are not just beside them in the array
    before, after = (side[odd] for side in lines.neighbours)
    for _ in range(steps):
        total = np.empty_like(values)
        np.add(values[:-2], values[2:], out=total[1:-1])
        total[odd] = values[before] + values[after]
        total += values
        total += values
        total.view(float)[:] *= 0.25
        values = total
    return values


def _without_shrinking(lines: Lines, simple: Points, steps: int) -> Points:
    """What smoothing takes is noise and shrinkage. Smoothed in turn, it is the shrinkage alone."""
    shrunk = _laplacian(lines, simple, steps)
    return shrunk + _laplacian(lines, lines.points - shrunk, steps)


def _noise_share(
    lines: Lines, light: Points, heavy: Points, strength: float, greatest: float
) -> Floats:
    """Near 1 where heavy smoothing moves a line no more than is usual in this drawing, else 0."""
    before, after = lines.neighbours
    move = dot(heavy - light, 1j * unit(light[after] - light[before]))
    drift = _laplacian(lines, move, SPREAD_STEPS)  # noise changes sign often; shrinkage does not
    jitter = np.abs(move - drift)[~lines.corner]
    roughness = min(float(np.median(jitter)), greatest) if len(jitter) else 0
    limit = NOISE_LIMIT * roughness * math.sqrt(strength) + TINY
    excess = _laplacian(lines, (move**2 + (DRIFT_WEIGHT * drift) ** 2) / limit**2, SPREAD_STEPS)
    return 1 / (1 + excess**2)


def _through_pins(lines: Lines, points: Points, pinned: Mask) -> Points:
    """Shift the stretch around each pin back onto it. Holding the pin alone would leave a kink."""
    stops = np.flatnonzero(pinned | lines.breaks)
    shift = np.where(pinned, lines.points - points, 0)
    previous = np.cumsum(pinned | lines.breaks) - 1
    before, after = stops[previous], stops[np.minimum(previous + 1, len(stops) - 1)]
    reach = np.minimum(lines.along[after] - lines.along[before], PIN_REACH) + TINY
    for stop in (before, after):
        near = (1 - np.abs(lines.along - lines.along[stop]) / reach).clip(0, 1)
        points = points + shift[stop] * near**2 * (3 - 2 * near)
    points = np.where(pinned, lines.points, points)
    points[lines.last[lines.closed]] = points[lines.first[lines.closed]]  # to the last bit
    return points
