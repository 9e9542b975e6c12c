"""Lines with a width at each point, and what lies near them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Floats, Indices, Mask, Points, as_xy, dot, ranges, unit
from .ragged import Ragged

PER_WIDTH = 4  # points for each line width, so that counts of points scale with a broad line
NONE = -1
OWN = 2.5  # widths of a line behind its end that do not count as another stroke
CANDIDATES = 12  # nearest points among which to look for another stroke: more than OWN holds


@dataclass(frozen=True, eq=False)
class Line:
    points: Points
    widths: Floats  # at each point
    closed: bool = False

    def __getitem__(self, part: slice) -> Line:
        return Line(self.points[part], self.widths[part])

    def from_end(self, end: int) -> Line:
        return self[::-1] if end else self


@dataclass(frozen=True, eq=False)
class Lines(Ragged):
    """The two ends of line n are numbered 2n and 2n + 1."""

    widths: Floats  # at each point

    @classmethod
    def of(cls, lines: Sequence[Line]) -> Lines:
        return cls(
            np.concatenate([line.points for line in lines]),
            np.array([len(line.points) for line in lines]),
            np.array([line.closed for line in lines]),
            np.concatenate([line.widths for line in lines]),
        )

    def split(self) -> list[Line]:
        spans = zip(
            self.first.tolist(), (self.last + 1).tolist(), self.closed.tolist(), strict=True
        )
        return [Line(self.points[a:b], self.widths[a:b], closed) for a, b, closed in spans]

    @cached_property
    def ends(self) -> Indices:
        return np.column_stack([self.first, self.last]).ravel()

    @cached_property
    def open_ends(self) -> Mask:
        """For each end, whether it is one: a ring has none."""
        return np.repeat(~self.closed, 2)

    @cached_property
    def inwards(self) -> Indices:
        """For each end, the step that leads into its line."""
        return np.tile([1, -1], len(self))

    @cached_property
    def lengths(self) -> Floats:
        return self.along[self.last] - self.along[self.first]

    @cached_property
    def tangents(self) -> Points:
        return unit(self.points[self.step(2)] - self.points[self.step(-2)])

    @cached_property
    def headings(self) -> Points:
        """The direction in which each end points."""
        return -self.inwards * self.tangents[self.ends]

    def mean(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first) / self.counts

    def step(self, offset: int | Indices, start: Indices | None = None) -> Indices:
        """The point `offset` places on from each point: round a ring, but not past an end."""
        start = np.arange(len(self.points)) if start is None else start
        owner = self.owner[start]
        first, last, moved = self.first[owner], self.last[owner], start + offset
        around = first + (moved - first) % (last - first)
        return np.where(self.closed[owner], around, np.clip(moved, first, last))

    def keeping(self, kept: Mask) -> Lines:
        """Only these points; a line that keeps none is gone."""
        counts = np.bincount(self.owner[kept], minlength=len(self))
        return Lines(
            self.points[kept], counts[counts > 0], self.closed[counts > 0], self.widths[kept]
        )

    def ending_at(self, stops: Points, headings: Points | None = None) -> Lines:
        """Lengthened or shortened, so that each end of an open line is its stop."""
        headings = self.headings if headings is None else headings
        moved = (stops != self.points[self.ends]) & self.open_ends
        depths = np.arange(1, 4 * PER_WIDTH + 1)[:, None]
        inner = self.step(depths * self.inwards, self.ends)
        ahead = dot(stops - self.points[inner], headings) < 0.4 * self.widths[self.ends]
        passed = np.logical_and.accumulate(ahead) & moved & (depths < np.repeat(self.counts, 2) - 1)
        kept, points = np.ones(len(self.points), bool), self.points.copy()
        kept[inner[passed]] = False
        points[self.ends[moved]] = stops[moved]
        return Lines(points, self.counts, self.closed, self.widths).keeping(kept)

    def resampled(self, spacing: Floats | float | None = None) -> Lines:
        if spacing is None:
            spacing = np.maximum(self.mean(self.widths) / PER_WIDTH, 1)
        counts = np.maximum(np.rint(self.lengths / spacing).astype(np.intp), 2) + 1
        owner = np.repeat(np.arange(len(self)), counts)
        rank = ranges(0, counts)
        at = self.along[self.first][owner] + rank * (self.lengths / (counts - 1))[owner]
        points, widths = (np.interp(at, self.along, v) for v in (self.points, self.widths))
        return Lines(points, counts, self.closed, widths)

    @cached_property
    def _tree(self) -> cKDTree:
        return cKDTree(as_xy(self.points), balanced_tree=False)

    def nearest(self, points: Points, count: int = 1) -> tuple[Floats, Indices]:
        """The distance to the nearest point and its index; the `count` nearest on a last axis."""
        gaps, near = self._tree.query(as_xy(points), count)
        return gaps, np.minimum(near, len(self.points) - 1)

    def is_behind(self, points: Indices, ends: Indices) -> Mask:
        """Whether each point belongs to the last stretch before its end."""
        tips = self.ends[ends]
        close = np.abs(self.along[points] - self.along[tips]) < OWN * self.widths[tips]
        return close & (self.owner[points] == self.owner[tips])

    def end_beside(self, point: int, widths: float = 1) -> int:
        """The end of a point's line that lies within so many `widths` of it, or NONE."""
        line = int(self.owner[point])
        if point == NONE or self.closed[line]:
            return NONE
        gaps = np.abs(self.along[self.ends[2 * line : 2 * line + 2]] - self.along[point])
        return 2 * line + int(gaps.argmin()) if gaps.min() < widths * self.widths[point] else NONE

    def nearest_other(self, points: Points, *ends: Indices) -> tuple[Indices, Floats]:
        """The nearest point that is not behind each end, and how far off its line is, or inf."""
        gaps, near = self.nearest(points, CANDIDATES)
        for own in ends:
            gaps[self.is_behind(near, own[:, None])] = np.inf
        best = (gaps - self.widths[near] / 2).argmin(axis=-1)[..., None]
        gaps, near = (np.take_along_axis(values, best, -1)[..., 0] for values in (gaps, near))
        return near, np.where(np.isfinite(gaps), np.abs(points - self.foot(points, near)), np.inf)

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
