"""Lines that may meet in a corner and yet are not one stroke: two pens, or cross-hatching."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.lines import Lines
from .centering import find_hidden

PenColors = Callable[[Sequence[Points]], list[str]]  # "#rrggbb" of the ink under each line

OTHER_PEN = 60  # of 255 in some channel; one pen varies less with pressure and light
SURE_COLOR = 4  # widths; the colour of a shorter line is too mixed with its neighbours'
HATCHING = (3, 8)  # crossings that make two straight lines hatching, and not the sides of a shape
STRAIGHT = 0.98  # its ends' distance, against its length


@dataclass(frozen=True, eq=False)
class Kinship:
    colors: Floats  # of each line, NaN if unsure
    crossings: Indices  # of each straight line; 0 for a curved one

    @classmethod
    def of(cls, lines: Lines, ink: Ink, pens: PenColors) -> Kinship:
        names = pens([line.points for line in lines.split()])
        colors = np.array([list(bytes.fromhex(name[1:])) for name in names], float)
        colors[lines.lengths < SURE_COLOR * lines.mean(lines.widths)] = np.nan
        crossed = find_hidden(lines, ink)
        crossings = np.add.reduceat(crossed & ~np.roll(crossed, 1), lines.first, 1, np.intp)
        spans = np.abs(lines.points[lines.last] - lines.points[lines.first])
        return cls(colors, crossings.max(axis=0) * (spans > STRAIGHT * lines.lengths))

    def allows(self, one: Indices, other: Indices) -> Mask:
        """Whether each pair of ends can belong to one stroke."""
        one, other = one // 2, other // 2
        two_pens = np.abs(self.colors[one] - self.colors[other]).max(axis=-1) > OTHER_PEN
        fewer, more = np.sort([self.crossings[one], self.crossings[other]], axis=0)
        return ~two_pens & ((fewer < HATCHING[0]) | (more < HATCHING[1]))
