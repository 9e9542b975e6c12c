"""Finished strokes cut at places, and strung together again, with their shapes and arcs kept."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..curves.cubic import evaluate, powers, straight
from ..geometry.arrays import Floats, Points, ranges
from ..geometry.lines import Lines
from ..geometry.shapes import Arc, Stroke, reverse

SEAMLESS = 0.05  # px; a smaller step between two portions is closed by moving a node
SLIVER = 1e-6  # of a segment: a place so near to a node is that node


def sampled(curves: Sequence[Points], step: Floats | float) -> tuple[Lines, Floats]:
    """Polylines with points about `step` apart, for each curve or for all; and their places."""
    counts = np.array([len(curve) // 3 for curve in curves])
    index = ranges(0, counts)
    starts = 3 * index + (np.cumsum(3 * counts + 1) - 3 * counts - 1).repeat(counts)
    controls = np.concatenate(curves).astype(complex)[starts + np.arange(4)[:, None]]
    is_line = (controls[0] == controls[1]) & (controls[2] == controls[3])
    controls = np.where(is_line, straight(controls[0], controls[3]), controls)
    steps = (step * np.ones(len(curves))).repeat(counts)
    parts = np.ceil(np.abs(np.diff(controls, axis=0)).sum(axis=0) / steps).clip(1).astype(np.intp)
    taken = parts + (index == counts.repeat(counts) - 1)
    t = ranges(0, taken) / parts.repeat(taken)
    points = evaluate(powers(controls).repeat(taken, axis=1), t)[0]
    sizes = np.add.reduceat(taken, np.cumsum(counts) - counts)
    return Lines(points, sizes, sizes < 0, np.zeros(len(points))), index.repeat(taken) + t


def between(stroke: Stroke, start: float, stop: float) -> Stroke:
    """The open, even stroke from one place to another, which may lie before it."""
    if stop < start:
        return reverse(between(stroke, stop, start))
    first = min(math.floor(start + SLIVER), len(stroke.curve) // 3 - 1)
    end = max(math.ceil(stop - SLIVER), first + 1)
    curve = stroke.curve[3 * first : 3 * end + 1].astype(complex)
    if end - first == 1:
        curve = _trimmed(curve, start - first, stop - first)
    else:
        curve[:4] = _trimmed(curve[:4], start - first, 1)
        curve[-4:] = _trimmed(curve[-4:], 0, stop - end + 1)
    arcs = tuple(
        _arc_along(curve, arc, max(arc.start, first) - first, min(arc.stop, end) - first)
        for arc in stroke.arcs
        if arc.start < end and arc.stop > first
    )
    return replace(stroke, curve=curve, closed=False, arcs=arcs, dashes=(), dash_offset=0.0)


def strung(portions: Sequence[Stroke], closed: bool = False) -> Stroke:
    """One stroke like the first. A line bridges any gap between two portions."""
    points: list[complex] = [portions[0].curve[0]]
    arcs = []
    for portion in portions:
        _lead_to(points, portion.curve[0])
        done = len(points) // 3
        arcs += [replace(x, start=x.start + done, stop=x.stop + done) for x in portion.arcs]
        points += portion.curve[1:].tolist()
    if closed:
        _lead_to(points, points[0])
    return replace(portions[0], curve=np.array(points), arcs=tuple(arcs), closed=closed)


def _lead_to(points: list[complex], spot: complex) -> None:
    step = spot - points[-1]
    if abs(step) > SEAMLESS:
        points += [points[-1], spot, spot]
    elif len(points) > 1:
        points[-2:] = [spot if points[-2] == points[-1] else points[-2] + step, spot]


def _trimmed(controls: Points, low: float, high: float) -> Points:
    start, leaving, arriving, stop = controls
    if start == leaving and arriving == stop:
        return np.interp([low, low, high, high], [0, 1], [start, stop])
    (start, stop), speeds = evaluate(powers(controls), np.array([low, high]))
    leaving, arriving = speeds * (high - low) / 3
    return np.array([start, start + leaving, stop - arriving, stop])


def _arc_along(curve: Points, arc: Arc, start: int, stop: int) -> Arc:
    spokes = curve[3 * start : 3 * stop + 1 : 3] - arc.center
    sweep = sum(map(cmath.phase, spokes[1:] * spokes[:-1].conj()))
    return replace(arc, start=start, stop=stop, sweep=sweep)
