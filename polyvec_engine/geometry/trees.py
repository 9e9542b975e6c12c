"""Searching among points by k-d trees, whose building is most of the cost."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial import cKDTree

from .arrays import Floats, Indices, Mask, Points, as_xy

SIDE = 512  # cells each way of a grid that repeats; cells that coincide only add candidates
_AROUND = np.add.outer(np.array([-1, 0, 1]) * SIDE, [-1, 0, 1]).reshape(9, 1)


def tree_of(points: Points) -> cKDTree:
    return cKDTree(as_xy(points), balanced_tree=False, compact_nodes=False)


def roughly_near(few: Points, within: float) -> Callable[[Points], Mask]:
    """A quick test that every point so near to one of the `few` passes, and some farther ones."""

    def cells(spots: Points) -> Indices:
        x, y = (np.floor(v * (1 / within)).astype(np.intp) for v in (spots.real, spots.imag))
        return y * SIDE + x

    wanted, wrap = np.zeros(SIDE**2, bool), SIDE**2 - 1
    wanted[(cells(few.ravel()) + _AROUND) & wrap] = True
    return lambda points: wanted.take(cells(points) & wrap)


def nearest_to_few(
    points: Points, few: Points, count: int, within: float
) -> tuple[Floats, Indices]:
    """The gaps to the `count` nearest `points`, and which they are: inf and the last, if none."""
    members = np.flatnonzero(roughly_near(few, within)(points))
    gaps, near = tree_of(points[members]).query(as_xy(few), count, distance_upper_bound=within)
    return gaps, np.append(members, len(points) - 1)[near]
