"""Array types and the geometric conventions of the whole engine.

A point is the complex number x + iy, in pixels. (0, 0) is the top-left corner of the image and y
grows downwards, so the centre of pixel [row, column] is (column + 0.5) + i(row + 0.5). A closed
line repeats its first point at its end.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

# The names say what an array holds; precision is left to each stage.
Points = NDArray[Any]  # complex positions or directions
Floats = NDArray[Any]
Indices = NDArray[Any]
Mask = NDArray[Any]  # booleans
Plane = NDArray[Any]  # one value for each pixel, of any type

TINY = 1e-12  # keeps a division by a length or a speed finite


def unit(vectors: Points) -> Points:
    """Directions of length 1; a zero vector stays zero."""
    return vectors * (1 / (abs(vectors) + TINY))


def dot(a: Points, b: Points) -> Floats:
    return a.real * b.real + a.imag * b.imag


def cross(a: Points, b: Points) -> Floats:
    """Positive where `b` points to the side of `1j * a`."""
    return a.real * b.imag - a.imag * b.real


def angle(a: Points, b: Points) -> Floats:
    """The turn from direction `a` to direction `b`, from -π to π."""
    return np.arctan2(cross(a, b), dot(a, b))


def axis_of(squares: Points) -> Points:
    """A direction, of length 1 and either sign, from its square. `np.sqrt` is five times slower."""
    size = np.abs(squares)
    return unit((size + squares) * (squares.real >= 0) + 1j * (size - squares) * (squares.real < 0))


def as_xy(points: Points) -> Floats:
    return np.array(points, complex, order="C")[..., None].view(float)


def ranges(starts: Indices | int, counts: Indices) -> Indices:
    """The concatenation of `arange(start, start + count)` for each pair."""
    offsets = (starts - counts.cumsum() + counts).repeat(counts)
    return offsets + np.arange(len(offsets))


def distinct(values: Indices) -> Indices:
    """As `np.unique`, which is several times slower where it hashes."""
    values = np.sort(values)
    return np.append(values[:1], values[1:].compress(values[1:] != values[:-1]))


def disjoint_pairs(pairs: Sequence[Sequence[int]]) -> list[int]:
    """The places of the pairs that share no member with one chosen before them."""
    chosen = []
    taken: set[int] = set()
    for place, pair in enumerate(pairs):
        if taken.isdisjoint(pair):
            taken.update(pair)
            chosen.append(place)
    return chosen


def first_row(mask: Mask) -> Indices:
    """As `mask.argmax(axis=0)` for under 256 rows, and ten times quicker."""
    ranks = np.arange(len(mask), 0, -1, dtype=np.uint8).reshape(-1, *(1,) * (mask.ndim - 1))
    best = (mask.view(np.uint8) * ranks).max(axis=0)
    return (len(mask) - best.astype(np.intp)) * (best > 0)


def first_maxima(values: Floats, counts: Indices) -> Indices:
    """Where each run of `counts` values, none of them empty, first reaches its greatest."""
    starts = np.cumsum(counts) - counts
    peaks = np.flatnonzero(values == np.repeat(np.maximum.reduceat(values, starts), counts))
    return peaks[np.searchsorted(peaks, starts)]


def leaders(values: Floats, group: Indices) -> Indices:
    """The place of the greatest value in each group. The groups are small, and none is empty."""
    best, rivals = np.empty(group.max(initial=-1) + 1, np.intp), np.arange(len(values))
    while len(rivals):
        best[group] = rivals
        ahead = np.flatnonzero(values.take(rivals) > values.take(best.take(group)))
        rivals, group = rivals.take(ahead), group.take(ahead)
    return best


def point_sums(group: Indices, points: Points, count: int = 0) -> Points:
    """The sum of the points in each group, for at least `count` groups."""
    return np.bincount(group, points.real, count) + 1j * np.bincount(group, points.imag, count)


def run_lengths(values: Indices) -> Indices:
    """The length of each run of equal values."""
    starts = np.flatnonzero(values[1:] != values[:-1]) + 1
    return np.diff(starts, prepend=0, append=len(values))[: len(values)]


def matches(wanted: Indices, ascending: Indices) -> tuple[Indices, Indices]:
    """Every pair of a place in `wanted` and a place in `ascending` that hold the same value."""
    first = np.searchsorted(ascending, wanted)
    counts = np.searchsorted(ascending, wanted, "right") - first
    return np.arange(len(wanted)).repeat(counts), ranges(first, counts)
