"""The pens and paints of a shot: no two frames would measure one quite alike."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ..geometry.shapes import Fill, Stroke
from ..output.pens import apart

Shape = TypeVar("Shape", Stroke, Fill)

SAME_GAUGE = 0.04  # the share by which a width may differ from one that the shot already has


@dataclass
class Palette:
    """It learns the colours and widths that it has no match for."""

    reach: float  # in RGB levels, within which two colours are one
    colors: list[str] = field(default_factory=list)
    widths: list[float] = field(default_factory=list)

    def colored(self, shapes: Sequence[Shape]) -> list[Shape]:
        known: dict[str, str] = {}
        for color in dict.fromkeys(shape.color for shape in shapes):
            gap, nearest = min(((apart(color, x), x) for x in self.colors), default=(0, color))
            known[color] = nearest if gap <= self.reach else color
        self.colors = list(dict.fromkeys([*self.colors, *known.values()]))
        return [replace(shape, color=known[shape.color]) for shape in shapes]

    def gauged(self, strokes: Sequence[Stroke]) -> list[Stroke]:
        known: dict[float, float] = {}
        for width in dict.fromkeys(stroke.width for stroke in strokes if not stroke.widths):
            gap, nearest = min(((abs(width / x - 1), x) for x in self.widths), default=(0, width))
            known[width] = nearest if gap <= SAME_GAUGE else width
        self.widths = list(dict.fromkeys([*self.widths, *known.values()]))
        return [x if x.widths else replace(x, width=known[x.width]) for x in strokes]
