"""The energy of a PolyVector field (paper eq. 3), and its minimum.

The frame at a pixel is the roots of f(z) = z⁴ + c₂z² + c₀; each pixel has a row (c₀, c₂) of
coefficients. The energy is quadratic in them, so its minimum solves one sparse Hermitian system.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..geometry.arrays import Floats, Indices, Points
from .grid import Grid
from .tangents import Tangents

# The paper weighs smoothness by w alone, which is 0 along a clean stroke. This much more carries
# the field across the stroke's flat top, and evens out ragged edges.
LEAST_DOUBT = 0.15
RIDGE = 1e-4  # keeps the system regular on a speck that has no tangent at all
TOLERANCE = 0.025  # of the residual, against the right-hand side
MOST_STEPS = 400


@dataclass(frozen=True, eq=False)
class Energy:
    tangents: Points  # τ² at each pixel
    alignment: Floats  # the weight of |f(τ)|² at each pixel
    regularity: float  # the weight of |f(iτ)|², against that
    laplacian: sparse.csr_matrix  # the smoothness term of either coefficient

    @classmethod
    def of(cls, grid: Grid, tangents: Tangents, smoothness: float, regularity: float) -> Energy:
        """`smoothness` is the paper's λ and `regularity` its μ."""
        one, other = grid.sides()
        doubt = (1 - tangents.weight) * (tangents.squared != 0)
        stiffness = smoothness * (LEAST_DOUBT + (doubt[one] + doubt[other]) / 2)
        links = sparse.csr_matrix((stiffness, (one, other)), shape=(len(grid), len(grid)))
        links += links.T
        laplacian = sparse.diags(links @ np.ones(len(grid), np.float32) + RIDGE) - links
        return cls(
            tangents.squared, tangents.weight, regularity, laplacian.astype(np.float32).tocsr()
        )

    def minimum(self) -> Points:
        cross_field = np.column_stack([-(self.tangents**2), np.zeros_like(self.tangents)])
        return self._solve(cross_field, 0)

    def minimum_within(self, pixels: Indices, coefficients: Points) -> Points:
        """The minimum over `pixels`, with all others held at `coefficients`."""
        rows, result = self.laplacian[pixels], coefficients.copy()
        part = Energy(
            self.tangents[pixels], self.alignment[pixels], self.regularity, rows[:, pixels]
        )
        result[pixels] = 0
        result[pixels] = part._solve(coefficients[pixels], -(rows @ result))
        return result

    def _solve(self, start: Points, pull: Points | float) -> Points:
        both = self.alignment * np.float32(1 + self.regularity)
        mixed = self.alignment * np.float32(1 - self.regularity) * self.tangents
        mirrored, matrix = mixed.conj(), (self.laplacian + sparse.diags(both)).tocsr()

        def apply(coefficients: Points) -> Points:
            result = (matrix @ coefficients.view(np.float32)).view(np.complex64)
            result[:, 0] += mixed * coefficients[:, 1]
            result[:, 1] += mirrored * coefficients[:, 0]
            return result

        right = pull - np.column_stack([both * self.tangents**2, mixed])
        return _conjugate_gradients(apply, right, start, np.outer(1 / matrix.diagonal(), [1, 1]))


def _conjugate_gradients(
    apply: Callable[[Points], Points], right: Points, start: Points, preconditioner: Floats
) -> Points:
    """SciPy's own sums through BLAS, whose rounding depends on the number of threads."""
    right, solution = (np.array(values, np.complex64, order="C") for values in (right, start))
    preconditioner = preconditioner.astype(np.complex64)
    enough = TOLERANCE**2 * _inner(right, right * preconditioner)
    residual = right - apply(solution)
    direction = residual * preconditioner
    error = _inner(residual, direction)
    for _ in range(MOST_STEPS):
        if error <= enough + 1e-12:
            break
        change = apply(direction)
        step = error / _inner(direction, change)
        solution += step * direction
        residual -= step * change
        scaled = residual * preconditioner
        error, before = _inner(residual, scaled), error
        direction = scaled + error / before * direction
    return solution


def _real(values: Points) -> Floats:
    return values.reshape(-1).view(np.float32)


def _inner(a: Points, b: Points) -> float:
    return float(np.einsum("i,i", _real(a), _real(b)))
