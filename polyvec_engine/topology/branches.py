"""Pruning of branches that hardly leave the other strokes (paper §4.2)."""

from __future__ import annotations

import heapq

import numpy as np
from scipy.spatial import cKDTree

from .bundles import Graph

NEAREST = 16  # bundles that are asked whether they cover a bundle
# A branch is real if it gets this far outside every other stroke: ragged edges reach less.
CLEARANCE = 0.3  # of the other stroke's width
LEAST_CLEARANCE = 0.8  # px


def prune_branches(graph: Graph) -> None:
    """Shortest first, so that of two branches that cover each other the longer one stays."""
    places = np.column_stack([graph.centers.real, graph.centers.imag])
    tree = cKDTree(places)
    reach = graph.widths / 2 + np.maximum(LEAST_CLEARANCE, CLEARANCE * graph.widths)
    leaves = [v for v in np.flatnonzero(graph.alive).tolist() if len(graph.neighbors[v]) < 2]
    queue = sorted((len(_branch(graph, leaf)), leaf) for leaf in leaves)
    while queue:
        length, leaf = heapq.heappop(queue)
        if not graph.alive[leaf]:
            continue
        branch = _branch(graph, leaf)
        if len(branch) > length:  # it has grown, since a fork on it lost its other branch
            heapq.heappush(queue, (len(branch), leaf))
        elif length < 40:
            gaps, near = tree.query(places[branch], [*range(1, min(NEAREST, len(places)) + 1)])
            graph.alive[branch] = False
            covered = (graph.alive[near] & (gaps < reach[near])).any(axis=1)
            graph.alive[branch] = True
            if covered.all():
                graph.remove(branch)


def _branch(graph: Graph, leaf: int) -> list[int]:
    """From a leaf up to, but without, the next fork."""
    if not graph.neighbors[leaf]:
        return [leaf]
    path = graph.walk(leaf, graph.neighbors[leaf][0])
    return path[:-1] if len(graph.neighbors[path[-1]]) > 2 else path
