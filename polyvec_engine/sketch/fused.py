"""Where the strokes of a bundle have run together, the ink is solid, yet it is still a line."""

from __future__ import annotations

from dataclasses import replace

from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import as_xy
from ..geometry.morphology import dilate
from ..geometry.pieces import Pieces
from .crumbs import HALO
from .strand import Strand, packed

BROADEST = 5.0  # widths across; a broader area was filled in on purpose
BROAD = 0.4  # widths of spread, which no single stroke has
SLENDER = 2.0  # its length to its breadth; a pupil or a nose is rounder


def as_lines(ink: Ink) -> Ink:
    """With the slender solid areas that lie in the course of a line moved back into the band."""
    if not ink.solid.any():
        return ink
    areas = Pieces.of(ink.solid)
    length, breadth = areas.axes()
    attached = areas.total(areas.values(dilate(ink.band, 1))) > 0
    knots = areas.mask(attached & (breadth < BROADEST * ink.width) & (length > SLENDER * breadth))
    return replace(ink, band=ink.band | knots, solid=ink.solid & ~knots)


def without_knots(ink: Ink, bundles: list[Strand]) -> Ink:
    """Without the small solid areas within broad bundles, whose lines now stand for them."""
    if not ink.solid.any() or not bundles:
        return ink
    areas = Pieces.of(ink.solid)
    points, spread = packed(bundles, "points", "spread")
    gaps, near = cKDTree(as_xy(points)).query(as_xy(areas.centres() / ink.width))
    inside = (spread[near] > BROAD) & (gaps < 1 + HALO * spread[near])
    knots = areas.mask(inside & (areas.axes()[1] < BROADEST * ink.width))
    return replace(ink, band=ink.band | knots, solid=ink.solid & ~knots)
