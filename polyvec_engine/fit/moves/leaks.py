"""Where the ink parts two regions of paper, the strokes must too, or a bucket fill would leak.

Each region spreads into the ink until a stroke's middle stops it. Where two regions meet instead,
the strokes on both sides of that spot are pulled together.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...band.ink import Ink
from ...band.threshold import EDGE_SHARE
from ...geometry.arrays import Indices, Points, first_maxima
from ...geometry.lines import Lines
from ...geometry.morphology import closing, marked
from ...geometry.nearest import spread
from ...geometry.patches import find_patches
from ...geometry.pieces import Runs
from ...geometry.sampling import centers_of, pixels_at
from ...graph.nearby import around, nearest_other, same_stretch
from ..edits import Edits
from ..state import State
from .landings import propose_landings, pulled

SMALLEST_REGION = 4.0  # square widths; nobody fills a smaller one
LEAK = 4.0  # prices of a stroke: how much paper may be painted to close a leak
LONGEST = 3.0  # widths by which a stroke may be pulled
MET = 0.7  # px; a point so near has met the other stroke, and is not where the leak is
TOUCH = 0.28  # of the pen's darkness, that closes a narrow gap: a real pen lifts as it meets a line
TRIED = 3  # ways to close each leak
_SEARCH = np.arange(-7, 8)  # points on either side of a leak, at which it may be closed


def propose_seals(state: State) -> Edits:
    """Pulls and landings beside each leak. No window shows a leak, so they earn its price."""
    spots = _find_leaks(state.lines, state.canvas.ink)
    if not spots.size:
        return Edits(np.zeros(0))
    beside = around(spots.ravel(), LONGEST * state.canvas.ink.width)
    edits = pulled(state, *_narrows(state.lines, spots))
    edits += propose_landings(replace(state, unsettled=beside))
    return replace(edits, beyond=edits.beyond - LEAK * state.energy.price)


def _narrows(lines: Lines, spots: Points) -> tuple[Indices, Indices]:
    """The few points beside each leak that would most easily cross it, and where they would go."""
    one = lines.nearest(spots[0])[1]
    other, gaps = nearest_other(lines, spots[1], one)
    sides = np.array([one, other])[:, np.isfinite(gaps)]
    near = lines.step(_SEARCH[:, None, None], sides)
    apart = np.abs(lines.points[near][:, None] - lines.points[near[:, ::-1]])
    apart[same_stretch(lines, near[:, None], near[:, ::-1])] = np.inf
    hosts = np.take_along_axis(near[:, ::-1], apart.argmin(axis=1), 0)
    tips, hosts, ways = (x.reshape(2 * len(_SEARCH), -1) for x in (near, hosts, apart.min(axis=1)))
    ways[(ways < MET) | (ways > LONGEST * lines.widths[hosts])] = np.inf
    ways[(np.abs(near - sides) < np.abs(_SEARCH[:, None, None])).reshape(ways.shape)] = np.inf
    efforts = ways / (1 + lines.turns[tips] + 2 * lines.corner[tips])
    best = np.argsort(efforts, axis=0)[:TRIED], np.arange(sides.shape[1])
    possible = np.isfinite(efforts[best])
    return tips[best][possible], hosts[best][possible]


def _find_leaks(lines: Lines, ink: Ink) -> Points:
    """Two rows: the ends of each line along which regions meet."""
    row = ink.band.shape[1]
    walls = marked(ink.band.shape, pixels_at(ink.band, lines.resampled(0.6).points)) | ink.solid
    touches = closing(ink.band, 1) & (ink.darkness > (TOUCH if ink.noise else EDGE_SHARE))
    paper = Runs.of(~(ink.band | touches | walls), corners=False)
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
