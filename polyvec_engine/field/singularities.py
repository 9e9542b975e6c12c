"""Spots around which the frame does not come back to itself (paper §4.4)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.arrays import Indices, Mask, Points
from .grid import Grid
from .objective import Energy

ROUNDS = 2  # later rounds remove almost nothing more
RELAXED = 1  # px around a singularity that lose their alignment
REACH = 6  # px beyond those in which the field is solved again; farther off it hardly changes


def find_singular(grid: Grid, coefficients: Points) -> Mask:
    """The pixels of each 2 by 2 square in which the two roots meet or one of them vanishes."""
    c0, c2 = coefficients.T
    singular = np.zeros(len(grid), bool)
    for value in (c2 * c2 - 4 * c0, c0):
        signs = (value.real < 0).view(np.uint8) + 2 * (value.imag < 0).view(np.uint8)
        signs = signs.take(grid.squares)
        mixed = np.bitwise_or.reduce(signs) ^ np.bitwise_and.reduce(signs)
        square = grid.squares[:, np.flatnonzero(mixed == 3)]  # no other goes round the origin
        phase = np.angle(value[square])
        winding = np.rint((phase - np.roll(phase, 1, axis=0)) / (2 * np.pi)).sum(axis=0)
        singular[square[:, winding != 0]] = True
    return singular


def relax(grid: Grid, energy: Energy, coefficients: Points) -> tuple[Points, Mask]:
    """Let the field go slack at its singularities; return it with the ones that remain."""
    around = grid.around
    singular = find_singular(grid, coefficients)
    for _ in range(ROUNDS):
        slack = _grow(singular, around, RELAXED)
        if not energy.alignment[slack].any():
            break
        energy = replace(energy, alignment=energy.alignment * ~slack)
        nearby = np.flatnonzero(_grow(slack, around, REACH))
        coefficients = energy.minimum_within(nearby, coefficients)
        singular = find_singular(grid, coefficients)
    return coefficients, singular


def _grow(pixels: Mask, around: Indices, steps: int) -> Mask:
    pixels = pixels.copy()
    for _ in range(steps):
        pixels[around[:, np.flatnonzero(pixels)]] = True
    return pixels
