"""How exactly a drawing was traced, and so whether a part of it is a true line or arc."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Points, cross, unit
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from .carriers import Carrier, Circle
from .parts import Part

LEAST_NOISE = 0.06  # px, of the image if that is coarser; even a clean line is traced no better
REACH = 4.0  # times the noise, by which a true shape may differ from the trace
LEAST_REACH = 0.3  # px, likewise
OUTLIERS = 0.04  # the share of clear points that may lie up to twice as far
PULLED = 0.45, 0.9  # widths by which other ink may pull a short line and a long one aside
HOOK = 4  # widths at the ends of a long line, which the ink that it meets may pull twice as far
LOSS = 0.1  # of the ink under the trace, which the true shape may miss anywhere
FULL = 0.7  # of its darkness; a broader blot under the trace shows no better fit
FLANKS = np.array([[-0.4], [0], [0.4]])  # widths across a line, at which that ink is read
LONG = 20  # widths; shorter lines are mostly lettering, whose bends would pass for noise


@dataclass(frozen=True, eq=False)
class Precision:
    noise: float  # the standard deviation of a traced point from its true line
    reach: float  # how far a true shape may lie from the trace
    darkness: Floats

    def holds(self, carrier: Carrier, part: Part) -> bool:
        """Whether the part lies on the carrier. Among other ink, the image has the last word."""
        offsets = carrier.offset(part.points)
        errors = np.abs(offsets)
        if (worst := errors.max()) <= self.reach:
            return True
        clear = errors[part.weights == 1]
        long = len(errors) > LONG * part.width
        hook = round(HOOK * part.width) * long
        allowed = max(PULLED[long] * part.width, 2 * self.reach)
        if worst > 2 * allowed or errors[hook : len(errors) - hook].max() > allowed:
            return False
        if (clear > 2 * self.reach).any():
            return False
        if np.count_nonzero(clear > self.reach) > OUTLIERS * len(clear) + part.width:
            return False
        normals = _normals(carrier, part.points)
        spots = part.points + FLANKS * part.width * normals
        seen = darkness_at(self.darkness, np.stack([spots, spots - offsets * normals]))
        traced, true = seen.clip(0, FULL * np.median(seen[0, 1])).mean(axis=1)
        window = np.ones(round(3 * part.width) + 1)
        return bool(np.convolve(traced - true, window).max() < LOSS * len(window) * traced.mean())


def _normals(carrier: Carrier, points: Points) -> Points:
    if isinstance(carrier, Circle):
        return unit(points - carrier.center)
    return np.full(len(points), 1j * carrier.direction)


def measure_precision(lines: Lines, ink: Ink, tolerance: float) -> Precision:
    """`tolerance` is the user's, in image pixels, or 0."""
    pixel, lag = max(ink.scale, 1) ** 0.5, round(1.5 * ink.width)
    wobbles = [np.zeros(1)]
    for points in (x for x in lines.split(lines.points) if len(x) > LONG * ink.width + 4):
        a, b, c, d, e = (points[n * lag : len(points) - (4 - n) * lag] for n in range(5))
        wobbles.append(cross(unit(d - b), a - 4 * b + 6 * c - 4 * d + e))  # blind to even bends
    noise = max(float(np.median(np.abs(np.concatenate(wobbles)))) / 5.6, LEAST_NOISE * pixel)
    if tolerance:
        return Precision(
            max(noise, tolerance * ink.scale / REACH), tolerance * ink.scale, ink.darkness
        )
    return Precision(noise, max(REACH * noise, LEAST_REACH * pixel), ink.darkness)
