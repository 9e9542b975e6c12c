"""The band's medial pixels, which the pre-filters use to find line ends and to move lines."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree
from skimage.morphology import skeletonize

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, ranges
from ..geometry.sampling import centers_of


@dataclass(frozen=True, eq=False)
class Medial:
    points: Points
    links: Indices  # pairs of neighbouring points

    @classmethod
    def of(cls, band: Mask) -> Medial:
        points = centers_of(np.flatnonzero(skeletonize(band)), band.shape[1])
        return cls(points, pairs_within(points, 1.5))


def pairs_within(points: Points, reach: float) -> Indices:
    pairs = cKDTree(as_xy(points)).query_pairs(reach, output_type="ndarray")
    return pairs[np.argsort(pairs[:, 0] * len(points) + pairs[:, 1])]


def draw_lines(ink: Ink, starts: Points, stops: Points, strength: Floats) -> Ink:
    """`ink` with straight lines of the typical width added, each as dark as its `strength`."""
    counts = np.ceil(np.abs(stops - starts)).astype(int) + 1
    line = np.repeat(np.arange(len(starts)), counts)
    place = ranges(0, counts)
    points = starts[line] + (stops - starts)[line] * place / np.maximum(counts - 1, 1)[line]
    darkness, band = ink.darkness.copy(), ink.band.copy()
    reach = int(ink.width / 2 + 1.5)
    for down in range(-reach, reach + 1):
        rows = np.clip(points.imag.astype(int) + down, 2, band.shape[0] - 3)[:, None]
        columns = points.real.astype(int)[:, None] + np.arange(-reach, reach + 1)
        columns = np.clip(columns, 2, band.shape[1] - 3)
        distance = np.abs(columns + 0.5 + 1j * (rows + 0.5) - points[:, None])
        cover = np.clip(ink.width / 2 + 0.5 - distance, 0, 1)
        pixels, inked = rows * band.shape[1] + columns, cover > 0
        values = (cover * strength[line, None]).astype(darkness.dtype)
        np.maximum.at(darkness.ravel(), pixels[inked], values[inked])
        band.ravel()[pixels[cover > 0.5]] = True
    return replace(ink, darkness=darkness, band=band & ~ink.solid, original=None)
