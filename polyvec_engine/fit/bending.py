"""The energy of bending: quadratic for a slight turn, and then only as large as the turn itself.

So a line is kept fair, but a tight curve costs no more than a wide one. Corners are free of it.
Lengths are in pixels of the canvas.
"""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Points, angle, dot
from ..geometry.lines import Lines
from ..geometry.system import System

STIFFNESS = 6.0  # px² of error for each px² by which a point leaves the middle of its neighbours
SLIGHT_TURN = 0.012  # radians at one point up to which that holds,
RAGGED_TURN = 0.08  # and the same along a fully ragged edge


def slight_turn(roughness: float) -> float:
    return SLIGHT_TURN + (RAGGED_TURN - SLIGHT_TURN) * roughness


def bending(lines: Lines, zoom: float, slight: float) -> Floats:
    """At each point."""
    arrive, leave = _segments(lines, zoom)
    spans = (np.abs(arrive) + np.abs(leave)) / 2
    energy = 2 * STIFFNESS * spans**2 * slight * (np.hypot(angle(arrive, leave), slight) - slight)
    energy[lines.corner] = energy[lines.last] = 0
    return energy


def add_bending(system: System, normals: Points, zoom: float, slight: float) -> None:
    """Add its terms, for moving each point along its normal."""
    lines = system.lines
    (arrive, leave), (before, after) = _segments(lines, zoom), lines.adjacent
    turn, spans = angle(arrive, leave), (np.abs(arrive) + np.abs(leave)) / 2
    back, forth = (1j * way / (np.abs(way) ** 2 + 1e-6) for way in (arrive, leave))
    rates = dot(back, normals[before]), -dot(back + forth, normals), dot(forth, normals[after])
    weight = STIFFNESS * spans**2 * slight / np.hypot(turn, slight)
    system.stiffen(weight * ~lines.corner, turn, rates)


def _segments(lines: Lines, zoom: float) -> tuple[Points, Points]:
    points, (before, after) = lines.points * zoom, lines.adjacent
    return points - points[before], points[after] - points
