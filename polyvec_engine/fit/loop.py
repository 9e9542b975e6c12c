"""The fit: propose edits, keep those that lower the energy, and descend, until nothing pays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points
from ..graph.nearby import Zone, around, everywhere
from ..graph.pairing import Field
from ..graph.stroke_graph import StrokeGraph
from ..options import Options
from .border import to_border
from .canvas import Canvas
from .edits import Edits
from .energy import Energy
from .moves.additions import propose_additions
from .moves.fills import covered, propose_fills
from .moves.landings import propose_landings
from .moves.leaks import propose_seals
from .moves.linking import propose_links
from .moves.redrawing import propose_redrawings
from .moves.removals import propose_removals
from .moves.retracing import propose_retracings
from .moves.width_steps import propose_width_steps
from .softness import first_softness
from .state import State
from .swelling import within_band
from .trials import try_edits

Move = Callable[[State], Edits]

MOVES = (
    propose_links,
    propose_landings,
    propose_removals,
    propose_additions,
    propose_width_steps,
    propose_retracings,
)
SKETCH_MOVES = (
    partial(propose_links, corners=False),  # a corner would tie two overshoots together
    propose_removals,
    propose_additions,
    propose_width_steps,
)
ROUNDS = 4  # at most, once the fills are chosen; later ones change little
BUSY = 50  # edits; a second round that keeps more is stirring a blot, and is the last
FIRST_STEPS, STEPS, LAST_STEPS = 3, 1, 2  # of descent: at first, after each round, and at the end
AFFECTED = 2.0  # widths round a kept edit, within which edits are tried again


@dataclass(frozen=True, eq=False)
class Fit:
    graph: StrokeGraph
    levels: Floats  # how dark each edge is
    filled: Mask  # the ink that a fill explains better


def fit_graph(graph: StrokeGraph, ink: Ink, field: Field | None, options: Options) -> Fit:
    canvas, filled = Canvas.of(ink, options.varying_width), np.zeros_like(ink.band)
    if len(graph):
        lines = graph.strokes
        graph = graph.moved(within_band(lines, canvas) if canvas.varying else lines.evened())
    softness = first_softness(graph.strokes, canvas)
    energy = Energy(canvas, field)
    graph = energy.pairing.connect(graph)
    state = State.descended(graph, energy, softness, FIRST_STEPS, first=True)
    moves = moves_for(options)
    if options.merge:
        state = improve(state, moves, ROUNDS)
    else:
        state = improve(state, moves, 1)
        if options.solids != "centerline" and len(state.graph):
            filled = propose_fills(state)
        state = with_fills(state, filled) if filled.any() else state
        state = improve(state, [*moves, propose_redrawings], ROUNDS)
    state = improve(state, [propose_seals, propose_landings, propose_removals], 1, steps=0)
    return finished(state, filled, propose_seals)


def moves_for(options: Options) -> Sequence[Move]:
    if options.merge:  # a fused bundle is a line, and its strands are not to be told apart
        return SKETCH_MOVES
    # In writing, a broader stretch is one that the pen went over twice, and no other pen's.
    return [move for move in MOVES if not (options.retrace and move is propose_width_steps)]


def finished(state: State, filled: Mask, seals: Move, local: bool = False) -> Fit:
    """If the fit is `local`, the graph is connected anew only where it is edited."""
    if len(state.graph):  # a removal may open a leak, so the seals come last
        kept = best_edits(state, [seals])
        zone = _zone_of(kept, state) if local else everywhere
        graph = state.energy.pairing.connect(kept.applied(state.graph), zone).uncrossed()
        state = State.descended(graph, state.energy, state.painting.softness, LAST_STEPS)
    if not len(state.graph):
        return Fit(state.graph, np.zeros(0), filled)
    graph = to_border(state.graph, state.canvas.ink)
    levels = state.painting.levels[state.lines.nearest(graph.edges.points)[1]]
    return Fit(graph, graph.edges.mean(levels), filled)


def with_fills(state: State, filled: Mask, zone: Zone = everywhere) -> State:
    """Without the strokes in these areas, whose ink is no longer theirs to explain."""
    canvas = Canvas.of(state.canvas.ink.with_solid(filled), state.canvas.varying)
    graph = covered(state, filled).applied(state.graph)
    return replace(state, energy=replace(state.energy, canvas=canvas)).after(graph, 0, zone)


def improve(
    state: State,
    moves: Sequence[Move],
    rounds: int,
    steps: int = STEPS,
    local: Zone | None = None,
) -> State:
    """After the first round, edits are tried only where something has changed.

    A `local` fit starts in that zone, and connects the graph anew only where it is edited.
    """
    changed = local or everywhere
    for number in range(rounds if len(state.graph) else 0):
        kept = best_edits(state, moves, changed)
        if not len(kept):
            break
        changed = _zone_of(kept, state)
        zone = changed if local else everywhere
        last, state = state, state.after(kept.applied(state.graph), steps, zone)
        if not len(state.graph) or number and (len(kept) > BUSY or not _is_lower(state, last)):
            break
    return state


def _is_lower(state: State, last: State) -> bool:
    total = last.energy.total
    return total(state.graph, state.painting) < total(last.graph, last.painting)


def best_edits(state: State, moves: Sequence[Move], zone: Zone = everywhere) -> Edits:
    """Of the edits that the moves propose in the zone, those that lower the energy."""
    edits = sum((move(state) for move in moves), Edits(np.zeros(0)))
    edits = edits.select(edits.reach(zone, state.lines))
    return try_edits(edits, state).best(state.energy.price) if len(edits) else edits


def zone_around(spots: Points, state: State) -> Zone:
    return around(spots, AFFECTED * state.canvas.ink.width)


def _zone_of(edits: Edits, state: State) -> Zone:
    return zone_around(np.append(edits.lines.points, state.lines.points[edits.segments]), state)
