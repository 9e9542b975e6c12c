"""Moving lines onto the middle of their ink, by the edges that no other stroke hides.

Where both edges show, the middle lies between them. Where one shows, it lies half a width from
that one. Where neither does, as in a crossing, the line takes the smoothest way through.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, dot
from ..geometry.lines import Lines
from ..geometry.sampling import measure_edges, value_at
from ..geometry.system import System
from ..geometry.trees import roughly_near

STIFFNESS = 3.0  # of the line, against the weight of a point
WEIGHTS = np.array([0.003, 0.3, 1])  # of a point by its edges; with none it stays near its place
CLEAR = 0.75  # px beyond an edge at which another stroke would disturb it
BROAD, SWALLOWS = 7.0, 2.5  # px, and times another's width, from which a stroke swallows that one
FAR = 2.5  # times its width to which a line is followed when it swells
SWELLING = 0.4  # of a width: a section that is broader by more includes other ink
STRAY = 0.3  # of a width: a lone edge that is farther from its place belongs to other ink
ROUGH = 0.3  # px by which any edge may be off
WINDOW = np.arange(-12, 13, 3)  # of points, for the running median of the width
_FEELERS = np.array([1, 0.2 + 1.2j, 0.2 - 1.2j])[:, None, None]  # px; only ink there needs a search


@dataclass(frozen=True, eq=False)
class Edges:
    offset: Floats  # from each point to the middle, along its normal
    shown: Indices  # how many of the two edges show
    widths: Floats


def center(lines: Lines, ink: Ink) -> tuple[Lines, Mask]:
    """The same points, centred; and at which of them an edge of their own shows."""
    edges = find_edges(lines, ink)
    shifts = _smoothest(lines, edges.offset, WEIGHTS[edges.shown])
    points = lines.points + 1j * lines.tangents * shifts
    return Lines(points, lines.counts, lines.closed, edges.widths), edges.shown > 0


def find_edges(lines: Lines, ink: Ink) -> Edges:
    points, normals, hidden = lines.points, 1j * lines.tangents, find_hidden(lines, ink)
    edges = measure_edges(ink.darkness, points, normals, lines.widths)
    far = np.isnan(edges).any(axis=0) & ~hidden.any(axis=0)
    wider = measure_edges(ink.darkness, points[far], normals[far], FAR * lines.widths[far])
    edges[:, far] = wider
    shown = np.isfinite(edges) & ~hidden
    edges = np.nan_to_num(edges)
    widths = _running_width(lines, edges.sum(axis=0), shown[0] & shown[1])

    swollen = shown.all(axis=0) & (edges.sum(axis=0) > (1 + SWELLING) * widths + ROUGH)
    shown &= ~(swollen & (edges == edges.max(axis=0)))
    error = edges - widths / 2
    shown &= shown.all(axis=0) | (np.abs(error) < STRAY * widths + ROUGH)
    count = shown.sum(axis=0)
    return Edges((shown[0] * error[0] - shown[1] * error[1]) / np.maximum(count, 1), count, widths)


def find_hidden(lines: Lines, ink: Ink) -> Mask:
    """For both sides of each point, whether the spot just beyond its edge is another line's."""
    normals = np.outer([1j, -1j], lines.tangents)
    beside = lines.points + normals * (lines.widths / 2 + CLEAR)
    hidden = np.logical_or.reduce(value_at(ink.band, beside + _FEELERS * normals))
    gaps, near = lines.nearest(beside[hidden], 1, lines.widths.max() / 2 + CLEAR)
    widths = np.minimum(lines.widths[near], np.broadcast_to(lines.widths, hidden.shape)[hidden])
    hidden[hidden] = gaps < widths / 2 + CLEAR - 0.25  # nearer than the line's own point
    if (lines.widths > BROAD).any():  # a thin line has no edges in a broad one
        broad = lines.keeping(lines.widths > BROAD)
        reach = 0.7 * broad.widths.max()
        close = np.flatnonzero(roughly_near(broad.points, reach)(lines.points))
        close = close[SWALLOWS * lines.widths[close] < broad.widths.max()]
        gaps, near = broad.nearest(lines.points[close], 1, reach)
        widths, own = broad.widths[near], lines.widths[close]
        hidden[:, close] |= (gaps < (widths + own) / 2) & (widths > SWALLOWS * own)
    return hidden


def _running_width(lines: Lines, measured: Floats, valid: Mask) -> Floats:
    """The median of nearby measurements on each line; a line with too few keeps its widths."""
    at = np.flatnonzero(valid)
    if not len(at):
        return lines.widths
    counts = np.bincount(lines.owner[at], minlength=len(lines))
    last = np.cumsum(counts) - 1
    first = np.minimum(last - counts + 1, len(at) - 1)
    low, high = first[lines.owner[at]], last[lines.owner[at]]
    inset = np.minimum((high - low) // 2, 8)  # or an end's own value would fill half the window
    middle = np.clip(np.arange(len(at)), low + inset, high - inset)
    window = np.clip(middle[:, None] + WINDOW, low[:, None], high[:, None])
    median = np.sort(measured[at][window], axis=1)[:, len(WINDOW) // 2]
    where = np.clip(np.arange(len(valid)), at[first][lines.owner], at[last][lines.owner])
    return np.where(counts[lines.owner] > 2, np.interp(where, at, median).clip(1), lines.widths)


def _smoothest(lines: Lines, offset: Floats, weight: Floats) -> Floats:
    """The shifts along the normals that minimize weight·(shift - offset)² + STIFFNESS·bend²."""
    points, (before, after) = lines.points, lines.adjacent
    system = System.of(lines, weight, weight * offset)
    bend = dot(points[before] - 2 * points + points[after], 1j * lines.tangents)
    system.stiffen(STIFFNESS * ~lines.corner, bend)
    return system.solve()
