"""Least squares for one unknown at each point of many lines, each tied only to its neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .arrays import Floats, Indices
from .bands import solve_bands
from .lines import Lines


@dataclass(frozen=True, eq=False)
class System:
    """The normal equations. Terms are added in place."""

    lines: Lines
    bands: Floats  # row k ties each point to the one k places on
    pull: Floats

    @classmethod
    def of(cls, lines: Lines, held: Floats, pull: Floats) -> System:
        bands = np.zeros((3, len(held)))
        bands[0] = held
        return cls(lines, bands, pull.astype(float))

    def add_segments(
        self, start: Floats, stop: Floats, both: Floats, pulls: tuple[Floats, Floats]
    ) -> None:
        """The terms of each segment, in the unknowns at its start and its stop."""
        self.bands[0] += start + self._of_previous(stop)
        self.bands[1] += both
        self.pull[:] += pulls[0] + self._of_previous(pulls[1])

    def tie(self, weight: float, rise: Floats | float = 0.0) -> System:
        """Add weight · (rise + u[after] - u)² for each segment."""
        tied = np.full(len(self.pull), weight)
        tied[self.lines.last] = 0
        self.add_segments(tied, tied, -tied, (tied * rise, -tied * rise))
        return self

    def stiffen(
        self, weight: Floats, bend: Floats, rates: tuple[Floats | float, ...] = (1, -2, 1)
    ) -> None:
        """Add weight · (bend + rates · (u[before], u, u[after]))² at each point."""
        back, own, forth = rates
        self.bands[0] += (
            weight * own**2 + self._of_next(weight * back**2) + self._of_previous(weight * forth**2)
        )
        self.bands[1] += weight * own * forth + self._of_next(weight * own * back)
        self.bands[2] += self._of_next(weight * back * forth)
        force = weight * bend
        self.pull[:] -= force * own + self._of_next(force * back) + self._of_previous(force * forth)

    def solve(self) -> Floats:
        at, last, own = self.lines.unrolled
        bands = self.bands.take(at, axis=1)
        bands[1:, last] = bands[2, last - 1] = 0
        bands = bands if bands[2].any() else bands[:2]  # far quicker to solve
        return solve_bands(bands, self.pull.take(at)).take(own)

    def _of_previous(self, values: Floats) -> Floats:
        lines, result = self.lines, np.empty_like(values)
        result[1:] = values[:-1]
        result[lines.first] = values[lines.last - 1] * lines.closed
        return result

    def _of_next(self, values: Floats) -> Floats:
        lines, result = self.lines, np.empty_like(values)
        result[:-1] = values[1:]
        result[lines.last] = values.take(lines.first + 1, mode="clip") * lines.closed
        return result


def summing(counts: Indices) -> sparse.csr_matrix:
    """The matrix that sums each run of `counts` values. A run may be empty."""
    bounds = np.append(0, np.cumsum(counts)).astype(np.int32)
    columns = np.arange(bounds[-1], dtype=np.int32)
    ones = np.ones(len(columns), np.float32)
    return sparse.csr_matrix((ones, columns, bounds), (len(counts), len(columns)))
