"""The user's touch-ups, laid over the image: white erases ink and other colours add it (§6)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageChops

from ..geometry.arrays import Mask, Plane
from ..geometry.morphology import Window, bounds
from .levels import WHITE


@dataclass(frozen=True, eq=False)
class Edits:
    """Coverage from 0 to 255, for each pixel of the image."""

    erased: Plane
    added: Plane

    @classmethod
    def read(cls, overlay: Image.Image, size: tuple[int, int]) -> Edits:
        *channels, alpha = overlay.convert("RGBA").split()
        palest = ImageChops.darker(ImageChops.darker(channels[0], channels[1]), channels[2])
        white = palest.point(lambda level: 255 * (level >= WHITE))
        erased = ImageChops.darker(alpha, white)
        parts = erased, ImageChops.subtract(alpha, erased)
        return cls(*(np.asarray(part.resize(size, Image.Resampling.BILINEAR)) for part in parts))

    def __getitem__(self, window: Window) -> Edits:
        return Edits(self.erased[window], self.added[window])

    def shown(self, step: int = 1) -> Mask:
        return self.erased[::step, ::step] < 255

    def extent(self) -> Window | None:
        """The box outside which everything is erased, as by a clip."""
        return bounds(self.shown())
