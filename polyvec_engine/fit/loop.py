"""The fit: propose edits, keep those that lower the energy, and descend, until little pays."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Points
from ..graph.nearby import Zone, around, everywhere
from ..graph.pairing import Field
from ..graph.stroke_graph import StrokeGraph
from ..options import Options
from .canvas import Canvas
from .edits import Edits
from .energy import Energy
from .moves.additions import propose_additions
from .moves.landings import propose_landings
from .moves.leaks import propose_seals
from .moves.linking import propose_bends, propose_links
from .moves.redrawing import propose_redrawings
from .moves.removals import propose_removals
from .moves.retracing import propose_retracings
from .moves.untangling import propose_untanglings
from .moves.width_steps import propose_width_steps
from .softness import first_softness
from .state import State
from .swelling import within_band
from .trials import try_edits

Move = Callable[[State], Edits]

ROUNDS = 6  # at most, between the first and the last
# A round that gains less than these two together is the last but one.
SETTLED, IDLE = 0.25, 0.075  # of the error that is left, and of the price of each stroke
FIRST_STEPS, STEPS, LAST_STEPS = 3, 1, 3  # of descent: at first, after each round, and at the end
AFFECTED = 1.2  # widths round a kept edit, within which edits are tried again


@dataclass(frozen=True, eq=False)
class Fit:
    graph: StrokeGraph
    levels: Floats  # how dark each edge is


def fit_graph(graph: StrokeGraph, ink: Ink, field: Field | None, options: Options) -> Fit:
    canvas = Canvas.of(ink, options.varying_width)
    if len(graph):
        lines = graph.strokes
        graph = graph.moved(within_band(lines, canvas) if canvas.varying else lines.evened())
    softness, energy = first_softness(graph.strokes, canvas), Energy(canvas, field)
    graph = energy.pairing.connect(graph)
    state = State.descended(graph, energy, softness, FIRST_STEPS, first=True)
    joining, rerouting, drawing = moves_for(options)
    state = improve(state, joining, 1)
    # The descent may have brought any end within reach of a line, so all is tried once more.
    state = improve(replace(state, unsettled=everywhere), joining + rerouting + drawing, ROUNDS)
    state = improve(state, [*joining, *rerouting, propose_seals], 1, steps=0)
    return finished(state, propose_seals)


def moves_for(options: Options) -> list[list[Move]]:
    """Those that join, part and prune lines; those that lead them otherwise; those that draw.

    The first round has only the first kind, or each gap in the proposed lines would draw in a new
    stroke. The last draws none, since no round would follow to join them.
    """
    sketch = bool(options.merge)
    # In a sketch, a corner would tie two overshoots together.
    joining: list[Move] = [partial(propose_links, corners=not sketch)]
    joining += [propose_landings, propose_removals]
    if not options.retrace:  # in writing, a broader stretch is one that the pen went over twice
        joining.append(propose_width_steps)
    rerouting: list[Move] = [partial(propose_untanglings, sketch=sketch)]
    drawing: list[Move] = [propose_additions]
    if not sketch:  # the strands of a fused bundle are not to be told apart
        rerouting.append(propose_retracings)
        drawing += [propose_bends, propose_redrawings]
    return [[partial(where_unsettled, x) for x in kind] for kind in (joining, rerouting, drawing)]


def where_unsettled(move: Move, state: State) -> Edits:
    edits = move(state)
    return edits.select(edits.reach(state.unsettled, state.lines))


def finished(state: State, seals: Move) -> Fit:
    """The seals come last, since a removal may open a leak."""
    kept, graph = best_edits(state, [seals])[0], state.graph
    if len(kept):
        graph = state.energy.pairing.connect(kept.applied(graph), _zone_of(kept, state))
    if not len(graph):
        return Fit(graph, np.zeros(0))
    state = State.descended(graph.uncrossed(), state.energy, state.painting.softness, LAST_STEPS)
    return Fit(state.graph, state.graph.edges.mean(state.painting.levels[state.graph.walk.place]))


def improve(state: State, moves: Sequence[Move], rounds: int, steps: int = STEPS) -> State:
    """After the first round, only the places that the round before changed are unsettled.

    Once anything has settled, the graph is connected anew only where it is edited.
    """
    for _ in range(rounds):
        kept, gain = best_edits(state, moves)
        changed = _zone_of(kept, state)
        if not len(kept):
            return replace(state, unsettled=changed)
        zone = everywhere if state.unsettled is everywhere else changed
        state = replace(state.after(kept.applied(state.graph), steps, zone), unsettled=changed)
        little = SETTLED * state.errors.sum() + IDLE * state.energy.price * len(state.lines)
        if gain < little and kept.beyond.min() >= 0:  # a seal gains what no window shows
            break
    return state


def best_edits(state: State, moves: Sequence[Move]) -> tuple[Edits, float]:
    """Of the edits that the moves propose, those that lower the energy; and by how much."""
    edits = sum((move(state) for move in moves if len(state.graph)), Edits(np.zeros(0)))
    return try_edits(edits, state).best(state.energy.price) if len(edits) else (edits, 0.0)


def zone_around(spots: Points, state: State) -> Zone:
    return around(spots, AFFECTED * state.canvas.ink.width)


def _zone_of(edits: Edits, state: State) -> Zone:
    return zone_around(np.append(edits.lines.points, state.lines.points[edits.segments]), state)
