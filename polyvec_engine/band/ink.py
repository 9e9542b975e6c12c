"""The ink of a drawing, resampled so that one set of constants serves every resolution."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..geometry.arrays import Floats, Mask, Plane, Points

if TYPE_CHECKING:
    from ..page.measure import Pen
    from ..page.model import Light

ROUGH_NOISE, ROUGH_BLUR = 0.008, 0.5  # of the paper and in px, from which edges are fully ragged
_PLANES = "darkness", "band", "solid", "hidden"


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
    blur: float = 0.0  # working px: the standard deviation of the blur that evened out grain
    noise: float = 0.0  # the standard deviation of the darkness of bare paper; 0 in digital art
    original: Ink | None = None  # the same darkness in the image's own pixels, if they are sharper
    size: complex = complex(np.inf, np.inf)  # of the image
    hard: bool = False  # whether the image's lines have no antialiasing
    color: str = "#000000"  # of the pen, once `split_by_pen` has looked
    hidden: Floats | None = None  # how much of this pen could lie unseen under the other pens
    pens: tuple[Ink, ...] = ()  # what it is made of, if the user has chosen among the pens
    notes: tuple[str, ...] = ()  # for the user
    reading: Pen | None = None  # the measures from which darkness, band and scale were made
    threshold: float = 0.0  # the setting that ends a firm line where this band does

    def __getstate__(self) -> dict[str, Any]:
        """What travels to another process, through a slow pipe: the planes without their paper."""
        planes = {name: getattr(self, name) for name in _PLANES}
        return vars(self) | {name: _packed(x) for name, x in planes.items() if x is not None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        planes = {name: _unpacked(*state[name]) for name in _PLANES if state[name] is not None}
        vars(self).update(state | planes)

    @property
    def graininess(self) -> float:
        """From 0 in digital art to 1 on real paper, where pressure changes a line's darkness."""
        return min(self.noise / ROUGH_NOISE, 1.0)

    @property
    def coarseness(self) -> float:
        """From 0 to 1, by the blur that hard pixels or a coarse texture have needed."""
        return min(self.blur / ROUGH_BLUR, 1.0)

    @property
    def roughness(self) -> float:
        """How ragged the edges are, from grain or from hard pixels: from 0 to 1, as in pencil."""
        return min(self.graininess + self.coarseness, 1.0)

    def to_image(self, points: Points) -> Points:
        return points / self.scale + self.origin

    def from_image(self, points: Points) -> Points:
        return (points - self.origin) * self.scale

    def from_border(self, points: Points) -> Floats:
        """How far inside the image each point lies."""
        near = self.to_image(points)
        far = self.size - near
        return np.min([near.real, near.imag, far.real, far.imag], axis=0) * self.scale

    def with_solid(self, area: Mask) -> Ink:
        return replace(self, band=self.band & ~area, solid=self.solid | area)


def _packed(plane: Plane) -> tuple[tuple[int, ...], Plane, Plane]:
    inked = plane.astype(bool, copy=False)
    return plane.shape, np.packbits(inked), plane[inked]


def _unpacked(shape: tuple[int, ...], bits: Plane, values: Plane) -> Plane:
    plane = np.zeros(shape, values.dtype)
    plane.ravel()[np.unpackbits(bits, count=plane.size).view(bool)] = values
    return plane
