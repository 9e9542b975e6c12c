"""Pruning of branches that hardly leave the other strokes (paper §4.2)."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Sequence
from itertools import chain

import numpy as np
from scipy import sparse

from ..geometry.arrays import Floats
from ..geometry.trees import tree_of
from .bundle_graph import Graph, walk

SPAN = 4  # bundles each way; a swelling that is no longer does not count as a stroke's width
FARTHEST = 12  # px at which a bundle can cover another; broader strokes have their own layer
LONGEST = 40  # bundles; a longer branch is a stroke
# A branch is real if it gets this far outside every other stroke: ragged edges reach less.
CLEARANCE = 0.3  # of the other stroke's width
LEAST_CLEARANCE = 0.8  # px


def prune_branches(graph: Graph) -> None:
    """Shortest first, so that of two branches that cover each other the longer one stays."""
    covers = _covers(graph)
    leaves = [v for v, others in enumerate(graph.neighbors) if len(others) < 2 and graph.alive[v]]

    def covered(vertex: int, branch: list[int]) -> bool:
        return any(graph.alive[other] and other not in branch for other in covers(vertex))

    # A tip that stands clear now always will.
    branches = (_branch(graph, leaf) for leaf in leaves)
    queue = sorted((len(x), x[0]) for x in branches if covered(x[0], x))
    while queue and queue[0][0] < LONGEST:
        length, leaf = heapq.heappop(queue)
        if not graph.alive[leaf]:
            continue
        branch = _branch(graph, leaf)
        if len(branch) > length:  # it has grown, since a fork on it lost its other branch
            heapq.heappush(queue, (len(branch), leaf))
        elif all(covered(vertex, branch) for vertex in branch):
            graph.remove(branch)


def _covers(graph: Graph) -> Callable[[int], Sequence[int]]:
    """A look-up of the bundles whose strokes a bundle lies in, or next to."""
    widths = _plain_widths(graph)
    reach = widths / 2 + np.maximum(LEAST_CLEARANCE, CLEARANCE * widths)
    tree = tree_of(graph.centers)
    pairs = tree.query_pairs(min(reach.max(initial=0), FARTHEST), output_type="ndarray")
    pairs = pairs.T.copy()
    near = np.flatnonzero(np.abs(np.subtract(*graph.centers.take(pairs))) < reach.take(pairs))
    places = pairs[::-1].take(near), pairs.take(near)
    table = sparse.csr_matrix((near >= 0, places), (len(reach),) * 2)
    others, bounds = table.indices.data, table.indptr.data  # quicker to slice than arrays
    return lambda vertex: others[bounds[vertex] : bounds[vertex + 1]]


def _plain_widths(graph: Graph) -> Floats:
    """The widths without their short swellings, which belong to the branches that leave there."""
    counts = np.fromiter(map(len, graph.neighbors), np.intp)
    others, met = np.fromiter(chain.from_iterable(graph.neighbors), np.intp), counts > 0
    widths, starts = graph.widths.copy(), (np.cumsum(counts) - counts)[met]
    for pick in [np.minimum] * SPAN + [np.maximum] * SPAN:
        widths[met] = pick(widths[met], pick.reduceat(widths[others], starts))
    return widths


def _branch(graph: Graph, leaf: int) -> list[int]:
    """From a leaf up to, but without, the next fork."""
    if not graph.neighbors[leaf]:
        return [leaf]
    path = walk(graph.neighbors, leaf, graph.neighbors[leaf][0], LONGEST + 1)
    return path[:-1] if len(graph.neighbors[path[-1]]) > 2 else path
