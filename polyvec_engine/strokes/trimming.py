"""Cutting lines back to where they can be trusted, which is outside the other strokes.

Counts of points here are quarters of a line width, or pixels on a thin line.
"""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Indices, Mask
from ..geometry.lines import Lines
from ..graph.nearby import nearest_other

TRIM = (2, 4, 22)  # points off an end: at least, if no edge shows anywhere near it, and at most
SHORTEST = 4  # points that are left of any line
STUB = 0.8  # widths; a shorter line has no direction
CAP = 2.0  # widths by which the field cuts a hairpin short, so that its tip is left as a stub


def trim(lines: Lines, shown: Mask) -> Lines:
    """Take each end back to where an edge of its own stroke shows (paper §5.2, overshoots)."""
    stubs = _stubs(lines)
    lines, shown = lines.select(~stubs), shown[~stubs[lines.owner]]
    cuts = _hidden_ends(lines, shown).reshape(-1, 2)
    room = np.maximum(lines.counts - SHORTEST, 0)
    start, stop = (cuts.T * np.minimum(room / cuts.sum(axis=1), 1)).astype(np.intp)
    index = np.arange(len(lines.points))
    kept = (index >= (lines.first + start)[lines.owner]) & (
        index <= (lines.last - stop)[lines.owner]
    )
    return lines.keeping(kept)


def _stubs(lines: Lines) -> Mask:
    """Lines too short to have a direction, such as the rim of a cap, beside a longer one."""
    near, gaps = nearest_other(lines, lines.points[lines.ends], lines.ends)
    lengths = np.repeat(lines.lengths, 2)
    beside = (gaps < CAP * lines.widths[near]) & (lines.lengths[lines.owner[near]] > lengths)
    stub = beside & (lengths < STUB * lines.widths[near])
    return stub[::2] | stub[1::2]


def _hidden_ends(lines: Lines, shown: Mask) -> Indices:
    """For each end, how many points come before three in a row that show."""
    least, blind, most = TRIM
    inside = shown[lines.step(np.outer(np.arange(least, most), lines.inwards), lines.ends)]
    threes = inside[:-2] & inside[1:-1] & inside[2:]
    return np.where(threes.any(axis=0), threes.argmax(axis=0) + least, blind)
