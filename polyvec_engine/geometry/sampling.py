"""Sampling the ink between pixel centres: points, rays and cross-sections."""

from __future__ import annotations

import numpy as np

from .arrays import Floats, Indices, Points, first_row
from .morphology import dilate

SAMPLES = 10  # on each side
FIRM = 0.55  # darkness; a darker core does not draw a line's edges in from its grey flanks
VALLEY, SECOND = 0.6, 0.98  # of a line's darkness: down to the one and up to the other
MARGIN = 2.0  # px that a section reaches past the expected edge
CACHED = 60_000  # samples whose arrays and pixels stay in the cache together


def darkness_at(darkness: Floats, points: Points) -> Floats:
    """Bilinear samples; beyond the image lies paper."""
    if points.size > CACHED and points.shape[-1] > 1:
        halves = np.array_split(points, 2, axis=-1)
        return np.concatenate([darkness_at(darkness, half) for half in halves], axis=-1)
    height, width = darkness.shape
    x = (points.real - 0.5).astype(np.float32, copy=False).clip(0, width - 2)
    y = (points.imag - 0.5).astype(np.float32, copy=False).clip(0, height - 2)
    left, top, pixels = np.floor(x), np.floor(y), darkness.ravel()
    at = (top.astype(np.int32) * width + left.astype(np.int32)).astype(np.intp)
    x -= left
    upper, lower = pixels.take(at, mode="clip"), pixels[width:].take(at, mode="clip")
    upper += x * (pixels[1:].take(at, mode="clip") - upper)
    lower += x * (pixels[width + 1 :].take(at, mode="clip") - lower)
    return upper + (y - top) * (lower - upper)


def pixels_at(image: Floats, points: Points) -> Indices:
    """The pixel under each point, in the flattened image; the border stands for all beyond it."""
    height, width = image.shape[:2]
    x, y = points.real, points.imag
    rows, columns = y.astype(np.int32).clip(0, height - 1), x.astype(np.int32).clip(0, width - 1)
    return (rows * width + columns).astype(np.intp)


def value_at(image: Floats, points: Points) -> Floats:
    """The pixels under `points`, or the nearest ones."""
    pixels = pixels_at(image, points)
    if not image.flags.c_contiguous:
        return image[np.divmod(pixels, image.shape[1])]
    return image.reshape(-1, *image.shape[2:]).take(pixels, axis=0)


def peaks_at(image: Floats, pixels: Indices, radius: int) -> Floats:
    """The maximum in a square around each of these pixels. The image's rim must be blank."""
    if len(pixels) * (2 * radius + 1) ** 2 > 2 * image.size:
        return dilate(image, radius).take(pixels)
    steps, peaks = np.arange(-radius, radius + 1), image.take(pixels)
    for down in steps * image.shape[1]:
        np.maximum(peaks, image.take(pixels + down + steps[:, None], mode="clip").max(0), out=peaks)
    return peaks


def centers_of(pixels: Indices, width: int) -> Points:
    """The centres of pixels that are given by their place in the flattened image."""
    rows, centers = pixels // width, np.empty(pixels.shape, complex)
    centers.real, centers.imag = pixels - rows * width, rows
    return centers + (0.5 + 0.5j)


def measure_edges(darkness: Floats, points: Points, normals: Points, widths: Floats) -> Floats:
    """Two rows: the distance to the edge along and against each normal, or NaN if out of reach.

    An edge is where the darkness first falls to half of the line's own, or half of `FIRM`.
    """
    step = (0.6 * widths + MARGIN) / SAMPLES
    across = np.arange(-SAMPLES, SAMPLES + 1, dtype=np.float32)[:, None]
    stride = (normals * step).astype(np.complex64)
    profile = darkness_at(darkness, points.astype(np.complex64) + across * stride)
    peak = profile[SAMPLES - 2 : SAMPLES + 3].max(axis=0)
    halves = np.stack([profile[SAMPLES:], profile[SAMPLES::-1]], axis=1)
    lowest = halves.copy()
    for row in range(SAMPLES):  # many times quicker than `accumulate`
        np.minimum(lowest[row], lowest[row + 1], out=lowest[row + 1])
    level = np.minimum(peak, FIRM) / 2
    # A second firm line beyond a valley is not a grey flank.
    beyond = (halves > SECOND * peak) & (lowest < VALLEY * peak) & (lowest >= level)
    edges = _fall(halves, np.where(beyond.any(axis=0), VALLEY * peak, level))
    edges[:, profile[SAMPLES] < level] = np.nan
    return edges * step


def _fall(profiles: Floats, level: Floats | float) -> Floats:
    """The fractional row at which each column first drops below its level, or NaN."""
    below = profiles < level
    drops = below[1:] & ~below[:-1]
    row, stride = first_row(drops), profiles[0].size
    at = row * stride + np.arange(stride).reshape(row.shape)
    high, low = profiles.take(at), profiles.take(at + stride)
    found = (high >= level) & (low < level)
    return np.where(found, row + (high - level) / np.maximum(high - low, 1e-9), np.nan)
