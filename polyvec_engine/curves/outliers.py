"""The tips of ink that no stroke reaches: a short tuft, or a line lost in a muddled spot."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Points, as_xy
from ..raster.ink import Ink
from ..topology.sections import mask_at
from .lines import Lines

OUTSIDE = 0.75  # widths, and half a pixel, from the middle of the nearest stroke
POINTED = 0.45  # the most ink on a circle round a tip; the side of a swelling has a half
APART = 1.5  # widths between two tips
RAD = 1.0
_CIRCLE = np.exp(2j * np.pi * np.arange(24) / 24)[:, None]


def find_outliers(lines: Lines, ink: Ink) -> Points:
    rows, columns = np.nonzero(ink.band)
    points = (columns + 0.5) + 1j * (rows + 0.5)
    gaps, near = lines.nearest(points)
    widths = lines.widths[near]
    outside = gaps > OUTSIDE * widths + 0.5
    points, gaps, widths = points[outside], gaps[outside], widths[outside]
    pointed = mask_at(ink.band, points + RAD * widths * _CIRCLE).mean(axis=0) <= POINTED
    points, gaps, widths = points[pointed], gaps[pointed], widths[pointed]
    if not len(points):
        return points
    rank = gaps.argsort(kind="stable").argsort()
    rivals = cKDTree(as_xy(points)).query_ball_point(as_xy(points), APART * widths)
    return points[[rank[n] == rank[others].max() for n, others in enumerate(rivals)]]
