"""Centerlines in one array, with their corners marked, for smoothing and fitting."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..fit.centerline import Centerline
from ..geometry.arrays import Indices, Mask, Points, unit
from ..geometry.ragged import Ragged


@dataclass(frozen=True, eq=False)
class Packed(Ragged):
    corner: Mask  # for each point; the ends of an open line count as corners

    @cached_property
    def breaks(self) -> Mask:
        """The corners, and the first and last point of every line."""
        breaks = self.corner.copy()
        breaks[self.first] = breaks[self.last] = True
        return breaks

    @cached_property
    def neighbours(self) -> tuple[Indices, Indices]:
        """The point before and the point after each; a corner is its own neighbour."""
        index = np.arange(len(self.points))
        before, after = index - 1, index + 1
        before[self.first] = before[self.last]
        after[self.last] = after[self.first]
        return np.where(self.corner, index, before), np.where(self.corner, index, after)

    @cached_property
    def tangents(self) -> Points:
        """Unit tangents; zero at corners."""
        before, after = self.neighbours
        return unit(self.points[after] - self.points[before])

    def select(self, lines: Mask) -> Packed:
        kept = lines[self.owner]
        return Packed(self.points[kept], self.counts[lines], self.closed[lines], self.corner[kept])

    def split(self, values: Points) -> list[Points]:
        """One array for each line, from a value for each point."""
        return [values[a : b + 1] for a, b in zip(self.first, self.last, strict=True)]


def pack(centerlines: Sequence[Centerline]) -> Packed:
    """Pack one or more centerlines."""
    counts = np.array([len(line.points) for line in centerlines])
    closed = np.array([line.closed for line in centerlines], bool)
    points = np.concatenate([line.points for line in centerlines]).astype(complex)
    corner = mark(counts, [line.corners for line in centerlines], ~closed | (counts < 3))
    return Packed(points, counts, closed, corner)


def mark(counts: Indices, spots: Sequence[tuple[int, ...]], ends: Mask) -> Mask:
    """Flag each line's `spots`, and both its ends if either is a spot or `ends` says so."""
    last = np.cumsum(counts) - 1
    first = last - counts + 1
    marked = np.zeros(counts.sum(), bool)
    marked[[start + at for start, own in zip(first, spots, strict=True) for at in own]] = True
    marked[first] = marked[last] = ends | marked[first] | marked[last]
    return marked
