"""How soft the edges of an image are: a first measure, and its correction at each step."""

from __future__ import annotations

import numpy as np

from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from .canvas import Canvas
from .jacobian import WRONG
from .rendering import EDGE_SLOPE, SHARPEST, Painting

SECTIONS, PIXELS = 500, 20_000  # that are sampled
SAMPLED = 0.65  # px of softness that reading between the pixels adds
FLAT_TOP = 0.28  # widths, at most: a softer line has no top by which to tell pale from narrow
LONGEST_STEP = 0.2  # px
_ACROSS = np.linspace(-1, 1, 25)[:, None]


def first_softness(lines: Lines, canvas: Canvas) -> float:
    """From the steepest slope across the lines."""
    if not len(lines):
        return SHARPEST
    some = slice(None, None, len(lines.points) // SECTIONS + 1)
    reach = lines.widths[some] * canvas.zoom / 2 + 1
    spots = canvas.place(lines.points[some]) + _ACROSS * 1j * lines.tangents[some] * reach
    profiles = darkness_at(canvas.darkness, spots)
    slopes = np.abs(np.diff(profiles, axis=0)).max(axis=0) / (reach * (_ACROSS[1] - _ACROSS[0]))
    seen = np.median(EDGE_SLOPE * profiles.max(axis=0) / (slopes + 1e-6))
    most = FLAT_TOP * canvas.ink.width * canvas.zoom
    return float(max(min(np.sqrt(max(seen**2 - SAMPLED**2, 0)), most), SHARPEST))


def next_softness(painting: Painting) -> float:
    """After a Gauss–Newton step on a sample of the pixels."""
    some = slice(None, None, len(painting.residual) // PIXELS + 1)
    slope = painting.slopes[0][some] * painting.coat.depth[some] / -painting.softness
    slope *= np.abs(painting.residual[some]) < WRONG
    change = np.sum(slope * painting.residual[some]) / (np.sum(slope * slope) + 1)
    return max(SHARPEST, painting.softness + float(np.clip(change, -LONGEST_STEP, LONGEST_STEP)))
