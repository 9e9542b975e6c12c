"""The tips of ink that no stroke reaches: a short tuft, or a line lost in a muddled spot."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import Points, as_xy, ranges
from ..geometry.lines import Lines
from ..geometry.sampling import centers_of, darkness_at, pixels_at, value_at

OUTSIDE = 0.6  # widths, and half a pixel, from the middle of the nearest stroke
BROAD = 0.85  # widths, less a pixel, beside a broad stroke, whose own bends and swellings reach far
POINTED = 0.5  # the most ink on a circle round a tip; the side of a swelling has a half
FIRM = 0.35  # darkness; paler ink beside a stroke is its fuzz
APART = 1.5  # widths between two tips
_CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)[:, None]
PULL = 0.3  # widths around a tip over which its ink is averaged
_DISC = np.concatenate([[[0]], _CIRCLE[::2] / 2, _CIRCLE])
_BRUSH = 0.7  # px between dabs that leave out no pixel


def find_outliers(lines: Lines, ink: Ink) -> Points:
    bare = ink.band.copy()
    bare.ravel()[pixels_at(bare, _paint(lines))] = False
    points = centers_of(np.flatnonzero(bare), bare.shape[1])
    gaps, near = lines.nearest(points)
    widths = lines.widths[near]
    tips = np.flatnonzero(gaps > np.maximum(OUTSIDE * widths + 0.5, BROAD * widths - 1))
    tips = tips[value_at(ink.band, points[tips] + widths[tips] * _CIRCLE).mean(axis=0) <= POINTED]
    tips = tips[darkness_at(ink.darkness, points[tips]) > FIRM]
    if not len(tips):
        return points[tips]
    tips = tips[gaps[tips].argsort(kind="stable")]
    rivals = cKDTree(as_xy(points[tips])).query_ball_point(
        as_xy(points[tips]), APART * widths[tips]
    )
    tips = tips[[rank == max(others) for rank, others in enumerate(rivals)]]
    around = points[tips] + PULL * widths[tips] * _DISC
    inked = value_at(ink.band, around)
    return (around * inked).sum(axis=0) / inked.sum(axis=0)  # in from the rim, to the pen's middle


def _paint(lines: Lines) -> Points:
    """Dabs all over the strokes."""
    dense = lines.resampled(_BRUSH)
    half = (OUTSIDE * dense.widths / _BRUSH).astype(np.intp)
    at = np.repeat(np.arange(len(half)), 2 * half + 1)
    return dense.points[at] + 1j * _BRUSH * dense.tangents[at] * ranges(-half, 2 * half + 1)
