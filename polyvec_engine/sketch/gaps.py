"""Closing gaps: a line goes on across one, two lines make a corner, or an end meets another line.

These are the fit's own edits. The image has no say in them, since they are meant to cross paper.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..fit.edits import Edits
from ..geometry.arrays import (
    Floats,
    Indices,
    Mask,
    Points,
    cross,
    disjoint_pairs,
    dot,
    ranges,
    unit,
)
from ..geometry.lines import NONE, Lines
from ..geometry.sampling import value_at
from ..graph.arms import Arms, arcs_between, arms_at, legs
from ..graph.nearby import nearby_pairs, nearest_other
from ..graph.pairing import Pairing
from ..graph.stroke_graph import StrokeGraph

ONWARDS = np.cos(np.radians(42))  # between two ends that are one line; a sharper turn is a corner
ASIDE = 0.35  # of a gap's length, by which the line beyond it may lie to one side
CORNER_PRICE = 2.0  # widths of gap: of two partners, an end prefers the one straight ahead
SHORT = 0.25  # of its length, by which a line may have missed its mark
FLOATS = 0.15  # of its length; a sketched line that stops farther from another has not missed it
BEND = 4.0  # times its move aside, over which an end is bent
PASSED = 5.0  # widths of ink ahead, such as a scrap that was left out, that an end may run on
OWN = 3.0  # times its distance, along its own line, before which an end cannot land on that
NEARING = 0.15  # the least slope at which an end heads for a line; an eyelid runs beside its eye
MARK = 2.5  # of its own widths; a shorter line, such as a pupil, is a shape that heads nowhere
WIDTH_PRICE = 0.5  # strokes, for each square width of error from giving two lines one width
_WAY = np.linspace(0, 1, 33)[:, None]


@dataclass(frozen=True, eq=False)
class Ends(Arms):
    at: Indices  # the point of the strokes
    inwards: Indices
    room: Indices  # points that the end may give up
    free: Mask
    slack: Floats  # by which it may have missed its mark, in any direction
    short: Floats  # by which it may have stopped short of a line or a corner


def close_gaps(graph: StrokeGraph, ink: Ink, gap: float, slack: float) -> StrokeGraph:
    """`gap` is the bare paper that an end may cross, and `slack` how far a rough hand misses."""
    # The weights of a sketch's lines are as unsure as the widths of the most ragged ones.
    pairing = Pairing(np.inf, WIDTH_PRICE / ink.width**2, roughness=1.0)

    def tidied(graph: StrokeGraph) -> StrokeGraph:
        return pairing.connect(_without_overshoots(pairing.connect(graph), slack))

    graph = tidied(graph)
    graph = tidied(_links(graph, _ends(graph, gap, slack), gap, slack > ink.width).applied(graph))
    ends = _ends(graph, gap, slack)
    ends = ends[ends.free & (ends.lengths > MARK * ends.widths)]
    return tidied(_landings(graph, ends, ink).applied(graph)).uncrossed()


def _ends(graph: StrokeGraph, gap: float, slack: float) -> Ends:
    edges, half = graph.edges, np.flatnonzero(graph.partner == NONE)
    at, inwards = graph.walk.at[half], graph.walk.inwards[half]
    careful = np.minimum(slack, SHORT * graph.strokes.room(at, inwards))
    room, free = edges.counts[half // 2] // 3, graph.degrees[half] == 1
    arms = arms_at(graph.strokes, at, inwards)
    short = gap + careful
    if slack:  # a small feature of a sketch, such as a mouth, is meant to float
        short = np.minimum(short, FLOATS * graph.strokes.lengths[graph.strokes.owner[at]])
    return Ends(
        **vars(arms), at=at, inwards=inwards, room=room, free=free, slack=careful, short=short
    )


def _without_overshoots(graph: StrokeGraph, slack: float) -> StrokeGraph:
    """Without the short free edges by which a line runs on past a junction."""
    edges, strokes = graph.edges, graph.strokes
    fewer, more = np.sort(graph.degrees.reshape(-1, 2)).T
    whole = strokes.lengths[strokes.owner[graph.walk.place[edges.first]]]
    longest = np.minimum(slack, SHORT * whole) + np.minimum(slack, edges.mean(edges.widths))
    return graph.without(
        (fewer == 1) & (more > 2) & (edges.lengths < np.minimum(longest, whole / 3))
    )


def _links(graph: StrokeGraph, ends: Ends, gap: float, rough: bool) -> Edits:
    """Each end joins at most one other, the nearest first."""
    first, second = nearby_pairs(ends.points)
    one, other, lines = ends[first], ends[second], graph.strokes
    widths, slack = (one.widths + other.widths) / 2, np.minimum(one.slack, other.slack)
    span, reach = other.points - one.points, gap + slack + widths + 1
    possible = (graph.pens_along[one.at] == graph.pens_along[other.at]) & (np.abs(span) <= reach)
    possible &= (lines.owner[one.at] != lines.owner[other.at]) | (
        one.lengths > OWN * (np.abs(span) + widths)
    )
    possible &= rough | one.free & other.free  # a careful hand meant a landed end to stop there

    offset = span * unit(one.headings - other.headings).conj()
    ahead, aside = offset.real, np.abs(offset.imag)
    onwards = -dot(one.headings, other.headings) > ONWARDS
    in_line = aside < ASIDE * ahead.clip(0) + (widths + slack) / 2
    ways, steep = legs(one, other), np.abs(cross(one.headings, other.headings)) > NEARING
    closing = dot(one.headings, other.headings) < ONWARDS  # an eyelid ends beside its eye
    crossing = steep & closing & (ways > -widths - slack).all(axis=0)
    crossing &= (ways < np.minimum(reach, [one.short, other.short] + widths + 1)).all(axis=0)
    possible &= np.where(onwards, in_line, crossing | (np.abs(span) < widths + closing * slack / 2))
    vertices = one.points + np.where(crossing, one.headings * ways[0], span / 2)
    turning = CORNER_PRICE * widths + np.where(crossing, np.abs(ways).sum(axis=0), 2 * np.abs(span))
    costs = np.where(onwards, np.abs(span) + aside, turning)[possible]
    order = np.flatnonzero(possible)[np.argsort(costs, kind="stable")]
    chosen = order[disjoint_pairs(np.column_stack([first, second])[order].tolist())]

    smooth, sharp = chosen[onwards[chosen]], chosen[~onwards[chosen]]
    room = ((BEND * aside - ahead).clip(0) / 2)[smooth]  # for a gentle bridge
    (near, taken), (far, too) = (_cut_back(lines, side[smooth], room) for side in (one, other))
    bridges = _drawn(
        arcs_between(near, far), near, far.points, one.at[smooth], np.append(taken, too)
    )
    corners = (_drawn_on(lines, side[sharp], vertices[sharp]) for side in (one, other))
    return sum(corners, bridges)


def _landings(graph: StrokeGraph, ends: Ends, ink: Ink) -> Edits:
    """Each end runs on to the line or the solid area that it nearly meets."""
    lines = graph.strokes
    passed = np.minimum(PASSED * ends.widths, SHORT * ends.lengths) * (ends.slack > 0)
    inked = value_at(ink.band, ends.points + (ends.widths + _WAY * passed) * ends.headings)
    reach = ends.short + ends.widths + 1 + passed * inked.mean(axis=0)
    ahead = _WAY * (reach + lines.broad_width / 2)
    spots = ends.points + ahead * ends.headings
    near, gaps = (x.T for x in nearest_other(lines, spots.T, ends.at[:, None]))
    distances = np.abs(lines.points[near] - ends.points)
    behind = np.abs(lines.along[near] - lines.along[ends.at]) < OWN * (distances + ends.widths)
    nearing = dot(unit(lines.points[near[0]] - ends.points), ends.headings) > NEARING
    beside = ends.widths + ends.slack / 2 * nearing
    fits = gaps < np.maximum(beside * (ahead < beside), ASIDE * ahead)
    fits &= distances <= reach + (lines.widths[near] - ends.widths) / 2
    fits &= ~behind | (lines.owner[near] != lines.owner[ends.at])
    best = np.where(fits, ahead + BEND * gaps, np.inf).argmin(axis=0), np.arange(len(ends))
    solid = value_at(ink.solid, spots) & (ahead < reach - ends.widths / 2)
    stops = np.where(fits[best], lines.points[near[best]], spots[solid.argmax(axis=0), best[1]])
    met = fits[best] | solid.any(axis=0) & ~solid[0]
    return _drawn_on(lines, ends[met], stops[met])


def _drawn_on(lines: Lines, ends: Ends, stops: Points) -> Edits:
    """Each end carried on and bent until it is at its stop."""
    offsets = (stops - ends.points) * ends.headings.conj()
    arms, taken = _cut_back(lines, ends, BEND * np.abs(offsets.imag) - offsets.real + 1)
    bows = arms.points + arms.headings * dot(stops - arms.points, arms.headings).clip(0) / 2
    paths = (1 - _WAY) ** 2 * arms.points + 2 * _WAY * (1 - _WAY) * bows + _WAY**2 * stops
    return _drawn(paths, arms, stops, ends.at, taken)


def _cut_back(lines: Lines, ends: Ends, lengths: Floats) -> tuple[Arms, Indices]:
    """The arms that are left if the ends lose about these lengths, and the lost segments."""
    counts = np.rint(lengths.clip(0, ends.room)).astype(np.intp)
    at = ends.at + counts * ends.inwards
    return arms_at(lines, at, ends.inwards), ranges(np.minimum(at, ends.at), counts)


def _drawn(paths: Points, arms: Arms, stops: Points, like: Indices, taken: Indices) -> Edits:
    """One edit that takes these segments away, and draws each column of `paths`."""
    paths[0], paths[-1] = arms.points, stops
    lines = Lines.of(list(paths.T), arms.widths).resampled(1.0)
    return Edits(np.zeros(1), taken, 0 * taken, lines, 0 * like, like)
