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
from ..geometry.arrays import Floats, Indices, Mask, Points, cross, distinct, point_sums, unit
from ..geometry.sampling import measure_edges
from .bundle_graph import Graph

SPACING = 2.0  # px between test curves: more than the diagonal of a pixel, so none is skipped
SIDEWAYS = 0.05  # the cost of a step across the field, against 1 along it
SAME_ROOT = np.cos(np.radians(30))  # neighbouring cells differ by less
_ONWARD = (1, 0), (-1, 1), (0, 1), (1, 1)  # to the neighbours that come later in the image


def build_graph(frames: Frames, followed: Mask, darkness: Floats) -> Graph:
    cells = np.flatnonzero(followed)
    places, roots = frames.grid.centers[cells // 2], frames.roots[cells]
    one, other = _touching(frames, followed)
    level = _levels(places, roots, one, other)
    same = level[one] == level[other]
    within = _matrix(len(cells), one.compress(same), other.compress(same))
    count, bundle = csgraph.connected_components(within, directed=False)
    one, other = (bundle.take(side.compress(~same)).astype(np.intp) for side in (one, other))
    edges = distinct(np.minimum(one, other) * count + np.maximum(one, other))
    pairs = _matrix(count, *np.divmod(edges, count))
    pairs = (pairs + pairs.T).sorted_indices()
    others = pairs.indices.tolist()
    neighbors = [others[start:stop] for start, stop in pairwise(pairs.indptr.tolist())]
    return Graph(*_measure(bundle, places, roots, darkness), neighbors, np.ones(count, bool))


def _touching(frames: Frames, followed: Mask) -> tuple[Indices, Indices]:
    """Pairs of followed cells, by their rank, in neighbouring pixels and on matching roots."""
    grid, cells = frames.grid, np.flatnonzero(followed)
    rank, pixels, roots = np.cumsum(followed) - 1, cells // 2, frames.roots
    own, twin = roots[cells].conj(), roots[cells ^ 1].conj()
    others = np.empty((len(cells), len(_ONWARD)), np.intp)  # ranks from 1, and 0 for none
    for way, (right, down) in enumerate(_ONWARD):
        beside = grid.neighbor(right, down).take(pixels)
        inked, beside = beside != OUTSIDE, np.maximum(beside, 0, dtype=np.intp)  # quicker to take
        straight, crossed = (np.abs((own * roots.take(2 * beside + r)).real) for r in (0, 1))
        match, likeness = 2 * beside + (crossed > straight), np.maximum(straight, crossed)
        mutual = likeness >= np.abs((twin * roots.take(match)).real)
        good = inked & followed.take(match) & mutual & (likeness > SAME_ROOT)
        others[:, way] = (rank.take(match) + 1) * good
    places = np.flatnonzero(others)
    return places // len(_ONWARD), others.take(places) - 1


def _levels(places: Points, roots: Points, one: Indices, other: Indices) -> Indices:
    places = places.astype(np.complex64).conj()
    step = places.take(other) - places.take(one)
    here, there = step * roots.take(one), step * roots.take(other)  # along it, and across
    along = (np.abs(here.real) + np.abs(there.real)) / 2
    costs = _matrix(len(places), one, other, (along + SIDEWAYS * np.abs(here.imag)).astype(float))
    _, component = csgraph.connected_components(costs, directed=False)
    sources = np.flatnonzero(np.diff(np.maximum.accumulate(component), prepend=-1))
    distance = csgraph.dijkstra(costs, directed=False, indices=sources, min_only=True)
    return (distance / SPACING).astype(np.int32)


def _measure(
    bundle: Indices, places: Points, roots: Points, darkness: Floats
) -> tuple[Points, Points, Floats]:
    """Each bundle's barycentre, direction and width, sharpened on the grey values if it can be."""
    size = np.bincount(bundle)

    def mean(values: Points) -> Points:
        return point_sums(bundle, values) / size

    centers, directions = mean(places), np.sqrt(unit(mean(roots**2)))
    aside = cross(directions[bundle], places - centers[bundle])
    widths = np.sqrt(12 * np.bincount(bundle, aside**2) / size + 1)  # of an even strip of pixels
    left, right = measure_edges(darkness, centers, 1j * directions, widths)
    alone = np.abs(left + right - widths) < 1 + 0.15 * widths  # no other stroke crosses here
    centers[alone] += (0.5j * directions * (left - right))[alone]
    widths[alone] = (left + right)[alone]
    return centers, directions, widths


def _matrix(
    size: int, rows: Indices, columns: Indices, values: Floats | None = None
) -> sparse.csr_matrix:
    """`rows` must ascend. The values are ones unless they are given."""
    bounds = np.append(0, np.bincount(rows, minlength=size).cumsum())
    values = np.ones(len(rows)) if values is None else values
    return sparse.csr_matrix(
        (values, columns.astype(np.int32), bounds.astype(np.int32)), (size, size)
    )
