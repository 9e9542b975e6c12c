"""What the pixels of a painting say about moving and widening its strokes."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, ranges
from ..geometry.lines import Lines
from ..geometry.sums import Sums
from ..geometry.system import System
from .mitres import in_mitres
from .painting import Painting

WRONG = 0.3  # a pixel that is off by more draws the nearest edge, however far that is


@dataclass(frozen=True, eq=False)
class Evidence:
    """The pairs of a footprint that have a say: those on an edge, or plainly wrong."""

    bounds: Indices  # the first pair of each segment, and then the number of pairs
    segment: Indices
    t: Floats
    error: Floats  # each move takes off what it will cure
    x: Floats  # how the pixel darkens as its stroke moves right,
    y: Floats  # or down,
    swell: Floats  # or grows in radius

    @classmethod
    def of(cls, painting: Painting) -> Evidence:
        size, footprint = np.abs(painting.error), painting.footprint
        wrong = painting.leads & (size > WRONG) & (painting.error * painting.depth < 0)
        near = np.maximum(painting.slopes[0], wrong * size)
        near[in_mitres(painting)] = 0
        says = near > 0.02
        pairs = np.flatnonzero(says)
        own = (
            near,
            painting.slopes[1],
            *painting.away,
            footprint.segment,
            painting.t,
            painting.error,
        )
        near, far, x, y, segment, t, error = (values.take(pairs, mode="wrap") for values in own)
        bounds = np.append(0, footprint.sums.of(says).astype(np.intp).cumsum())
        pull = near - far
        return cls(bounds, segment, t, error, x * pull, y * pull, near + far)

    @cached_property
    def sums(self) -> Sums:
        """Over each segment's pairs."""
        return Sums(self.bounds)

    def within(self, chosen: Mask) -> Evidence:
        """Only that of the segments `chosen`."""
        counts = (self.bounds[1:] - self.bounds[:-1]) * chosen
        pairs = ranges(self.bounds[:-1][chosen], counts[chosen])
        own = self.segment, self.t, self.error, self.x, self.y, self.swell
        return Evidence(np.append(0, counts.cumsum()), *(values.take(pairs) for values in own))

    def slopes(self, ways: Points) -> tuple[Floats, Floats]:
        """For moving the start and the stop of each segment in their `ways`."""
        right, down = ways.real.astype(np.float32), ways.imag.astype(np.float32)
        one = self.x * self._at(right) + self.y * self._at(down)
        other = self.x * self._at(right[1:]) + self.y * self._at(down[1:])
        return (1 - self.t) * one, self.t * other

    def system(self, lines: Lines, one: Floats, other: Floats, damping: Floats) -> System:
        total, system = self.sums.of, System.of(lines, damping, 0 * damping)
        pulls = total(one, self.error), total(other, self.error)
        system.add_segments(total(one, one), total(other, other), total(one, other), pulls)
        return system

    def cure(self, one: Floats, other: Floats, moves: Floats) -> None:
        moves = moves.astype(np.float32)
        self.error[:] -= one * self._at(moves) + other * self._at(moves[1:])

    def _at(self, values: Floats) -> Floats:
        return values.take(self.segment, mode="wrap")
