"""A fair line through the middle of each bundle, once all of its strokes are known."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

from ..geometry.arrays import Floats, as_xy, dot
from .overlap import ALIGNED
from .strand import Strand, fair, follow, packed

NEIGHBOURS = 10  # points of bundles among which a point of a stroke looks for its own
MEMBER = 3.0  # widths, and as many spreads; a stroke farther off has no say
CALM = 4.0  # widths over which even a tight bundle's line is evened out
FAIR = 8.0  # and spreads: the broader the bundle, the less its wiggles mean
BENDS = 3.0  # that length is at most the radius of a bend, over this
STIFF = 1.1  # of that length, over which the direction is evened out too


def refit(bundles: list[Strand], strokes: list[Strand]) -> list[Strand]:
    points, tangents, spread = packed(bundles, "points", "tangents", "spread")
    spots, headings, weights = packed(strokes, "points", "tangents", "mass")
    gaps, near = cKDTree(as_xy(points)).query(as_xy(spots), NEIGHBOURS)
    near = near.clip(0, len(points) - 1)
    cosines = dot(headings[:, None], tangents[near])
    costs = np.where(np.abs(cosines) > ALIGNED, gaps / (1 + spread[near]), np.inf)
    best = np.arange(len(spots)), costs.argmin(axis=1)
    near, weights = near[best], weights * (costs[best] < MEMBER)
    turns = (headings * np.sign(cosines[best]) * tangents[near].conj()).imag
    across = ((spots - points[near]) * tangents[near].conj()).imag
    sums = np.stack([np.bincount(near, weights * v, len(points)) for v in (1, across, turns)])
    stops = np.cumsum([len(bundle) for bundle in bundles])
    return [
        _faired(bundle, own) if bundle.source is None and len(bundle) > 2 else bundle
        for bundle, own in zip(bundles, np.split(sums, stops[:-1], axis=1), strict=True)
    ]


def _faired(bundle: Strand, sums: Floats) -> Strand:
    """`sums` has the strokes' mass at each point, and their weighted offset and turn."""
    mass, shift, turn = ndimage.gaussian_filter1d(sums, 1.5, axis=1)
    normals = 1j * bundle.tangents / (mass + 0.1)
    course = np.unwrap(np.angle(bundle.tangents + normals * turn))
    bend = ndimage.gaussian_filter1d(np.gradient(course), CALM)
    ease = CALM + FAIR * ndimage.gaussian_filter1d(bundle.spread, 2 * CALM)
    ease = 1 / np.hypot(1 / ease, BENDS * ndimage.maximum_filter1d(np.abs(bend), 7))
    course = follow(course, (bend[1:] + bend[:-1]) / 2, 1 / (STIFF * ease) ** 2)
    return replace(bundle, points=fair(bundle.points + normals * shift, np.exp(1j * course), ease))
