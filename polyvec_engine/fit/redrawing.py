"""A second start where the first led nowhere.

In fat, crowded letters the field can propose a stroke through a counter or across a gap, and no
small move undoes that. So each region that is painted badly is fitted again from the skeleton of
its darkest ink, and the cheaper drawing of that region stays.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np

from ..band.threshold import PEAK_RADIUS
from ..geometry.arrays import Floats, Indices
from ..geometry.lines import Lines
from ..geometry.morphology import dilate, marked
from ..geometry.pieces import Pieces
from ..geometry.sampling import peaks_at, pixels_at, value_at
from ..geometry.skeleton import skeleton
from ..geometry.splicing import cut
from .canvas import Canvas
from .cost import Account
from .descent import descend
from .mitres import in_mitres

VISIBLE = 0.25  # of the pen's darkness, by which a pixel must be wrong to show
WORTH = 0.3  # of the price of a stroke: the error of a poor spot, and the least gain
END = 0.2  # of that price, for each end; at a fork of the skeleton they are soon linked
REACH = 2.5  # widths around a poor spot that are redrawn, and as many again that are tried
STEPS = 2  # of descent, from the start
# Each if clean, and in grain, where a second drawing may win by chance:
POOR = (1.7, 3.0)  # times the usual error that a region must have
CHANCE = (0, 0.05)  # of all line, that may be so poor and yet well placed
LEFT = (1.0, 0.8)  # of its cost that may be left
LONGER = (2.0, 1.1)  # times its length of line that it may have; more is a mesh on a texture
DARKEST = (0.85, 0.7)  # of the peak nearby; blur leaves a narrow gap between two strokes paler

Rounds = Sequence[tuple[Callable[[Account], Lines], int]]  # moves, and the steps after each


def redraw(account: Account, rounds: Rounds) -> Lines:
    """`rounds` are made on the second drawing before the two are compared."""
    ink, lines, grainy = account.canvas.ink, account.lines, account.canvas.grainy
    spots, reach = _poor_spots(account), round(REACH * ink.width)
    if not len(spots):
        return lines
    regions = Pieces.of(dilate(marked(ink.band.shape, spots), reach, octagon=True))
    numbers = regions.numbers()
    to_beat = _costs(account, numbers, regions.count) - WORTH * account.price
    lengths = _lengths(account, numbers, regions.count)
    poor = to_beat > POOR[grainy] * account.usual_error * lengths
    poor[0] = False
    if lengths[poor].sum() <= CHANCE[grainy] * lengths.sum():
        return lines
    canvas = account.canvas.within(dilate(regions.mask(poor[1:]), reach, octagon=True))
    trial = _fitted(_from_skeleton(canvas), canvas, account, rounds)
    if trial is None:
        return lines
    costs = _costs(trial, numbers, regions.count)
    better = poor & (costs < LEFT[grainy] * to_beat)
    better &= _lengths(trial, numbers, regions.count) < LONGER[grainy] * lengths
    if not better.any():
        return lines
    # A stretch of a stroke fits better alone, with its own width. That is no reason to redraw it.
    area = dilate(regions.mask(better[1:]), reach, octagon=True)
    if first := _fitted(cut(lines, without=~value_at(area, lines.points))[0], canvas, account):
        to_beat = _costs(first, numbers, regions.count) - WORTH * account.price
        better &= costs < LEFT[grainy] * to_beat
    if not better.any():
        return lines
    old, new = (better[value_at(numbers, each.points)] for each in (lines, trial.lines))
    new = new | new[trial.lines.adjacent[0]] | new[trial.lines.adjacent[1]]
    return cut(lines, without=old)[0] + cut(trial.lines, without=~new)[0]


def _poor_spots(account: Account) -> Indices:
    """The working pixels of each patch of error that shows, but for the tips of square corners."""
    canvas, painting = account.canvas, account.painting
    pixels, errors, patch = account.blots(VISIBLE)
    poor = np.bincount(patch, errors**2) > WORTH * account.price
    poor[patch[np.isin(pixels, painting.footprint.pixel[in_mitres(painting)])]] = False
    return pixels_at(canvas.ink.band, canvas.points(pixels[poor[patch]]))


def _from_skeleton(canvas: Canvas) -> Lines:
    ink = canvas.ink
    pixels = np.flatnonzero(ink.band)
    peaks = np.minimum(peaks_at(ink.darkness, pixels, PEAK_RADIUS), 1)
    dark = ink.darkness.take(pixels) > DARKEST[canvas.grainy] * peaks
    return skeleton(marked(ink.band.shape, pixels[dark]))


def _fitted(lines: Lines, canvas: Canvas, like: Account, rounds: Rounds = ()) -> Account | None:
    softness, steps = like.painting.softness, STEPS
    for move, after in rounds:
        if len(lines):
            lines, steps = move(Account(descend(lines, canvas, softness, steps), canvas)), after
    return Account(descend(lines, canvas, softness, steps), canvas) if len(lines) else None


def _costs(account: Account, numbers: Indices, count: int) -> Floats:
    """Of each region in `numbers`, where 0 is none."""
    lines, (pixels, errors) = account.lines, account.faults
    costs = np.bincount(value_at(numbers, account.canvas.points(pixels)), errors**2, count + 1)
    ends = value_at(numbers, lines.points[lines.ends[lines.open_ends]])
    return costs + END * account.price * np.bincount(ends, minlength=count + 1)


def _lengths(account: Account, numbers: Indices, count: int) -> Floats:
    return np.bincount(value_at(numbers, account.lines.points), account.spans, count + 1)
