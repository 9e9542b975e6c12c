"""Strokes as polylines, for the formats and tools that have no Béziers."""

from __future__ import annotations

import numpy as np

from ..curves.cubic import flattened
from ..geometry.arrays import Points
from ..geometry.shapes import Stroke, dash_spans


def marks(stroke: Stroke) -> list[Points]:
    """Where the pen is down: the whole centerline, or each of its dashes."""
    line = flattened(stroke.curve)
    if sum(stroke.dashes) <= 0:
        return [line]
    along = np.append(0, abs(np.diff(line)).cumsum())
    found = []
    for start, stop in dash_spans(stroke.dashes, stroke.dash_offset, along[-1]):
        inner = along[(along > start) & (along < stop)]
        found.append(np.interp([start, *inner, stop], along, line))
    return found
