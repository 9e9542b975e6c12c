"""Whole-image filters, in forms that are many times quicker than SciPy's on bytes and masks."""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Indices, Mask, Plane
from .sweeps import extended, sweep, sweep_bits

Window = tuple[slice, slice]

PACKED = 150_000  # px, from which a mask is swept sooner as bits
STRIP_PIXELS = 1 << 16  # at a time, to stay in the cache
QUANTILE_BINS = 512  # for each factor of e


def dilate(plane: Plane, radius: int, octagon: bool = False) -> Plane:
    """The maximum over a square, or over an octagon, which is nearly a disc."""
    return _around(np.maximum, plane, radius, octagon)


def erode(plane: Plane, radius: int, octagon: bool = False) -> Plane:
    return _around(np.minimum, plane, radius, octagon)


def closing(plane: Plane, radius: int) -> Plane:
    """Fill dark features narrower than the square. What lies along the border runs on beyond it."""
    closed, (height, width) = erode(dilate(extended(plane, radius), radius), radius), plane.shape
    return closed[radius : radius + height, radius : radius + width].copy()


def opening(plane: Plane, radius: int) -> Plane:
    """The reverse of `closing`, for bytes and masks."""
    return ~closing(~plane, radius)


def _around(pick: np.ufunc, plane: Plane, radius: int, octagon: bool) -> Plane:
    if octagon and radius == 1:
        cross, padded = plane.copy(), extended(plane, 1)
        for side in (padded[:-2, 1:-1], padded[2:, 1:-1], padded[1:-1, :-2], padded[1:-1, 2:]):
            pick(cross, side, out=cross)
        return cross
    if plane.dtype == bool and plane.size > PACKED:
        return sweep_bits(plane, radius, octagon, inverted=pick is np.minimum)
    return sweep(pick, plane, radius, octagon)


def soften(plane: Plane) -> Plane:
    """The 3 by 3 binomial blur, of variance 1/2, for bytes or floats."""
    whole = plane.dtype == np.uint8
    padded, result = extended(plane, 1), np.empty_like(plane)
    rows = STRIP_PIXELS // plane.shape[1] + 8
    for top in range(0, len(plane), rows):
        total = padded[top : top + rows + 2].astype(np.uint16 if whole else plane.dtype, copy=False)
        for _ in range(2):
            total = total[1:] + total[:-1]
            total = total[:, 1:] + total[:, :-1]
        result[top : top + rows] = (total + 8) >> 4 if whole else total * 0.0625
    return result


def as_bytes(plane: Floats, one: int) -> Plane:
    """Values from 0 on, as levels of which `one` stands for 1 and 255 for all that are too high."""
    result, rows = np.empty(plane.shape, np.uint8), STRIP_PIXELS // plane.shape[1] + 1
    for top in range(0, len(plane), rows):
        result[top : top + rows] = plane[top : top + rows].clip(0, 255 / one) * one
    return result


def bounds(mask: Mask, margin: int = 0) -> Window | None:
    """The box around what is set, if anything is."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if not len(rows):
        return None
    box = slice(int(rows[0]), int(rows[-1]) + 1), slice(int(columns[0]), int(columns[-1]) + 1)
    return widen(box, margin, mask.shape)


def widen(box: Window, margin: int, shape: tuple[int, ...]) -> Window:
    rows, columns = box
    return (
        slice(max(rows.start - margin, 0), min(rows.stop + margin, shape[0])),
        slice(max(columns.start - margin, 0), min(columns.stop + margin, shape[1])),
    )


def marked(shape: tuple[int, ...], pixels: Indices) -> Mask:
    """A mask from indices into its flattened form."""
    mask = np.zeros(shape, bool)
    mask.ravel()[pixels] = True
    return mask


def frame(plane: Plane) -> Plane:
    """The values along the four sides."""
    return np.concatenate([plane[0], plane[-1], plane[:, 0], plane[:, -1]])


def clear_rim(plane: Plane) -> None:
    plane[:2] = plane[-2:] = plane[:, :2] = plane[:, -2:] = 0


def centre_weights(mask: Mask) -> Floats:
    """What is set, fading towards the border: people aim at what they want traced."""
    rows, columns = (np.hanning(count + 2)[1:-1] for count in mask.shape)
    return np.outer(rows, columns) * mask


def quantile(values: Floats, weights: Floats, share: float) -> float:
    return float(quantiles(values, weights, np.array(share)))


def quantiles(values: Floats, weights: Floats, shares: Floats) -> Floats:
    """The weighted quantiles of positive values, to a tenth of a percent, without sorting."""
    bins = np.rint(np.log(values.clip(1e-6, np.inf)) * QUANTILE_BINS).astype(np.intp)
    least = bins.min()
    running = np.cumsum(np.bincount(bins - least, weights))
    return np.exp((np.searchsorted(running, shares * running[-1]) + least) / QUANTILE_BINS)
