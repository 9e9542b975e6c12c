"""Maxima and minima over a square or an octagon, in a few passes that each double their reach.

A plane is one long row here, so a step in any direction is one shift. What wraps round from row to
row lands in a margin.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .arrays import Indices, Mask, Plane

STRIP_BYTES = 1 << 17  # at a time, to stay in the cache
WORD = 64  # pixels of a mask, one bit each


def sweep(pick: np.ufunc, plane: Plane, radius: int, octagon: bool) -> Plane:
    """`pick` of all values around each pixel. An octagon's radius is 2 or more."""
    height, width = plane.shape
    padded, result = extended(plane, radius + 1), np.empty(plane.shape, plane.dtype)
    row, rows = padded.shape[1], max(STRIP_BYTES // padded[0].nbytes, 6 * radius, 1)
    shifts = list(_shifts(radius, octagon, row))
    skipped = row + 1 + radius - _half_side(radius, octagon)
    for top in range(0, height, rows):
        strip = result[top : top + rows]
        values = padded[top : top + rows + 2 * radius + 2].ravel()[skipped:]
        for shift in shifts:
            values = pick(values[:-shift], values[shift:])
        strip[:] = values[: len(strip) * row].reshape(-1, row)[:, :width]
    return result


def sweep_bits(mask: Mask, radius: int, octagon: bool, inverted: bool) -> Mask:
    """Whether any pixel around each is set, or if `inverted`, whether all are."""
    height, width = mask.shape
    row = (width + radius) // WORD + 1
    shifts = list(_shifts(radius, octagon, WORD * row))  # each may use up a word more than it must
    packed = np.zeros((height + 2 * radius + 2 + len(shifts), 8 * row), np.uint8)
    own = packed[radius + 1 : radius + 1 + height, : -(-width // 8)]
    own[:] = np.packbits(~mask if inverted else mask, axis=1, bitorder="little")
    words = packed.view("<u8").ravel()
    for shift in shifts:
        ahead = _ahead(words, shift)
        words = words[: len(ahead)] | ahead
    words = _ahead(words, WORD * row - _half_side(radius, octagon))[: height * row]
    packed = (~words if inverted else words).astype("<u8").view(np.uint8).reshape(height, -1)
    return np.unpackbits(packed, axis=1, count=width, bitorder="little").view(bool)


def extended(plane: Plane, margin: int) -> Plane:
    """With its border repeated all round, as by `np.pad`, whose fixed cost is higher."""
    height, width = plane.shape
    result = np.empty((height + 2 * margin, width + 2 * margin), plane.dtype)
    rows = result[margin : margin + height]
    rows[:, margin : margin + width] = plane
    rows[:, :margin], rows[:, margin + width :] = plane[:, :1], plane[:, -1:]
    result[:margin], result[margin + height :] = rows[0], rows[-1]
    return result


def _half_side(radius: int, octagon: bool) -> int:
    return (radius + 1) // 3 if octagon else radius


def _shifts(radius: int, octagon: bool, row: int) -> Iterator[int]:
    """An octagon is a square that is swept along both diagonals."""
    half = _half_side(radius, octagon)
    ways = (1, 2 * half), (row, 2 * half), (row + 1, radius - half), (row - 1, radius - half)
    for way, length in ways:
        covered = 0
        while step := min(covered + 1, length - covered):
            yield step * way
            covered += step


def _ahead(words: Indices, shift: int) -> Indices:
    whole, bits = divmod(shift, WORD)
    words = words[whole:]
    return words[:-1] >> np.uint64(bits) | words[1:] << np.uint64(WORD - bits) if bits else words
