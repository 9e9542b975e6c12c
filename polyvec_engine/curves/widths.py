"""The width of each line."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats
from ..raster.ink import Ink
from ..topology.sections import measure_sections
from .lines import Lines

# Image px between half-dark edges. A line below the first never fills a pixel, so its edges show
# the size of the pixels; the amount of ink still tells its width. Above the second, edges are right.
HAIRLINE = (1.8, 2.6)
PALEST = 0.6  # a hairline with less ink than this, against its edges, is pale and not thinner


def measure_widths(lines: Lines, ink: Ink) -> Floats:
    """A width for each point of `lines`."""
    hairline = np.interp(lines.widths / ink.scale, HAIRLINE, (1, 0))
    if not hairline.any():
        return lines.widths
    mass = measure_sections(ink.darkness, lines.points, 1j * lines.tangents, lines.widths).mass
    return lines.widths * (1 - hairline * (1 - np.clip(mass / lines.widths, PALEST, 1)))
