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

from ..geometry.arrays import Floats, Indices, Mask, cross, dot, matches, point_sums
from ..geometry.patches import groups_of
from ..graph.arms import arms_at, turning
from ..graph.pairing import SETBACK, SHARP, SKEW
from ..graph.stroke_graph import StrokeGraph
from .contacts import contacts
from .hand_order import RING_START

UPWARDS = 0.6  # more for a stroke that sets out straight up
HIDDEN = 0.3  # for a start or a stop in a junction, and again for setting out clockwise from one
CUSP = 0.8  # for turning right back at a node, and in proportion for a smaller turn
TOP_CUSP = 0.4  # for doing so at the top of an upstroke, as in a d,
RISING = 0.5  # which is one whose slope has this sine
SQUARE = 0.5  # more for a right angle, which a hand finds harder than a cusp
OTHER_PAIR = 0.2  # for leaving the way that the fit, which saw the pixels, took through a node
RETRACE = 0.04  # for each width of line that is drawn twice,
STEM = 8.0  # up to so many, lest a fine pen never go up and down a d;
SIDEWAYS = 0.05  # and this much more for each that is level, since hands retrace stems
CLOCKWISE = 0.05  # for each radian that an edge bends that way, as bowls seldom do
TOUCH = 0.5  # widths between two lines whose ink shows no gap
BATCH = 20  # edges that are solved together, which spares the solver's start
MOST_EDGES = 400  # of one piece; a larger one is no word, and stays as it is
ROUNDS = 8  # in which walks that have no start are ruled out
MOST_TRIES = 50  # branches of the solver's search, which bounds its time


def as_written(graph: StrokeGraph, right_to_left: bool = False) -> StrokeGraph:
    """The same lines, with other pairs and with some edges doubled."""
    if not len(graph):
        return graph
    graph, spot = _with_spots(graph, _tops(graph, right_to_left))
    choices = _choices(graph, spot, right_to_left)
    drawn, turns = np.zeros(len(graph.node), bool), [np.zeros((0, 2), np.intp)]
    kept = np.zeros(len(graph), bool)
    for edges in _batches(spot):
        found = _solve(choices, edges) if len(edges) <= BATCH + MOST_EDGES else None
        if found is None:
            kept[edges] = True
        else:
            drawn[found[0]] = True
            turns.append(found[1])
    one, other = np.concatenate(turns).T

    # The first copy of an edge is drawn forwards, and the second backwards. Where the pen changes
    # from one line to another, their nodes meet halfway.
    count, bent = len(graph.node), _is_corner(graph, one, other)
    pairs = np.column_stack([one + count * (1 - one % 2), other + count * (other % 2)])
    node = groups_of(graph.node[np.column_stack([one, other])], len(graph.positions))
    middles = point_sums(node, graph.positions)
    graph = graph.merged(node, middles / np.bincount(node))
    both = StrokeGraph.union([graph, graph])
    both = both.unpaired(np.flatnonzero(~np.tile(kept, 2).repeat(2))).paired(pairs, bent)
    return both.without(~np.append(drawn[::2] | kept, drawn[1::2])).dissolved()


@dataclass(frozen=True, eq=False)
class Choices:
    passes: Floats  # the cost of each pass,
    starts: Floats  # and of putting the pen down for it
    stops: Floats  # the cost of lifting the pen at each half-edge
    turns: Indices  # rows of the half-edge by which the pen arrives, and that by which it leaves
    turn_costs: Floats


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


def _with_spots(graph: StrokeGraph, at: Mask) -> tuple[StrokeGraph, Indices]:
    """With nodes at these points and where strokes touch; and the spot of each half-edge.

    Nodes of one pen that touch are one spot, at which the pen may change from line to line.
    """
    strokes, edges = graph.strokes, graph.edges
    source = np.empty(len(strokes.points), np.intp)
    source[graph.walk.place] = np.arange(len(edges.points))
    touching = source[contacts(strokes, TOUCH * float(np.median(strokes.widths)))[0]]
    touching = touching[:, np.equal(*graph.pen[edges.owner[touching]])]

    # A contact that has a node or another contact within a width shares that one's point.
    marked = np.unique(np.concatenate([touching.ravel(), np.flatnonzero(at)]))
    ends = edges.ends.reshape(-1, 2)[edges.owner[marked]].T
    gaps = np.abs(edges.along[ends] - edges.along[marked])
    apart = np.diff(edges.along[marked], prepend=-np.inf) > edges.widths[marked]
    apart |= np.diff(edges.owner[marked], prepend=-1) > 0
    moved = np.where(
        gaps.min(axis=0) < edges.widths[marked],
        np.where(gaps[0] < gaps[1], *ends),
        marked[apart][np.cumsum(apart) - 1],
    )
    graph, source = graph.split(np.isin(np.arange(len(at)), moved) & ~edges.corner)
    node = np.empty(len(at), np.intp)
    node[source[graph.edges.ends]] = graph.node
    touching = node[moved[np.searchsorted(marked, touching)]]
    spot = groups_of(touching.T, len(graph.positions))[graph.node]
    return graph, spot * (graph.pen.max() + 1) + graph.pen.repeat(2)


def _choices(graph: StrokeGraph, spot: Indices, right_to_left: bool) -> Choices:
    edges, degrees = graph.edges, np.bincount(spot)[spot]
    arms = arms_at(graph.strokes, graph.walk.at, graph.walk.inwards, SETBACK)
    order = np.argsort(spot, kind="stable")
    one, other = matches(spot, spot[order])
    other = order[other]
    back, fitted, plain = one == other, graph.partner[one] == other, degrees[one] == 2
    turn = np.where(back, np.pi, turning(arms[one], arms[other], SKEW).clip(0, np.pi))
    turn_costs = CUSP * turn / np.pi + SQUARE * np.sin(turn) + OTHER_PAIR * ~(fitted | back)
    turn_costs[fitted & (plain | ~graph.sharp[one])] = 0
    top = back & (arms.headings[one].imag < -RISING)
    turn_costs[top] = np.where(plain[top], 0, TOP_CUSP)  # On a line, that is how an a is closed.

    before, after = edges.adjacent
    bends = np.add.reduceat(cross(edges.tangents[before], edges.tangents[after]) / 2, edges.first)
    clockwise = np.outer(bends, [1, -1]).ravel().clip(0) * (not right_to_left)
    lengths = edges.lengths / edges.mean(edges.widths)
    retrace = RETRACE * lengths.clip(0, STEM) + SIDEWAYS * lengths * edges.mean(
        edges.tangents.real**2
    )
    hidden = HIDDEN * (degrees > 2)
    return Choices(
        CLOCKWISE * clockwise + retrace.repeat(2),
        1 + UPWARDS * arms.headings.imag.clip(0) + hidden * (1 + (clockwise / np.pi).clip(0, 1)),
        hidden,
        np.column_stack([one, other]),
        turn_costs,
    )


def _batches(spot: Indices) -> list[Indices]:
    """The edges of a few whole pieces at a time."""
    piece = groups_of(spot.reshape(-1, 2), spot.max() + 1)[spot[::2]]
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

    # The unknowns are the turns and the starts. A pass is made if one of them leads into it,
    # and the pen is lifted after it unless a turn leads on.
    shape = count, len(own) + count
    entered = np.append(leave, np.arange(count))
    made = sparse.csr_matrix((np.ones(len(entered)), (entered, np.arange(len(entered)))), shape)
    left = sparse.csr_matrix((np.ones(len(own)), (arrive ^ 1, turn)), shape)
    costs = np.append(
        choices.turn_costs[own] - choices.stops[halves[arrive]], choices.starts[halves]
    )
    costs += (choices.passes[halves] + choices.stops[halves ^ 1])[entered]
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
        walk = groups_of(np.column_stack([arrive ^ 1, leave])[taken], count)
        rings = np.flatnonzero(
            np.bincount(walk[leave[taken]], None, count) == np.bincount(walk, None, count).clip(1)
        )
        if not len(rings):
            break
        # A ring's passes, either way round, are made only if something leads into them.
        within = walk == rings[:, None]
        for ring in (within, within[:, np.arange(count) ^ 1]):
            entries = sparse.csr_matrix(
                np.hstack([ring[:, leave] & ~ring[:, arrive ^ 1], ring]) * 1.0
            )
            which, member = np.nonzero(ring)
            rules.append(LinearConstraint(entries[which] - made[member], 0, np.inf))
    return halves[made @ best > 0.5], choices.turns[own[taken]]


def _is_corner(graph: StrokeGraph, one: Indices, other: Indices) -> Mask:
    edges = graph.edges
    bent = dot(edges.headings[one], -edges.headings[other]) < np.cos(SHARP)
    return np.where(graph.partner[one] == other, graph.sharp[one], bent)
