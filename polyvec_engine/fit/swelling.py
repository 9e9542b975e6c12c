"""First widths for brush strokes, whose tips are too far off for a descent to reach."""

from __future__ import annotations

import numpy as np

from ..geometry.lines import Lines
from ..geometry.sampling import value_at
from .canvas import Canvas

SLACK = 1.5  # px of the canvas, by which a width may be off: about one step of descent
FARTHEST = 1.0  # widths from a line, up to which its edges are sought
_OUTWARDS = np.linspace(0, FARTHEST, 25)[1:, None]


def within_band(lines: Lines, canvas: Canvas) -> Lines:
    """With no point much broader than the band around it."""
    across = _OUTWARDS * 1j * lines.tangents * lines.widths
    inked = value_at(canvas.ink.band, lines.points + np.array([across, -across]))
    steps = np.logical_and.accumulate(inked, axis=1).sum(axis=1) + 0.5
    room = steps.sum(axis=0) * _OUTWARDS[0] * lines.widths
    return lines.moved(lines.points, np.minimum(lines.widths, room + SLACK / canvas.zoom))
