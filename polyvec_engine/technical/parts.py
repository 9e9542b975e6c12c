"""Stretches of traced line. Lengths are in working pixels."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..geometry.arrays import Floats, Points, unit
from ..geometry.sampling import darkness_at
from ..geometry.shapes import Stroke
from .carriers import Carrier, Circle

FLANK = 0.7  # px beyond the edge of a line, where there should be paper
TOUCHED = 0.55  # of its darkness, on both flanks together, from which there is not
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


def whole_parts(strokes: list[Stroke], lines: list[Centerline], ink: Ink) -> list[Part]:
    """One part for each stroke, dots included."""
    parts = [
        Part(line.points, weights, line.width, stroke.color, n, None, line.closed, line.corners)
        for n, (stroke, line, weights) in enumerate(
            zip(strokes, lines, _weights(lines, ink), strict=False)
        )
    ]
    for n, dot in enumerate(strokes[len(lines) :], len(lines)):
        if not dot.closed:  # a closed one is the outline of a solid area
            points = (dot.curve[[0, -1]] - ink.origin) * ink.scale
            parts.append(Part(points, np.ones(2), dot.width * ink.scale, dot.color, n))
    return parts


def _weights(lines: list[Centerline], ink: Ink) -> list[Floats]:
    """1 where a line stands clear, with paper on both its sides."""
    if not lines:
        return []
    counts = [len(line.points) for line in lines]
    points = np.concatenate([line.points for line in lines])
    normals = 1j * unit(np.concatenate([np.gradient(line.points) for line in lines]))
    beside = normals * (
        np.repeat([line.width for line in lines], counts) / 2 + FLANK * max(ink.scale, 1)
    )
    left, middle, right = darkness_at(ink.darkness, points + beside * np.array([[-1], [0], [1]]))
    crowded = ndimage.maximum_filter1d(left + right > TOUCHED * middle, 2 * round(ink.width) + 1)
    weights = np.where(crowded, CROWDED, 1.0)
    result = np.split(weights, np.cumsum(counts)[:-1])
    for line, own in zip(lines, result, strict=True):
        blunt, last = round(0.7 * line.width), len(own) - 1
        ends = (0, last) if not line.closed or 0 in line.corners else ()
        for at in (*line.corners, *ends):
            own[max(at - blunt, 0) : at + blunt + 1] = CROWDED
    return result
