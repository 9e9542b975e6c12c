"""The energy of a PolyVector field (paper eq. 3), and its minimum.

The frame at a pixel is the roots of f(z) = z⁴ + c₂z² + c₀; each pixel has a row (c₀, c₂) of
coefficients. The energy is quadratic in them, so its minimum solves one sparse Hermitian system.
A pixel is tied only to those of the other colour of a checkerboard. One colour is therefore
eliminated, which halves both the unknowns and the steps.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points
from .grid import OUTSIDE, Grid
from .tangents import Tangents

# The paper weighs smoothness by w alone, which is 0 along a clean stroke. This much more carries
# the field across the stroke's flat top, and evens out ragged edges.
LEAST_DOUBT = 0.15
RIDGE = 1e-4  # keeps the system regular on a speck that has no tangent at all
TOLERANCE = 0.025  # of the residual, against the right-hand side
MOST_STEPS = 200

Operator = Callable[[Points], Points]


@dataclass(frozen=True, eq=False)
class Energy:
    tangents: Points  # τ² at each pixel
    alignment: Floats  # the weight of |f(τ)|² at each pixel
    regularity: float  # the weight of |f(iτ)|², against that
    neighbors: Indices  # four rows
    ties: Floats  # to each of those, the weight of the smoothness of either coefficient
    black: Mask  # on the checkerboard

    @classmethod
    def of(cls, grid: Grid, tangents: Tangents, smoothness: float, regularity: float) -> Energy:
        """`smoothness` is the paper's λ and `regularity` its μ."""
        neighbors = np.array([grid.neighbor(*step) for step in ((1, 0), (0, 1), (-1, 0), (0, -1))])
        doubt = (1 - tangents.weight) * (tangents.squared != 0)
        ties = smoothness * (LEAST_DOUBT + (doubt + doubt[neighbors]) / 2) * (neighbors != OUTSIDE)
        black = np.add(*np.divmod(grid.flat, grid.number.shape[1])) % 2 == 0
        return cls(tangents.squared, tangents.weight, regularity, neighbors, ties, black)

    def minimum(self) -> Points:
        cross_field = np.column_stack([-(self.tangents**2), np.zeros_like(self.tangents)])
        return self.minimum_within(np.arange(len(cross_field)), cross_field)

    def minimum_within(self, pixels: Indices, coefficients: Points) -> Points:
        """The minimum over `pixels`, with all others held at `coefficients`."""
        result = np.array(coefficients.T, np.complex64, order="C")
        blacks, whites = pixels[self.black[pixels]], pixels[~self.black[pixels]]
        black, white = (
            _Half.of(self, blacks, whites, result),
            _Half.of(self, whites, blacks, result),
        )
        solution = _conjugate_gradients(
            lambda x: black.times(x) - black.gather(white.over(white.gather(x))),
            black.right + black.gather(white.over(white.right)),
            result.take(blacks, axis=1),
            black.over,
        )
        result[:, blacks] = solution
        result[:, whites] = white.over(white.right + white.gather(solution))
        return result.T


@dataclass(frozen=True, eq=False)
class _Half:
    """The equations of one colour's pixels. Here c₀ and c₂ are the two rows of an array."""

    block: Points  # each pixel's own 2 by 2 matrix: its diagonal, and the rest
    inverse: Points
    right: Points
    neighbors: Indices  # by their rank in the other colour
    ties: Floats  # for the real and the imaginary part in turn

    @classmethod
    def of(cls, energy: Energy, pixels: Indices, others: Indices, held: Points) -> _Half:
        tangents, alignment = energy.tangents[pixels], energy.alignment[pixels]
        neighbors, ties = (x.take(pixels, axis=1) for x in (energy.neighbors, energy.ties))
        both = alignment * (1 + energy.regularity)
        mixed = alignment * (1 - energy.regularity) * tangents
        diagonal = both + ties.sum(axis=0) + RIDGE
        block = np.array([(diagonal, diagonal), (mixed, mixed.conj())], np.complex64)
        inverse = block / (diagonal**2 - np.abs(mixed) ** 2).astype(np.float32)
        inverse[1] *= -1
        rank = np.full(held.shape[1], OUTSIDE)
        rank[others] = np.arange(len(others))
        ranks, right = rank[neighbors], -np.array([both * tangents**2, mixed], np.complex64)
        for row, neighbor, tie in zip(ranks, neighbors, ties, strict=True):
            rim = np.flatnonzero((row == OUTSIDE) & (tie > 0))
            right[:, rim] += tie[rim] * held[:, neighbor[rim]]
        ties = (ties * (ranks != OUTSIDE)).astype(np.float32).repeat(2, axis=1)
        return cls(block, inverse, right, ranks.clip(0), ties)  # negative places are slow to take

    def times(self, values: Points) -> Points:
        return self.block[0] * values + self.block[1] * values[::-1]

    def over(self, values: Points) -> Points:
        return self.inverse[0] * values + self.inverse[1] * values[::-1]

    def gather(self, others: Points) -> Points:
        """The pull of the other colour's values."""
        if not others.size:
            return np.zeros_like(self.right)
        values = others.take(self.neighbors, axis=1).view(np.float32)
        return np.einsum("cnp,np->cp", values, self.ties).view(np.complex64)


def _conjugate_gradients(
    apply: Operator, right: Points, solution: Points, precondition: Operator
) -> Points:
    """SciPy's own sums through BLAS, whose rounding depends on the number of threads."""
    enough = TOLERANCE**2 * _inner(right, precondition(right))
    residual = right - apply(solution)
    direction = precondition(residual)
    error = _inner(residual, direction)
    for _ in range(MOST_STEPS):
        if error <= enough + 1e-12:
            break
        change = apply(direction)
        step = error / _inner(direction, change)
        solution += step * direction
        residual -= step * change
        scaled = precondition(residual)
        error, before = _inner(residual, scaled), error
        direction = scaled + error / before * direction
    return solution


def _real(values: Points) -> Floats:
    return values.reshape(-1).view(np.float32)


def _inner(a: Points, b: Points) -> float:
    return float(np.einsum("i,i", _real(a), _real(b)))
