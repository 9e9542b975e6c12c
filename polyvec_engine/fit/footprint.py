"""Which pixels of the canvas each segment of a stroke touches."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, dot, ranges, unit
from ..geometry.lines import Lines
from ..geometry.sums import Sums
from .canvas import Canvas

MITRED = 0.5  # the cosine of the greatest turn at which two segments share a straight border


@dataclass(frozen=True, eq=False)
class Footprint:
    """Pairs of a segment and a pixel near it, in the order of the segments.

    Segment n runs from point n to the next. A pixel has one pair for each passage of a stroke.
    """

    bounds: Indices  # the first pair of each segment, and then the number of pairs
    segment: Indices
    pixel: Indices
    x: Floats
    y: Floats
    seen: Floats  # the pixel's darkness
    capped: Mask  # [start or stop, segment]: the pen's round tip shows there
    shared: Indices  # the pairs whose pixel has several
    group: Indices  # for each of those, the number of its pixel among such pixels

    @classmethod
    def of(cls, lines: Lines, canvas: Canvas, margin: float) -> Footprint:
        """`margin` is how far beyond a stroke's edge to go, in pixels of the canvas."""
        bounds, pixel, capped = _scan(lines, canvas, margin)
        if canvas.has_solids and (solid := canvas.solid.take(pixel)).any():
            pixel, bounds = pixel[~solid], bounds - np.searchsorted(np.flatnonzero(solid), bounds)
        segment = np.arange(len(lines.points)).repeat(bounds[1:] - bounds[:-1])
        places, width = pixel.astype(np.int32), canvas.darkness.shape[1]
        rows = places // width
        x, y = (v.astype(np.float32) + np.float32(0.5) for v in (places - rows * width, rows))
        seen = canvas.darkness.take(pixel)
        return cls(bounds, segment, pixel, x, y, seen, capped, *_shared(pixel, canvas.scratch))

    @cached_property
    def counts(self) -> Indices:
        """Of each segment's pairs."""
        return self.bounds[1:] - self.bounds[:-1]

    @cached_property
    def sums(self) -> Sums:
        """Over each segment's pairs."""
        return Sums(self.bounds)

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        """Of the share along its segment at which a pixel's foot may lie: a cap ends the line."""
        start, stop = np.where(self.capped, [[0], [1]], [[-np.inf], [np.inf]])
        return self.each(start), self.each(stop)

    def each(self, values: Floats) -> Floats:
        """For each pair, its segment's value. The mode only spares a check of the bounds."""
        return values.astype(np.float32).take(self.segment, mode="wrap")

    def best(self, merits: Floats) -> Indices:
        """For each shared pair, the place in `shared` of its pixel's best. No merit is < 0."""
        keys = np.empty((len(merits), 2), "<f4")  # as one integer, the merit above the place
        keys.view("<i4")[:, 0], keys[:, 1] = np.arange(len(keys), dtype=np.int32), merits
        best = np.zeros(len(keys), np.int64)
        np.maximum.at(best, self.group, keys.view("<i8").ravel())
        best &= 0xFFFFFFFF
        return best.take(self.group, mode="wrap")


def _shared(pixel: Indices, table: Indices) -> tuple[Indices, Indices]:
    index = np.arange(len(pixel), dtype=np.int32)
    table[pixel] = index
    last = table.take(pixel)
    several = last != index
    several[last.compress(several)] = True
    shared = np.flatnonzero(several)
    last[shared], leaders = index[: len(shared)], last.take(shared)
    return shared, last.take(leaders).astype(np.intp)


def _scan(lines: Lines, canvas: Canvas, margin: float) -> tuple[Indices, Indices, Mask]:
    """Each segment owns a strip between the bisectors at its ends, which is filled row by row."""
    near, far = canvas.window
    start, (before, after) = canvas.place(lines.points).astype(np.complex64), lines.adjacent
    stop = start[after]
    way = unit(stop - start)
    way[way == 0] = 1
    bare = lines.corner | (dot(way, way[before]) < MITRED)
    capped = np.array([bare, bare[after]])
    reach = (np.maximum(lines.widths, lines.widths[after]) * canvas.zoom / 2 + margin).astype("f4")

    tall = reach * np.where(capped[0] | capped[1], 1, (np.abs(way.real) + 0.5).clip(0, 1))
    spans = np.minimum(start.imag, stop.imag) - tall, np.maximum(start.imag, stop.imag) + tall
    top, bottom = (np.ceil(y.clip(near.imag, far.imag) - 0.5).astype(np.intp) for y in spans)
    counts = bottom - top
    counts[lines.last] = 0
    segment, firsts = np.arange(len(start)).repeat(counts), np.append(0, counts.cumsum())

    def each(values: Floats) -> Floats:
        return values.take(segment, mode="wrap")

    rows = np.arange(len(segment)) + each(top - firsts[:-1])
    down = rows.astype(np.float32) + each(0.5 - start.imag)

    def crossing(normal: Points, limit: Floats | float) -> tuple[Floats, Floats]:
        """Where each row meets the line so far from the start; and each normal's x, never 0."""
        across = np.where(np.abs(normal.real) < 1e-4, np.float32(1e-4), normal.real)
        return each(limit / across + start.real - 0.5) - down * each(normal.imag / across), across

    middle, across = crossing(1j * way, 0)
    half = each(reach / np.abs(across))
    left, right = middle - half, middle + half
    border = unit(way + way[before])
    back, forth = -np.where(capped[0], way, border), np.where(capped[1], way, border[after])
    ends = (back, reach * capped[0]), (forth, reach * capped[1] + dot(stop - start, forth))
    for outwards, limit in ends:
        edge, across = crossing(outwards, limit)
        inwards = each(np.copysign(np.float32(np.inf), -across))
        np.maximum(left, np.minimum(edge, inwards), out=left)
        np.minimum(right, np.maximum(edge, inwards), out=right)
    first, beyond = (np.ceil(x.clip(near.real, far.real)) for x in (left, right))
    runs = (beyond - first).clip(0, np.inf).astype(np.intp)
    pixel = ranges(rows * canvas.darkness.shape[1] + first.astype(np.intp), runs)
    return np.append(0, runs.cumsum())[firsts], pixel, capped
