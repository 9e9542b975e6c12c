"""Douglas–Peucker simplification of many polylines at once."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import TINY, Floats, Indices, Mask, Points, dot, first_maxima, ranges

# A run of more points is split in its middle half. Otherwise a spiral or a long wave would shed
# one turn a round, at a cost quadratic in its length.
LONG_RUN = 512


def douglas_peucker(points: Points, pinned: Mask, tolerance: float) -> Indices:
    """The vertices to keep, ascending. `pinned` must hold both ends of every polyline."""
    kept = pinned.copy()
    pins = np.flatnonzero(pinned)
    start, stop = pins[:-1], pins[1:]
    while (wide := stop - start > 1).any():
        start, stop = start[wide], stop[wide]
        split, distance = _farthest(points, start, stop)
        far = distance > tolerance
        kept[split[far]] = True
        start, stop = np.append(start[far], split[far]), np.append(split[far], stop[far])
    return np.flatnonzero(kept)


def _farthest(points: Points, start: Indices, stop: Indices) -> tuple[Indices, Floats]:
    """Where to split each run, and how far the run strays from its chord."""
    counts = stop - start - 1
    inner = ranges(start + 1, counts)
    chord = np.repeat(points[stop] - points[start], counts)
    offset = points[inner] - np.repeat(points[start], counts)
    share = (dot(offset, chord) / (dot(chord, chord) + TINY)).clip(0, 1)
    distance = np.abs(offset - share * chord)
    peak = first_maxima(distance, counts)
    greatest = distance[peak]
    if counts.max() > LONG_RUN:
        reach = np.repeat(np.where(counts > LONG_RUN, counts // 4, counts), counts)
        central = np.abs(inner - np.repeat((start + stop) // 2, counts)) <= reach
        peak = first_maxima(np.where(central, distance, -1), counts)
    return inner[peak], greatest
