"""Moving lines onto the middle of their ink, by the edges that no other stroke hides.

Where both edges show, the middle lies between them. Where one shows, it lies half a width from
that one. Where neither does, as in a crossing, the line takes the smoothest way through.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solveh_banded

from ..arrays import Floats, Indices, Mask, dot
from ..topology.sections import measure_sections
from .lines import Lines
from .ragged import ranges

STIFFNESS = 3.0  # of the line, against a weight of 1 for a point with two edges
ONE_EDGE = 0.3  # the weight of a point with one
ANCHOR = 0.003  # and of a point with none, which stays near where it was
CLEAR = 0.75  # px beyond an edge at which another stroke would disturb it
FAR = 2.5
SWELLING = 0.2  # of a width: a section that is broader by more includes other ink
WINDOW = np.arange(-12, 13, 3)  # of points, for the running median of the width


@dataclass(frozen=True, eq=False)
class Edges:
    offset: Floats  # from each point to the middle, along its normal
    shown: Indices  # how many of the two edges show
    widths: Floats


def center(lines: Lines, darkness: Floats) -> Lines:
    edges = find_edges(lines, darkness)
    weight = np.array([ANCHOR, ONE_EDGE, 1])[edges.shown]
    points = lines.points + 1j * lines.tangents * _smoothest(lines, edges.offset, weight)
    points[lines.last[lines.closed]] = points[lines.first[lines.closed]]
    return Lines(points, lines.counts, lines.closed, edges.widths).resampled()


def find_edges(lines: Lines, darkness: Floats) -> Edges:
    normals = 1j * lines.tangents
    beside = lines.points + np.outer([1, -1], normals * (lines.widths / 2 + CLEAR))
    gaps, near = lines.nearest(beside)
    # The line's own point is CLEAR away from its edge; any other that comes closer hides it.
    hidden = gaps < np.minimum(lines.widths[near], lines.widths) / 2 + CLEAR - 0.25
    edges = measure_sections(darkness, lines.points, normals, lines.widths).edges
    far = np.flatnonzero(np.isnan(edges).any(axis=0) & ~hidden.any(axis=0))  # it may swell here
    edges[:, far] = measure_sections(
        darkness, lines.points[far], normals[far], FAR * lines.widths[far]
    ).edges
    shown = np.isfinite(edges) & ~hidden
    edges = np.nan_to_num(edges)
    widths = _running_width(lines, edges.sum(axis=0), shown.all(axis=0))

    swollen = shown.all(axis=0) & (edges.sum(axis=0) > (1 + SWELLING) * widths + 0.3)
    shown &= ~(swollen & (edges == edges.max(axis=0)))
    error = edges - widths / 2
    shown &= shown.all(axis=0) | (np.abs(error) < 0.3 * widths + 0.3)
    count = shown.sum(axis=0)
    offset = (shown[0] * error[0] - shown[1] * error[1]) / np.maximum(count, 1)
    return Edges(offset, count, widths)


def _running_width(lines: Lines, measured: Floats, valid: Mask) -> Floats:
    """The median of nearby measurements on each line; a line with too few keeps its widths."""
    counts = np.bincount(lines.owner[valid], minlength=len(lines))
    at = np.flatnonzero(valid)
    if not len(at):
        return lines.widths
    last = np.cumsum(counts) - 1
    low, high = (last - counts + 1)[lines.owner[at]], last[lines.owner[at]]
    middle = np.clip(
        np.arange(len(at)),
        np.minimum(low + 8, (low + high) // 2),
        np.maximum(high - 8, (low + high) // 2),
    )
    window = np.clip(middle[:, None] + WINDOW, low[:, None], high[:, None])
    median = np.sort(measured[at][window], axis=1)[:, len(WINDOW) // 2]
    where = np.clip(
        np.arange(len(valid)), at[(last - counts + 1) % len(at)][lines.owner], at[last][lines.owner]
    )
    return np.where(
        counts[lines.owner] > 2, np.maximum(np.interp(where, at, median), 1), lines.widths
    )


def _smoothest(lines: Lines, offset: Floats, weight: Floats) -> Floats:
    """The shifts along the normals that minimize weight·(shift - offset)² + STIFFNESS·bend²."""
    # A ring is unrolled with an overlap, which keeps the system banded.
    overlap = 16 * lines.closed
    counts = lines.counts + 2 * overlap
    owner = np.repeat(np.arange(len(lines)), counts)
    rank = ranges(-overlap, counts)
    at = lines.step(rank, lines.first[owner])

    stiff = STIFFNESS * (owner[2:] == owner[:-2])
    bend = stiff * dot(np.diff(lines.points[at], 2), 1j * lines.tangents[at[1:-1]])
    bands = np.array(
        [
            np.r_[0, 0, stiff],
            np.r_[0, np.convolve(stiff, [-2, -2])],
            np.convolve(stiff, [1, 4, 1]) + weight[at],
        ]
    )
    shift = solveh_banded(bands, (weight * offset)[at] - np.convolve(bend, [1, -2, 1]))
    return shift[(rank >= 0) & (rank < lines.counts[owner])]
