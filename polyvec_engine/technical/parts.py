"""Stretches of traced line. Lengths are in working pixels."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..geometry.arrays import Floats, Points, ranges
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from ..geometry.shapes import Stroke
from .carriers import Carrier, Circle

FLANK = 0.7  # px beyond the edge of a line, where there should be paper
TOUCHED = 0.55  # of its darkness, on both flanks together, from which there is not
BLUNTED = 0.7  # widths on either side of a corner, in which the pen rounds it
CROWDED = 0.05  # the weight of a point whose ink touches another line's, or lies in a corner


@dataclass(frozen=True, eq=False)
class Part:
    points: Points  # in order
    weights: Floats
    width: float
    color: str
    source: int  # the stroke that it comes from
    carrier: Carrier | None = None  # none, if it is neither straight nor round
    closed: bool = False
    corners: tuple[int, ...] = ()
    dashes: tuple[float, ...] = ()  # mark, gap, mark, gap, as the ink shows them
    phase: float = 0.0  # how far into the dashes it starts

    def cut(self, start: int, last: int) -> Part:
        own = slice(start, last + 1)
        corners = tuple(at - start for at in self.corners if start < at < last)
        closed = self.closed and last - start == len(self.points) - 1
        points, weights = self.points[own], self.weights[own]
        return replace(self, points=points, weights=weights, corners=corners, closed=closed)

    @property
    def length(self) -> float:
        return float(np.abs(self.points[1:] - self.points[:-1]).sum())

    @property
    def sweep(self) -> float:
        """In radians; 0 unless it is an arc."""
        if not isinstance(self.carrier, Circle):
            return 0.0
        places = self.carrier.place(self.points)
        return float(places[-1] - places[0]) / self.carrier.radius


def whole_parts(strokes: list[Stroke], lines: Lines, ink: Ink) -> list[Part]:
    """One part for each stroke, dots included."""
    corners = lines.corner.copy()
    corners[lines.last] = corners[lines.first[~lines.closed]] = False
    each = zip(
        strokes,
        *map(lines.split, (lines.points, _weights(lines, ink), lines.widths, corners)),
        strict=False,
    )
    parts = [
        Part(
            points,
            weights,
            float(widths.mean()),
            x.color,
            n,
            None,
            x.closed,
            tuple(np.flatnonzero(own).tolist()),
        )
        for n, (x, points, weights, widths, own) in enumerate(each)
    ]
    for n, dot in enumerate(strokes[len(lines) :], len(lines)):
        if not dot.closed:  # a closed one is the outline of a solid area
            points = (dot.curve[[0, -1]] - ink.origin) * ink.scale
            parts.append(Part(points, np.ones(2), dot.width * ink.scale, dot.color, n))
    return parts


def _weights(lines: Lines, ink: Ink) -> Floats:
    """1 where a line stands clear, with paper on both its sides."""
    beside = 1j * lines.tangents * (lines.widths / 2 + FLANK * max(ink.scale, 1))
    left, middle, right = darkness_at(ink.darkness, lines.points + beside * [[-1], [0], [1]])
    crowded = ndimage.maximum_filter1d(left + right > TOUCHED * middle, 2 * round(ink.width) + 1)
    corners = np.flatnonzero(lines.corner)
    blunt = np.rint(BLUNTED * lines.widths[corners]).astype(np.intp)
    crowded[lines.step(ranges(-blunt, 2 * blunt + 1), corners.repeat(2 * blunt + 1))] = True
    return np.where(crowded, CROWDED, 1.0)
