"""Which pixels of the canvas each segment of a stroke touches."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ..geometry.arrays import Floats, Indices, Mask, Points, dot, ranges, unit
from ..geometry.lines import Lines
from ..geometry.system import summing
from .canvas import Canvas

MITRED = 0.5  # the cosine of the greatest turn at which two segments share a straight border


@dataclass(frozen=True, eq=False)
class Footprint:
    """Samples: each is a segment and a pixel near it. They are in the order of the segments.

    Segment n runs from point n to the next. A pixel has one sample for each passage of a stroke.
    """

    counts: Indices  # of each segment's samples
    pixel: Indices
    x: Floats
    y: Floats
    seen: Floats  # the pixel's darkness
    capped: Mask  # [start or stop, segment]: the pen's round tip shows there
    cell: Indices | None = None  # a number for each pixel of each sheet, if there are several

    @classmethod
    def of(cls, lines: Lines, canvas: Canvas, margin: float) -> Footprint:
        """`margin` is how far beyond a stroke's edge to go, in pixels of the canvas."""
        bounds, pixel, capped = _scan(lines, canvas, margin)
        if canvas.has_solids and (solid := canvas.solid.take(pixel)).any():
            pixel, bounds = pixel[~solid], bounds - np.searchsorted(np.flatnonzero(solid), bounds)
        y, x = np.divmod(pixel.astype(np.int32), canvas.darkness.shape[1])
        x, y = (values.astype(np.float32) + np.float32(0.5) for values in (x, y))
        seen = canvas.darkness.take(pixel)
        return cls(np.diff(bounds), pixel, x, y, seen, capped)

    @cached_property
    def segment(self) -> Indices:
        """Of each sample."""
        return np.arange(len(self.counts)).repeat(self.counts)

    @cached_property
    def overlaps(self) -> tuple[Indices, Indices]:
        """The samples of the pixels that have several; and for each, a number of its pixel."""
        cell = self._own_cells if self.cell is None else self.cell
        crowded = np.bincount(cell) > 1
        shared = np.flatnonzero(crowded.take(cell))
        return shared, (np.cumsum(crowded) - 1).take(cell.take(shared))

    def samples_at(self, pixels: Indices) -> tuple[Indices, Indices]:
        """Every pair of a place in `pixels` and a sample that lies on that pixel."""
        found = self._samples[self.cells_at(pixels)]
        return np.arange(len(pixels)).repeat(np.diff(found.indptr)), found.indices

    def cells_at(self, pixels: Indices) -> Indices:
        """For each pixel: one of its samples, counted from 1, or else 0."""
        before, cells = self._cells
        return cells.take(pixels - before, mode="clip")

    @cached_property
    def _cells(self) -> tuple[int, Indices]:
        """The pixel before the first sample's, and the cells from there to beyond the last."""
        first, last = (self.pixel.min(), self.pixel.max()) if len(self.pixel) else (0, 0)
        cells = np.zeros(last - first + 3, np.int32)
        cells[self.pixel - (first - 1)] = np.arange(1, len(self.pixel) + 1)
        return first - 1, cells

    @cached_property
    def _own_cells(self) -> Indices:
        return self.cells_at(self.pixel)

    @cached_property
    def _samples(self) -> sparse.csr_matrix:
        """A row for each cell, which marks its samples."""
        count = len(self.pixel)
        columns = np.ones(count, bool), self._own_cells, np.arange(count + 1)
        return sparse.csc_matrix(columns, (count + 1, count)).tocsr()

    @cached_property
    def limits(self) -> tuple[Floats, Floats]:
        """Of the share along its segment at which a pixel's foot may lie: a cap ends the line."""
        start, stop = np.where(self.capped, [[0], [1]], [[-np.inf], [np.inf]])
        return self.each(start), self.each(stop)

    def samples_of(self, segments: Indices) -> Indices:
        return ranges((np.cumsum(self.counts) - self.counts)[segments], self.counts[segments])

    def each(self, values: Floats) -> Floats:
        """For each sample, its segment's value."""
        return values.astype(np.float32).take(self.segment)

    def total(self, values: Floats) -> Floats:
        """For each segment, the sum over its samples."""
        return (self._sums @ values).astype(float)

    @cached_property
    def _sums(self) -> sparse.csr_matrix:
        return summing(self.counts)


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
    firsts = np.append(0, counts.cumsum())

    def each(values: Floats) -> Floats:
        return values.repeat(counts)

    rows = np.arange(firsts[-1]) + each(top - firsts[:-1])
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
