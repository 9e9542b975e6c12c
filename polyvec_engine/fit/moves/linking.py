"""Two strokes become one: straight on through a junction or a gap, round a bend, or in a corner."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask, Points, angle, dot, ranges, run_lengths
from ...geometry.lines import Lines
from ...geometry.sampling import darkness_at
from ...graph.arms import arcs_between, legs, turning
from ...graph.nearby import nearby_pairs
from ...graph.pairing import is_hatching
from ..edits import Edits
from ..energy import visibility
from ..state import State
from .tips import Tips, find_bends, find_tips

LONGEST = 10  # widths of a link that runs straight on: a crossing at 15° hides about 8
LONGEST_TURN = 5  # and of one that turns
LONGEST_CORNER = 7  # and of one with a corner, which may be a cusp
STRAIGHT_ON = 0.9  # radians; only strokes that both end are linked round more
CUSP = np.radians(70)  # arms that close in at less cross too flatly to say where
DISTANCE = 0.3  # radians that each width of a link counts, in choosing those to try
TRIED = 2  # links for each tip
BARE = 1.0  # widths of paper that a firm link may cross and be worth a trial; a pale one, more
_LEG = np.linspace(0, 1, 13)[:, None]


def propose_links(state: State, corners: bool = True) -> Edits:
    """Each end with the few tips near it that it would join most easily."""
    one, other = _candidates(state)
    widths, gaps = (one.widths + other.widths) / 2, other.points - one.points
    turns, spans = turning(one, other), np.abs(gaps) / widths
    ends = one.ending & other.ending & ~is_hatching(one, other)
    facing = np.minimum(dot(gaps, one.headings), dot(-gaps, other.headings)) > -0.2 * widths
    smooth = facing & ((turns < STRAIGHT_ON) | ends & (spans < LONGEST_TURN))
    sharp = ends & (spans < LONGEST_CORNER) & (turns > STRAIGHT_ON / 2) & corners
    tried = smooth | sharp
    tried[tried] = _among_best(one.at[tried], other.at[tried], (turns + DISTANCE * spans)[tried])
    smooth, sharp = smooth & tried, sharp & tried
    return _arcs(state, one[smooth], other[smooth]) + _corners(state, one[sharp], other[sharp])


def propose_bends(state: State) -> Edits:
    """Each corner as a curve, and each corner or tight bend as a corner where its arms cross."""
    one, other = find_bends(state)
    sharp = state.lines.corner[one.stop]
    return _arcs(state, one[sharp], other[sharp]) + _corners(state, one, other)


def _candidates(state: State) -> tuple[Tips, Tips]:
    tips, lines, node = find_tips(state), state.lines, state.graph.walk.node
    pairs = np.array(nearby_pairs(tips.points))
    wanted = state.unsettled(tips.points)[pairs].any(axis=0) & tips.ending[pairs].any(axis=0)
    one, other = (tips[x] for x in pairs[:, wanted])
    widths, spans = (one.widths + other.widths) / 2, np.abs(other.points - one.points)
    met = (node[one.stop] == node[other.stop]) & one.ending & other.ending
    curled = one.lengths > np.maximum(2 * spans, 3 * widths)
    possible = (lines.owner[one.at] != lines.owner[other.at]) | curled
    possible &= (one.stop != other.stop) & ~met & (spans < LONGEST * widths) & (spans > 0)
    return one[possible], other[possible]


def _among_best(one: Indices, other: Indices, costs: Floats) -> Mask:
    """Whether each pair is among the cheapest few of both its members."""
    members = np.append(one, other)
    order, ranks = np.lexsort((np.tile(costs, 2), members)), np.empty_like(members)
    ranks[order] = ranges(0, run_lengths(members[order]))
    return np.maximum(*ranks.reshape(2, -1)) < TRIED


def _cornered(one: Tips, other: Tips, lines: Lines) -> Points:
    """Ways through the spot where two arms cross; or through the farther end, for a cusp."""
    ends = lines.points[np.array([one.stop, other.stop])]
    ways = legs(one, other)
    crossing, ahead = one.points + one.headings * ways[0], (ways > 0).all(axis=0)
    farther = np.where(dot(ends[0] - ends[1], one.headings + other.headings) > 0, *ends)
    cusp = np.abs(angle(one.headings, other.headings)) < CUSP
    vertices = np.where(cusp, farther, np.where(ahead, crossing, ends.mean(axis=0)))
    starts = np.array([one.points, other.points])
    bows = np.where(cusp, ends, (starts + vertices) / 2)
    t = _LEG[..., None]
    halves = (1 - t) ** 2 * starts + 2 * t * (1 - t) * bows + t**2 * vertices
    return np.vstack([halves[:, 0], halves[-2::-1, 1]])


def _arcs(state: State, one: Tips, other: Tips) -> Edits:
    arcs = arcs_between(one, other)
    inked = on_ink(state, arcs, one)
    return links_along(arcs[:, inked], one[inked], other[inked], state)


def _corners(state: State, one: Tips, other: Tips) -> Edits:
    ways = _cornered(one, other, state.lines)
    inked = on_ink(state, ways, one)
    inked &= np.abs(ways[len(ways) // 2] - ways[[0, -1]]).min(axis=0) > 0.1 * one.widths
    return links_along(ways[:, inked], one[inked], other[inked], state, sharp=True)


def links_along(paths: Points, one: Tips, other: Tips, state: State, sharp: bool = False) -> Edits:
    """An edit for each column of `paths`. If `sharp`, each has a corner in its middle."""
    count, corner = len(one), np.zeros(paths.shape, bool)
    corner[len(paths) // 2] = sharp
    longer = one.lengths > other.lengths
    if state.canvas.varying:
        widths = np.linspace(one.widths, other.widths, len(paths)).T.ravel()
    else:
        widths = np.where(longer, one.widths, other.widths).repeat(len(paths))
    lines = Lines(
        paths.T.ravel(), np.full(count, len(paths)), np.zeros(count, bool), widths, corner.T.ravel()
    )
    segments, remover = map(np.concatenate, zip(one.given_up(), other.given_up(), strict=True))
    like = np.where(longer, one.at, other.at)
    return Edits(np.zeros(count), segments, remover, lines, np.arange(count), like)


def on_ink(state: State, paths: Points, tips: Tips) -> Mask:
    """Whether each column of `paths` crosses little paper."""
    ink = state.canvas.ink
    seen = sum(darkness_at(x, paths[1:]) for x in (ink.darkness, ink.hidden) if x is not None)
    bare = seen < darkness_at(ink.darkness, tips.points) / 2
    shown = visibility(state.painting.levels[tips.at])
    return (np.abs(np.diff(paths, axis=0)) * bare).sum(axis=0) * shown < BARE * tips.widths
