"""Where to put nodes: the cheapest chain of lines and cubics through candidate knots."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..geometry.arrays import Floats, Indices, Mask, Points, unit
from ..geometry.lines import Lines
from .candidates import Stretches, fit_cubics, fit_lines, sample
from .simplify import douglas_peucker

# Candidates are Douglas–Peucker vertices, which crowd where a line bends.
CANDIDATE_TOLERANCE = 0.55  # of the fitting tolerance: some four candidates for each node
CANDIDATE_PACE = 12.0  # px of line that get as many samples as one gap between candidates
# How many gaps a segment may span. Each group is tried only from knots where the last one fitted.
SPANS = (
    (1, 2, 3),
    (4, 5),
    (6, 7, 8),
    (9, 10, 12),
    (14, 16, 18, 21),
    (24, 28, 32, 38, 45, 54, 64),
    (80, 100, 128, 160, 200, 256),
)
CHUNK = 2000  # candidates tried together: bounds memory, and keeps the arrays in the cache
NODE_WORTH = 7.0  # px: a node is worth as much as this length of line off by the tolerance
SAMPLE_WORTH = 6.0  # px, at most: or a long noisy curve is cut wherever the samples lie luckily
FLAT_SPOT_COST = 0.1  # in nodes, for each smooth end of a line: an oval has no straight part
LINE_BONUS = 0.8  # in nodes, for a long line: neither noise nor a nearby turn should bend it
HALF_BONUS = 40.0  # px: the line that earns half of that; a short one may be straight by chance
SLACK = 1.35  # in tolerances: the final fit also moves the nodes, and so gets closer
KINK_LEVER = 4.5  # tolerances: a turn at a node counts as the gap that it opens over this length
KINK_COST = 0.3  # in nodes, for such a gap as wide as the tolerance
SHORTEST_LINE = 10.0  # px between smooth nodes; a shorter one is a hinge that swings its neighbours
OPEN_TURN = np.radians(190)  # for one cubic: a U-turn, but no loop
RING_TURN = np.radians(115)  # for one cubic of a smooth ring: a circle gets four nodes
EVENNESS = 0.15  # nodes per radian² of a cubic's turn in a ring: spaces a circle's nodes evenly
HANDLE_RANGE = (0.1, 0.7)  # of a segment's length: beyond it lie hooks and loops
DETOUR = 0.02  # the most that noise adds to the length of a straight stretch
LAST_RESORT = 4.0  # in nodes: the cost of a cubic between neighbouring knots that does not fit


@dataclass(frozen=True, eq=False)
class Segments:
    """Runs of packed points, in order, that each become one line or one cubic."""

    start: Indices
    stop: Indices
    straight: Mask


def choose_segments(lines: Lines, tolerance: float) -> Segments:
    """Cover every line. Two straight segments meet only at a corner."""
    knots = douglas_peucker(lines.points, lines.breaks, CANDIDATE_TOLERANCE * tolerance)
    source, target, cost, straight = _edges(lines, knots, tolerance)
    path, straight = _cheapest_path(lines.corner[knots], source, target, cost, straight)
    start, stop = knots[path[:-1]], knots[path[1:]]
    real = lines.owner[start] == lines.owner[stop]
    return Segments(start[real], stop[real], straight[real])


def _edges(lines: Lines, knots: Indices, tolerance: float) -> tuple[Indices, ...]:
    """Source knot, target knot, cost and straightness of every segment that fits."""
    pace = np.interp(lines.along, lines.along[knots], np.arange(len(knots)))
    pace += lines.along / CANDIDATE_PACE
    breaks = np.flatnonzero(lines.breaks[knots])
    is_last = np.isin(knots, lines.last)
    hops = np.flatnonzero(is_last)[:-1]  # from each line to the next, so that one path covers all
    edges = [(hops, hops + 1, np.ones(len(hops)), np.zeros(len(hops), bool))]
    alive = np.flatnonzero(~is_last)
    reached = 0
    for spans in SPANS:
        room = breaks[np.searchsorted(breaks, alive, "right")] - alive
        shorter = np.array([reached, *spans[:-1]])
        row, column = np.nonzero(room[:, None] > shorter)
        if not len(row):
            break
        source = alive[row]
        target = source + np.minimum(np.array(spans)[column], room[row])
        chunks = np.array_split(knots[np.stack([source, target])], len(row) // CHUNK + 1, axis=1)
        costs = np.hstack([_costs(lines, pace, start, stop, tolerance) for start, stop in chunks])
        costs[0, (target == source + 1) & np.isinf(costs[0])] = LAST_RESORT
        kind, fits = np.nonzero(np.isfinite(costs))
        edges.append((source[fits], target[fits], costs[kind, fits], kind == 1))
        alive, reached = np.unique(source[fits][column[fits] >= len(spans) - 2]), spans[-1]
    return tuple(np.concatenate(part) for part in zip(*edges, strict=True))


def _costs(lines: Lines, pace: Floats, start: Indices, stop: Indices, tolerance: float) -> Floats:
    """In nodes, for a cubic (first row) and for a line (second); infinite for a misfit."""
    runs = sample(lines, pace, start, stop)
    controls, errors = fit_cubics(runs)
    handles = np.stack([controls[1], controls[3] - controls[2]])
    tangents = lines.smooth_tangents[np.stack([start, stop])]
    curved = 1 + _misfit(runs, errors, _kink(runs, handles, tangents, tolerance), tolerance)
    ring = ~lines.corner[lines.first[lines.owner[start]]]
    turn = np.abs(np.angle(handles * runs.chord.conj())).sum(0)
    curved += ring * EVENNESS * turn**2
    curved[_is_wild(runs, handles) | (turn > np.where(ring, RING_TURN, OPEN_TURN))] = np.inf
    kink = _kink(runs, runs.chord, tangents, tolerance)
    bonus = LINE_BONUS * runs.length / (runs.length + HALF_BONUS)
    smooth_ends = (~lines.corner[np.stack([start, stop])]).sum(0)
    flat = 1 - bonus + FLAT_SPOT_COST * smooth_ends
    flat += _misfit(runs, fit_lines(runs), kink, tolerance)
    doubles_back = runs.length - np.abs(runs.chord) > tolerance + DETOUR * runs.length
    hinge = (runs.length < SHORTEST_LINE) & (smooth_ends > 0)
    flat[doubles_back | hinge] = np.inf
    return np.stack([curved, flat])


def _kink(runs: Stretches, directions: Points, tangents: Points, tolerance: float) -> Floats:
    """A segment that leaves its knot askew could not join its neighbour smoothly."""
    askew = np.abs(unit(directions) - tangents) * np.abs(tangents)
    return askew.max(0) * np.minimum(KINK_LEVER * tolerance, runs.length / 4)


def _misfit(runs: Stretches, errors: Floats, kink: Floats, tolerance: float) -> Floats:
    squares = (np.minimum(runs.weight, SAMPLE_WORTH) * errors**2).sum(
        0
    ) / NODE_WORTH + KINK_COST * kink**2
    fits = np.maximum(errors.max(0), kink) <= SLACK * tolerance
    return np.where(fits, squares / tolerance**2, np.inf)


def _is_wild(runs: Stretches, handles: Points) -> Mask:
    share = np.abs(handles) / runs.length
    return (share.min(0) < HANDLE_RANGE[0]) | (share.max(0) > HANDLE_RANGE[1])


def _cheapest_path(
    corner: Mask, source: Indices, target: Indices, cost: Floats, straight: Mask
) -> tuple[Indices, Mask]:
    """The knots from first to last, and which steps between them are straight.

    Knot k is vertex 2k + 1 when a straight segment has reached it, and vertex 2k otherwise.
    """
    arrive = 2 * target + straight
    may_follow_line = ~straight | corner[source]
    rows = np.append(2 * source, 2 * source[may_follow_line] + 1)
    columns = np.append(arrive, arrive[may_follow_line])
    size = 2 * len(corner)
    graph = csr_matrix((np.append(cost, cost[may_follow_line]), (rows, columns)), (size, size))
    total, previous = dijkstra(graph, indices=0, return_predecessors=True)
    path = [size - 2 + int(total[-1] < total[-2])]
    while path[-1]:
        path.append(previous[path[-1]])
    knots, after_line = np.divmod(path[::-1], 2)
    return knots, after_line[1:] == 1
