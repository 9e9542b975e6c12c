"""The pen's own gestures: the walks that cover the graph at the least cost to a writing hand.

Each edge is drawn one way, or both. The cost is that of putting the pen down, of turning at nodes
and of going back over a line. It is counted in strokes, and minimized as an integer program.
Half-edge h also names the pass that enters its edge there, and leaves it at h ^ 1.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csgraph

from ..geometry.arrays import Floats, Indices, Mask, cross, dot, matches
from ..graph.arms import arms_at, turning
from ..graph.pairing import SETBACK, SHARP, SKEW
from ..graph.stroke_graph import StrokeGraph
from .hand_order import RING_START

UPWARDS = 0.6  # more for a stroke that sets out straight up, and less for one that sets out down
TURN = 0.25  # for each radian by which the pen turns at a node,
CUSP = 0.5  # but no more than this, since it then simply stops and sets out anew
OTHER_PAIR = 0.25  # for leaving the way that the fit, which saw the pixels, took through a node
RETRACE = 0.02  # for each width of line that is drawn twice
CLOCKWISE = 0.02  # for each radian that an edge bends that way, as bowls seldom do
BATCH = 60  # edges that are solved together, which spares the solver's start
MOST_EDGES = 400  # of one piece; a larger one is no word, and stays as it is
ROUNDS = 8  # in which walks that have no start are ruled out
MOST_TRIES = 50  # branches of the solver's search, which bounds its time


def as_written(graph: StrokeGraph, right_to_left: bool = False) -> StrokeGraph:
    """The same lines, with other pairs and with some edges doubled."""
    if not len(graph):
        return graph
    graph = graph.split(_tops(graph, right_to_left))[0]
    choices = _choices(graph, right_to_left)
    drawn, turns = np.zeros(len(graph.node), bool), [np.zeros((0, 2), np.intp)]
    kept = np.zeros(len(graph), bool)
    for edges in _batches(graph):
        found = _solve(choices, edges) if len(edges) <= BATCH + MOST_EDGES else None
        if found is None:
            kept[edges] = True
        else:
            drawn[found[0]] = True
            turns.append(found[1])
    one, other = np.concatenate(turns).T

    # The first copy of an edge is drawn forwards, and the second backwards.
    count, bent = len(graph.node), _is_corner(graph, one, other)
    pairs = np.column_stack([one + count * (1 - one % 2), other + count * (other % 2)])
    both = StrokeGraph.union([graph, graph])
    both = both.unpaired(np.flatnonzero(~np.tile(kept, 2).repeat(2))).paired(pairs, bent)
    return both.without(~np.append(drawn[::2] | kept, drawn[1::2])).dissolved()


@dataclass(frozen=True, eq=False)
class Choices:
    passes: Floats  # the cost of each pass,
    starts: Floats  # and of putting the pen down for it
    turns: Indices  # rows of the half-edge by which the pen arrives, and that by which it leaves
    turn_costs: Floats
    retraces: Floats  # the cost of drawing each edge twice


def _tops(graph: StrokeGraph, right_to_left: bool) -> Mask:
    """Where a bowl would be begun. The ink shows no node there, if the pen came back to it."""
    edges = graph.edges
    way = -np.conj(RING_START) if right_to_left else RING_START
    height, (before, after) = (edges.points / way).real, edges.adjacent
    room = np.minimum(
        edges.along - edges.along[edges.first][edges.owner],
        edges.along[edges.last][edges.owner] - edges.along,
    )
    return (height > height[before]) & (height >= height[after]) & (room > edges.widths)


def _choices(graph: StrokeGraph, right_to_left: bool) -> Choices:
    edges, place = graph.edges, graph.walk.place
    at = place[edges.ends]
    arms = arms_at(graph.strokes, at, place[edges.ends + edges.inwards] - at, SETBACK)
    spot = graph.node * (graph.pen.max() + 1) + graph.pen.repeat(2)
    order = np.argsort(spot, kind="stable")
    one, other = matches(spot, spot[order])
    other = order[other]
    turn = np.where(one == other, np.pi, turning(arms[one], arms[other], SKEW))
    turn_costs = np.minimum(TURN * turn, CUSP) + OTHER_PAIR * (graph.partner[one] != other)
    turn_costs[(graph.partner[one] == other) & (graph.degrees[one] == 2)] = 0
    before, after = edges.adjacent
    bends = np.add.reduceat(cross(edges.tangents[before], edges.tangents[after]) / 2, edges.first)
    clockwise = np.outer(bends, [1, -1]).ravel() * (not right_to_left)
    return Choices(
        CLOCKWISE * clockwise.clip(0),
        1 + UPWARDS * arms.headings.imag.clip(0),
        np.column_stack([one, other]),
        turn_costs,
        RETRACE * edges.lengths / edges.mean(edges.widths),
    )


def _batches(graph: StrokeGraph) -> list[Indices]:
    """The edges of a few whole pieces at a time."""
    one, other = graph.node.reshape(-1, 2).T
    links = sparse.coo_matrix((np.ones(len(one)), (one, other)), (len(graph.positions),) * 2)
    piece = csgraph.connected_components(links, directed=False)[1][one]
    order = np.argsort(piece, kind="stable")
    batch = np.cumsum(np.bincount(piece))[piece[order]] // BATCH
    return np.split(order, np.flatnonzero(np.diff(batch)) + 1)


def _solve(choices: Choices, edges: Indices) -> tuple[Indices, Indices] | None:
    """The passes and the turns of the best walks over these edges."""
    edges = np.sort(edges)
    halves = (2 * edges[:, None] + [0, 1]).ravel()
    own = matches(halves, choices.turns[:, 0])[1]
    arrive, leave = np.searchsorted(halves, choices.turns[own]).T
    count, turn = len(halves), np.arange(len(own))

    # The unknowns are the turns and the starts. A pass is made if one of them leads into it.
    shape = count, len(own) + count
    entered = np.append(leave, np.arange(count))
    made = sparse.csr_matrix((np.ones(len(entered)), (entered, np.arange(len(entered)))), shape)
    left = sparse.csr_matrix((np.ones(len(own)), (arrive ^ 1, turn)), shape)
    costs = np.append(choices.turn_costs[own], choices.starts[halves])
    costs += (choices.passes[halves] + choices.retraces[halves // 2])[entered]
    rules = [
        LinearConstraint(made, 0, 1),
        LinearConstraint(made - left, 0, 1),
        LinearConstraint(made[::2] + made[1::2], 1, 2),
    ]
    for _ in range(ROUNDS):
        best = milp(
            costs,
            constraints=rules,
            integrality=np.ones(len(costs)),
            bounds=Bounds(0, 1),
            options={"node_limit": MOST_TRIES, "presolve": False},
        ).x
        if best is None:
            return None
        taken = np.flatnonzero(best[: len(own)] > 0.5)
        steps = sparse.coo_matrix((best[taken], (arrive[taken] ^ 1, leave[taken])), (count,) * 2)
        walk = csgraph.connected_components(steps, directed=False)[1]
        rings = np.flatnonzero(
            np.bincount(walk[leave[taken]], None, count) == np.bincount(walk, None, count).clip(1)
        )
        if not len(rings):
            break
        # Something must lead into the edges of a ring: a start, or a turn from another edge.
        within = (walk == rings[:, None]).reshape(len(rings), -1, 2).any(axis=2).repeat(2, axis=1)
        entries = np.hstack([within[:, leave] & ~within[:, arrive], within])
        rules.append(LinearConstraint(sparse.csr_matrix(entries * 1.0), 1, np.inf))
    return halves[made @ best > 0.5], choices.turns[own[taken]]


def _is_corner(graph: StrokeGraph, one: Indices, other: Indices) -> Mask:
    edges = graph.edges
    bent = dot(edges.headings[one], -edges.headings[other]) < np.cos(SHARP)
    return np.where(graph.partner[one] == other, graph.sharp[one], bent)
