"""SVG's transforms, lengths and viewports, in full precision and without inkex."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
FONT_SIZE = 12.0  # Inkscape's default
UNITS = {"": 1, "px": 1, "in": 96, "cm": 96 / 2.54, "mm": 96 / 25.4, "q": 96 / 101.6}
UNITS.update({"pt": 96 / 72, "pc": 16, "em": FONT_SIZE, "ex": FONT_SIZE / 2})
ALIGNMENT = {"Min": 0.0, "Mid": 0.5, "Max": 1.0}


class Affine(NamedTuple):
    """SVG's matrix(a b c d e f). `outer @ inner` applies `inner` first."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def __call__(self, points: Any) -> Any:
        """Move one complex point, or an array of them."""
        a, b, c, d, e, f = self
        return points.real * complex(a, b) + points.imag * complex(c, d) + complex(e, f)

    def __matmul__(self, inner: Affine) -> Affine:
        turn = self._replace(e=0, f=0)
        x, y = turn(complex(inner.a, inner.b)), turn(complex(inner.c, inner.d))
        origin = self(complex(inner.e, inner.f))
        return Affine(x.real, x.imag, y.real, y.imag, origin.real, origin.imag)

    @property
    def determinant(self) -> float:
        return self.a * self.d - self.b * self.c

    @property
    def scale(self) -> float:
        """The mean factor on lengths."""
        return abs(self.determinant) ** 0.5

    def inverse(self) -> Affine:
        turn = Affine(*(each / self.determinant for each in (self.d, -self.b, -self.c, self.a)))
        return turn @ Affine(e=-self.e, f=-self.f)


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def from_unit_square(self) -> Affine:
        return Affine(self.width, 0, 0, self.height, self.x, self.y)


def length(text: str | None, whole: float) -> float | None:
    """In user units, where 100 % is `whole`. None if it is missing, "auto" or unreadable."""
    match = re.fullmatch(rf"\s*({NUMBER})\s*(\w*|%)\s*", text or "")
    if not match:
        return None
    unit = whole / 100 if match[2] == "%" else UNITS.get(match[2].lower())
    return None if unit is None else float(match[1]) * unit


def view_box(text: str | None) -> Box | None:
    numbers = [float(each) for each in re.findall(NUMBER, text or "")]
    return Box(*numbers) if len(numbers) == 4 and min(numbers[2:]) > 0 else None


def fit(content: Box, viewport: Box, preserve_aspect_ratio: str) -> Affine:
    """What puts `content` into `viewport`."""
    x_scale, y_scale = viewport.width / content.width, viewport.height / content.height
    words = preserve_aspect_ratio.split()
    if "none" not in words:
        x_scale = y_scale = (max if "slice" in words else min)(x_scale, y_scale)
    match = re.search("x(Min|Mid|Max)Y(Min|Mid|Max)", preserve_aspect_ratio)
    across, down = (ALIGNMENT[word] for word in (match.groups() if match else ("Mid", "Mid")))
    x = viewport.x + across * (viewport.width - content.width * x_scale)
    y = viewport.y + down * (viewport.height - content.height * y_scale)
    return Affine(x_scale, 0, 0, y_scale, x - content.x * x_scale, y - content.y * y_scale)
