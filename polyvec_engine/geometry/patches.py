"""What hangs together, such as a few pixels, at a cost that ignores the size of the image."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .arrays import Indices


def find_patches(pixels: Indices, row: int) -> tuple[sparse.csr_matrix, Indices]:
    """The steps between those of the ascending `pixels` that touch, and the patch of each."""
    wanted = pixels + np.array([[1], [row], [row - 1], [row + 1]])
    found = np.searchsorted(pixels, wanted)
    kind, one = np.nonzero(np.append(pixels, -1)[found] == wanted)
    steps = np.where(kind < 2, 1, 2**0.5)
    graph = sparse.csr_matrix((steps, (one, found[kind, one])), (len(pixels),) * 2)
    return graph, csgraph.connected_components(graph, directed=False)[1]


def groups_of(pairs: Indices, count: int) -> Indices:
    """The group of each of `count` things, where each row of `pairs` belongs together."""
    together = sparse.coo_matrix((np.ones(len(pairs), bool), tuple(pairs.T)), (count, count))
    return csgraph.connected_components(together, directed=False)[1].astype(np.intp)
