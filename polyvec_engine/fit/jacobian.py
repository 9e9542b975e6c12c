"""How the pixels of a painting change as its strokes move and widen."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..geometry.arrays import Floats, Indices, Mask, Points, ranges
from ..geometry.lines import Lines
from ..geometry.system import System, summing
from .mitres import in_mitres
from .rendering import GLARING, Painting

WRONG = 0.3  # a pixel that is off by more draws the nearest edge, however far that is
FLAT = 0.02  # a pixel with a smaller slope is left out


@dataclass(frozen=True, eq=False)
class Jacobian:
    """The samples of a footprint that have a say: those on an edge, or plainly wrong."""

    counts: Indices  # of each segment's samples
    t: Floats
    residual: Floats  # each move takes off what it will cure
    x: Floats  # how the pixel darkens as its stroke moves right,
    y: Floats  # or down,
    swell: Floats  # or grows in radius

    @classmethod
    def of(cls, painting: Painting) -> Jacobian:
        residual, coat = painting.residual, painting.coat
        wrong = painting.leads & (np.abs(residual) > WRONG) & (residual * coat.depth < 0)
        near = np.maximum(painting.slopes[0], wrong * np.abs(residual))
        near[in_mitres(painting)] = 0
        samples = np.flatnonzero(near > FLAT)
        counts = np.diff(np.searchsorted(samples, np.cumsum(painting.footprint.counts)), prepend=0)
        own = near, painting.slopes[1], coat.x, coat.y, painting.t, residual
        near, far, x, y, t, residual = (values[samples] for values in own)
        weight = np.sqrt(1 + 2 * GLARING * residual**2)  # so that the pull is the loss's slope
        near, far, residual = near * weight, far * weight, residual * weight
        return cls(counts, t, residual, x * (near - far), y * (near - far), near + far)

    def within(self, chosen: Mask) -> Jacobian:
        """Only that of the segments `chosen`."""
        samples = ranges((np.cumsum(self.counts) - self.counts)[chosen], self.counts[chosen])
        own = self.t, self.residual, self.x, self.y, self.swell
        return Jacobian(self.counts * chosen, *(values[samples] for values in own))

    def moving(self, ways: Points) -> tuple[Floats, Floats]:
        """The slopes for moving the start and the stop of each segment in their `ways`."""
        right, down = self._at_ends(ways.real), self._at_ends(ways.imag)
        one, other = (self.x * right[side] + self.y * down[side] for side in (0, 1))
        return (1 - self.t) * one, self.t * other

    def widening(self) -> tuple[Floats, Floats]:
        """The same for their radii."""
        return (1 - self.t) * self.swell, self.t * self.swell

    def system(self, lines: Lines, one: Floats, other: Floats, damping: Floats) -> System:
        """The normal equations for these slopes."""
        total, system = self.total, System.of(lines, damping, 0 * damping)
        pulls = total(one * self.residual), total(other * self.residual)
        system.add_segments(total(one * one), total(other * other), total(one * other), pulls)
        return system

    def firmness(self, swells: Floats) -> Floats:
        """A factor for the weight of each sample, by the error that stays if the radii grow so.

        There the loss curves up to three times as much as the weight says, and a stroke that no
        one width fits would swing ever farther. The mean of both curvatures ends that.
        """
        left = self.residual - self.swell * swells.astype(np.float32).repeat(self.counts)
        return 2 - 2 / (1 + np.sqrt(1 + 8 * GLARING * left * left))

    def total(self, values: Floats) -> Floats:
        return (self._sums @ values).astype(float)

    @cached_property
    def _sums(self) -> sparse.csr_matrix:
        return summing(self.counts)

    def cure(self, one: Floats, other: Floats, moves: Floats) -> None:
        start, stop = self._at_ends(moves)
        self.residual[:] -= one * start + other * stop

    def _at_ends(self, values: Floats) -> tuple[Floats, Floats]:
        """For each sample, the values at the start and the stop of its segment."""
        values = values.astype(np.float32)
        return values.repeat(self.counts), values[1:].repeat(self.counts[:-1])
