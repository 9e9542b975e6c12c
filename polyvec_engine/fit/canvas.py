"""The pixels that the strokes must explain."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy
from ..geometry.morphology import dilate
from ..geometry.sampling import centers_of


@dataclass(frozen=True, eq=False)
class Canvas:
    """The image's own pixels if the ink was enlarged, else the working ones.

    Lines stay in working pixels. A point p of theirs lies at p * zoom + shift here.
    """

    ink: Ink
    darkness: Floats
    zoom: float
    shift: complex
    varying: bool  # whether each point has its own width, and not each stroke one

    @classmethod
    def of(cls, ink: Ink, varying: bool = False) -> Canvas:
        own = ink.original or ink
        return cls(
            ink, own.darkness, own.scale / ink.scale, (ink.origin - own.origin) * own.scale, varying
        )

    def residual(self, pixels: Indices, difference: Floats) -> Floats:
        """What counts of the `difference` between the image and the paint at these pixels.

        Paint that another pen may hide is no error.
        """
        hidden = (self.ink.original or self.ink).hidden
        if hidden is None:
            return difference
        return difference - np.clip(difference, -hidden.take(pixels), 0)

    def place(self, points: Points) -> Points:
        return points * self.zoom + self.shift

    def points(self, pixels: Indices) -> Points:
        """The centres of these pixels, in working pixels."""
        return (centers_of(pixels, self.darkness.shape[1]) - self.shift) / self.zoom

    @cached_property
    def window(self) -> tuple[complex, complex]:
        """The corners of the part inside the image. Nothing is known of the ink beyond it."""
        own = self.ink.original or self.ink
        corners = as_xy(np.array([0, self.ink.size]) - own.origin) * own.scale
        near, far = corners.clip(0, self.darkness.shape[::-1]).round()
        return complex(*near), complex(*far)

    @cached_property
    def inked(self) -> Indices:
        """The pixels of the band."""
        return np.flatnonzero(self._sampled(self.ink.band))

    @cached_property
    def inked_darkness(self) -> Floats:
        return self.darkness.take(self.inked)

    @cached_property
    def has_solids(self) -> bool:
        return bool(self.ink.solid.any())

    @cached_property
    def solid(self) -> Mask:
        """For each pixel, whether a dot or a fill accounts for it."""
        return self._sampled(dilate(self.ink.solid, 1) & ~self.ink.band)

    def _sampled(self, mask: Mask) -> Mask:
        """A mask of working pixels, at each of these that is not blank."""
        if self.ink.original is None:
            return mask.ravel()
        darkness = self.darkness
        rows = ((np.arange(len(darkness)) + 0.5 - self.shift.imag) / self.zoom).astype(np.intp)
        columns = ((np.arange(darkness.shape[1]) + 0.5 - self.shift.real) / self.zoom).astype(
            np.intp
        )
        mask = mask.take(rows, axis=0, mode="clip").take(columns, axis=1, mode="clip")
        return (mask & (darkness > 0.05)).ravel()
