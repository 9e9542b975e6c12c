"""The width of each stroke."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices
from ..geometry.lines import Lines
from ..geometry.sampling import measure_sections

# Image px between half-dark edges. A line below the first never fills a pixel, so its edges show
# the size of the pixels, but the amount of ink still tells its width. From the second, edges do.
HAIRLINE = (1.8, 2.6)
PALEST = 0.6  # a hairline with less ink than this, against its edges, is pale and not thinner
ALONE = 1.25  # times the running width: a broader section takes in another stroke


def measure_widths(lines: Lines, strokes: Indices, ink: Ink) -> Floats:
    """The median width of each stroke, given the stroke that each line is a part of."""
    normals = 1j * lines.tangents
    sections = measure_sections(ink.darkness, lines.points, normals, lines.widths, firm=np.inf)
    widths = sections.edges.sum(axis=0)
    alone = widths < ALONE * lines.widths
    hairline = np.interp(widths / ink.scale, HAIRLINE, (1, 0))
    widths *= 1 - hairline * (1 - np.clip(sections.mass / widths.clip(1e-3), PALEST, 1))
    widths = np.where(alone, widths, lines.widths)

    owner = strokes[lines.owner]
    counts, measured = np.bincount(owner), np.bincount(owner, alone).astype(np.intp)
    order = np.lexsort((widths, ~alone, owner))
    return widths[order[np.cumsum(counts) - counts + np.where(measured, measured, counts) // 2]]
