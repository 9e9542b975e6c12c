"""Cutting lines back to where they can be trusted: off their bends, and out of other strokes."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices
from .centering import find_edges
from .lines import Line, Lines

ARM = 4  # points on each side over which a bend is measured
SLIGHT_BEND = np.radians(22)  # may be a corner, if the line runs straighter on both sides
STRONG_BEND = np.radians(55)  # may be a corner in any case
LONGEST_OVERSHOOT = 22  # points
SHOWN = 1
LEAST = 2
SHORTEST = 4  # points that are left of any line


def cut_at_bends(lines: Lines) -> Lines:
    """Open each line wherever it may have a corner. Linking decides whether it has."""
    points = lines.points
    turn = np.abs(
        np.angle((points[lines.step(ARM)] - points) * (points - points[lines.step(-ARM)]).conj())
    )
    nearby = np.array([turn[lines.step(offset)] for offset in range(-ARM, ARM + 1)])
    flanks = np.maximum(turn[lines.step(-ARM - 2)], turn[lines.step(ARM + 2)])
    index = np.arange(len(points))
    inner = (index - lines.first[lines.owner] > ARM) & (lines.last[lines.owner] - index > ARM)
    bends = (nearby.argmax(axis=0) == ARM) & inner
    bends &= (turn > STRONG_BEND) | (turn > SLIGHT_BEND) & (turn > 2 * flanks)
    starts = np.union1d(lines.first, np.flatnonzero(bends))
    counts = np.diff(starts, append=len(points))
    return Lines(points, lines.widths, counts, np.zeros(len(counts), bool))


def trim(lines: Lines, darkness: Floats) -> list[Line]:
    """Take each end back to where both edges of its own stroke show (paper §5.2, overshoots)."""
    shown = find_edges(lines, darkness).shown
    plain = shown >= SHOWN
    cuts = _first_plain(lines, plain).reshape(-1, 2)
    room = np.maximum(lines.counts - SHORTEST, 0)
    cuts = (cuts * np.minimum(room / cuts.sum(axis=1), 1)[:, None]).astype(int).tolist()
    buried = (np.add.reduceat(shown, lines.first) < 3) & (lines.counts < 12)
    return [
        line[start : len(line.points) - stop]
        for line, (start, stop), drop in zip(lines.split(), cuts, buried, strict=True)
        if not drop
    ]


def _first_plain(lines: Lines, plain: Indices) -> Indices:
    inward = np.outer(np.arange(LEAST, LONGEST_OVERSHOOT), np.tile([1, -1], len(lines)))
    inside = plain[lines.step(inward, lines.ends)]
    runs = inside[:-2] & inside[1:-1] & inside[2:]
    return np.where(runs.any(axis=0), runs.argmax(axis=0) + LEAST, 4)


def drop_covered(lines: Lines) -> Lines:
    """Without the short lines that lie inside longer strokes from end to end."""
    short = np.flatnonzero(lines.counts[lines.owner] < 12)
    gaps, near = lines.nearest(lines.points[short], 12, lines.widths.max())
    rank = lines.lengths.argsort().argsort()[lines.owner]
    inside = (gaps < COVERED * lines.widths[near]) & (rank[near] > rank[short, None])
    covered = np.bincount(lines.owner[short], inside.any(axis=1), len(lines)) == lines.counts
    return Lines.of([line for line, drop in zip(lines.split(), covered, strict=True) if not drop])


COVERED = 0.75
