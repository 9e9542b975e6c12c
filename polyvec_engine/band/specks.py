"""Dust and smudges on the paper, and pinholes in the ink."""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import as_bytes, closing, dilate, opening, soften
from ..geometry.pieces import Pieces
from ..geometry.sampling import value_at

DUST = 0.5  # times the thinnest pen's width squared; a dot of that pen has 0.79
SPECK = 2.0  # the same for a mark that may be either, and is dust when it lies alone
FIRM_DOT = 0.5  # of the pen's darkness
COMPANY = 20  # widths within which a true dot has a line or other dots
SLIGHT = 0.04  # of the pen's darkness; the halo between close lines does no harm
SMUDGE_RADIUS = 1.5  # widths; no line holds such a square
SMUDGE_DARKNESS = (0.35, 0.6)  # of the pen's; a broad mark is a smudge below, and ink above
CROWD = 4  # dots that keep each other company


def remove_smudges(darkness: Floats, width: float) -> None:
    """Take away, in place, what is pale and too broad for a line: a crease, a stain, shading."""
    ground = opening(soften(as_bytes(darkness, 255)), round(SMUDGE_RADIUS * width))
    shares = np.arange(256, dtype=np.float32) / 255
    shares *= np.interp(shares, SMUDGE_DARKNESS, (1, 0))
    shares = (shares - SLIGHT).clip(0)
    pixels = np.flatnonzero(ground > int(255 * SLIGHT))
    under = shares[ground.ravel()[pixels]]
    darkness.ravel()[pixels] = ((darkness.ravel()[pixels] - under) / (1 - under)).clip(0)


def drop_dust(band: Mask, darkness: Floats, thin: float, noise: float = 0.0) -> Mask:
    """Keep what the thinnest pen could have drawn. Only paper with `noise` has larger dust."""
    pieces = Pieces.of(band)
    values = pieces.values(darkness)
    peaks = pieces.greatest(values)
    size = pieces.total(values) / np.maximum(peaks, 1) / thin**2
    dust = size < DUST
    doubtful = ~dust & (pieces.areas < SPECK * (thin + 1) ** 2)
    if noise and doubtful.any():
        dust |= doubtful & ((peaks < FIRM_DOT) | _alone(pieces, ~dust, doubtful, thin))
    return pieces.mask(~dust)


def _alone(pieces: Pieces, kept: Mask, specks: Mask, thin: float) -> Mask:
    reach = round(COMPANY * thin)
    centres = pieces.centres()
    near_line = value_at(dilate(pieces.mask(kept & ~specks), reach), centres)
    cells = centres / reach
    edges = [np.arange(side // reach + 2) for side in pieces.shape]
    counts = np.histogram2d(cells.imag[specks], cells.real[specks], edges)[0]
    crowd = value_at(ndimage.correlate(counts, np.ones((3, 3)), mode="constant"), cells)
    return ~near_line & (crowd < CROWD)


def fill_holes(band: Mask, size: int) -> Mask:
    """Fill holes of fewer than `size` pixels."""
    if size <= 1:
        return band
    narrow = closing(band, int(size**0.5 / 2) + 1) & ~band  # labelling all paper would be slow
    gaps, wide, row = Pieces.of(narrow, corners=False), ~(band | narrow).ravel(), band.shape[1]
    leaks = wide.take(gaps.pixels[:, None] + [1, -1, row, -row], mode="clip").sum(axis=1)
    return band | gaps.mask((gaps.areas < size) & (gaps.total(leaks) == 0))
