"""Curve bundles and the topological graph (paper §4.1).

The paper cuts the streamlines with test curves at right angles to them. Here all test curves come
at once, as the level lines of the distance travelled along the field: the cells between two
levels that hang together are one bundle, and bundles that touch share an edge.
"""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ..field.frames import Frames
from ..field.grid import OUTSIDE
from ..geometry.arrays import Floats, Indices, Mask, Points, cross, dot, unit
from ..geometry.sampling import measure_sections
from .graph import Graph

SPACING = 2.0  # px between test curves: more than the diagonal of a pixel, so none is skipped
SIDEWAYS = 0.05  # the cost of a step across the field, against 1 along it
SAME_ROOT = np.cos(np.radians(30))  # neighbouring cells differ by less


def build_graph(frames: Frames, followed: Mask, darkness: Floats) -> Graph:
    cells = np.flatnonzero(followed)
    places, roots = frames.grid.centers[cells // 2], frames.roots[cells]
    one, other = _touching(frames, followed)
    level = _levels(places, roots, one, other)
    same = level[one] == level[other]
    count, bundle = csgraph.connected_components(
        _matrix(len(cells), one[same], other[same], np.ones(same.sum())), directed=False
    )
    pairs = _matrix(count, bundle[one[~same]], bundle[other[~same]], np.ones((~same).sum()))
    pairs = (pairs + pairs.T).sorted_indices()
    others = pairs.indices.tolist()
    neighbors = [others[start:stop] for start, stop in pairwise(pairs.indptr.tolist())]
    return Graph(*_measure(bundle, places, roots, darkness), neighbors, np.ones(count, bool))


def _touching(frames: Frames, followed: Mask) -> tuple[Indices, Indices]:
    """Pairs of followed cells, by their rank, in neighbouring pixels and on matching roots."""
    grid, cells = frames.grid, np.flatnonzero(followed)
    rank, pixels, roots = np.cumsum(followed) - 1, cells // 2, frames.roots
    pairs = []
    for right, down in ((1, 0), (0, 1), (1, 1), (-1, 1)):
        beside = grid.neighbor(right, down)[pixels]
        straight = np.abs(dot(roots[cells], roots[2 * beside]))
        crossed = np.abs(dot(roots[cells], roots[2 * beside + 1]))
        match = 2 * beside + (crossed > straight)
        mutual = np.maximum(straight, crossed) >= np.abs(dot(roots[cells ^ 1], roots[match]))
        good = (beside != OUTSIDE) & followed[match] & mutual
        good &= np.maximum(straight, crossed) > SAME_ROOT
        pairs.append((np.flatnonzero(good), rank[match[good]]))
    one, other = np.concatenate(pairs, axis=1)
    return one, other


def _levels(places: Points, roots: Points, one: Indices, other: Indices) -> Indices:
    step = places[other] - places[one]
    along = (np.abs(dot(step, roots[one])) + np.abs(dot(step, roots[other]))) / 2
    costs = _matrix(len(places), one, other, along + SIDEWAYS * np.abs(cross(step, roots[one])))
    _, component = csgraph.connected_components(costs, directed=False)
    sources = np.unique(component, return_index=True)[1]
    distance = csgraph.dijkstra(costs, directed=False, indices=sources, min_only=True)
    return (distance / SPACING).astype(np.int32)


def _measure(
    bundle: Indices, places: Points, roots: Points, darkness: Floats
) -> tuple[Points, Points, Floats]:
    """Each bundle's barycentre, direction and width, sharpened on the grey values if it can be."""
    size = np.bincount(bundle)

    def mean(values: Points) -> Points:
        return (np.bincount(bundle, values.real) + 1j * np.bincount(bundle, values.imag)) / size

    centers, directions = mean(places), np.sqrt(unit(mean(roots**2)))
    aside = cross(directions[bundle], places - centers[bundle])
    widths = np.sqrt(12 * np.bincount(bundle, aside**2) / size + 1)  # of an even strip of pixels
    left, right = measure_sections(darkness, centers, 1j * directions, widths).edges
    alone = np.abs(left + right - widths) < 1 + 0.15 * widths  # no other stroke crosses here
    centers[alone] += (0.5j * directions * (left - right))[alone]
    widths[alone] = (left + right)[alone]
    return centers, directions, widths


def _matrix(size: int, rows: Indices, columns: Indices, values: Floats) -> sparse.csr_matrix:
    return sparse.csr_matrix((values, (rows, columns)), shape=(size, size))
