"""The ink in parts that do not touch, each of which is traced alone.

The parts depend on the ink only, so a trace is the same on any number of cores.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..geometry.arrays import Floats, Indices, Points
from ..geometry.morphology import Window, clear_rim, marked, widen
from ..geometry.pieces import Pieces
from .ink import Ink

CELL = 6  # px of paper that part two pieces: no link crosses as much
# Pixels of ink, as the fit paints them. A smaller part wastes time, and a larger one memory.
USUAL_SIZE = 60_000


@dataclass(frozen=True, eq=False)
class Part:
    ink: Ink
    window: Window  # where it lies in the whole

    @property
    def corner(self) -> complex:
        return complex(self.window[1].start, self.window[0].start)


def split_ink(ink: Ink) -> list[Part]:
    """The largest first."""
    height, width = ink.band.shape
    whole = [Part(ink, np.s_[0:height, 0:width])]
    share = 1 / max(ink.scale, 1) ** 2  # enlarged ink is fitted to the image's own pixels
    if np.count_nonzero(ink.band) * share < 1.5 * USUAL_SIZE:
        return whole
    pixels = np.flatnonzero(ink.band | ink.solid)
    rows, columns = np.divmod(pixels, width)
    shape = height // CELL + 1, width // CELL + 1
    cell = rows // CELL * shape[1] + columns // CELL
    pieces = Pieces.of(marked(shape, cell))
    numbers = np.zeros(shape, np.intp)
    numbers.ravel()[pieces.pixels] = pieces.owner
    piece = numbers.ravel()[cell]
    sizes = np.bincount(piece, ink.band.ravel()[pixels]) * share
    groups = sorted(_groups(sizes, pieces.centres()), key=lambda group: -sizes[group].sum())
    if len(groups) == 1:
        return whole
    owns = (np.flatnonzero(marked(sizes.shape, group)[piece]) for group in groups)
    return [_part(ink, rows[own], columns[own]) for own in owns]


def _groups(sizes: Floats, centres: Points) -> list[Indices]:
    large = sizes > USUAL_SIZE / 2
    groups, rest = list(np.flatnonzero(large)[:, None]), np.flatnonzero(~large)
    if groups and sizes[rest].sum() < USUAL_SIZE / 3:
        return [*groups[:-1], np.append(groups[-1], rest)]
    pairs = round(sizes[rest].sum() / USUAL_SIZE / 2)  # an odd part would leave a core idle
    return groups + _halves(rest, max(2 * pairs, 1), sizes, centres)


def _halves(group: Indices, count: int, sizes: Floats, centres: Points) -> list[Indices]:
    """`count` groups of about one size, by cutting across the longer side again and again."""
    if count == 1 or len(group) == 1:
        return [group]
    group = group[
        np.argsort(max(centres[group].real, centres[group].imag, key=np.ptp), kind="stable")
    ]
    running, first = np.cumsum(sizes[group]), count // 2
    cut = np.searchsorted(running, running[-1] * first / count).clip(1, len(group) - 1)
    return _halves(group[:cut], first, sizes, centres) + _halves(
        group[cut:], count - first, sizes, centres
    )


def _part(ink: Ink, rows: Indices, columns: Indices) -> Part:
    tight = np.s_[
        int(rows.min()) : int(rows.max()) + 1, int(columns.min()) : int(columns.max()) + 1
    ]
    window = widen(tight, CELL, ink.band.shape)
    part = _cropped(ink, window)
    own = np.zeros_like(part.band)
    own[rows - window[0].start, columns - window[1].start] = True
    original = ink.original
    if original is not None:
        low = part.origin - original.origin
        high = low + complex(*own.shape[::-1]) / ink.scale
        box = np.s_[int(low.imag) : int(high.imag) + 1, int(low.real) : int(high.real) + 1]
        original = _cropped(original, widen(box, 2, original.band.shape))
    return Part(
        replace(part, band=part.band & own, solid=part.solid & own, original=original), window
    )


def _cropped(ink: Ink, window: Window) -> Ink:
    darkness = ink.darkness[window].copy()
    clear_rim(darkness)
    origin = ink.origin + complex(window[1].start, window[0].start) / ink.scale
    band, solid = ink.band[window], ink.solid[window]
    hidden = None if ink.hidden is None else ink.hidden[window].copy()
    part = replace(ink, darkness=darkness, band=band, solid=solid, hidden=hidden, origin=origin)
    return replace(part, light=None, pens=())
