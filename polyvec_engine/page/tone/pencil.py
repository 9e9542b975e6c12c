"""Shading that was laid on with the pencil that drew the lines, and is nearly as dark as they."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from PIL import Image, ImageFilter

from ...geometry.arrays import Floats, Mask
from ...geometry.morphology import as_bytes, bounds, dilate, opening, soften
from ...geometry.pieces import Pieces
from ..levels import FAINT, FIRM, LONG, SOLID
from ..measure import RESOLVED, Pen
from .along import best_along

FIRMEST = 0.85  # the quantile of the lines that is brought back to the pen's darkness
SHADED = 0.055  # of the drawing's box lies under such tone, if the drawing is shaded
OFF_LINES = 0.15  # of it lies away from firm lines; blur greys only the paper between close ones


def lift_shading(contrast: Floats, valid: Mask, pen: Pen) -> Pen | None:
    """Measure the lines against the shading, in place, and return their pen. None if unshaded.

    The tone is the median over six widths. A line is darker than that all along three widths.
    """
    if not (pen.noise and pen.length):
        return None
    width = max(pen.width, RESOLVED)  # blur spreads even a hairline so far
    step = int(width / 2)
    levels = as_bytes(contrast[::step, ::step] - pen.grain.zero, round(255 / pen.level))
    levels *= valid[::step, ::step]
    if (box := bounds(levels > 127)) is None:
        return None
    soft, radius = soften(levels), round(1.5 * width / step)
    broad = opening(soft, radius)
    solid = broad > int(255 * SOLID)
    tone = (np.minimum(broad, levels) > int(255 * FAINT)) & (levels < int(255 * SOLID))
    tone = (tone & ~dilate(solid, radius))[box]
    if (count := np.count_nonzero(tone)) < SHADED * tone.size:
        return None
    flanks = dilate(levels > int(255 * SOLID), 2)[box]
    if np.count_nonzero(tone & ~flanks) < OFF_LINES * count:
        return None
    size = contrast.shape[::-1]
    median = Image.fromarray(soft).filter(ImageFilter.MedianFilter(round(6 * width / step) | 1))
    tone = np.asarray(median.resize(size, Image.Resampling.BILINEAR)) * np.float32(pen.level / 255)
    depth = (contrast - pen.grain.zero - tone).clip(0, 1)
    lines = np.minimum(depth, best_along(depth, LONG * width))
    firm = np.quantile(lines[lines > lines.max() / 10], FIRMEST) if lines.any() else 1
    lines *= _beyond_texture(lines - FIRM * tone - pen.grain.sigma, tone, width)
    shaded = ~np.asarray(Image.fromarray(solid).resize(size))
    np.copyto(contrast, np.minimum(lines / firm, 1) * pen.level, where=shaded)
    return replace(pen, grain=replace(pen.grain, zero=0.0))


def _beyond_texture(excess: Floats, tone: Floats, width: float) -> Mask:
    """The darker the shading, the deeper its own streaks. A line is longer, or deeper still."""
    marks = Pieces.of(excess > 0)
    is_deep = marks.greatest(marks.values(excess) - FIRM * marks.values(tone)) > 0
    return dilate(marks.mask(is_deep | (marks.axes()[0] > 2 * LONG * width)), 1)
