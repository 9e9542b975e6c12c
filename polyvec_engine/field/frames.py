"""The frame field: two directions at every pixel of the band."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points, axis_of, dot, unit
from .grid import OUTSIDE, Grid
from .objective import Energy
from .singularities import relax
from .tangents import find_tangents


@dataclass(frozen=True, eq=False)
class Frames:
    """Root r of pixel p is called cell 2p + r. Strokes that cross share pixels but no cell."""

    grid: Grid
    roots: Points  # the direction of each cell, of length 1 and either sign
    evidence: Floats  # for each cell, up to 1: how plainly the image's edges run along it
    singular: Mask  # for each pixel


def solve_frames(ink: Ink, smoothness: float, regularity: float) -> Frames:
    grid = Grid.of(ink.band)
    tangents = find_tangents(ink.darkness, grid)
    energy = Energy.of(grid, tangents, smoothness, regularity)
    coefficients, singular = relax(grid, energy, energy.minimum())
    squares = unit(squared_roots(coefficients)).astype(np.complex64)
    evidence = dot(squares, tangents.consensus[:, None])
    return Frames(grid, axis_of(squares).ravel(), evidence.ravel(), singular)


def squared_roots(coefficients: Points) -> Points:
    """(u², v²) for each (c₀, c₂): paper eq. 2."""
    c0, c2 = coefficients.T
    square = c2 * c2 - 4 * c0
    spread = axis_of(square) * np.sqrt(np.abs(square))  # a root of either sign will do
    return np.column_stack([c2 + spread, c2 - spread]) / -2


def directions_at(layers: list[tuple[Ink, Frames]], ink: Ink, points: Points) -> Points:
    """The two roots at each point of `ink`, as rows; zeros where no layer has a field."""
    roots = np.zeros((2, len(points)), complex)
    for layer, frames in layers:
        pixel = frames.grid.at((ink.to_image(points) - layer.origin) * layer.scale)
        roots[:, pixel != OUTSIDE] = frames.roots.reshape(-1, 2)[pixel[pixel != OUTSIDE]].T
    return roots
