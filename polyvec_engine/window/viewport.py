"""Which part of the image is on the screen. Points and sizes are complex numbers."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..geometry.arrays import Points

MARGIN = 0.96  # of the screen, that a whole image takes
ZOOMS = 0.005, 40.0  # the least and the most screen pixels to a pixel of the image


@dataclass(frozen=True)
class Viewport:
    size: complex  # of the screen
    middle: complex  # the point of the image that is shown there
    zoom: float

    @classmethod
    def fitting(cls, image: complex, size: complex) -> Viewport:
        zoom = MARGIN * min(size.real / image.real, size.imag / image.imag)
        return cls(size, image / 2, min(zoom, ZOOMS[1]))

    def to_screen(self, points: Points) -> Points:
        return (points - self.middle) * self.zoom + self.size / 2

    def to_image(self, point: complex) -> complex:
        return (point - self.size / 2) / self.zoom + self.middle

    def panned(self, shift: complex) -> Viewport:
        return replace(self, middle=self.middle - shift / self.zoom)

    def zoomed(self, factor: float, at: complex) -> Viewport:
        """What lies under the screen's point `at` stays there."""
        zoom = min(max(self.zoom * factor, ZOOMS[0]), ZOOMS[1])
        return Viewport(self.size, self.to_image(at) - (at - self.size / 2) / zoom, zoom)
