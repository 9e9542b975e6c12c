"""What a job amounts to on a machine, in real units."""

from __future__ import annotations

import numpy as np

from ..curves.cubic import flattened
from ..geometry.lines import Lines
from ..geometry.shapes import Artwork, dash_spans

METRES_FROM = 10_000  # mm


def tally(drawing: Artwork, pixel_size: float) -> str:
    """A sentence for the user. A fill counts as its outline, and a dashed line as its marks."""
    curves = [stroke.curve for stroke in drawing.strokes]
    curves += [ring for fill in drawing.fills for ring in fill.rings]
    lines = Lines.of([flattened(curve) for curve in curves], 0)
    line, lifts = lines.lengths.sum(), len(lines) - 1
    travel = np.abs(lines.points[lines.first[1:]] - lines.points[lines.last[:-1]]).sum()
    for stroke, length in zip(drawing.strokes, lines.lengths.tolist(), strict=False):
        if sum(stroke.dashes):
            marks = [b - a for a, b in dash_spans(stroke.dashes, stroke.dash_offset, length)]
            gaps = length - sum(marks)
            line, travel, lifts = line - gaps, travel + gaps, lifts + len(marks) - 1

    def real(pixels: float) -> str:
        size = pixels * pixel_size
        return f"{size:.1f} mm" if size < METRES_FROM else f"{size / 1000:.2f} m"

    return (
        f"the drawing is {real(np.ptp(lines.points.real))} by {real(np.ptp(lines.points.imag))}, "
        f"with {real(line)} of line, {real(travel)} of travel "
        f"and {lifts} pen lift{'s' * (lifts != 1)}"
    )
