"""Carrying long, fair strokes through the knots in which three or more cross.

The field has two directions, so in such a knot it proposes hooks and wrong turns. The stretches
outside are exact by now, and two that point at each other over unbroken ink are one stroke.
"""

from __future__ import annotations

import numpy as np

from ..geometry.lines import Lines
from ..geometry.splicing import cut
from ..strokes.joining import Links, join
from ..strokes.links import bending, find_arcs, nearby_ends
from ..strokes.tips import find_tips
from .cost import Account
from .splits import is_step

FAIR = np.radians(6)  # the most that such a stretch turns at one point
LONG = 3.5  # widths, that it has at least
IN_LINE = 0.6  # the cost of the link, in the units of `strokes/links.py`
TOLERATED = 0.3  # of the price of a stroke: the paper that it may paint


def run_through(lines: Lines, account: Account) -> Lines:
    """What is cut off stays behind as short lines, for the cost to drop."""
    ink, (before, after) = account.canvas.ink, lines.adjacent
    bent, knotted = lines.corner | (lines.turns > FAIR), account.crossed
    for _ in range(2):
        bent, knotted = (mask | mask[before] | mask[after] for mask in (bent, knotted))
    knotted |= knotted[before[before]] | knotted[after[after]]
    runs, source = cut(lines, without=bent)
    long = runs.lengths > LONG * runs.mean(runs.widths)
    runs, source = runs.select(long), source[long[runs.owner]]
    if not len(runs):
        return lines
    at = source[runs.ends]
    tips = find_tips(runs, ink, knotted[at])
    one, other = nearby_ends(runs, tips)
    costs, lengths = bending(runs, one, other), runs.lengths.repeat(2)
    some = (costs < IN_LINE) & ~is_step(
        account, one.widths, other.widths, lengths[one.ends], lengths[other.ends]
    )
    one, other, costs = one[some], other[some], costs[some]
    arcs, inked = find_arcs(one, other, ink)
    inked &= (
        account.harm(arcs, one.widths, account.level_at(at[one.ends])) < TOLERATED * account.price
    )
    links = Links(np.column_stack([one.ends, other.ends]), arcs.T, inked & False, costs)[
        inked
    ].cheapest()
    if not len(links.pairs):
        return lines

    places = np.zeros(len(lines.points), bool)
    places[at[links.pairs]] = True
    pieces, origin = cut(lines, places)
    inner = source[runs.ends + runs.inwards][
        links.pairs
    ]  # the point before an end tells which it is
    number = np.zeros((2, len(places)), np.intp)
    ends = np.arange(2 * len(pieces))
    number[ends % 2, origin[pieces.ends + pieces.inwards]] = ends
    return join(
        pieces, Links(number[links.pairs % 2, inner], links.paths, links.sharp, links.costs)
    )
