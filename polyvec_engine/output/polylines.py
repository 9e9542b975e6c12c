"""Curves as polylines, for the formats and tools that have no Béziers."""

from __future__ import annotations

import numpy as np

from ..curves.cubic import evaluate, powers
from ..geometry.arrays import Points, ranges
from ..geometry.shapes import Stroke
from .linetypes import spans
from .outline import segments

FLATNESS = 0.05  # px between a curve and its polyline


def flattened(curve: Points) -> Points:
    controls = segments(curve)
    bends = abs(np.diff(controls, 2, axis=0)).max(axis=0)
    counts = np.ceil(np.sqrt(0.75 * bends / FLATNESS)).clip(1).astype(int)  # Wang's bound
    t = ranges(0, counts) / np.repeat(counts, counts)
    return np.append(evaluate(np.repeat(powers(controls), counts, axis=1), t)[0], curve[-1])


def marks(stroke: Stroke) -> list[Points]:
    """Where the pen is down: the whole centerline, or each of its dashes."""
    line = flattened(stroke.curve)
    if sum(stroke.dashes) <= 0:
        return [line]
    along = np.append(0, abs(np.diff(line)).cumsum())
    found = []
    for start, stop in spans(stroke.dashes, stroke.dash_offset, along[-1]):
        inner = along[(along > start) & (along < stop)]
        found.append(np.interp([start, *inner, stop], along, line))
    return found
