"""Which edges to walk twice, so that one walk covers each connected piece: the postman's problem.

A walk passes every node an even number of times, but for its two ends. So the nodes of odd degree
are matched in pairs, at the least length, and the shortest way between each pair is doubled.
"""

from __future__ import annotations

import heapq
from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csgraph

from ..geometry.arrays import Floats, Indices, Mask

PARTNERS = 12  # nearest odd nodes that each is offered; a piece with no more is solved exactly
BATCH = 60  # odd nodes that are settled at a time, which keeps the work in step with their number
AHEAD = 40  # further ones that are matched along with them, and then again

Way = tuple[float, int, int, list[int]]  # its length, its two nodes and its edges
Around = dict[int, list[tuple[float, int, int]]]  # for each node: length, far node and edge


def doubled_edges(node: Indices, lengths: Floats) -> Mask:
    """`node` is that of each half-edge."""
    around: Around = defaultdict(list)
    for edge, (one, other) in enumerate(node.reshape(-1, 2).tolist()):
        around[one].append((float(lengths[edge]), other, edge))
        around[other].append((float(lengths[edge]), one, edge))
    degrees = np.bincount(node)
    links = sparse.csr_matrix((np.ones(len(lengths)), (node[::2], node[1::2])), (len(degrees),) * 2)
    piece = csgraph.connected_components(links, directed=False)[1]
    sweep = csgraph.reverse_cuthill_mckee(links)  # Neighbours stand close together in it.
    pieces = defaultdict(list)
    for odd in sweep[degrees[sweep] % 2 == 1].tolist():
        pieces[piece[odd]].append(odd)
    doubled = np.zeros(len(lengths), bool)
    for left in pieces.values():
        while len(left) > 2:
            matched = set()
            for _, one, other, edges in _next_ways(left, around):
                doubled[edges] ^= True
                matched |= {one, other}
            left = [each for each in left if each not in matched]
    return doubled


def _next_ways(odd: list[int], around: Around) -> list[Way]:
    """Some pairs of the best matching, and at least one: those among the first of these nodes."""
    batch, wanted = odd[: BATCH + AHEAD], set(odd)
    offers = [_nearest(start, wanted, around) for start in batch]
    ways = list({frozenset(way[1:3]): way for own in offers for way in own}.values())
    row = {each: n for n, each in enumerate(dict.fromkeys([*batch, *(way[2] for way in ways)]))}
    count, last = len(batch), len(batch) == len(odd)

    # A node has a way, or is one of the two ends, or waits at the price of its longest offer.
    costs = [*(way[0] for way in ways), *[0] * count, *(own[-1][0] for own in offers)]
    rows = [row[way[1]] for way in ways] + [row[way[2]] for way in ways] + [*range(count)] * 2
    columns = [*range(len(ways))] * 2 + [*range(len(ways), len(costs))]
    rows, columns = rows + [len(row)] * count, columns + [*range(len(ways), len(ways) + count)]
    table = sparse.csc_matrix((np.ones(len(rows)), (rows, columns)))
    rules = LinearConstraint(table, np.arange(len(row) + 1) < count, [1] * len(row) + [2 * last])
    best = milp(costs, constraints=rules, integrality=np.ones(len(costs)), bounds=Bounds(0, 1)).x
    chosen = [way for way, share in zip(ways, best, strict=False) if share > 0.5]
    settled = [way for way in chosen if last or min(row[way[1]], row[way[2]]) < BATCH]
    return settled or [min(ways)]


def _nearest(start: int, wanted: set[int], around: Around) -> list[Way]:
    """The shortest ways to the nearest few wanted nodes, by Dijkstra's search."""
    came: dict[int, tuple[int, int]] = {}
    ways: list[Way] = []
    heap = [(0.0, start, start, 0)]
    while heap and len(ways) < min(PARTNERS, len(wanted) - 1):
        length, node, previous, edge = heapq.heappop(heap)
        if node in came:
            continue
        came[node] = previous, edge
        for step, far, edge in around[node]:
            if far not in came:
                heapq.heappush(heap, (length + step, far, node, edge))
        if node in wanted and node != start:
            ways.append((length, start, node, []))
            while node != start:
                node, edge = came[node]
                ways[-1][3].append(edge)
    return ways
