"""A second start where the first led nowhere.

In fat, crowded letters the field can propose a stroke through a counter or across a gap, and no
small move undoes that. So each region that is painted worse than grain explains is drawn again from
the skeleton of its darkest ink.
"""

from __future__ import annotations

import numpy as np

from ...band.threshold import PEAK_RADIUS
from ...geometry.arrays import Indices, Mask, as_xy
from ...geometry.lines import NONE, Lines
from ...geometry.morphology import dilate, marked
from ...geometry.pieces import Pieces
from ...geometry.sampling import peaks_at, pixels_at, value_at
from ...geometry.skeleton import skeleton
from ...geometry.splicing import cut
from ...geometry.trees import tree_of
from ..canvas import Canvas
from ..edits import Edits
from ..state import State

VISIBLE = 0.25  # of the pen's darkness, by which a pixel must be wrong to show
WORTH = 0.3  # prices of error that make a poor spot
REACH = 1.8  # widths around a poor spot that are redrawn
DARKEST = 0.85  # of the peak nearby; a narrow gap is only paler
NEAR = 1.2  # widths from a stroke that is cut, within which a new line takes it up


def propose_redrawings(state: State) -> Edits:
    ink, lines = state.canvas.ink, state.lines
    spots, reach = _poor_spots(state), round(REACH * ink.width)
    if not len(spots):
        return Edits(np.zeros(0))
    regions = Pieces.of(dilate(marked(ink.band.shape, spots), reach, octagon=True))
    numbers, after = regions.numbers(), lines.adjacent[1]
    region = value_at(numbers, lines.points) - 1
    poor = np.bincount(region + 1, state.excess, regions.count + 1)[1:] >= 0
    if not poor.any():
        return Edits(np.zeros(0))
    area = regions.mask(poor)
    new = _from_skeleton(state.canvas, dilate(area, round(ink.width), octagon=True))
    new = cut(new, without=~value_at(area, new.points))[0] if len(new) else new
    gone = (region >= 0) & (region == region[after])
    gone[lines.last] = False
    stumps = np.flatnonzero((gone != gone[lines.adjacent[0]]) & ~lines.breaks)
    adder = value_at(numbers, new.points[new.first]) - 1
    if len(new) and len(stumps):
        tips = new.points[new.ends]
        gaps, near = tree_of(tips).query(as_xy(lines.points[stumps]))
        met = (gaps < NEAR * lines.widths[stumps]) & (adder[near // 2] == region[stumps])
        which = np.unique(tips, return_inverse=True)[1]
        stops = np.unique(tips)
        stops[which[near[met]]] = lines.points[stumps[met]]
        new = new.ending_at(stops[which])
    return Edits(
        np.zeros(regions.count),
        np.flatnonzero(gone),
        region[gone],
        new,
        adder,
        np.full(len(new), NONE),
    ).select(poor)


def _poor_spots(state: State) -> Indices:
    """The working pixels of each patch of error, but for those on fair lines.

    A patch that lies mostly along fair lines is a change in their pressure, even where it runs on.
    """
    spots, patch = state.faults(VISIBLE, WORTH)
    fresh = state.unsettled(spots)
    spots, patch = spots[fresh], patch[fresh]
    fair = state.fair[state.lines.nearest(spots)[1]]
    along = np.bincount(patch, fair) > np.bincount(patch, ~fair)
    return pixels_at(state.canvas.ink.band, spots[~fair & ~along[patch]])


def _from_skeleton(canvas: Canvas, area: Mask) -> Lines:
    ink = canvas.ink
    pixels = np.flatnonzero(ink.band & area)
    peaks = np.minimum(peaks_at(ink.darkness, pixels, PEAK_RADIUS), 1)
    dark = ink.darkness.take(pixels) > DARKEST * peaks
    return skeleton(marked(ink.band.shape, pixels[dark]))
