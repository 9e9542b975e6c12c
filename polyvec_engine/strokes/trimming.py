"""Cutting lines back to where they can be trusted: off their bends, and out of other strokes.

Counts of points here are quarters of a line width, or pixels on a thin line.
"""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Indices, Mask, angle, dot, first_row
from ..geometry.lines import Lines
from ..graph.nearby import nearest_other

ARM = 4  # points on each side over which a bend is measured
SLIGHT_BEND = np.radians(22)  # may be a corner, if the line runs straighter on both sides
STRONG_BEND = np.radians(55)  # may be a corner in any case
TRIM = (2, 4, 22)  # points off an end: at least, if no edge shows anywhere near it, and at most
SHORTEST = 4  # points that are left of any line
SHORT = 12  # points; a longer line is more than the rubble inside a junction
STUB = 0.8  # widths; a shorter line has no direction
DOUBLED = 0.3  # widths from another line within which an end only repeats it,
ALONGSIDE = np.cos(np.radians(50))  # if it runs this nearly the same way


def cut_at_bends(lines: Lines) -> Lines:
    """Open each line wherever it may have a corner. Linking decides whether it has."""
    points, index = lines.points, np.arange(len(lines.points))
    turn = np.abs(angle(points - points[lines.step(-ARM)], points[lines.step(ARM)] - points))
    inner = (index - lines.first[lines.owner] > ARM) & (lines.last[lines.owner] - index > ARM)
    bends = np.flatnonzero(inner & (turn > SLIGHT_BEND))
    around = turn[lines.step(np.arange(-ARM - 2, ARM + 3)[:, None], bends)]
    peaks = around[2:-2].argmax(axis=0) == ARM
    peaks &= turn[bends] > np.minimum(STRONG_BEND, 2 * around[[0, -1]].max(axis=0))
    peaks &= turn[bends] > 1.2 * around.min(axis=0)  # a small ring turns hard all the way round
    counts = np.diff(np.union1d(lines.first, bends[peaks]), append=len(points))
    return Lines(points, counts, np.zeros(len(counts), bool), lines.widths)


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
    """Lines too short to have a direction, such as the rim of a cap, that touch a longer one."""
    near, gaps = nearest_other(lines, lines.points[lines.ends], lines.ends)
    lengths = np.repeat(lines.lengths, 2)
    touching = (gaps < lines.widths[near]) & (lines.lengths[lines.owner[near]] > lengths)
    stub = touching & (lengths < STUB * lines.widths[near])
    return stub[::2] | stub[1::2]


def _hidden_ends(lines: Lines, shown: Mask) -> Indices:
    """For each end, how many points come before three in a row that show and are its alone."""
    least, blind, most = TRIM
    at = lines.step(np.outer(np.arange(least, most), lines.inwards), lines.ends)
    inside, depths = shown[at], np.arange(len(at))[:, None]

    def threes() -> Mask:
        return inside[:-2] & inside[1:-1] & inside[2:]

    def repeating(asked: Mask) -> Mask:
        found = asked & inside & (depths < SHORT)
        found[found] = _repeats(lines, at[found], np.nonzero(found)[1])
        return found

    start = first_row(threes())
    doubled = repeating((depths >= start) & (depths < start + 3))  # for most ends, that is all
    inside &= ~(doubled | repeating((depths >= start + 3) & doubled.any(axis=0)))
    return np.where(threes().any(axis=0), first_row(threes()) + least, blind)


def _repeats(lines: Lines, rim: Indices, ends: Indices) -> Mask:
    """Whether each point, behind its end, only runs along another line."""
    near, gaps = nearest_other(lines, lines.points[rim], lines.ends[ends], DOUBLED)
    alongside = np.abs(dot(lines.tangents[rim], lines.tangents[near])) > ALONGSIDE
    own = (lines.owner[near] == lines.owner[rim]) & (np.abs(near - rim) < SHORT)
    return alongside & (gaps < DOUBLED * lines.widths[rim]) & ~own
