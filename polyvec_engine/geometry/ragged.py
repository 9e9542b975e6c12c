"""Many polylines end to end in one array, so that one array operation serves them all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Floats, Indices, Mask, Points


@dataclass(frozen=True, eq=False)
class Ragged:
    """Line n holds the points first[n] to last[n]."""

    points: Points
    counts: Indices  # of each line's points
    closed: Mask  # for each line

    def __len__(self) -> int:
        return len(self.counts)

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
        steps = np.abs(np.diff(self.points, prepend=0)).astype(float) + 1e-9
        steps[self.first] = 1
        return np.cumsum(steps)


def first_maxima(values: Floats, counts: Indices) -> Indices:
    """Where each run of `counts` values, none of them empty, first reaches its greatest."""
    starts = np.cumsum(counts) - counts
    peaks = np.flatnonzero(values == np.repeat(np.maximum.reduceat(values, starts), counts))
    return peaks[np.searchsorted(peaks, starts)]
