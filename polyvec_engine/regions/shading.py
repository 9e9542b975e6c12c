"""Hatching shades an area, and does not divide it."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Mask, as_xy, unit
from ..geometry.patches import groups_of
from ..geometry.shapes import Stroke
from ..geometry.trees import tree_of

STRAIGHT = 0.9  # the distance between the ends of a hatch line, against its length
PARALLEL = np.sin(np.radians(12))
PITCH = 6.0  # line widths between two hatch lines, at most; wider strips are stripes
ALIKE = 2.0  # the ratio of the lengths of two neighbours, at most
LEAST_LINES = 5  # fewer are a pipe, a window or the fingers of a hand
NEIGHBOURS = 12  # among which a line looks for the next, enough for four directions of hatching


def is_hatching(strokes: Sequence[Stroke], width: float) -> Mask:
    """For each stroke, whether it is one of a row of close, straight and parallel ones."""
    starts, stops = np.array([stroke.curve[[0, -1]] for stroke in strokes]).reshape(-1, 2).T
    ways = np.array([np.abs(np.diff(stroke.curve)).sum() for stroke in strokes])
    lengths, hatching = np.abs(stops - starts), np.zeros(len(strokes), bool)
    lines = np.flatnonzero(lengths > np.maximum(STRAIGHT * ways, 2 * width))
    if len(lines) < LEAST_LINES:
        return hatching
    middles, axes, lengths = (
        (starts + stops)[lines] / 2,
        unit(stops - starts)[lines],
        lengths[lines],
    )
    count = min(NEIGHBOURS, len(lines))
    one = np.arange(len(lines)).repeat(count)
    other = tree_of(middles).query(as_xy(middles), count)[1].ravel()
    offsets = (middles[other] - middles[one]) * axes[one].conj()
    shorter, longer = np.sort([lengths[one], lengths[other]], axis=0)
    beside = (np.abs(offsets.imag) < np.minimum(PITCH * width, shorter)) & (
        np.abs(offsets.real) < shorter / 2
    )
    beside &= np.abs((axes[one] * axes[other].conj()).imag) < PARALLEL
    row = groups_of(np.column_stack([one, other])[beside & (longer < ALIKE * shorter)], len(lines))
    hatching[lines] = np.bincount(row)[row] >= LEAST_LINES
    return hatching
