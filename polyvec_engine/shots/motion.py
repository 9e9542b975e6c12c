"""How the drawing has moved since the frame before, and where it has not changed at all.

The flow is Lucas and Kanade's, from coarse to fine. It is solved from the pixels beside the lines
alone, which are few; scikit-image's dense flows would take longer than the trace.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..band.working import Grid
from ..geometry.arrays import Floats, Mask, Points
from ..geometry.morphology import dilate, soften
from ..geometry.sampling import centers_of, darkness_at, value_at

PLANE_WIDTH = 3.0  # px of a plane that a line has, about, unless the image has fewer
COARSEST = 16  # px across the smallest plane
CELL = 4  # px of a plane that share one vector of the flow
WINDOW = 2.2  # cells: the standard deviation of the window in which the flow is even
STEPS = 4  # for each size of plane
DAMPING = 0.02  # of the usual strength of the lines' slopes, which holds a flow that none shows
LEAST_SLOPE = 1e-9  # keeps the flow finite on a plane with no slopes at all
BESIDE = 0.1  # of the usual darkness beside a line, from which a pixel has a say
STILL = 0.15  # px of a plane; grain makes a held line seem to move by less
STILL_WINDOW = 5.0  # cells over which that is averaged
BEYOND_NOISE = 8.0  # times the usual difference that the flow leaves on the lines,
ALTERED = (0.1, 0.5)  # but within these shares of their darkness
SAME = 0.03  # of that darkness, below which the pixels are the same, whatever moves beside them
FIRM = 0.9  # the quantile of the inked pixels that has the darkness of a line
REACH = 2  # cells around an altered one that count as changed


@dataclass(frozen=True, eq=False)
class Motion:
    """Its planes have an entry for each cell. Its methods take points of the image."""

    cell: int  # image px
    flow: Points
    changed: Mask

    def moved(self, points: Points) -> Points:
        """Where these points of the frame before lie now."""
        return points + darkness_at(self.flow, points / self.cell)

    def before(self, points: Points) -> Points:
        """Where these points lay in the frame before."""
        guess = 2 * points - self.moved(points)
        return np.where(self.held(points), points, points + guess - self.moved(guess))

    def held(self, points: Points) -> Mask:
        return ~value_at(self.changed, points / self.cell)


@dataclass(frozen=True, eq=False)
class Reference:
    """The darkness of each place when it last changed, so that a slow drift adds up."""

    darkness: Floats
    step: int  # image px for each of its own

    @classmethod
    def of(cls, ink: Ink, step: int = 0) -> Reference:
        own, step = ink.original or ink, step or max(round(ink.width / ink.scale / PLANE_WIDTH), 1)
        rows, columns = (
            CELL * math.ceil(x / step / CELL + 1) for x in (ink.size.imag, ink.size.real)
        )
        grid = Grid((rows, columns), 1 / step / own.scale, -own.origin * own.scale)
        return cls(soften(grid.resample(own.darkness)), step)

    def follow(self, ink: Ink) -> tuple[Motion, Reference]:
        """The motion from here to that frame, and the reference for the one after it."""
        old, new = self.darkness, Reference.of(ink, self.step).darkness
        flow = _flow(old, new)
        changed = _changed(old, new, flow)
        merged = np.where(changed.repeat(CELL, axis=0).repeat(CELL, axis=1), new, old)
        return Motion(CELL * self.step, flow * self.step, changed), Reference(merged, self.step)


def _flow(old: Floats, new: Floats) -> Points:
    """For each cell of `old`, in its pixels."""
    shape = len(old) // CELL + 1, old.shape[1] // CELL + 1
    if min(old.shape) < 2 * COARSEST:
        flow = np.zeros(shape, complex)
    else:
        cells = centers_of(np.arange(shape[0] * shape[1]).reshape(shape), shape[1])
        flow = 2 * darkness_at(_flow(_halved(old), _halved(new)), cells / 2)
    pixels, slopes = _sloping(old)
    points, seen = centers_of(pixels, old.shape[1]), old.take(pixels)
    if not len(pixels):
        return flow
    even, skewed = (_windowed(shape, points, x) for x in (np.abs(slopes) ** 2, slopes**2))
    damping, coarse = DAMPING * np.median(value_at(even, points / CELL)), flow
    even += damping + LEAST_SLOPE
    for _ in range(STEPS):
        errors = seen - darkness_at(new, points + darkness_at(flow, points / CELL))
        pull = _windowed(shape, points, 2 * slopes * errors) + damping * (coarse - flow)
        flow = flow + (even * pull - skewed * pull.conj()) / (even**2 - np.abs(skewed) ** 2)
    return flow


def _changed(old: Floats, new: Floats, flow: Points) -> Mask:
    """The cells in which ink has come or gone, or has moved by more than grain could feign."""
    shape, (pixels, slopes) = (len(old) // CELL, old.shape[1] // CELL), _sloping(old + new)
    points, difference = centers_of(pixels, old.shape[1]), new - old
    pull = _windowed(shape, points, 2 * slopes * difference.take(pixels), STILL_WINDOW)
    moved = np.abs(pull) > STILL * _windowed(shape, points, np.abs(slopes) ** 2, STILL_WINDOW)
    firm = np.quantile(new[new > 0], FIRM)
    on_line = old.take(pixels) > firm / 2
    left = darkness_at(new, points + darkness_at(flow, points / CELL)) - old.take(pixels)
    noise = np.median(np.abs(left[on_line])) if on_line.any() else 0
    greatest = np.abs(soften(difference)).reshape(shape[0], CELL, -1).max(axis=1)
    greatest = greatest.reshape(*shape, CELL).max(axis=2)
    altered = greatest > np.clip(BEYOND_NOISE * noise, *np.multiply(ALTERED, firm))
    return dilate(altered, REACH) | moved & dilate(greatest > SAME * firm, 1)


def _sloping(plane: Floats) -> tuple[Floats, Points]:
    """The pixels on and beside the lines, and the slope of the darkness at each."""
    pixels = np.flatnonzero(plane > BESIDE * plane.sum() / max(np.count_nonzero(plane), 1))
    right, left, below, above = (
        plane.take(pixels + step, mode="clip") for step in (1, -1, plane.shape[1], -plane.shape[1])
    )
    return pixels, (right - left + 1j * (below - above)) / 2


def _windowed(
    shape: tuple[int, int], points: Points, values: Points, window: float = WINDOW
) -> Points:
    """For each cell, the sum of the values in its window."""
    if np.iscomplexobj(values):
        x, y = (_windowed(shape, points, part, window) for part in (values.real, values.imag))
        return x + 1j * y
    cell = (points.imag // CELL * shape[1] + points.real // CELL).astype(np.intp)
    sums = np.bincount(cell, values, shape[0] * shape[1]).reshape(shape)
    return ndimage.gaussian_filter(sums, window, truncate=3)


def _halved(plane: Floats) -> Floats:
    plane = plane[: len(plane) // 2 * 2, : plane.shape[1] // 2 * 2]
    rows = plane[::2] + plane[1::2]
    return soften((rows[:, ::2] + rows[:, 1::2]) / 2)
