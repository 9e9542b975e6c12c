"""Broad strokes among thin ones, set apart and shrunk, so that each gets a field at its own scale.

Only the edges of a stroke have tangents. Across a stroke many pixels wide the field is too loose to
tell its two edges from two strokes.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import dilate, erode
from ..geometry.pieces import Pieces

BROAD = 2.1  # line widths: more than two strokes side by side
LEAST_BROAD = 8.5  # px; the field serves up to here
WIDEST_THIN = 5.5  # px; the typical line is broader only where a few thin ones set the scale
TAPER = 0.7  # of that: a broad stroke may narrow this far and still belong together
LEAST_AREA = 3.5  # in squares of that width: a stroke, not the blot of a junction
CORE = 0.3  # share of a region that must be fully broad
EVEN = 0.9  # and share from which it is plainly one broad stroke
# Share of its rim from which other lines may leave, if it is not even and if it is. A knot of thin
# lines has more.
ATTACHED = (0.06, 0.2)
PAD = 2  # px of paper around a layer

grow = partial(dilate, octagon=True)


def split_by_width(ink: Ink) -> list[Ink]:
    """The ink as layers, each at half the scale of the one before. None of them is empty."""
    ink = replace(ink, width=min(ink.width, WIDEST_THIN))
    broad = _broad(ink.band, max(BROAD * ink.width, LEAST_BROAD))
    if not broad.any():
        return [ink] if ink.band.any() else []
    cover = grow(broad, 2)
    band = _halve(broad)
    coarse = Ink(
        darkness=_halve(ink.darkness * cover),
        band=band,
        solid=np.zeros_like(band),
        width=LEAST_BROAD / 2,
        scale=ink.scale / 2,
        origin=ink.origin - 2 * PAD * (1 + 1j) / ink.scale,
    )
    thin = ink.band & ~cover
    return [replace(ink, band=thin)] * bool(thin.any()) + split_by_width(coarse)


def _broad(band: Mask, width: float) -> Mask:
    radius = round((width - 1) / 2)
    core = erode(band, radius, octagon=True)
    if core.sum() < width:
        return np.zeros_like(band)
    narrow = round((TAPER * width - 1) / 2)
    body = grow(erode(band, narrow, octagon=True), narrow)
    near = grow(body, 2)
    rim = grow(near, 1) & ~near
    regions = Pieces.of(near | rim, corners=False)

    def total(mask: Mask) -> Floats:
        return regions.total(regions.values(mask))

    area, full = total(body), total(grow(core, radius) & body)
    attached = np.where(full > EVEN * area, ATTACHED[1], ATTACHED[0])
    broad = (area > LEAST_AREA * width**2) & (full > CORE * area)
    return body & regions.mask(broad & (total(rim & band) < attached * total(rim)))


def _halve(image: Floats) -> Floats:
    """The least of each four pixels: a broad stroke can spare a little, a narrow gap cannot."""
    height, width = (size // 2 * 2 for size in image.shape)
    rows = np.minimum(image[:height:2, :width], image[1:height:2, :width])
    return np.pad(np.minimum(rows[:, ::2], rows[:, 1::2]), PAD)
