"""Which ink is a solid area: the one place where that is decided, before any stroke exists.

A *body* is a part of the band that is thicker than the pen. It is filled if strokes would cost
more. Both costs are areas, with lengths in widths of the pen:

    strokes:  area × variance of thickness  +  BLOT × ((thickness − 1) × thickness × open)² / area
    a fill:   FILL  +  AREA × area  +  UNEVEN × area × variance of darkness  +  CUT × cuts

The variances are relative to the squared means. `cuts` is the length of the outline that runs
across other ink, and `open` is the share that does not. Nearly every term is a sum over the body,
so two scans of a drawing agree.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, distinct, unit
from ..geometry.morphology import dilate, erode, marked
from ..geometry.pieces import Pieces
from ..geometry.sampling import pixels_at
from .ink import Ink

HAIRLINE = 1.6  # image px that the band of even the finest line covers
THICK = 1.45  # widths; two lines that cross squarely are not quite so thick
SEED = 1.9  # widths; a body that is nowhere so thick cannot pay, and is not measured
TIP = 5.0  # widths; what juts out of a body by less is its corner, not a line

BLOT = 5.5  # a stroke pays for being broader than the pen, and the more, the shorter it is
SWELLING = 0.25  # the variance that one stroke of a brush explains, though a network does not
FILL = 3.5  # so that the swelling of a junction or a serif is none
AREA = 0.04  # pixels and junctions give even a ruled line nearly so much variance
UNEVEN = 20.0  # a fill would close the pale slits between the lines of a knot
CUT = 0.75  # a fill breaks the lines that run through it,
BROKEN = 7.0  # up to so many widths: further lines join a long body, and would end on a stroke too

# A body is judged by a broader pen of its own, as a bold letter among fine lines must be,
LETTER = 2.5  # if it is so many times as long as it is thick,
BROADEST = 7.0  # is at most so many widths thick,
ROUND = 0.025  # and has no more than this share of its outline in corners,
ROUGH = 0.28  # or this if it stands alone, as a marker's letter does; a crescent or a star has more

NEIGHBOURS = np.array([1, 1j, -1, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j])[:, None]  # sides first


@dataclass(frozen=True, eq=False)
class Bodies:
    """The measures of each body, in working pixels."""

    area: Indices
    outline: Floats  # along the paper,
    cuts: Floats  # across other ink,
    joined: Floats  # and along ink that is filled already
    corners: Floats  # the part of the outline that a round pen of the usual thickness cannot reach
    usual: Floats  # thickness
    thickest: Floats
    uneven: Floats  # the variance of the darkness within

    @classmethod
    def of(
        cls, pieces: Pieces, band: Mask, filled: Mask, nearest: Indices, darkness: Floats
    ) -> Bodies:
        depths = _depths(nearest, pieces.pixels)
        usual = 4 * pieces.mean(depths)  # a strip's mean depth is a quarter of its thickness
        own = marked(band.shape, pieces.pixels)
        rim = pieces.part(~pieces.values(erode(own, 1)))
        around = rim.pixels + _steps(band)
        inwards = (band.take(around) / NEIGHBOURS.conj()).sum(axis=0) / 2  # Sobel's gradient
        radius = usual[rim.owner] / 2
        shallow = (
            _depths(nearest, pixels_at(band, rim.points + radius * unit(inwards))) < radius / 2
        )
        inked, joined, within = (mask.take(around[:4]) for mask in (band, filled, own))
        inner = pieces.part(depths > 1)
        seen = inner.values(darkness).astype(float)
        return cls(
            pieces.areas,
            outline=rim.total(np.abs(inwards)),
            cuts=rim.total((inked & ~joined & ~within).max(axis=0)),
            joined=rim.total(joined.max(axis=0)),
            corners=rim.total(np.abs(inwards) * shallow),
            usual=usual,
            thickest=2 * pieces.greatest(depths),
            uneven=(inner.total(seen**2) * inner.areas / (inner.total(seen) ** 2 + 1e-9) - 1).clip(
                0
            ),
        )

    @property
    def variance(self) -> Floats:
        """Of the thickness, from its mean by area and its mean by length."""
        return self.usual * self.outline / (2 * self.area) - 1

    def pens(self, finest: float) -> Floats:
        """The width of the pen that each is judged by."""
        is_letter = self.corners < np.where(self.cuts > 0, ROUND, ROUGH) * self.outline
        is_letter &= (self.area > LETTER * self.usual**2) & (self.usual < BROADEST * finest)
        return np.maximum(self.usual * is_letter, finest)

    def gains(self, pen: Floats, varying: bool) -> Floats:
        """By how much a fill is cheaper than strokes. One that adds to another saves an outline."""
        area = self.area
        broken = np.minimum(self.cuts, BROKEN * pen)
        variance = self.variance - varying * SWELLING * (broken + 1) / (self.cuts + 1)
        open_share = self.outline / (self.outline + self.cuts + 1)
        blot = ((self.thickest - pen).clip(0) * self.thickest * open_share) ** 2 / area
        fill = FILL * pen**2 * (self.joined == 0) + area * (AREA + UNEVEN * self.uneven)
        return area * variance + BLOT * blot - fill - CUT * pen * (broken - self.joined)


def find_fills(band: Mask, ink: Ink, varying: bool) -> Mask:
    """The solid areas in `band`. Strokes may be of `varying` width.

    The bodies of ever finer pens are tried in turn, so that an area does not take with it the
    broad line that it lies on.
    """
    width, filled = max(ink.width, HAIRLINE * ink.scale), np.zeros_like(band)
    if not (ladder := _ladder(band, width)):
        return filled
    finest = ladder[0][1]
    nearest = _nearest_paper(band, finest.pixels)
    bodies = Bodies.of(finest, band, filled, nearest, ink.darkness)
    pens = bodies.pens(width)
    for pen, pieces in reversed(ladder):
        if filled.any():
            pieces = Pieces.of(marked(band.shape, pieces.pixels) & ~filled)
        own = pieces.greatest(pens[finest.owner_at(pieces.pixels)]).clip(pen)
        measured = (
            bodies if pieces is finest else Bodies.of(pieces, band, filled, nearest, ink.darkness)
        )
        filled |= pieces.mask(measured.gains(own, varying) > 0)
    return filled


def _ladder(band: Mask, width: float) -> list[tuple[float, Pieces]]:
    """Pens that double in width, each with its bodies."""
    ladder: list[tuple[float, Pieces]] = []
    while (seeds := _core(band, SEED * (pen := width * 2 ** len(ladder)))).any():
        thick = band & dilate(_core(band, THICK * pen), _radius(THICK * pen) + 1, octagon=True)
        pieces = Pieces.of(thick if ladder else _with_tips(thick, band, width))
        ladder.append((pen, pieces.select(pieces.total(pieces.values(seeds)) > 0)))
    return ladder


def _core(band: Mask, thickness: float) -> Mask:
    """The middle of what is about so thick."""
    return erode(band, _radius(thickness), octagon=True)


def _radius(thickness: float) -> int:
    return max(round(thickness / 2), 2)


def _with_tips(thick: Mask, band: Mask, width: float) -> Mask:
    rest = Pieces.of(band & ~thick)
    rest = rest.select(rest.areas < TIP * THICK * width**2)
    beside = rest.total(rest.values(dilate(thick, 1))) > 0
    return thick | rest.mask(beside & (rest.axes()[0] < TIP * width))


def _steps(plane: Mask) -> Indices:
    return (NEIGHBOURS.real + plane.shape[1] * NEIGHBOURS.imag).astype(np.intp)


def _nearest_paper(band: Mask, wanted: Indices) -> Indices:
    """For the `wanted` pixels of the flattened band, and 0 elsewhere. Each hands its own inwards.

    SciPy's transform takes as long over bare paper as over ink.
    """
    steps, nearest = _steps(band), np.zeros(band.shape, np.int32)
    waiting = marked((band.size,), wanted)
    front = wanted[~band.take(wanted + steps[:4]).all(axis=0)]
    while len(front):
        around = front + steps
        offered = np.where(band.take(around), nearest.take(around), around)  # pixel 0 is paper too
        best = _squared_gaps(offered, front, band.shape[1]).argmin(axis=0)
        nearest.ravel()[front], waiting[front] = offered[best, np.arange(len(front))], False
        front = distinct(around[:4][waiting[around[:4]]])
    return nearest


def _depths(nearest: Indices, pixels: Indices) -> Floats:
    """How far within the band's edge these pixels lie, or 0 if that was not wanted."""
    paper = nearest.take(pixels)
    return (np.sqrt(_squared_gaps(paper, pixels, nearest.shape[1])) - 0.5) * (paper > 0)


def _squared_gaps(one: Indices, other: Indices, row: int) -> Indices:
    down = one // row - other // row
    return down**2 + (one - other - down * row) ** 2
