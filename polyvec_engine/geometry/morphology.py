"""Whole-image filters and labels, in the forms that are quick on large, mostly empty images."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from .arrays import Floats, Indices, Mask, Points, ranges
from .sampling import centers_of

Plane = NDArray[Any]  # one value for each pixel, of any type
Window = tuple[slice, slice]

EIGHT_WAYS = np.ones((3, 3), bool)
LARGE, SPARSE = 200_000, 0.08  # px, and the share of them set, from which runs are quicker
STRIP_PIXELS = 1 << 16  # at a time, to stay in the cache
QUANTILE_BINS = 512  # for each factor of e


def dilate(plane: Plane, radius: int, octagon: bool = False) -> Plane:
    """The maximum over a square, or over an octagon, which is nearly a disc.

    On bytes and masks, shifted slices are ten times quicker than SciPy.
    """
    over = _over_octagon if octagon else _over_square
    return over(np.maximum, np.pad(plane, radius, "edge"), radius)


def erode(plane: Plane, radius: int, octagon: bool = False) -> Plane:
    over = _over_octagon if octagon else _over_square
    return over(np.minimum, np.pad(plane, radius, "edge"), radius)


def closing(plane: Plane, radius: int) -> Plane:
    """Fill dark features narrower than the square. What lies along the border runs on beyond it."""
    lifted = _over_square(np.maximum, np.pad(plane, 2 * radius, "edge"), radius)
    return _over_square(np.minimum, lifted, radius)


def opening(plane: Plane, radius: int) -> Plane:
    """The reverse of `closing`, for bytes and masks."""
    return ~closing(~plane, radius)


def _over_square(pick: np.ufunc, plane: Plane, radius: int) -> Plane:
    covered, side = 1, 2 * radius + 1
    while covered < side:
        step = min(covered, side - covered)
        plane = pick(plane[step:], plane[:-step])
        plane = pick(plane[:, step:], plane[:, :-step])
        covered += step
    return plane


def _over_octagon(pick: np.ufunc, plane: Plane, radius: int) -> Plane:
    square = (radius + 1) // 3
    plane = _over_square(pick, plane, square)
    for _ in range(radius - square):
        cross = pick(plane[:-2, 1:-1], plane[2:, 1:-1])
        for part in (plane[1:-1, :-2], plane[1:-1, 1:-1], plane[1:-1, 2:]):
            pick(cross, part, out=cross)
        plane = cross
    return plane


def soften(plane: Plane) -> Plane:
    """The 3 by 3 binomial blur, of variance 1/2, for bytes or floats."""
    whole = plane.dtype == np.uint8
    padded, result = np.pad(plane, 1, "edge"), np.empty_like(plane)
    rows = STRIP_PIXELS // plane.shape[1] + 8
    for top in range(0, len(plane), rows):
        total = padded[top : top + rows + 2].astype(np.uint16 if whole else plane.dtype, copy=False)
        for _ in range(2):
            total = total[1:] + total[:-1]
            total = total[:, 1:] + total[:, :-1]
        result[top : top + rows] = (total + 8) >> 4 if whole else total / 16
    return result


def bounds(mask: Mask, margin: int = 0) -> Window | None:
    """The box around what is set, if anything is."""
    rows, columns = np.flatnonzero(mask.any(axis=1)), np.flatnonzero(mask.any(axis=0))
    if not len(rows):
        return None
    box = slice(int(rows[0]), int(rows[-1]) + 1), slice(int(columns[0]), int(columns[-1]) + 1)
    return widen(box, margin, mask.shape)


def widen(box: Window, margin: int, shape: tuple[int, ...]) -> Window:
    rows, columns = box
    return (
        slice(max(rows.start - margin, 0), min(rows.stop + margin, shape[0])),
        slice(max(columns.start - margin, 0), min(columns.stop + margin, shape[1])),
    )


def marked(shape: tuple[int, ...], pixels: Indices) -> Mask:
    """A mask from indices into its flattened form."""
    mask = np.zeros(shape, bool)
    mask.ravel()[pixels] = True
    return mask


def frame(plane: Plane) -> Plane:
    """The values along the four sides."""
    return np.concatenate([plane[0], plane[-1], plane[:, 0], plane[:, -1]])


def clear_rim(plane: Plane) -> None:
    plane[:2] = plane[-2:] = plane[:, :2] = plane[:, -2:] = 0


def centre_weights(mask: Mask) -> Floats:
    """What is set, fading towards the border: people aim at what they want traced."""
    rows, columns = (np.hanning(count + 2)[1:-1] for count in mask.shape)
    return np.outer(rows, columns) * mask


def quantile(values: Floats, weights: Floats, share: float) -> float:
    """The weighted quantile of positive values, to a tenth of a percent, without sorting."""
    bins = np.rint(np.log(np.maximum(values, 1e-6)) * QUANTILE_BINS).astype(np.intp)
    least = bins.min()
    running = np.cumsum(np.bincount(bins - least, weights))
    return float(np.exp((np.searchsorted(running, share * running[-1]) + least) / QUANTILE_BINS))


def _label_runs(pixels: Indices, width: int, corners: bool) -> tuple[Indices, int]:
    """As `ndimage.label`, but from runs of pixels, so that empty paper costs nothing."""
    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import connected_components

    places = pixels + pixels // width  # with a gap between rows
    first = np.flatnonzero(np.diff(places, prepend=-2) > 1)
    lengths = np.diff(first, append=len(places))
    starts = places[first]
    low = np.searchsorted(starts + lengths, starts + width + 2 - corners)
    counts = np.searchsorted(starts, starts + lengths + width + corners, "right") - low
    links = np.ones(counts.sum(), bool), ranges(low, counts), np.append(0, counts.cumsum())
    count, labels = connected_components(csr_matrix(links, (len(first),) * 2), directed=False)
    return labels.repeat(lengths), count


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
        pixels = np.flatnonzero(mask)
        if mask.size > LARGE and 0 < len(pixels) < SPARSE * mask.size:
            return cls(mask.shape, pixels, *_label_runs(pixels, mask.shape[1], corners))
        labels, count = ndimage.label(mask, EIGHT_WAYS if corners else None)
        return cls(mask.shape, pixels, labels.ravel()[pixels] - 1, count)

    @property
    def points(self) -> Points:
        return centers_of(self.pixels, self.shape[1])

    @property
    def areas(self) -> Indices:
        return np.bincount(self.owner, minlength=self.count)

    def values(self, plane: Plane) -> Plane:
        return plane.ravel()[self.pixels]

    def total(self, values: Floats) -> Floats:
        return np.bincount(self.owner, values, self.count)

    def mean(self, values: Floats) -> Floats:
        return self.total(values) / self.areas

    def greatest(self, values: Floats) -> Floats:
        result = np.full(self.count, -np.inf)
        np.maximum.at(result, self.owner, values.astype(float))
        return result

    def centres(self) -> Points:
        points = self.points
        return self.mean(points.real) + 1j * self.mean(points.imag)

    def axes(self) -> tuple[Floats, Floats]:
        """The length and breadth of the ellipse with each piece's second moments."""
        offsets = self.points - self.centres()[self.owner]
        spread = self.mean(np.abs(offsets) ** 2) + 1 / 6  # a pixel's own moment
        lean = np.hypot(self.mean((offsets**2).real), self.mean((offsets**2).imag))
        return np.sqrt(8 * (spread + lean)), np.sqrt(8 * (spread - lean))

    def select(self, chosen: Mask) -> Pieces:
        own, numbers = chosen[self.owner], np.cumsum(chosen) - 1
        return Pieces(self.shape, self.pixels[own], numbers[self.owner[own]], int(chosen.sum()))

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

    def numbers(self) -> Indices:
        """A plane with each piece's index plus one, and 0 elsewhere."""
        numbers = np.zeros(self.shape, np.int32)
        numbers.ravel()[self.pixels] = self.owner + 1
        return numbers

    def mask(self, chosen: Mask) -> Mask:
        return marked(self.shape, self.pixels[chosen[self.owner]])
