"""Many polylines in one array, so that each step handles all of them at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask, Points, dot, unit

PER_WIDTH = 4  # points for each line width, so that counts of points scale with a broad line
NONE = -1


@dataclass(frozen=True, eq=False)
class Line:
    points: Points
    widths: Floats  # at each point
    closed: bool = False

    def __getitem__(self, part: slice) -> Line:
        return Line(self.points[part], self.widths[part])


@dataclass(frozen=True, eq=False)
class Lines:
    """Line n holds the points first[n] to last[n]. Its ends are numbered 2n and 2n + 1."""

    points: Points
    widths: Floats
    counts: Indices
    closed: Mask

    @classmethod
    def of(cls, lines: Sequence[Line]) -> Lines:
        return cls(
            np.concatenate([line.points for line in lines]),
            np.concatenate([line.widths for line in lines]),
            np.array([len(line.points) for line in lines]),
            np.array([line.closed for line in lines]),
        )

    def __len__(self) -> int:
        return len(self.counts)

    def split(self) -> list[Line]:
        spans = zip(
            self.first.tolist(), (self.last + 1).tolist(), self.closed.tolist(), strict=True
        )
        return [Line(self.points[a:b], self.widths[a:b], closed) for a, b, closed in spans]

    @cached_property
    def last(self) -> Indices:
        return np.cumsum(self.counts) - 1

    @cached_property
    def first(self) -> Indices:
        return self.last - self.counts + 1

    @cached_property
    def ends(self) -> Indices:
        return np.column_stack([self.first, self.last]).ravel()

    @cached_property
    def owner(self) -> Indices:
        return np.repeat(np.arange(len(self)), self.counts)

    @cached_property
    def along(self) -> Floats:
        """The distance travelled over all lines, with a step of 1 from each to the next."""
        steps = np.abs(np.diff(self.points)) + 1e-9
        steps[self.last[:-1]] = 1
        return np.concatenate([[0], np.cumsum(steps)])

    @cached_property
    def lengths(self) -> Floats:
        return self.along[self.last] - self.along[self.first]

    @cached_property
    def tangents(self) -> Points:
        return unit(self.points[self.step(2)] - self.points[self.step(-2)])

    def mean(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first) / self.counts

    def step(self, offset: int | Indices, start: Indices | None = None) -> Indices:
        """The point `offset` places on from each point: round a ring, but not past an end."""
        start = np.arange(len(self.points)) if start is None else start
        owner = self.owner[start]
        first, last, moved = self.first[owner], self.last[owner], start + offset
        around = first + (moved - first) % (last - first)
        return np.where(self.closed[owner], around, np.clip(moved, first, last))

    def resampled(self, spacing: Floats | float | None = None) -> Lines:
        if spacing is None:
            spacing = np.maximum(self.mean(self.widths) / PER_WIDTH, 1)
        counts = np.maximum(np.rint(self.lengths / spacing).astype(np.intp), 2) + 1
        owner = np.repeat(np.arange(len(self)), counts)
        rank = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        at = self.along[self.first][owner] + rank * (self.lengths / (counts - 1))[owner]
        points, widths = (np.interp(at, self.along, v) for v in (self.points, self.widths))
        return Lines(points, widths, counts, self.closed)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(as_xy(self.points), balanced_tree=False)

    def nearest(self, points: Points, count: int, within: float) -> tuple[Floats, Indices]:
        """Distances to the `count` nearest points, and those points; inf and NONE beyond reach."""
        gaps, near = self._tree.query(
            as_xy(points), [*range(1, count + 1)], distance_upper_bound=within
        )
        return gaps, np.where(np.isfinite(gaps), near, NONE)

    def foot(self, points: Points, near: Indices) -> Points:
        """The closest spot to each point on the two segments beside its `near` point."""
        start = self.points[near]
        best = start
        for offset in (-1, 1):
            span = self.points[self.step(offset, near)] - start
            share = np.clip(dot(points - start, span) / (np.abs(span) ** 2 + 1e-12), 0, 1)
            spot = start + share * span
            best = np.where(np.abs(points - spot) < np.abs(points - best), spot, best)
        return best


def as_xy(points: Points) -> Floats:
    return np.stack([points.real, points.imag], axis=-1)
