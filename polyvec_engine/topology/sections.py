"""Cross-sections of the ink: where the two edges of a line lie, to a fraction of a pixel."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Mask, Points

SAMPLES = 10  # on each side
FIRM = 0.55  # darkness; a darker core does not draw a line's edges in from its grey flanks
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
    upper, lower = pixels[at], pixels[at + width]
    upper += x * (pixels[at + 1] - upper)
    lower += x * (pixels[at + width + 1] - lower)
    return upper + (y - top) * (lower - upper)


def mask_at(mask: Mask, points: Points) -> Mask:
    rows = np.clip(points.imag.astype(np.intp), 0, mask.shape[0] - 1)
    return mask[rows, np.clip(points.real.astype(np.intp), 0, mask.shape[1] - 1)]


def measure_sections(
    darkness: Floats, points: Points, normals: Points, widths: Floats, firm: float | None = None
) -> Sections:
    """An edge is where the darkness first falls to half of the line's own."""
    step = (0.6 * widths + MARGIN) / SAMPLES
    across = np.arange(-SAMPLES, SAMPLES + 1, dtype=np.float32)[:, None]
    stride = (normals * step).astype(np.complex64)
    profile = darkness_at(darkness, points.astype(np.complex64) + across * stride)
    peak = profile[SAMPLES - 2 : SAMPLES + 3].max(axis=0).clip(0, firm or FIRM)
    halves = (profile[SAMPLES:], profile[SAMPLES::-1])
    edges = np.array([fall(half, peak / 2) for half in halves]) * step
    edges[:, profile[SAMPLES] < peak / 2] = np.nan
    return Sections(edges, profile.sum(axis=0) * step)


def fall(profiles: Floats, level: Floats | float) -> Floats:
    """The fractional row at which each column first drops below its level, or NaN."""
    below = profiles < level
    drops = below[1:] & ~below[:-1]
    row = drops.argmax(axis=0)[None]
    high, low = (np.take_along_axis(profiles, at, 0)[0] for at in (row, row + 1))
    found = (high >= level) & (low < level)
    return np.where(found, row[0] + (high - level) / np.maximum(high - low, 1e-9), np.nan)
