"""Where the ink parts two regions of paper, the strokes must too, or a bucket fill would leak.

Each region spreads into the ink until a stroke's middle stops it. Where two regions meet instead,
the strokes on both sides of that spot are pulled together.
"""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Indices, Points, angle, first_maxima
from ..geometry.lines import Lines
from ..geometry.morphology import marked
from ..geometry.nearest import spread
from ..geometry.patches import find_patches
from ..geometry.pieces import Runs
from ..geometry.sampling import centers_of, pixels_at
from ..geometry.splicing import splice
from .cost import Account

SMALLEST_REGION = 2.0  # square widths; nobody fills a smaller one
LEAK = 2.5  # prices of a stroke: how much paper may be painted to close a leak
LONGEST = 3.0  # widths by which an end may be drawn out
PULLED = 2.0  # widths by which a corner or a tight bend may be pulled
OVERLAP = 0.8  # and a smooth line; two that are farther apart only run side by side
TIGHT = np.radians(15)  # the turn at one point of a tight bend
MET = 0.7  # px; a point so near has met the other stroke, and is not where the leak is
_SEARCH = np.arange(-7, 8)  # points on either side of a leak, at which it may be closed
_AROUND = np.arange(-2, 3)[:, None]  # the points that give way when one is pulled


def seal(lines: Lines, account: Account) -> Lines:
    ink = account.canvas.ink
    spots = _find_leaks(lines, ink)
    if not spots.size:
        return lines
    points = lines.points.copy()
    turn = lines.turns.copy()
    turn[lines.ends[lines.open_ends]] = 2 * np.pi
    one = lines.nearest(spots[0])[1]
    other, gaps = lines.nearest_beyond(spots[1], one)

    # Of the points on both sides, the one gives way that has the least way to go, for its kind.
    sides = np.array([one, other])[:, np.isfinite(gaps)]
    around = lines.step(_SEARCH[:, None, None], sides)
    apart = np.abs(points[around][:, None] - points[around[:, ::-1]])
    apart[lines.is_near(around[:, None], around[:, ::-1])] = np.inf
    hosts = np.take_along_axis(around[:, ::-1], apart.argmin(axis=1), 0)
    tips, hosts = (values.reshape(2 * len(_SEARCH), -1) for values in (around, hosts))
    ways = lines.foot(points[tips], hosts) - points[tips]
    limits = np.select([turn[tips] > np.pi, turn[tips] > TIGHT], [LONGEST, PULLED], OVERLAP)
    room = np.maximum(lines.widths[hosts], ink.width)
    room *= np.minimum(room / lines.widths[tips], 1)  # a broad stroke would drag much ink along
    efforts = (np.abs(ways) + 0.5) / (limits * room + 0.5)
    efforts[(np.abs(ways) < MET) | lines.is_near(tips, hosts)] = np.inf
    near = efforts < 1
    paths = points[tips[near]] + np.linspace(0, 1, 7)[:, None] * ways[near]
    levels = account.level_at(account.lines.nearest(paths[0])[1])
    efforts[near] += account.harm(paths, lines.widths[tips[near]], levels) / (LEAK * account.price)
    best = efforts.argmin(axis=0), np.arange(sides.shape[1])
    tips, ways = tips[best][efforts[best] < 1], ways[best][efforts[best] < 1]
    is_end = turn[tips] > np.pi
    runs = lines.step(_AROUND, tips[~is_end])
    give = np.where(lines.corner[runs], runs == tips[~is_end], 1 - np.abs(_AROUND) / 2)
    points[runs[give > 0]] += (give * ways[~is_end])[give > 0]
    points[lines.last[lines.closed]] = points[lines.first[lines.closed]]
    return _drawn_out(lines.moved(points, lines.widths), tips[is_end], ways[is_end])


def _drawn_out(lines: Lines, tips: Indices, ways: Points) -> Lines:
    """An end keeps its ink, and gains a short step."""
    tips, first = np.unique(tips, return_index=True)
    ways, ends, starts = ways[first], np.searchsorted(lines.ends, tips), lines.points[tips]
    steps = Lines.of(list(np.column_stack([starts, starts + ways])), lines.widths[tips])
    pairs = np.column_stack([ends, 2 * (len(lines) + np.arange(len(tips)))])
    return splice(lines + steps, pairs, np.abs(angle(lines.headings[ends], ways)) > 3 * TIGHT)


def _find_leaks(lines: Lines, ink: Ink) -> Points:
    """Two rows: the ends of each line along which regions meet."""
    row = ink.band.shape[1]
    walls = marked(ink.band.shape, pixels_at(ink.band, lines.resampled(0.6).points)) | ink.solid
    paper = Runs.of(~(ink.band | walls), corners=False)
    large = np.bincount(paper.owner, paper.lengths) >= SMALLEST_REGION * ink.width**2
    large[0] = True  # around the drawing
    regions = paper.painted(np.arange(1, paper.count + 1, dtype=np.int32) * large, walls.size)
    free = np.flatnonzero((regions == 0) & ~walls.ravel())
    spread(regions, free, row)
    own, beside = regions[free], regions.take(free + [[1], [row], [-1], [-row]], mode="clip")
    pixels: Indices = free[((beside != own) & (beside > 0)).any(axis=0)]
    if not len(pixels):
        return np.zeros((2, 0), complex)
    patch = find_patches(pixels, row)[1]
    spots, counts = centers_of(pixels[np.argsort(patch, kind="stable")], row), np.bincount(patch)
    ends = [spots[np.cumsum(counts) - 1]]
    for _ in range(2):
        ends.append(spots[first_maxima(np.abs(spots - ends[-1].repeat(counts)), counts)])
    return np.array(ends[1:])
