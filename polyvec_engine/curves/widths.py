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
    """For each point of `lines` the width between its half-dark edges; NaN in a junction."""
    sections = measure_sections(
        ink.darkness, lines.points, 1j * lines.tangents, lines.widths, np.inf
    )
    widths = sections.edges.sum(axis=0)
    hairline = np.interp(widths / ink.scale, HAIRLINE, (1, 0))
    inked = np.clip(sections.mass / widths, PALEST, 1)
    return np.where(
        widths < ALONE * lines.widths, widths * (1 - hairline * (1 - inked)), -lines.widths
    )


ALONE = 1.25
