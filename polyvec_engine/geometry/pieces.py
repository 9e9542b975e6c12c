"""The connected pieces of a mask, found from its runs of pixels: empty paper costs little."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage
from scipy.sparse import csgraph, csr_matrix

from .arrays import Floats, Indices, Mask, Plane, Points, ranges
from .morphology import Window, marked, widen
from .sampling import centers_of

EIGHT_WAYS = np.ones((3, 3), bool)
SMALL = 30_000  # px of a mask, up to which SciPy labels it sooner


@dataclass(frozen=True, eq=False)
class Runs:
    """The stretches of each row that are set, in the order of the flattened mask."""

    starts: Indices
    lengths: Indices
    owner: Indices  # the piece of each run
    count: int  # of pieces

    @classmethod
    def of(cls, mask: Mask, corners: bool) -> Runs:
        row = mask.shape[1] + 1  # with a gap, in which the last run of each row ends
        spaced = np.zeros(len(mask) * row + 1, bool)
        spaced[1:].reshape(-1, row)[:, :-1] = mask
        starts, stops = np.flatnonzero(spaced[1:] != spaced[:-1]).reshape(-1, 2).T.copy()
        low = np.searchsorted(stops, starts + row - corners, "right")
        counts = np.searchsorted(starts, stops + row + corners) - low
        links = np.ones(counts.sum()), ranges(low, counts), np.append(0, counts.cumsum())
        graph = csr_matrix(links, (len(starts),) * 2)
        count, owner = csgraph.connected_components(graph, directed=False)
        return cls(starts - starts // row, stops - starts, owner.astype(np.intp), count)

    def painted(self, values: Indices, size: int) -> Indices:
        """A flattened plane with the value of each piece, and 0 elsewhere."""
        edges = np.column_stack([self.starts, self.starts + self.lengths]).ravel()
        stretches = np.zeros(len(edges) + 1, values.dtype)
        stretches[1::2] = values[self.owner]
        return stretches.repeat(np.diff(edges, prepend=0, append=size))


@dataclass(frozen=True, eq=False)
class Pieces:
    """The connected pieces of a mask, as a list of its pixels."""

    shape: tuple[int, ...]
    pixels: Indices  # into the flattened mask
    owner: Indices  # the piece of each pixel
    count: int

    @classmethod
    def of(cls, mask: Mask, corners: bool = True) -> Pieces:
        """Pixels that touch only at their corners belong together, unless `corners` is off."""
        if mask.size > SMALL:
            runs = Runs.of(mask, corners)
            pixels, owner = ranges(runs.starts, runs.lengths), runs.owner.repeat(runs.lengths)
            return cls(mask.shape, pixels, owner, runs.count)
        pixels = np.flatnonzero(mask)
        labels, count = ndimage.label(mask, EIGHT_WAYS if corners else None)
        return cls(mask.shape, pixels, labels.take(pixels).astype(np.intp) - 1, count)

    @cached_property
    def points(self) -> Points:
        return centers_of(self.pixels, self.shape[1])

    @cached_property
    def areas(self) -> Indices:
        return np.bincount(self.owner, minlength=self.count)

    def values(self, plane: Plane) -> Plane:
        return plane.take(self.pixels)

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.owner, values, self.count)

    def mean(self, values: Floats) -> Floats:
        return self.total(values) / self.areas

    def greatest(self, values: Floats) -> Floats:
        """Run by run, since `np.maximum.at` is very slow before NumPy 1.25."""
        result, starts = (
            np.full(self.count, -np.inf),
            np.flatnonzero(np.diff(self.owner, prepend=-1)),
        )
        peaks = np.maximum.reduceat(values, starts)
        order = peaks.argsort()
        result[self.owner[starts[order]]] = peaks[order]
        return result

    def centres(self) -> Points:
        points = self.points
        return self.mean(points.real) + 1j * self.mean(points.imag)

    def axes(self) -> tuple[Floats, Floats]:
        """The length and breadth of the ellipse with each piece's second moments."""
        offsets = self.points - self.centres()[self.owner]
        spread = self.mean(np.abs(offsets) ** 2) + 1 / 6  # a pixel's own moment
        offsets *= offsets
        lean = np.hypot(self.mean(offsets.real), self.mean(offsets.imag))
        return np.sqrt(8 * (spread + lean)), np.sqrt(8 * (spread - lean))

    def select(self, chosen: Mask) -> Pieces:
        own, numbers = chosen[self.owner], np.cumsum(chosen) - 1
        return Pieces(self.shape, self.pixels[own], numbers[self.owner[own]], int(chosen.sum()))

    def part(self, chosen: Mask) -> Pieces:
        """The same pieces, with only the `chosen` ones of their pixels."""
        return Pieces(self.shape, self.pixels[chosen], self.owner[chosen], self.count)

    def windows(self, margin: int) -> Iterator[tuple[Window, Mask]]:
        """The box around each piece, and the piece in it."""
        pixels, stops = self.pixels[np.argsort(self.owner, kind="stable")], self.areas.cumsum()
        for own in np.split(pixels, stops)[:-1]:
            rows, columns = np.divmod(own, self.shape[1])
            tight = np.s_[rows[0] : rows[-1] + 1, columns.min() : columns.max() + 1]
            box = widen(tight, margin, self.shape)
            mask = np.zeros([side.stop - side.start for side in box], bool)
            mask[rows - box[0].start, columns - box[1].start] = True
            yield box, mask

    def owner_at(self, pixels: Indices) -> Indices:
        """The piece of each of a few of its pixels."""
        return self.owner.take(np.searchsorted(self.pixels, pixels), mode="clip")

    def numbers(self) -> Indices:
        """A plane with each piece's index plus one, and 0 elsewhere."""
        numbers = np.zeros(self.shape, np.int32)
        numbers.ravel()[self.pixels] = self.owner + 1
        return numbers

    def mask(self, chosen: Mask) -> Mask:
        return marked(self.shape, self.pixels[chosen[self.owner]])
