"""Curves as the text of an SVG path."""

from __future__ import annotations

import cmath
import itertools
import math
from typing import TYPE_CHECKING

from ..geometry.shapes import Arc

if TYPE_CHECKING:
    from ..geometry.arrays import Points

# SVG finds an arc's centre from its ends. Near a half or a whole turn, rounding would move it far.
LONGEST_ARC = math.radians(150)


class PathData:
    """Writes numbers to `decimals` places of a pixel, whose size in user units is `pixel`."""

    def __init__(self, pixel: float, decimals: int) -> None:
        extra = next(digits for digits in itertools.count() if pixel * 10**digits >= 1)
        self.format = f".{decimals + extra}f"

    def curve(self, curve: Points, closed: bool, arcs: tuple[Arc, ...] = ()) -> str:
        points = [self.point(point) for point in curve.tolist()]
        steps = []
        for at in range(1, len(points), 3):
            start, leaving, arriving, end = points[at - 1 : at + 3]
            straight = leaving == start and arriving == end
            steps.append(f"L {end}" if straight else f"C {leaving} {arriving} {end}")
        for arc in reversed(arcs):
            steps[arc.start : arc.stop] = [self._arc(arc, curve)]
        if closed and len(steps) > 1 and steps[-1].startswith("L"):
            steps.pop()  # Z draws that line
        return " ".join([f"M {points[0]}", *steps, *(["Z"] if closed else [])])

    def polyline(self, line: Points) -> str:
        first, *rest = map(self.point, line.tolist())
        return f"M {first} L {' '.join(rest)}"

    def point(self, point: complex) -> str:
        return f"{self.number(point.real)},{self.number(point.imag)}"

    def number(self, value: float) -> str:
        text = format(value, self.format).rstrip("0").rstrip(".")
        return "0" if text == "-0" else text

    def _arc(self, arc: Arc, curve: Points) -> str:
        ends = _arc_ends(arc, curve)
        radius = self.number(arc.radius)
        return " ".join(f"A {radius},{radius} 0 0 {arc.sweep > 0:d} {self.point(e)}" for e in ends)


def _arc_ends(arc: Arc, curve: Points) -> list[complex]:
    """The far end of each of the equal parts of an arc, none of which exceeds LONGEST_ARC."""
    count = max(1, math.ceil(abs(arc.sweep) / LONGEST_ARC))
    begin = cmath.phase(curve[3 * arc.start] - arc.center)
    angles = (begin + arc.sweep * part / count for part in range(1, count))
    return [*(arc.center + cmath.rect(arc.radius, each) for each in angles), curve[3 * arc.stop]]


def whole_circle(arcs: tuple[Arc, ...]) -> Arc | None:
    return arcs[0] if len(arcs) == 1 and abs(arcs[0].sweep) > 2 * math.pi - 1e-6 else None
