"""The graph of the frame before, moved with the drawing and fitted to this frame by the energy."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..band.ink import Ink
from ..band.islands import split_ink
from ..cores import Cores
from ..fit.canvas import Canvas
from ..fit.edits import Edits
from ..fit.energy import Energy
from ..fit.loop import (
    FIRST_STEPS,
    ROUNDS,
    Move,
    finished,
    improve,
    moves_for,
    zone_around,
)
from ..fit.moves.leaks import propose_seals
from ..fit.softness import first_softness
from ..fit.state import State
from ..geometry.arrays import Mask, Points
from ..geometry.morphology import dilate, marked
from ..geometry.pieces import Pieces
from ..geometry.sampling import pixels_at, value_at
from ..geometry.shapes import Stage
from ..graph.nearby import Zone
from ..graph.stroke_graph import StrokeGraph
from ..image.decode import Picture
from ..method import Fitted, Found, fit_afresh, gather, ignore, pens_of, propose
from ..options import Options
from ..output.pens import apart
from .motion import Motion

ASTRAY = 0.15  # of an edge that may lie off the ink, before the edge is given up
FOLLOWED = 0.85  # of the ink that the moved edges must lie on; with less, it is traced afresh
IN_PART = 0.25  # of an edge that lies on a part's ink, if it is that part's; another's has none
BARE = 0.8  # of a pixel's darkness that is unpainted, where no stroke lies even near it
NEW_INK = 6.0  # square widths of unexplained ink, from which it goes through the field
CHANGE = 3.0  # prices of a stroke, for an edit of what was carried over
VISIBLE = 0.4  # of the pen's darkness: the error of a pixel near which edits are tried


@dataclass(frozen=True, eq=False)
class Start:
    """What the fit of one part starts from."""

    ink: Ink
    graph: StrokeGraph
    motion: Motion


def carry_graph(
    picture: Picture, ink: Ink, options: Options, cores: Cores, earlier: Found, motion: Motion
) -> Found:
    inks, parts, starts = pens_of(picture, ink, options), [], []
    for pen, own in enumerate(inks):
        same = int(np.argmin([apart(own.color, each.color) for each in earlier.inks]))
        graph = _moved(earlier.fitted[same], earlier.inks[same], own, motion)
        if len(graph):
            inks[pen] = own = _with_earlier_solids(own, earlier.inks[same], motion)
        for part in split_ink(own):
            parts.append((pen, part))
            starts.append(Start(part.ink, _on_ink(graph.shifted(-part.corner), part.ink), motion))
    fits = cores.map(partial(_fit, options), starts)
    return gather(picture, ink, inks, parts, fits, options)


def _moved(graph: StrokeGraph, old: Ink, new: Ink, motion: Motion) -> StrokeGraph:
    """In the working pixels of the new frame. It is empty if too few edges find ink there."""
    if not len(graph):
        return graph
    edges, before = graph.edges, old.to_image(graph.edges.points)
    held = np.logical_and.reduceat(motion.held(before), edges.first)
    still = held[edges.owner]
    still[edges.ends] = np.bincount(graph.node, held.repeat(2))[graph.node] > 0
    points = new.from_image(np.where(still, before, motion.moved(before)))
    astray = ~value_at(_reach(new), points) & value_at(_reach(old), edges.points)
    lost = edges.mean(astray * 1.0) > ASTRAY
    moved = replace(graph, edges=edges.moved(points, edges.widths * (new.scale / old.scale)))
    return moved.without(lost | (edges.lengths @ ~lost < FOLLOWED * edges.lengths.sum()))


def _reach(ink: Ink) -> Mask:
    return dilate(ink.band | ink.solid, 1)


def _on_ink(graph: StrokeGraph, ink: Ink) -> StrokeGraph:
    """The edges that belong to this part."""
    if not len(graph):
        return graph
    return graph.without(
        graph.edges.mean(value_at(_reach(ink), graph.edges.points) * 1.0) < IN_PART
    )


def _with_earlier_solids(ink: Ink, old: Ink, motion: Motion) -> Ink:
    """Ink that was a fill or a dot stays one, and so does ink that was a line."""

    def earlier(pieces: Pieces, mask: Mask) -> Mask:
        return value_at(mask, old.from_image(motion.before(ink.to_image(pieces.points))))

    solids = Pieces.of(ink.solid)
    lines = solids.mask(solids.mean(earlier(solids, old.band) * 1.0) > 0.5)
    ink = replace(ink, band=ink.band | lines, solid=ink.solid & ~lines)
    if not old.solid.any():
        return ink
    band = Pieces.of(ink.band)
    filled = marked(ink.band.shape, band.pixels[earlier(band, dilate(old.solid, 2) & ~old.band)])
    pieces = Pieces.of(filled | ink.solid)
    return ink.with_solid(pieces.mask(pieces.areas > ink.width**2 / 2))


def _fit(options: Options, start: Start) -> Fitted:
    ink, graph = start.ink, start.graph
    if not len(graph):
        return fit_afresh(options, ignore, ink)
    canvas = Canvas.of(ink, options.varying_width)
    softness = first_softness(graph.strokes, canvas)
    state = State.descended(graph, Energy(canvas), softness, FIRST_STEPS, first=True)
    new, spots = _new_ink(state), np.zeros(0, complex)
    stages: tuple[Stage, ...] = ()
    if new.any():
        added, _, stages = propose(replace(ink, band=new), options)
        spots = added.edges.points
    fresh = zone_around(spots, state)
    if len(spots):
        state = state.after(StrokeGraph.union([state.graph, added]), FIRST_STEPS, fresh)
    spots = np.append(spots, _faults(state, start.motion))
    reluctant = partial(_reluctant, fresh, start.motion)
    if len(spots):
        moves = [partial(reluctant, CHANGE, move) for kind in moves_for(options) for move in kind]
        state = replace(state, unsettled=zone_around(spots, state))
        state = improve(state, moves, ROUNDS)
    return finished(state, partial(reluctant, 0, propose_seals)), stages  # a leak is as bad as ever


def _new_ink(state: State) -> Mask:
    """The band where no stroke lies, with enough of its surroundings to reach the strokes."""
    canvas, ink = state.canvas, state.canvas.ink
    bare = canvas.points(canvas.inked[state.unpainted > BARE * canvas.inked_darkness])
    pieces = Pieces.of(
        dilate(marked(ink.band.shape, pixels_at(ink.band, bare)), round(1 / canvas.zoom)) & ink.band
    )
    long = pieces.areas > NEW_INK * ink.width**2
    return dilate(pieces.mask(long), round(ink.width / 2)) & ink.band


def _faults(state: State, motion: Motion) -> Points:
    """The visible errors that are worth an edit, but for those in places that are held."""
    spots = state.faults(VISIBLE, worth=1)[0]
    return spots[~motion.held(state.canvas.ink.to_image(spots))]


def _reluctant(fresh: Zone, motion: Motion, surcharge: float, move: Move, state: State) -> Edits:
    """What `move` proposes: dearer away from the fresh strokes, and not at all in held places."""
    edits, ink = move(state), state.canvas.ink
    changed = edits.reach(lambda points: ~motion.held(ink.to_image(points)), state.lines)
    free = edits.reach(fresh, state.lines)
    dearer = replace(edits, beyond=edits.beyond + surcharge * state.energy.price * ~free)
    return dearer.select(changed | free)
