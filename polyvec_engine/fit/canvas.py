"""The pixels that the strokes must explain, and which of them each segment of a stroke touches."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, dot, ranges, unit
from ..geometry.lines import Lines
from ..geometry.morphology import dilate, marked
from ..geometry.sampling import centers_of, value_at

MITRED = 0.5  # the cosine of the greatest turn at which two segments share a straight border


@dataclass(frozen=True, eq=False)
class Canvas:
    """The image's own pixels if the ink was enlarged, else the working ones.

    Lines stay in working pixels. A point p of theirs lies at p * zoom + shift here.
    """

    ink: Ink
    darkness: Floats
    zoom: float
    shift: complex
    loose: bool  # whether each point has its own width, and not each stroke one

    @classmethod
    def of(cls, ink: Ink, loose: bool = False) -> Canvas:
        own = ink.original or ink
        return cls(
            ink, own.darkness, own.scale / ink.scale, (ink.origin - own.origin) * own.scale, loose
        )

    @property
    def grainy(self) -> bool:
        """Whether edges are ragged, from the paper's grain or from pixels that have no grey."""
        return bool(self.ink.noise or self.ink.blur)

    def place(self, points: Points) -> Points:
        return points * self.zoom + self.shift

    def points(self, pixels: Indices) -> Points:
        """The centres of these pixels, in working pixels."""
        return (centers_of(pixels, self.darkness.shape[1]) - self.shift) / self.zoom

    @property
    def window(self) -> tuple[complex, complex]:
        """The corners of the part inside the image. Nothing is known of the ink beyond it."""
        own = self.ink.original or self.ink
        corners = as_xy(np.array([0, self.ink.size]) - own.origin) * own.scale
        near, far = corners.clip(0, self.darkness.shape[::-1]).round()
        return complex(*near), complex(*far)

    @cached_property
    def inked(self) -> Indices:
        """The pixels of the band."""
        return self._pixels(self.ink.band)

    @cached_property
    def solid(self) -> Mask:
        """For each pixel, whether a dot or a fill accounts for it."""
        return marked(
            (self.darkness.size,), self._pixels(dilate(self.ink.solid, 1) & ~self.ink.band)
        )

    def _pixels(self, mask: Mask) -> Indices:
        if self.ink.original is None:
            return np.flatnonzero(mask)
        pixels = np.flatnonzero(self.darkness > 0.05)
        return pixels[value_at(mask, self.points(pixels))]

    @cached_property
    def scratch(self) -> Indices:
        """A number for each pixel, for whoever needs a table of them."""
        return np.zeros(self.darkness.size, np.int32)


@dataclass(frozen=True, eq=False)
class Footprint:
    """Pairs of a segment and a pixel near it, in the order of the segments.

    Segment n runs from point n to the next. A pixel has one pair for each passage of a stroke.
    """

    counts: Indices  # of each segment's pairs
    segment: Indices
    pixel: Indices
    x: Floats
    y: Floats
    seen: Floats  # the pixel's darkness
    capped: Mask  # [start or stop, segment]: the pen's round tip shows there
    shared: Indices  # the pairs whose pixel has several
    group: Indices  # for each of those, the number of its pixel among such pixels

    def best(self, merits: Floats) -> Indices:
        """For each shared pair, the place in `shared` of its pixel's best. No merit is < 0."""
        keys = merits.astype(np.float32).view(np.int32).astype(np.int64) << 32
        keys += np.arange(len(keys))
        best = np.zeros(len(keys), np.int64)
        np.maximum.at(best, self.group, keys)
        return best.take(self.group) & 0xFFFFFFFF

    @classmethod
    def of(cls, lines: Lines, canvas: Canvas, margin: float) -> Footprint:
        """`margin` is how far beyond a stroke's edge to go, in pixels of the canvas."""
        segment, rows, columns, capped = _scan(lines, canvas, margin)
        pixel = rows * canvas.darkness.shape[1] + columns
        if canvas.ink.solid.any():
            free = ~canvas.solid[pixel]
            segment, rows, columns, pixel = segment[free], rows[free], columns[free], pixel[free]
        index = np.arange(len(pixel), dtype=np.int32)
        canvas.scratch[pixel] = index
        last = canvas.scratch[pixel]
        several = last != index
        several[last[several]] = True
        shared = np.flatnonzero(several)
        canvas.scratch[pixel[shared]] = index[: len(shared)]
        group = canvas.scratch[pixel[shared]].astype(np.intp)
        x, y = (values.astype(np.float32) + np.float32(0.5) for values in (columns, rows))
        counts = np.bincount(segment, minlength=len(lines.points))
        seen = canvas.darkness.ravel()[pixel]
        return cls(counts, segment, pixel, x, y, seen, capped, shared, group)


def _scan(lines: Lines, canvas: Canvas, margin: float) -> tuple[Indices, Indices, Indices, Mask]:
    """Each segment owns a strip between the bisectors at its ends, which is filled row by row."""
    near, far = canvas.window
    start, (before, after) = canvas.place(lines.points).astype(np.complex64), lines.adjacent
    stop = start[after]
    way = unit(stop - start)
    way[way == 0] = 1
    bare = lines.corner | (dot(way, way[before]) < MITRED)
    border = unit(way + way[before])
    capped = np.array([bare, bare[after]])
    reach = (np.maximum(lines.widths, lines.widths[after]) * canvas.zoom / 2 + margin).astype("f4")
    outwards = np.array([*np.where(capped, way, [border, border[after]]), 1j * way, 1j * way])
    outwards[::2] *= -1
    limits = reach * np.array([*capped, bare | True, bare | True])
    limits[1] += dot(stop - start, outwards[1])

    tall = reach * np.where(capped.any(axis=0), 1, np.minimum(np.abs(way.real) + 0.5, 1))
    spans = np.minimum(start.imag, stop.imag) - tall, np.maximum(start.imag, stop.imag) + tall
    top, bottom = np.ceil(np.clip(spans, near.imag, far.imag) - 0.5).astype(np.intp)
    counts = bottom - top
    counts[lines.last] = 0
    segment, rows = np.repeat(np.arange(len(start)), counts), ranges(top, counts)
    down = rows.astype(np.float32) + (0.5 - start.imag).repeat(counts)
    left, right = (np.full(len(rows), side.real, np.float32) for side in (near, far))
    for normal, limit in zip(outwards, limits, strict=True):
        across = np.where(np.abs(normal.real) < 1e-4, np.float32(1e-4), normal.real)
        edge = (limit / across + start.real - 0.5).repeat(counts)
        edge -= down * (normal.imag / across).repeat(counts)
        inwards = np.copysign(np.float32(np.inf), -across).repeat(counts)
        np.maximum(left, np.minimum(edge, inwards), out=left)
        np.minimum(right, np.maximum(edge, inwards), out=right)
    first = np.ceil(left).astype(np.intp)
    runs = np.maximum(np.ceil(right).astype(np.intp) - first, 0)
    return segment.repeat(runs), rows.repeat(runs), ranges(first, runs), capped
