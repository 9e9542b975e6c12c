"""Where the strokes of a bundle have run together, the ink is solid, yet it is still a line."""

from __future__ import annotations

from dataclasses import replace

from ..band.ink import Ink
from ..geometry.morphology import dilate
from ..geometry.pieces import Pieces

BROADEST = 5.0  # widths across; a broader area was filled in on purpose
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
