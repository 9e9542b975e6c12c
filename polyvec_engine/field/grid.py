"""The pixels of the narrow band, numbered, so that later work costs only as much as the ink."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Indices, Mask, Points
from ..geometry.sampling import centers_of, pixels_at

OUTSIDE = -1


@dataclass(frozen=True, eq=False)
class Grid:
    number: Indices  # an image: each band pixel's number, OUTSIDE on paper
    flat: Indices  # each band pixel's place in the flattened image

    @classmethod
    def of(cls, band: Mask) -> Grid:
        """Number the pixels of a band that keeps clear of the image's border."""
        flat = np.flatnonzero(band)
        number = np.full(band.shape, OUTSIDE, np.int32)
        number.ravel()[flat] = np.arange(len(flat))
        return cls(number, flat)

    def __len__(self) -> int:
        return len(self.flat)

    @cached_property
    def centers(self) -> Points:
        return centers_of(self.flat, self.number.shape[1])

    def shifted(self, right: int, down: int) -> Indices:
        """The place in the flattened image of each band pixel's neighbour."""
        return self.flat + (down * self.number.shape[1] + right)

    def neighbor(self, right: int, down: int) -> Indices:
        return self.number.take(self.shifted(right, down))

    def at(self, points: Points) -> Indices:
        """The number of the pixel under each point."""
        return self.number.ravel().take(pixels_at(self.number, points))

    @cached_property
    def squares(self) -> Indices:
        """Every 2 by 2 square of band pixels as a column, in order around it."""
        squares = np.array([self.neighbor(*step) for step in ((0, 0), (1, 0), (1, 1), (0, 1))])
        return squares.compress((squares != OUTSIDE).all(axis=0), axis=1).astype(np.intp)

    @cached_property
    def around(self) -> Indices:
        """Each pixel's eight neighbours as rows; the pixel itself stands in for paper."""
        steps = [(x, y) for y in (-1, 0, 1) for x in (-1, 0, 1) if x or y]
        others = np.array([self.neighbor(*step) for step in steps])
        return others + (others == OUTSIDE) * (np.arange(len(self)) - OUTSIDE)
