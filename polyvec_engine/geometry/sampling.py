"""Sampling the ink between pixel centres: points, rays and cross-sections."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import Floats, Indices, Points

SAMPLES = 10  # on each side
FIRM = 0.55  # darkness; a darker core does not draw a line's edges in from its grey flanks
VALLEY, SECOND = 0.6, 0.98  # of a line's darkness: down to the one and up to the other
MARGIN = 2.0  # px that a section reaches past the expected edge


@dataclass(frozen=True, eq=False)
class Sections:
    edges: Floats  # two rows, the distance along +normal and along -normal; NaN if out of reach
    mass: Floats  # the darkness integrated across the line


def darkness_at(darkness: Floats, points: Points) -> Floats:
    """Bilinear samples; beyond the image lies paper."""
    height, width = darkness.shape
    x = np.clip(points.real - 0.5, 0, width - 2).astype(np.float32)
    y = np.clip(points.imag - 0.5, 0, height - 2).astype(np.float32)
    left, top = np.floor(x), np.floor(y)
    at, pixels = top.astype(np.intp) * width + left.astype(np.intp), darkness.ravel()
    x -= left
    upper, lower = pixels.take(at), pixels[width:].take(at)
    upper += x * (pixels[1:].take(at) - upper)
    lower += x * (pixels[width + 1 :].take(at) - lower)
    return upper + (y - top) * (lower - upper)


def pixels_at(image: Floats, points: Points) -> Indices:
    """The pixel under each point, in the flattened image; the border stands for all beyond it."""
    height, width = image.shape[:2]
    rows = np.minimum(np.maximum(points.imag.astype(np.intp), 0), height - 1)
    return rows * width + np.minimum(np.maximum(points.real.astype(np.intp), 0), width - 1)


def value_at(image: Floats, points: Points) -> Floats:
    """The pixels under `points`, or the nearest ones."""
    pixels = pixels_at(image, points)
    if not image.flags.c_contiguous:
        return image[np.divmod(pixels, image.shape[1])]
    return image.reshape(-1, *image.shape[2:]).take(pixels, axis=0)


def centers_of(pixels: Indices, width: int) -> Points:
    """The centres of pixels that are given by their place in the flattened image."""
    rows, columns = np.divmod(pixels, width)
    return (columns + 0.5) + 1j * (rows + 0.5)


def measure_sections(
    darkness: Floats, points: Points, normals: Points, widths: Floats, firm: float = FIRM
) -> Sections:
    """An edge is where the darkness first falls to half of the line's own, or half of `firm`."""
    step = (0.6 * widths + MARGIN) / SAMPLES
    across = np.arange(-SAMPLES, SAMPLES + 1, dtype=np.float32)[:, None]
    stride = (normals * step).astype(np.complex64)
    profile = darkness_at(darkness, points.astype(np.complex64) + across * stride)
    peak = profile[SAMPLES - 2 : SAMPLES + 3].max(axis=0)
    halves = np.stack([profile[SAMPLES:], profile[SAMPLES::-1]], axis=1)
    lowest = np.minimum.accumulate(halves)
    level = np.minimum(peak, firm) / 2
    # A second firm line beyond a valley is not a grey flank.
    beyond = (halves > SECOND * peak) & (lowest < VALLEY * peak) & (lowest >= level)
    edges = fall(halves, np.where(beyond.any(axis=0), VALLEY * peak, level))
    edges[:, profile[SAMPLES] < level] = np.nan
    return Sections(edges * step, profile.sum(axis=0) * step)


def fall(profiles: Floats, level: Floats | float) -> Floats:
    """The fractional row at which each column first drops below its level, or NaN."""
    below = profiles < level
    drops = below[1:] & ~below[:-1]
    row = drops.argmax(axis=0)[None]
    high, low = (np.take_along_axis(profiles, at, 0)[0] for at in (row, row + 1))
    found = (high >= level) & (low < level)
    return np.where(found, row[0] + (high - level) / np.maximum(high - low, 1e-9), np.nan)
