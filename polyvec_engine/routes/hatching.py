"""Solid areas as strokes: the outline, and parallel rows that join into few paths inside it."""

from __future__ import annotations

import cmath
import math

import numpy as np

from ..curves.cubic import flattened
from ..geometry.arrays import Indices, Points, ranges
from ..geometry.lines import NONE, Lines
from ..geometry.shapes import Fill, Stroke

CLOSEST = 0.1  # px between rows; closer ones would only fill the memory


def hatched(fill: Fill, width: float, spacing: float, degrees: float) -> list[Stroke]:
    """The pen turns from row to row on the outline. The angle is anticlockwise from level."""
    turn, spacing = cmath.rect(1, math.radians(degrees)), max(spacing, CLOSEST)
    rings = Lines.of([flattened(ring) * turn for ring in fill.rings], width)
    paths = [_as_curve(path / turn) for path in _zigzags(rings, spacing)]
    return [Stroke(path, width, color=fill.color) for path in paths] + [
        Stroke(ring, width, closed=True, color=fill.color) for ring in fill.rings
    ]


def _zigzags(rings: Lines, spacing: float) -> list[Points]:
    """Level rows, each carried on into the next one down for as long as the outline leads there."""
    spots, segment, row = _crossings(rings, spacing)
    order = np.lexsort((spots.real, row))
    across = np.empty_like(order)
    across[order] = order.reshape(-1, 2)[:, ::-1].ravel()
    ring, index = rings.owner[segment], np.arange(len(spots))
    first, last = np.searchsorted(ring, ring), np.searchsorted(ring, ring, "right") - 1
    after, before = (
        np.where(index == last, first, index + 1),
        np.where(index == first, last, index - 1),
    )
    below = np.where(row[after] > row, after, np.where(row[before] > row, before, NONE))
    done = np.zeros(len(spots) + 1, bool)
    done[NONE] = True

    def outline(start: int, stop: int) -> Points:
        low, high = rings.first[ring[start]], rings.last[ring[start]]
        count = (segment[stop] - segment[start]) % (high - low)
        return rings.points[low + (segment[start] - low + 1 + np.arange(count)) % (high - low)]

    paths = []
    for at in order[::2].tolist():
        if done[below[across[at]]]:
            at = across[at]
        path = []
        while not done[at]:
            end = across[at]
            done[at] = done[end] = True
            path.append(spots[[at, end]])
            at = below[end]
            if not done[at]:
                path.append(outline(end, at) if at == after[end] else outline(at, end)[::-1])
        paths += [np.concatenate(path)] if path else []
    return paths


def _crossings(rings: Lines, spacing: float) -> tuple[Points, Indices, Indices]:
    """Where the rows cross the rings, in order round each: the spot, the segment and the row."""
    y = rings.points.imag
    levels = (y - y.min()) / spacing
    levels += (math.ceil(levels.max()) - levels.max()) / 2  # Both margins are equal.
    levels = levels.clip(1e-6, math.ceil(levels.max()) - 1e-6)  # No row lies on the outline.
    starts = np.delete(np.arange(len(y)), rings.last)
    here, there = np.floor(levels[[starts, starts + 1]]).astype(np.intp)
    counts = np.abs(there - here)
    segment, down = starts.repeat(counts), (there > here).repeat(counts)
    row = here.repeat(counts) + np.where(down, 1 + ranges(0, counts), -ranges(0, counts))
    share = (row - levels[segment]) / (levels[segment + 1] - levels[segment])
    return rings.points[segment] + share * np.diff(rings.points)[segment], segment, row


def _as_curve(line: Points) -> Points:
    return line.repeat(3)[1:-1]
