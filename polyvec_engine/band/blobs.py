"""Dots and solid areas, which have no centerline."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Mask
from ..geometry.pieces import Pieces
from ..geometry.sampling import value_at
from ..options import Options
from .fills import find_fills
from .ink import Ink

DOT_ASPECT = 1.6  # length to breadth, beyond which a mark is a dash
DOT_FULLNESS = 0.86  # of the ellipse with its moments; a comma, a cross or a ring has less
DOT_SIZE = 3.5  # widths across; a larger one is an area, with a shape of its own
PARTED = 0.6  # of a mark's darkness, below which a slit runs through it


def find_solids(ink: Ink, options: Options) -> Ink:
    """Moves dots and solid areas from the band to `solid`."""
    pieces = Pieces.of(ink.band)
    dots = pieces.select(dot_pieces(pieces, ink.width, options.solids))
    solid = dots.mask(~_is_parted(dots, ink))
    if options.solids != "centerline":
        solid |= find_fills(ink.band & ~solid, ink, options.varying_width)
    return ink.with_solid(solid)


def dot_pieces(pieces: Pieces, width: float, mode: str) -> Mask:
    """The pieces that one touch of a round pen would draw."""
    largest = np.inf if mode == "centerline" else DOT_SIZE * width
    dots = pieces.areas <= largest**2
    is_round, size = _roundness(pieces.select(dots))
    dots[dots] = is_round & (size <= largest)
    return dots


def _is_parted(dots: Pieces, ink: Ink) -> Mask:
    """Two dashes that blur has all but fused, as in a small =, are pale in their middle."""
    middles = value_at(ink.darkness, dots.centres())
    return middles < PARTED * dots.greatest(dots.values(ink.darkness))


def _roundness(pieces: Pieces) -> tuple[Mask, Floats]:
    """Which pieces are about round and full, and how long each is."""
    length, breadth = pieces.axes()
    full = pieces.areas > DOT_FULLNESS * np.pi / 4 * length * breadth
    return full & (length < DOT_ASPECT * breadth), length
