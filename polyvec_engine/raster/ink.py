"""The ink of a drawing, resampled so that one set of constants serves every resolution."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..arrays import Floats, Mask, Points

if TYPE_CHECKING:
    from .light import Light


@dataclass(frozen=True, eq=False)
class Ink:
    """Arrays of one shape, in working pixels. The outer two pixels are always bare paper."""

    darkness: Floats  # float32, linear in coverage: 0 on paper, about 1 under a firm pen
    band: Mask  # the lines to trace, without dust, pinholes, dots and solid areas
    solid: Mask  # dots and solid areas
    width: float  # of the typical line, in working pixels
    scale: float  # working pixels for each image pixel
    origin: complex  # where the working image's top-left corner lies in the image
    light: Light | None = None  # on the paper, to tell the pens' true colours

    def to_image(self, points: Points) -> Points:
        return points / self.scale + self.origin
