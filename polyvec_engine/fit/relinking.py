"""Linking again, now that the strokes lie true: what runs straight on, and what is a corner."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.arrays import Indices, angle, dot
from ..geometry.lines import Lines
from ..geometry.splicing import cut
from ..strokes.joining import Links, join
from ..strokes.links import FADED, OVERHANG, bending, cut_by_border, find_arcs, nearby_ends
from ..strokes.tips import find_tips
from .cost import Account
from .splits import is_step

SHARP, BLUNT = np.radians(55), np.radians(20)  # turns at one point that make and unmake a corner
ROUNDED = 1.5  # times the turn of both its neighbours, that a corner between those two must have
# Costs, in the units of `strokes/links.py`.
KEPT = 0.5  # of leaving a corner as it is
STRAIGHT_ON = 0.9  # up to which two ends run on into each other, however far apart they are
TOUCHING = 1.8  # widths between two ends that may be one spot
JOINED = 0.6  # of the price of the stroke that a link saves, for which it may paint paper
FADING = (3.0, 0.3)  # widths of both arms, and a cost, at which paler ink between is one stroke's
ALONGSIDE = np.cos(np.radians(45))  # two ends that pass each other at less form no T
HATCHING = (3, 8)  # crossings that make two straight lines hatching, and not the sides of a shape
STRAIGHT = 0.98  # its ends' distance, against its length


def with_corners(lines: Lines) -> Lines:
    """A corner is a point that takes most of a sharp turn alone."""
    turn, (before, after) = lines.turns, lines.adjacent
    sharp = (turn > SHARP) & (turn > 0.8 * (turn[before] + turn[after]))
    sharp &= (
        (turn > turn[before]) & (turn >= turn[after]) & ~lines.corner[before] & ~lines.corner[after]
    )
    beside = turn * ~lines.corner
    rounded = (turn < BLUNT) | (turn < SHARP) & (turn < ROUNDED * (beside[before] + beside[after]))
    return replace(lines, corner=sharp | lines.corner & ~rounded)


def relink(account: Account) -> Lines:
    """Open every corner, and pair all ends anew."""
    ink, whole = account.canvas.ink, with_corners(account.lines)
    lines, source = cut(whole, whole.corner)
    at = source[lines.ends]
    inner = (whole.adjacent[0][at] != at) & (whole.adjacent[1][at] != at)
    one, other = nearby_ends(lines, find_tips(lines, ink))
    gaps = np.abs(other.points - one.points) / ((one.widths + other.widths) / 2)
    costs, lengths = bending(lines, one, other), whole.lengths[whole.owner[at]]
    twins = (gaps == 0) & inner[one.ends] & inner[other.ends]
    through = (costs < STRAIGHT_ON) & ~twins
    touching = (gaps < TOUCHING) & ~inner[one.ends] & ~inner[other.ends]
    span = other.points - one.points
    overhang = np.maximum(
        dot(-span, one.headings) / one.widths, dot(span, other.headings) / other.widths
    )
    touching &= (overhang < OVERHANG) | (np.abs(dot(one.headings, other.headings)) > ALONGSIDE)
    alike = ~is_step(account, one.widths, other.widths, lengths[one.ends], lengths[other.ends])
    crossings = _crossings(account, lines, source)
    fewer, more = np.sort([crossings[one.ends // 2], crossings[other.ends // 2]], axis=0)
    may_turn = (fewer < HATCHING[0]) | (more < HATCHING[1])
    some = alike & through | may_turn & (twins | alike & touching)
    some &= ~cut_by_border(lines, one, other, ink)
    one, other = one[some], other[some]
    costs, twins, through, gaps = (values[some] for values in (costs, twins, through, gaps))

    arcs, inked = find_arcs(one, other, ink, FADED)
    span, turn = other.points - one.points, np.abs(angle(one.headings, -other.headings))
    sharp = twins | ~through & (turn > SHARP)
    passed = dot(span, one.headings - other.headings) < (one.widths + other.widths) / 2
    paths = np.where(sharp | passed & (gaps < TOUCHING), one.points + span / 2, arcs)
    chords = one.points + np.linspace(0, 1, len(arcs))[:, None] * span
    levels = np.minimum(account.level_at(at[one.ends]), account.level_at(at[other.ends]))
    long = np.minimum(one.bases / one.widths, other.bases / other.widths) > FADING[0]
    made = twins | inked & long & (costs < FADING[1])
    tried = ~made & (inked | (gaps < TOUCHING))
    ways, widths = np.where(sharp | passed, chords, arcs), np.minimum(one.widths, other.widths)
    made[tried] = (
        account.harm(ways[:, tried], widths[tried], levels[tried]) < JOINED * account.price
    )
    costs = np.where(twins, KEPT, np.where(through, costs, 1 + 0.3 * (turn + gaps)))
    links = Links(np.column_stack([one.ends, other.ends]), paths.T, sharp, costs)[made].cheapest()
    as_before = (links.costs == KEPT).all() and 2 * len(links.costs) == np.count_nonzero(inner)
    return (
        account.lines
        if as_before and (whole.corner == account.lines.corner).all()
        else join(lines, links)
    )


def _crossings(account: Account, lines: Lines, source: Indices) -> Indices:
    """How often other strokes cross each straight line; 0 for a curved one."""
    crossed = account.crossed[source]
    entries = np.add.reduceat(crossed & ~np.roll(crossed, 1), lines.first, dtype=np.intp)
    crossings = np.maximum(
        entries, np.add.reduceat(crossed, lines.first, dtype=np.intp) // 6
    )  # dense ones fuse
    spans = np.abs(lines.points[lines.last] - lines.points[lines.first])
    return crossings * (spans > STRAIGHT * lines.lengths)
