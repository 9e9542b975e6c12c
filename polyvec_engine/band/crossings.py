"""Carrying a pen's lines on under the other pens that cross them."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Mask, Plane, Points
from ..geometry.morphology import dilate, marked
from ..geometry.pieces import Pieces
from ..geometry.sampling import centers_of, value_at

DIRECTIONS = 36  # over half a turn; a line stays within its own width for ten widths
LONGEST = 16  # widths for which a line may be hidden on either side of a pixel
RUN_UP = 3  # widths of line that must lead straight into the crossing, on both sides
SHOWN = 0.6  # the share of that run-up which is the pen's own, and under no further crossing
DETOUR = 2  # widths from a span, within which a line that is whole makes it needless
BARE = 0.2  # the share of it on paper, where a curve turns away
PAPER, OTHER, OWN = range(3)


def bridges(own: Mask, others: Mask, width: float) -> Mask:
    """The pixels of `others` that lie straight between two stretches of `own`."""
    kinds = np.where(own, OWN, others * OTHER).astype(np.uint8)
    reach = round(LONGEST * width)
    pixels = np.flatnonzero(others & ~own & dilate(own, reach // 2))
    points, found = centers_of(pixels, own.shape[1]), np.zeros(len(pixels), bool)
    for way in np.exp(1j * np.pi * np.arange(DIRECTIONS) / DIRECTIONS):
        asking = np.flatnonzero(~found)
        for side in (way, -way):
            asking = asking[_leads_to_line(kinds, points[asking], side, reach, width)]
        found[asking] = True
    return _over_gaps(marked(own.shape, pixels[found]), own, width)


def _over_gaps(spans: Mask, own: Mask, width: float) -> Mask:
    """A span is only a chord of a curve if the line beside it is unbroken."""
    if not spans.any():
        return spans
    pieces = Pieces.of(spans)
    lines = Pieces.of(own & dilate(spans, round(DETOUR * width))).numbers()
    row = own.shape[1]
    touched = lines.take(pieces.pixels[:, None] + [1, -1, row, -row], mode="clip")
    lowest = np.where(touched > 0, touched, lines.size).min(axis=1)
    return pieces.mask(pieces.greatest(touched.max(axis=1)) > -pieces.greatest(-lowest))


def _leads_to_line(kinds: Plane, points: Points, way: complex, reach: int, width: float) -> Mask:
    """Whether a walk from each point stays under other ink until it runs along a line."""
    steps, walking = np.zeros(len(points)), np.arange(len(points))
    for step in range(1, reach + 1):
        if not len(walking):
            break
        here = value_at(kinds, points[walking] + step * way)
        steps[walking[here == OWN]] = step
        walking = walking[here == OTHER]
    arrived = steps > 0
    beyond = steps[arrived, None] + np.arange(round(RUN_UP * width))
    run_up = value_at(kinds, points[arrived, None] + beyond * way)
    shown, bare = ((run_up == kind).mean(axis=1) for kind in (OWN, PAPER))
    arrived[arrived] = (shown > SHOWN) & (bare < BARE)
    return arrived
