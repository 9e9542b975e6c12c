"""The colour of each shape's pen."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Points
from .decode import Picture
from .ink import Ink


def pen_colors(picture: Picture, ink: Ink, samples: Sequence[Points]) -> list[str]:
    """The "#rrggbb" of each shape, given points on its ink in working pixels."""
    pixels = np.asarray(picture.image.convert("RGB"))
    colors = []
    for points in map(ink.to_image, samples):
        rows = np.clip(points.imag.astype(int), 0, picture.height - 1)
        columns = np.clip(points.real.astype(int), 0, picture.width - 1)
        colors.append("#" + bytes(np.median(pixels[rows, columns], 0).astype(np.uint8)).hex())
    return colors
