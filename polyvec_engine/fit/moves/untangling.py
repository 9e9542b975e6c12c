"""The strokes within a small disc are drawn again, from nothing but the way in which they enter it.

Where ink is fused, the pixels hardly show what runs through it, so a kink or a wrong turn that was
made early would stay. The arms round the disc are paired as those of a node are, and joined by
arcs. That takes out a kink, makes two strokes that touch cross, or sorts out a whole knot.
"""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Indices, Points, angle
from ...graph.arms import arcs_between, arms_at
from ...graph.nearby import approaches, passages
from ..edits import Edits
from ..state import State
from .landings import TOUCHING
from .linking import links_along, on_ink
from .tips import Tips

RADII = (2.5, 5.0, 10.0)  # widths: the flatter a crossing, the more of it is fused
APART = 0.3  # of its radius: the side of a square that needs only one disc
MOST_PASSAGES = 8  # through a disc; more are a patch of hatching, and only cost time
MOST_IN_SKETCH = 4  # the same where strokes lie in bundles, which more would tie to each other
KINK = 0.7  # radians at one point that draw a disc round it
STRAY = 1.5  # widths from the middle of the old way, beyond which an arc cuts off a real bend
DETOUR = 0.7  # radians by which a stroke must turn more than its arc would, to be tried as that


def propose_untanglings(state: State, sketch: bool = False) -> Edits:
    """One edit for each disc in which anything would change."""
    lines, (centres, runs) = state.lines, _discs(state)
    disc, tips = _exits(state, runs, MOST_IN_SKETCH if sketch else MOST_PASSAGES)
    if not len(tips):
        return Edits(np.zeros(0))
    pairs = state.energy.pairing.match(disc, centres, tips, state.graph.pens_along[tips.at])[1]
    disc, one, other = disc[pairs[:, 0]], tips[pairs[:, 0]], tips[pairs[:, 1]]
    arcs = arcs_between(one, other)
    steps, turned = np.diff(arcs, axis=0), np.cumsum(lines.turns)
    detours = np.abs(turned[one.at] - turned[other.at])
    detours -= np.abs(angle(steps[:-1], steps[1:])).sum(axis=0)
    new = one.stop != other.stop
    strays = np.abs(arcs[:, None] - lines.points[[one.stop, other.stop]]).min(axis=0).max(axis=0)
    likely = on_ink(state, arcs, one) & (strays < STRAY * one.widths) & (one.points != other.points)
    drawn = likely & (new | (detours > DETOUR)) & ~np.isin(disc, disc[new & ~likely])
    return links_along(arcs[:, drawn], one[drawn], other[drawn], state).grouped(disc[drawn])


def _tangles(state: State) -> Points:
    """The kinks and corners of the strokes, and the spots where two come near each other."""
    lines = state.lines
    turns, (before, after) = lines.turns, lines.adjacent
    kinks = lines.points[(turns > KINK) & (turns > turns[before]) & (turns >= turns[after])]
    near = approaches(lines, TOUCHING * state.canvas.ink.width, state.unsettled)
    return np.unique(np.append(kinks[state.unsettled(kinks)], lines.points[near].mean(axis=0)))


def _discs(state: State) -> tuple[Points, Indices]:
    """The centres of the discs of all sizes, and the `passages` through them."""
    spots, centres, runs = _tangles(state), np.zeros(0, complex), []
    for radius in np.multiply(RADII, state.canvas.ink.width):
        own = spots[np.unique(np.round(spots / (APART * radius)), return_index=True)[1]]
        disc, *points = passages(state.lines, own, radius)
        runs.append(np.array([disc + len(centres), *points]))
        centres = np.append(centres, own)
    return centres, np.hstack(runs)


def _exits(state: State, runs: Indices, most: int) -> tuple[Indices, Tips]:
    """The disc of each place where a stroke leaves one; and its tip, which points back in."""
    lines, (disc, start, middle, stop) = state.lines, runs
    own = lines.owner[start]
    enters, leaves = start > lines.first[own], stop < lines.last[own]
    middle = np.where(enters, np.where(leaves, middle, stop), start)
    counts = np.bincount(disc)[disc]
    tangled = (counts > 1) & (counts <= most)  # the pixels show the kinks of a lone line
    side, passage = np.nonzero([enters, leaves] & tangled)
    at, ending = np.array([start, stop])[side, passage], ~(enters & leaves)[passage]
    arms = arms_at(lines, at, 2 * side - 1, crossings=state.graph.crossings)
    return disc[passage], Tips(**vars(arms), at=at, stop=middle[passage], ending=ending)
