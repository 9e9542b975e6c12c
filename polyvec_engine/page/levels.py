"""How much of a difference means something, for every part of the reading."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Plane

# In levels, from 0 to 255.
BLACK, WHITE = 36, 240  # below the one a pixel passes for black, and above the other for white
ROUNDING = 1  # by which a pixel of an even colour, or of computed shading, may be off
EVEN = 5  # by which rounding and dithering vary a whole area of one colour
RIPPLE = 10  # by which JPEG may vary it; a greater step is an edge
FLARE = 24  # added before a ratio is taken, so that the noise of black is no contrast

# In shares of the pen's darkness.
FAINT = 0.15  # a smaller difference may be grain or a smudge
FIRM = 0.3  # a darker mark belongs to the drawing, and not to what lies behind it
SOLID = 0.75  # a darker one is ink whatever its shape, and never tone

BOLD = 0.35  # of the light; on bare paper, what takes more is ink, however much of it there is
LEAST_MARK = 12  # px in a line or in a patch of one colour; grain makes smaller ones
LONG = 3.0  # times its breadth, from which a mark is a line and not a dot or an area
NEARLY_ALL = 0.9  # of a rim or of a line; the rest may be where others cross it
SECOND_PEN = 0.1  # of the marks, for those of another pen to count
MAX_COLORS = 24  # that are told apart in one picture


def logs(levels: Plane) -> Floats:
    """Levels on a scale on which ink, tone and shadow add up, since each multiplies the light."""
    return np.log(levels + np.float32(FLARE), dtype=np.float32)
