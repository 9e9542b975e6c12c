"""The energy of a PolyVector field (paper eq. 3), and its minimum.

The frame at a pixel is the roots of f(z) = z⁴ + c₂z² + c₀. The energy is quadratic in the
coefficients, so its minimum solves one sparse Hermitian system. Unknown 2p is c₀ at pixel p, and
unknown 2p + 1 is c₂.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from ..arrays import Floats, Indices, Mask, Points
from .grid import Grid
from .tangents import Tangents

# The paper weighs smoothness by w alone, which is 0 along a clean stroke. This floor carries the
# field across the stroke's flat top and evens out ragged edges.
LEAST_SMOOTHNESS = 0.05
RIDGE = 1e-6  # keeps the system regular on a speck that has no tangent at all


@dataclass(frozen=True, eq=False)
class Energy:
    tangents: Points  # τ² at each pixel
    alignment: Floats  # the weight of |f(τ)|²
    regularity: Floats  # the weight of |f(iτ)|²
    sides: tuple[Indices, Indices]
    stiffness: Floats  # the weight of the squared difference across each side

    @classmethod
    def of(cls, grid: Grid, tangents: Tangents, smoothness: float, regularity: float) -> Energy:
        """`smoothness` is the paper's λ and `regularity` its μ."""
        one, other = grid.sides()
        doubt = (1 - tangents.weight) * (tangents.squared != 0)
        stiffness = smoothness * (LEAST_SMOOTHNESS + 0.1 * (doubt[one] + doubt[other]) / 2)
        weight = tangents.weight
        return cls(tangents.squared, weight, regularity * weight, (one, other), stiffness)

    def system(self) -> tuple[sparse.csr_matrix, Points]:
        """The matrix and right-hand side whose solution is the minimum."""
        count, (one, other) = len(self.tangents), self.sides
        both = self.alignment + self.regularity
        mixed = (self.alignment - self.regularity) * self.tangents
        degree = np.bincount(one, self.stiffness, count) + np.bincount(other, self.stiffness, count)
        pixel = 2 * np.arange(count)
        upper = sparse.csr_matrix(
            (
                np.concatenate([mixed, -self.stiffness, -self.stiffness]),
                (np.r_[pixel, 2 * one, 2 * one + 1], np.r_[pixel + 1, 2 * other, 2 * other + 1]),
            ),
            shape=(2 * count, 2 * count),
        )
        matrix = upper + upper.conj().T + sparse.diags(np.repeat(both + degree + RIDGE, 2))
        return matrix.tocsr(), -np.column_stack([both * self.tangents**2, mixed]).ravel()

    def minimum(self) -> Points:
        """The coefficients (c₀, c₂) of each pixel, as rows."""
        return _solve(*self.system()).reshape(-1, 2)

    def minimum_within(self, free: Mask, coefficients: Points) -> Points:
        """The minimum over the `free` pixels, with the others held at `coefficients`."""
        matrix, right = self.system()
        unknown = np.flatnonzero(np.repeat(free, 2))
        values = coefficients.ravel().copy()
        rows = matrix[unknown]
        values[unknown] += _solve(rows[:, unknown], right[unknown] - rows @ values)
        return values.reshape(-1, 2)


def _solve(matrix: sparse.csr_matrix, right: Points) -> Points:
    factors = splu(
        matrix.tocsc(),
        permc_spec="MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    )
    return factors.solve(right.astype(matrix.dtype))
