"""Sobel tangents and how far each is to be trusted (paper §3.1).

A direction without a sign is held as its square, so that τ and -τ are one number.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import TINY, Floats, Points, unit
from .grid import Grid

WEAK = 0.25  # of the strongest gradient nearby: the flat top of a stroke says nothing
COHERENCE = (0.7, 0.95)  # |⟨τ²⟩| at which a tangent has no weight, and full weight
DOUBT = 1.0  # |⟨τ²⟩ - τ²| at which a tangent has no weight left: 30° off its neighbours


@dataclass(frozen=True, eq=False)
class Tangents:
    squared: Points  # τ², of length 1; 0 where the image is flat
    weight: Floats  # 0 to 1: the paper's 1 - w
    consensus: Points  # ⟨τ²⟩; its length, 0 to 1, is how well the neighbourhood agrees


def find_tangents(darkness: Floats, grid: Grid) -> Tangents:
    around = grid.around
    squared = -(_sobel(darkness, grid) ** 2)  # a quarter turn is a change of sign, once squared
    power = np.abs(squared)
    strongest = np.maximum(power, power[around].max(axis=0))
    strongest = np.maximum(strongest[around].max(axis=0), 0.1 * np.median(strongest))
    edge = power > WEAK**2 * strongest

    total, total_power = squared + squared[around].sum(axis=0), power + power[around].sum(axis=0)
    squared = unit(squared) * edge
    weight = np.clip(1 - np.abs(unit(total) - squared) / DOUBT, 0, 1) * edge
    consensus = total / np.maximum(total_power, 0.5 * strongest + TINY)
    # The crotch of a junction is an edge too, across both strokes, but no two tangents there agree.
    weight *= np.interp(np.abs(total) / (total_power + TINY), COHERENCE, (0, 1))
    return Tangents(squared, weight, consensus)


def _sobel(darkness: Floats, grid: Grid) -> Points:
    pixels = darkness.ravel()
    gradient = np.zeros(len(grid), np.complex64)
    for step in (1, 1j, 1 + 1j, 1 - 1j):
        x, y = int(step.real), int(step.imag)
        difference = pixels[grid.shifted(x, y)] - pixels[grid.shifted(-x, -y)]
        gradient += difference * np.complex64(step / abs(step) ** 2 / 4)
    return gradient
