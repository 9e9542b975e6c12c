"""Which lines of two sets are the same line, drawn again."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Floats, Indices, Points, disjoint_pairs
from .lines import Lines

CANDIDATES = 4  # for each line
DRIFT = 0.04  # of a line's length, by which its points may slip along it
_SHARES = np.linspace(0, 1, 17)[:, None]


def find_twins(ones: Lines, others: Lines, leash: float) -> list[tuple[int, int, bool]]:
    """Pairs that keep within `leash` from end to end, and whether they run opposite ways."""
    if not len(ones) or not len(others):
        return []
    count = min(CANDIDATES, len(others))
    one = np.arange(len(ones)).repeat(count)
    other = cKDTree(_outlines(others)).query(_outlines(ones), count)[1].ravel()
    alike = ones.closed[one] == others.closed[other]
    one, other = one[alike], other[alike]
    walked, starts = _at(ones, one, _SHARES), np.zeros(len(one))
    for pair in np.flatnonzero(ones.closed[one]).tolist():
        starts[pair] = _share_at(others, other[pair], walked[0, pair])
    ways = starts + _SHARES, starts + _SHARES[::-1]
    gaps = np.array([np.abs(_at(others, other, shares) - walked).max(axis=0) for shares in ways])
    order = np.argsort(gaps.min(axis=0), kind="stable")
    order = order[(gaps.min(axis=0) < leash + DRIFT * ones.lengths[one])[order]]
    order = order[disjoint_pairs(np.column_stack([one, ~other])[order].tolist())]
    return list(zip(*(x[order].tolist() for x in (one, other, gaps[1] < gaps[0])), strict=True))


def _outlines(lines: Lines) -> Floats:
    """A row for each line, which does not depend on where it starts: its middle and its size."""
    points = _at(lines, np.arange(len(lines)), (_SHARES[1:] + _SHARES[:-1]) / 2)
    middles = points.mean(axis=0)
    return np.column_stack([middles.real, middles.imag, points.real.std(0), points.imag.std(0)])


def _at(lines: Lines, which: Indices, shares: Floats) -> Points:
    """The points at these shares of each line's length. Past 1 they go on round a ring."""
    along = lines.along[lines.first[which]] + (shares - (shares > 1)) * lines.lengths[which]
    return np.interp(along, lines.along, lines.points)


def _share_at(lines: Lines, line: int, point: complex) -> float:
    first, last = lines.first[line], lines.last[line]
    nearest = first + np.abs(lines.points[first:last] - point).argmin()
    return (lines.along[nearest] - lines.along[first]) / lines.lengths[line]
