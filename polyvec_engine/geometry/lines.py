"""Many polylines end to end in one array, so that one array operation serves them all."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Floats, Indices, Mask, Points, angle, as_xy, dot, ranges, unit
from .trees import nearest_to_few, tree_of

PER_WIDTH = 4  # points for each line width, so that counts of points scale with a broad line
NONE = -1
FEW = 8  # points of the lines for each that is asked about, from which most need not be indexed
OVERLAP = 12  # points by which a ring is unrolled past each end, which keeps its system banded


@dataclass(frozen=True, eq=False)
class Lines:
    """Line n holds the points first[n] to last[n]. Its two ends are numbered 2n and 2n + 1."""

    points: Points
    counts: Indices  # of each line's points
    closed: Mask  # for each line
    widths: Floats  # at each point
    corner: Mask = field(default_factory=lambda: np.zeros(0, bool))  # at each point, or none given

    def __post_init__(self) -> None:
        """The ends of an open line count as corners, and a ring's last point is like its first."""
        corner = self.corner.copy() if len(self.corner) else np.zeros(len(self.points), bool)
        corner[self.first] = corner[self.last] = (
            corner[self.first] | corner[self.last] | ~self.closed
        )
        object.__setattr__(self, "corner", corner)

    @classmethod
    def of(cls, paths: Sequence[Points], widths: Floats | float) -> Lines:
        """Open lines, with one width for each or for all."""
        counts = np.array([len(path) for path in paths], np.intp)
        points = np.concatenate([np.zeros(0, complex), *paths])
        return cls(points, counts, counts < 0, np.repeat(widths * np.ones(len(counts)), counts))

    @classmethod
    def one(
        cls, points: Points, width: float, closed: bool = False, corner: Mask | None = None
    ) -> Lines:
        corner = np.zeros(0, bool) if corner is None else corner
        widths = np.full(len(points), float(width))
        return cls(points + 0j, np.array([len(points)]), np.array([closed]), widths, corner)

    def __len__(self) -> int:
        return len(self.counts)

    @classmethod
    def joined(cls, several: Sequence[Lines]) -> Lines:
        names = ("points", "counts", "closed", "widths", "corner")
        return cls(*(np.concatenate([getattr(x, name) for x in several]) for name in names))

    def __add__(self, other: Lines) -> Lines:
        return Lines.joined([self, other]) if len(other) else self

    @cached_property
    def last(self) -> Indices:
        return np.cumsum(self.counts) - 1

    @cached_property
    def first(self) -> Indices:
        return self.last - self.counts + 1

    @cached_property
    def owner(self) -> Indices:
        """The line of each point."""
        return np.repeat(np.arange(len(self)), self.counts)

    @cached_property
    def along(self) -> Floats:
        """Arc length, strictly rising, and running on from line to line with a step of one."""
        steps = np.ones(len(self.points))
        steps[1:] = np.abs(self.points[1:] - self.points[:-1]) + 1e-7
        steps[self.first] = 1
        return np.cumsum(steps)

    @cached_property
    def spans(self) -> Floats:
        """From each point to the next, and 0 at the last of a line."""
        spans = np.abs(np.diff(self.points, append=0))
        spans[self.last] = 0
        return spans

    @cached_property
    def breaks(self) -> Mask:
        """The corners, and the first and last point of every line."""
        breaks = self.corner.copy()
        breaks[self.first] = breaks[self.last] = True
        return breaks

    @cached_property
    def adjacent(self) -> tuple[Indices, Indices]:
        """The point before and the point after each: round a ring, but not past an end."""
        before, after = np.arange(-1, len(self.points) - 1), np.arange(1, len(self.points) + 1)
        before[self.first] = np.where(self.closed, self.last - 1, self.first)
        after[self.last] = np.where(self.closed, self.first + 1, self.last)
        return before, after

    @cached_property
    def neighbours(self) -> tuple[Indices, Indices]:
        """The same, but a corner is its own neighbour."""
        index, (before, after) = np.arange(len(self.points)), self.adjacent
        return np.where(self.corner, index, before), np.where(self.corner, index, after)

    @cached_property
    def unrolled(self) -> tuple[Indices, Indices, Indices]:
        """The points, with rings run on past both ends; where each line stops; where each was."""
        beyond = OVERLAP * self.closed
        counts = self.counts + 2 * beyond
        at, last = ranges(self.first - beyond, counts), np.cumsum(counts) - 1
        if not self.closed.any():
            return at, last, at
        rings = np.flatnonzero(self.closed.repeat(counts))
        first = self.first[self.closed].repeat(counts[self.closed])
        at[rings] = self.step(at[rings] - first, first)
        return at, last, ranges(last + 1 - counts + beyond, self.counts)

    @cached_property
    def smooth_tangents(self) -> Points:
        """From each point's two neighbours, and so zero at corners."""
        before, after = self.neighbours
        return unit(self.points[after] - self.points[before])

    @cached_property
    def turns(self) -> Floats:
        """By how many radians the line turns at each point, either way."""
        points, (before, after) = self.points, self.adjacent
        return np.abs(angle(points - points[before], points[after] - points))

    def split(self, values: Points) -> list[Points]:
        """One array for each line, from a value for each point."""
        return [
            values[a : b + 1] for a, b in zip(self.first.tolist(), self.last.tolist(), strict=True)
        ]

    def taken(self, at: Indices | Mask | slice, counts: Indices, closed: Mask) -> Lines:
        """Other lines, made of these points."""
        return Lines(self.points[at], counts, closed, self.widths[at], self.corner[at])

    def eased(self) -> Lines:
        """Each point but the corners, halfway to the middle of its neighbours."""
        points, (before, after) = self.points, self.neighbours
        return self.moved((points[before] + 2 * points + points[after]) / 4, self.widths)

    def evened(self) -> Lines:
        """Each line with its mean width all along."""
        return self.moved(self.points, self.mean(self.widths)[self.owner])

    def moved(self, points: Points, widths: Floats) -> Lines:
        """The same lines elsewhere, which keep what is known of their order."""
        moved = copy.copy(self)
        for name in (
            "along",
            "lengths",
            "spans",
            "even_lengths",
            "broad_width",
            "turns",
            "tangents",
            "smooth_tangents",
            "headings",
            "tree",
        ):
            vars(moved).pop(name, None)
        vars(moved).update(points=points, widths=widths)
        return moved

    def select(self, lines: Mask) -> Lines:
        return self.taken(lines[self.owner], self.counts[lines], self.closed[lines])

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
    def even_lengths(self) -> Floats:
        """For each point, the length of the stretch round it in which the width does not change."""
        starts = np.diff(self.widths, prepend=0) != 0
        starts[self.first] = True
        stretch = np.cumsum(starts) - 1
        return np.bincount(stretch, self.spans)[stretch]

    def room(self, at: Indices, inwards: Indices) -> Floats:
        """The length of line from each point, in the direction `inwards`, to a corner or an end."""
        stops = np.flatnonzero(self.breaks)
        inner = stops[np.searchsorted(stops, at + (inwards > 0)) - (inwards < 0)]
        return np.abs(self.along[inner] - self.along[at])

    @cached_property
    def tangents(self) -> Points:
        """From two points back to two points on."""
        before, after = self.adjacent
        return unit(self.points[after[after]] - self.points[before[before]])

    @cached_property
    def headings(self) -> Points:
        """The direction in which each end points."""
        return -self.inwards * self.tangents[self.ends]

    @property
    def first_steps(self) -> Points:
        """From each end to the next point of its line."""
        return self.points[self.ends + self.inwards] - self.points[self.ends]

    def mean(self, values: Floats) -> Floats:
        return np.add.reduceat(values, self.first) / self.counts

    def step(self, offset: int | Indices, start: Indices | None = None) -> Indices:
        """The point `offset` places on from each point: round a ring, but not past an end."""
        start = np.arange(len(self.points)) if start is None else start
        owner = self.owner[start]
        first, last, moved = self.first[owner], self.last[owner], start + offset
        stopped = np.minimum(np.maximum(moved, first), last)
        if (
            self.closed.any()
            and (past := self.closed[owner] & ((moved < first) | (moved >= last))).any()
        ):
            around = first + (moved - first) % np.maximum(last - first, 1)
            return np.where(past, around, stopped)
        return stopped

    def keeping(self, kept: Mask) -> Lines:
        """Only these points; a line that keeps none is gone."""
        counts = np.bincount(self.owner[kept], minlength=len(self))
        return self.taken(kept, counts[counts > 0], self.closed[counts > 0])

    def ending_at(self, stops: Points, headings: Points | None = None) -> Lines:
        """Lengthened or shortened, so that each end of an open line is its stop."""
        headings = self.headings if headings is None else headings
        moved = np.flatnonzero((stops != self.points[self.ends]) & self.open_ends)
        ends, stops = self.ends[moved], stops[moved]
        depths = np.arange(1, 4 * PER_WIDTH + 1)[:, None]
        inner = self.step(depths * self.inwards[moved], ends)
        ahead = dot(stops - self.points[inner], headings[moved]) < 0.4 * self.widths[ends]
        reach = np.abs(stops - self.points[ends]) + 0.5 * self.widths[ends]
        ahead &= np.abs(self.along[inner] - self.along[ends]) < reach
        passed = np.logical_and.accumulate(ahead) & (depths < self.counts[moved // 2] - 1)
        kept, points = np.ones(len(self.points), bool), self.points.copy()
        kept[inner[passed]] = False
        points[ends] = stops
        return replace(self, points=points).keeping(kept)

    def resampled(self, spacing: Floats | float | None = None) -> Lines:
        """With even steps from corner to corner. `spacing` is one for each line, or for all."""
        if spacing is None:
            spacing = np.maximum(self.mean(self.widths) / PER_WIDTH, 1)
        if not len(self):
            return self
        stops = np.flatnonzero(self.breaks)
        owner = self.owner[stops]
        lengths = np.diff(self.along[stops], append=0)
        steps = np.rint(lengths / np.broadcast_to(spacing, len(self))[owner]).astype(np.intp)
        whole = np.bincount(owner)[owner] == 2
        steps = np.maximum(steps, 1 + whole * (1 + 2 * self.closed[owner]))
        steps[stops == self.last[owner]] = 1
        rank = ranges(0, steps)
        at = self.along[stops].repeat(steps) + rank * (lengths / steps).repeat(steps)
        points, widths = (np.interp(at, self.along, v) for v in (self.points, self.widths))
        corner = self.corner[stops].repeat(steps) & (rank == 0)
        counts = np.bincount(owner, steps).astype(np.intp)
        return Lines(points, counts, self.closed, widths, corner)

    @cached_property
    def tree(self) -> cKDTree:
        return tree_of(self.points)

    @cached_property
    def broad_width(self) -> float:
        """That of the broadest lines, but for a few."""
        return float(np.sort(self.mean(self.widths))[math.ceil(0.98 * (len(self) - 1))])

    def nearest(
        self, points: Points, count: int = 1, within: float = np.inf
    ) -> tuple[Floats, Indices]:
        """The distance to the nearest point and its index; the `count` nearest on a last axis."""
        if (
            "tree" not in vars(self)
            and FEW * points.size < len(self.points)
            and 0 < within < np.inf
        ):
            return nearest_to_few(self.points, points, count, within)
        gaps, near = self.tree.query(as_xy(points), count, distance_upper_bound=within)
        return gaps, np.minimum(near, len(self.points) - 1)

    def foot(self, points: Points, near: Indices) -> Points:
        """The closest spot to each point on the two segments beside its `near` point."""
        start = self.points[near]
        best = start
        for side in self.adjacent:
            span = self.points[side[near]] - start
            share = (dot(points - start, span) / (np.abs(span) ** 2 + 1e-12)).clip(0, 1)
            spot = start + share * span
            best = np.where(np.abs(points - spot) < np.abs(points - best), spot, best)
        return best
