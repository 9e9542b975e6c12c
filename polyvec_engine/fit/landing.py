"""Junctions as shared points: ends land on the strokes that they meet."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import dot, unit
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from ..strokes.ends import land
from ..strokes.tips import find_caps
from .cost import Account

LANDED = 0.4  # widths from a stroke's middle, within which an end or a corner is put on it
UNSEEN = 2.0  # px; the search for leaks, in whole pixels, can miss so narrow a gap
WITHIN = 0.7  # widths; but a thin line is moved no farther
_WAY = np.linspace(0, 1, 9)[:, None]


def land_ends(lines: Lines, account: Account) -> Lines:
    """Run each buried end on to the middle of the stroke it meets, if that does little harm."""
    ink, tips = account.canvas.ink, find_caps(lines, account.canvas.ink)
    ways = land(lines, tips, ink, tips.points) - tips.points
    levels = account.level_at(account.lines.nearest(tips.points)[1])
    harm = account.harm(tips.points + _WAY * ways, tips.widths, levels)
    aside = ways - dot(ways, tips.headings).clip(0) * tips.headings
    left = tips.points - unit(aside) * (tips.widths - np.abs(aside)) / 2  # the ink that it gives up
    near, gaps = lines.nearest_other(left, tips.ends)
    lost = darkness_at(ink.darkness, left) ** 2 * (gaps > lines.widths[near] / 2)
    harm += 0.7 * lost * np.abs(aside) * tips.widths * account.canvas.zoom**2
    return lines.ending_at(tips.points + ways * (harm < account.price / 2), tips.headings)


def snap(lines: Lines) -> Lines:
    """Put each end or corner that has all but landed exactly on its host."""
    tips = np.setdiff1d(np.flatnonzero(lines.corner), lines.last[lines.closed])
    near, gaps = lines.nearest_beyond(lines.points[tips], tips, WITHIN)
    widths = lines.widths[near]  # so a thin line moves no broad one far
    landed = gaps < np.maximum(LANDED * widths, np.minimum(UNSEEN, WITHIN * widths))
    tips, near = tips[landed], near[landed]
    moves = ~np.isin(near, tips) | (near < tips)  # of two, one comes to the other
    points = lines.points.copy()
    points[tips[moves]] = lines.foot(points[tips], near)[moves]
    points[lines.last[lines.closed]] = points[lines.first[lines.closed]]
    return lines.moved(points, lines.widths)
