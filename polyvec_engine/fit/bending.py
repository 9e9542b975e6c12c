"""The energy of bending: quadratic for a slight turn, and then only as large as the turn itself.

So a line is kept fair, but a tight curve costs no more than a wide one. Corners are free of it.
Grain adds a term against the turns that it can cause. That grows only as the logarithm of a greater
turn, which was drawn, so small letters keep their shape. Lengths are in pixels of the canvas.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Points, angle, dot
from ..geometry.lines import Lines
from ..geometry.system import System

STIFFNESS = 6.0  # px² of error for each px² by which a point leaves the middle of its neighbours
SLIGHT_TURN = 0.012  # radians at one point up to which that holds,
RAGGED_TURN = 0.08  # and the same along a fully ragged edge


@dataclass(frozen=True)
class Bending:
    slight: float  # the turn up to which the energy is quadratic
    grain: float = 0.0  # the weight of the term for grain, from 0 to 1

    @classmethod
    def of(cls, ink: Ink) -> Bending:
        """Hard pixels and coarse texture make sharp turns too, so they stiffen against all."""
        slight = SLIGHT_TURN + (RAGGED_TURN - SLIGHT_TURN) * ink.coarseness
        return cls(slight, ink.roughness - ink.coarseness)

    def energy(self, lines: Lines, zoom: float) -> Floats:
        """At each point."""
        arrive, leave = _segments(lines, zoom)
        turn, spans = angle(arrive, leave), (np.abs(arrive) + np.abs(leave)) / 2
        energy = 2 * self.slight * (np.hypot(turn, self.slight) - self.slight)
        energy += self.grain * RAGGED_TURN**2 * np.log1p((turn / RAGGED_TURN) ** 2)
        energy[lines.corner] = energy[lines.last] = 0
        return STIFFNESS * spans**2 * energy

    def add_to(self, system: System, normals: Points, zoom: float) -> None:
        """Add its terms, for moving each point along its normal."""
        lines = system.lines
        (arrive, leave), (before, after) = _segments(lines, zoom), lines.adjacent
        turn, spans = angle(arrive, leave), (np.abs(arrive) + np.abs(leave)) / 2
        back, forth = (1j * way / (np.abs(way) ** 2 + 1e-6) for way in (arrive, leave))
        rates = dot(back, normals[before]), -dot(back + forth, normals), dot(forth, normals[after])
        weight = self.slight / np.hypot(turn, self.slight)
        weight += self.grain / (1 + (turn / RAGGED_TURN) ** 2)
        system.stiffen(STIFFNESS * spans**2 * weight * ~lines.corner, turn, rates)


STIFF = Bending(RAGGED_TURN)


def _segments(lines: Lines, zoom: float) -> tuple[Points, Points]:
    points, (before, after) = lines.points * zoom, lines.adjacent
    return points - points[before], points[after] - points
