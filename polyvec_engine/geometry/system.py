"""Least squares for one unknown at each point of many lines, each tied only to its neighbours."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from ..geometry.arrays import Floats, ranges
from ..geometry.lines import Lines

OVERLAP = 12  # points by which a ring is unrolled past each end, which keeps its system banded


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
        self, weight: Floats, bend: Floats, back: Floats | float = 1, forth: Floats | float = 1
    ) -> None:
        """Add weight · (bend + back · u[before] - 2 u + forth · u[after])² at each point."""
        self.bands[0] += (
            4 * weight + self._of_next(weight * back**2) + self._of_previous(weight * forth**2)
        )
        self.bands[1] -= 2 * (weight * forth + self._of_next(weight * back))
        self.bands[2] += self._of_next(weight * back * forth)
        force = weight * bend
        self.pull[:] += 2 * force - self._of_next(force * back) - self._of_previous(force * forth)

    def solve(self) -> Floats:
        lines = self.lines
        counts = lines.counts + 2 * OVERLAP * lines.closed
        at, last = ranges(lines.first - OVERLAP * lines.closed, counts), np.cumsum(counts) - 1
        rings = np.flatnonzero(lines.closed.repeat(counts))
        first = lines.first[lines.closed].repeat(counts[lines.closed])
        at[rings] = lines.step(at[rings] - first, first)
        bands = self.bands.take(at, axis=1)
        bands[1:, last] = bands[2, last - 1] = 0
        values = solveh_banded(
            bands, self.pull[at], overwrite_ab=True, lower=True, check_finite=False
        )
        return values[ranges(last + 1 - counts + OVERLAP * lines.closed, lines.counts)]

    def _of_previous(self, values: Floats) -> Floats:
        result = values.take(self.lines.adjacent[0])
        result[self.lines.first[~self.lines.closed]] = 0
        return result

    def _of_next(self, values: Floats) -> Floats:
        result = values.take(self.lines.adjacent[1])
        result[self.lines.last[~self.lines.closed]] = 0
        return result
