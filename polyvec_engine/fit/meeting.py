"""Strokes of different pens are fitted apart. Then they are brought together in one graph."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..band.ink import Ink
from ..graph.stroke_graph import StrokeGraph
from ..graph.welding import weld
from .canvas import Canvas
from .edits import Edits
from .energy import Energy
from .loop import ROUNDS, improve, where_unsettled
from .moves.landings import propose_landings
from .moves.leaks import propose_seals
from .softness import first_softness
from .state import State

FRINGE = (3.0, 8.0)  # widths, or image pixels if more; a longer stroke beside another is a line
SHORT_END = 0.7  # prices, for an end that stops just before a stroke
BESIDE = 1.0  # image px between the edges of two strokes that lie side by side


def join_pens(graph: StrokeGraph, ink: Ink, varying: bool) -> StrokeGraph:
    """Where the strokes of two pens meet, they share a node. `ink` is that of all pens."""
    graph, canvas = weld(_without_fringes(graph, ink)), Canvas.of(ink, varying)
    state = State.descended(graph, Energy(canvas), first_softness(graph.strokes, canvas), 0)
    return improve(
        state, [propose_seals, partial(where_unsettled, _eager_landings)], ROUNDS, steps=0
    ).graph.uncrossed()


def _eager_landings(state: State) -> Edits:
    """The other pen hid the last of a stroke from its own fit, so it ends short as a rule."""
    edits = propose_landings(state)
    return replace(edits, beyond=edits.beyond - SHORT_END * state.energy.price)


def _without_fringes(graph: StrokeGraph, ink: Ink) -> StrokeGraph:
    """Without the scraps of one pen that peep out from under a stroke of another."""
    lines, pens = graph.strokes, graph.pens_along
    if not len(lines):
        return graph
    short = lines.lengths < np.maximum(FRINGE[0] * lines.mean(lines.widths), FRINGE[1] * ink.scale)
    beside = np.zeros(len(pens), bool)
    for pen in np.unique(pens[short[lines.owner]]).tolist():
        own = short[lines.owner] & (pens == pen)
        others = lines.select(~short & (pens[lines.first] != pen))
        if len(others):
            gaps, near = others.nearest(lines.points[own])
            beside[own] = gaps < (lines.widths[own] + others.widths[near]) / 2 + BESIDE * ink.scale
    fringe = lines.mean(beside * 1.0) > 0.5
    return graph.without(fringe[lines.owner[graph.walk.place[graph.edges.first]]])
