"""Averaging along lines, which keeps a line and evens out the texture that it lies on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from itertools import islice
from operator import iadd

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Indices, Plane
from ...geometry.morphology import soften
from ...geometry.sampling import centers_of, darkness_at

DIRECTIONS = 8  # over half a turn; the ends of a segment then stray by about a pixel
SAMPLES = 9  # along a segment
PRIOR = 0.5  # samples of paper in each mean, so that a segment is no line for touching one


def shifted(plane: Plane, steps: Iterable[complex], reach: int) -> Iterator[Plane]:
    """What each pixel sees after each step. Beyond the border, the plane is mirrored."""
    padded, (height, width) = np.pad(plane, reach, "symmetric"), plane.shape
    for step in steps:
        top, left = reach + round(step.imag), reach + round(step.real)
        yield padded[top : top + height, left : left + width]


def best_along(values: Floats, length: float, weights: Floats | None = None) -> Floats:
    """The greatest weighted mean over the segments that are centred on each pixel.

    Values and weights run from 0 to 1.
    """
    one, reach = np.iinfo(np.uint16).max // SAMPLES, round(length / 2) + 1
    ways = np.exp(1j * np.pi * np.arange(DIRECTIONS) / DIRECTIONS)
    steps = np.outer(ways, np.linspace(-0.5, 0.5, SAMPLES) * length).ravel().tolist()

    def sums(plane: Floats) -> Iterator[Plane]:
        views = shifted((plane * one).astype(np.uint16), steps, reach)
        for _ in ways:
            yield reduce(iadd, islice(views, SAMPLES - 1), next(views).copy())

    prior = np.float32(one * PRIOR)
    if weights is None:
        return reduce(np.maximum, sums(values)) / (one * SAMPLES + prior)
    pairs = zip(sums(values * weights), sums(weights), strict=True)
    return reduce(np.maximum, (total / (weight + prior) for total, weight in pairs))


def carried_along(
    values: Floats, weights: Floats, guide: Floats, pixels: Indices, length: float
) -> Floats:
    """A plane with, at `pixels`, the weighted mean along the lines that `guide` shows."""
    down, across = np.gradient(soften(soften(guide)))
    cosine, sine = (
        ndimage.gaussian_filter(x, length / 4, truncate=2.5).take(pixels)
        for x in (across**2 - down**2, 2 * across * down)
    )
    ways = (1j * np.exp(0.5j * np.arctan2(sine, cosine))).astype(np.complex64)
    steps = np.linspace(-0.5, 0.5, SAMPLES, dtype=np.float32)[:, None] * length
    points = centers_of(pixels, values.shape[1]).astype(np.complex64) + steps * ways
    total, weight = (darkness_at(x, points).sum(axis=0) for x in (values * weights, weights))
    means = np.zeros(values.shape, np.float32)
    means.ravel()[pixels] = total / (weight + 0.01)
    return means
