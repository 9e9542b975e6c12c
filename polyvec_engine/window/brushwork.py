"""Painting strokes and fills on what a viewport shows, with Pillow."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageChops, ImageDraw

from ..curves.cubic import evaluate, flattened, powers, segments
from ..geometry.arrays import Points
from ..geometry.shapes import Fill, Stroke
from ..output.outline import handles
from .viewport import Viewport

FINE = 3  # Pillow has no antialiasing, so all is painted so many times as large and then reduced
THIN = 4  # fine pixels, up to which a line needs no round joins
STEPS = 12  # to a segment of a brush stroke


class Sheet:
    """Points are in pixels of the image. So are the widths of strokes; all others are on screen."""

    def __init__(self, ground: Image.Image, viewport: Viewport) -> None:
        self.viewport = viewport
        self.fine = ground.resize(
            (ground.width * FINE, ground.height * FINE), Image.Resampling.NEAREST
        )
        self.pen = ImageDraw.Draw(self.fine)

    def finished(self) -> Image.Image:
        return self.fine.reduce(FINE)

    def stroke(self, stroke: Stroke, color: str = "", width: float = 0) -> None:
        """In its own colour and width, unless others are given."""
        color, zoom = color or stroke.color, self.viewport.zoom
        if not self._shows(stroke.curve, 2 * stroke.width):
            return
        if width or not stroke.widths:
            self.line(flattened(stroke.curve), color, width or stroke.width * zoom, stroke.cap)
            return
        t = np.linspace(0, 1, STEPS + 1)[:, None]
        points, velocity = (x.T for x in evaluate(powers(segments(stroke.curve)), t))
        radii = np.interp(np.arange(len(points))[:, None] + t.T, *handles(stroke)) / 2
        across = 1j * radii * np.exp(1j * np.angle(velocity))
        for left, right in zip(points + across, points - across, strict=True):
            self.pen.polygon(self._places(np.append(left, right[::-1])), color)
        for point, radius in zip(points[:, [0, -1]].flat, radii[:, [0, -1]].flat, strict=True):
            self.disc(point, radius * zoom, color)

    def line(self, points: Points, color: str, width: float, cap: str = "butt") -> None:
        places, fine = self._places(points), max(round(width * FINE), 1)
        self.pen.line(places, color, fine)
        if fine > THIN:
            inner, reach = places if cap == "round" else places[2:-2], (fine - 1) / 2
            for x, y in zip(inner[::2], inner[1::2], strict=True):
                self.pen.ellipse((x - reach, y - reach, x + reach, y + reach), color)

    def disc(self, at: complex, radius: float, color: str | None, rim: str | None = None) -> None:
        (x, y), reach = self._places(np.array([at])), radius * FINE
        self.pen.ellipse((x - reach, y - reach, x + reach, y + reach), color, rim, 2 * FINE - 1)

    def polygon(self, points: Points, color: str) -> None:
        self.pen.polygon(self._places(points), color)

    def fill(self, fill: Fill, color: str = "") -> None:
        rings = [flattened(ring) for ring in fill.rings if self._shows(ring)]
        if len(rings) == 1:
            self.polygon(rings[0], color or fill.color)
        elif rings:
            left, top, right, bottom = box = self._box(np.concatenate(rings))
            mask = Image.new("1", (right - left, bottom - top))
            for ring in rings:  # Each one turns what it holds from inside to outside, or back.
                x, y, far_x, far_y = self._box(ring)
                own, place = Image.new("1", (far_x - x, far_y - y)), (x - left, y - top)
                ImageDraw.Draw(own).polygon(self._places(ring, complex(x, y)), 1)
                under = mask.crop((*place, far_x - left, far_y - top))
                mask.paste(ImageChops.logical_xor(under, own), place)
            self.fine.paste(color or fill.color, box, mask)

    def _places(self, points: Points, corner: complex = 0) -> list[float]:
        return (FINE * self.viewport.to_screen(points) - corner).view(float).tolist()

    def _box(self, points: Points) -> tuple[int, int, int, int]:
        """In fine pixels, within the sheet, and never empty."""
        places = (FINE * self.viewport.to_screen(points)).view(float).reshape(-1, 2)
        places = places.clip(0, np.array(self.fine.size) - 1).astype(int)
        (left, top), (right, bottom) = places.min(axis=0).tolist(), places.max(axis=0).tolist()
        return left, top, right + 1, bottom + 1

    def _shows(self, points: Points, margin: float = 0) -> bool:
        reach = self.viewport.size / 2 / self.viewport.zoom + margin * (1 + 1j)
        x, y = (points - self.viewport.middle).view(float).reshape(-1, 2).T
        return bool(max(x.min(), -x.max()) < reach.real and max(y.min(), -y.max()) < reach.imag)
