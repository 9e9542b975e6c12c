"""The order and direction of writing: lines from the top, and in each, stroke after stroke.

Lengths are in heights of the usual stroke. Writing from right to left is mirrored first.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..geometry.arrays import Floats, Indices, Points, as_xy, cross
from ..geometry.lines import Lines
from ..geometry.shapes import Stroke, reverse
from ..geometry.trees import tree_of
from .portions import between, sampled, strung

DOWN = 1.2  # A hand pulls the pen down a little more surely than it moves along the line.
ROUND = 0.5  # the worth of going anticlockwise, for each root of the area that is gone round
RING_START = 0.5 - 1j  # A ring starts at its farthest point in this direction, as an o does.
SMALL = 0.3  # heights: a smaller stroke is a dot or an accent
FLAT = 0.5  # of its breadth: a lower stroke is a bar, if it is also straight
STRAIGHT = 0.85  # the distance between the ends of a bar, against its length
REACH = 1.0  # heights from a dot or a bar to the letter that it belongs to
SLOPES = np.tan(np.radians(sorted(range(-12, 13), key=abs)))  # that lines of writing may have
BLUR = 0.3  # heights, over which the letters of one line melt into one band
VALLEY = 0.6  # of the bands above and below, under which the paper between parts two lines
BINS = 8  # to a height


def hand_order(strokes: Sequence[Stroke], right_to_left: bool = False) -> list[Stroke]:
    lines, places = sampled(
        [x.curve for x in strokes], np.array([x.width for x in strokes]).clip(1)
    )
    if right_to_left:
        lines = lines.moved(-lines.points.conj(), lines.widths)
    directed = [
        _directed(*each)
        for each in zip(strokes, lines.split(lines.points), lines.split(places), strict=True)
    ]
    return [directed[number] for number in _sequence(lines)]


def _directed(stroke: Stroke, points: Points, places: Floats) -> Stroke:
    way, spokes = points[-1] - points[0], points - points[0]
    area = -cross(spokes[:-1], spokes[1:]).sum() / 2
    forwards = way.real + DOWN * way.imag + ROUND * np.sign(area) * abs(area) ** 0.5 >= 0
    if stroke.closed and not (stroke.dashes or stroke.widths or stroke.arcs):
        top = places[(points / RING_START).real.argmax()]
        if 0 < top < places[-1]:
            halves = between(stroke, top, places[-1]), between(stroke, 0, top)
            stroke = replace(stroke, curve=strung(halves, closed=True).curve)
    return stroke if forwards else reverse(stroke)


def _sequence(lines: Lines) -> Indices:
    """Dots and bars follow the stroke that they belong to."""
    xy, middles = as_xy(lines.points), lines.mean(lines.points)
    breadths, heights = (
        np.maximum.reduceat(xy, lines.first) - np.minimum.reduceat(xy, lines.first)
    ).T
    height = max(float(np.median(heights.repeat(lines.counts))), 1.0)
    chords = np.abs(lines.points[lines.last] - lines.points[lines.first])
    bars = (heights < FLAT * breadths) & (chords > STRAIGHT * lines.lengths)
    added = (bars | (np.maximum(breadths, heights) < SMALL * height)) & (heights < height)
    host = np.arange(len(lines))
    if added.all():
        added[:] = False
    body = lines.select(~added)
    gaps, near = tree_of(body.points).query(as_xy(middles[added]))
    nearest = np.flatnonzero(~added)[body.owner[near]]
    host[added] = np.where(gaps < REACH * height, nearest, host[added])
    row = _rows(body.points / height, middles / height)[host]
    return np.lexsort((middles.real, added, np.maximum(middles.real, middles.real[host]), row))


def _rows(points: Points, middles: Points) -> Indices:
    """The line of writing that each middle lies in. Lines are the bands in which points crowd."""

    def profile(slope: float) -> tuple[Floats, float]:
        levels = points.imag - slope * points.real
        counts = np.bincount(((levels - levels.min()) * BINS).astype(np.intp)).astype(float)
        padded = np.pad(counts, BINS)
        return ndimage.gaussian_filter(padded, BLUR * BINS), levels.min() - 1

    def sharpness(slope: float) -> float:
        return float((profile(slope)[0] ** 2).sum())

    slope = max(SLOPES, key=sharpness)
    step = SLOPES[2] / 8  # A long line leaves its band within a fraction of a degree.
    slope = max(slope + step * np.arange(-4, 5), key=sharpness)
    density, top = profile(slope)
    borders, peak, valley = [], 0.0, 0
    for at, value in enumerate(density.tolist()):
        if density[valley] < VALLEY * min(peak, value):
            borders.append(valley)
            peak = 0.0
        if value > peak or value < density[valley]:
            peak, valley = max(peak, value), at
    return np.searchsorted(borders, (middles.imag - slope * middles.real - top) * BINS)
