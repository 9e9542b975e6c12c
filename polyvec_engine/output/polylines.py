"""Curves as polylines, for the formats and tools that have no Béziers."""

from __future__ import annotations

import itertools

import numpy as np

from ..curves.cubic import evaluate, powers
from ..geometry.arrays import Points, ranges
from ..geometry.shapes import Stroke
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
    pattern = stroke.dashes * (1 + len(stroke.dashes) % 2)
    found, start = [], -(stroke.dash_offset % sum(pattern))
    for mark, gap in itertools.cycle(zip(pattern[::2], pattern[1::2], strict=True)):
        if start > along[-1]:
            break
        if start >= 0 or start + mark > 0:
            ends = np.clip([start, start + mark], 0, along[-1])
            inner = along[(along > ends[0]) & (along < ends[1])]
            found.append(np.interp([ends[0], *inner, ends[1]], along, line))
        start += mark + gap
    return found
