"""The strokes painted with a round pen, pixel by pixel, beside what the image shows there."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Mask
from ..geometry.lines import Lines
from ..geometry.system import System
from .canvas import Canvas
from .footprint import Footprint

SHARPEST = 0.65  # px: half the breadth of the edge that antialiasing alone gives
EDGE_SLOPE = 0.75  # the slope in the middle of an edge, times half its breadth
CORE = 0.3  # px² of a stroke's flat top that outweigh the guess that it is as dark as the pen
PRESSURE = 16.0  # how slowly a stroke's darkness changes: over about three widths


@dataclass(frozen=True, eq=False)
class Painting:
    """A value for each pair of the footprint. Lengths are in pixels of the canvas."""

    lines: Lines
    footprint: Footprint
    levels: Floats  # the darkness of the pen at each point of the lines
    softness: float  # half the breadth of an edge
    t: Floats  # how far along the segment the pixel lies, from 0 to 1
    away: tuple[Floats, Floats]  # x and y of the direction from there to the pixel
    depth: Floats  # inside the stroke's edge
    cover: Floats  # the share of the pixel that this stroke covers
    level: Floats
    slopes: tuple[Floats, Floats]  # of the pixel's darkness, as the near and the far edge move out
    leads: Mask  # whether this is the stroke that the pixel lies deepest in
    error: Floats  # what the image shows, less what all strokes together paint
    settled: bool = False  # whether the step that led here cured next to nothing

    @cached_property
    def misfit(self) -> float:
        """The squared error, with each pixel counted once."""
        return float((self.error**2 * self.leads).sum())

    def total(self, values: Floats) -> Floats:
        """The sum over each segment."""
        return self.footprint.sums.of(values).astype(float)


def paint(
    lines: Lines,
    footprint: Footprint,
    canvas: Canvas,
    softness: float,
    levels: Floats | None = None,
) -> Painting:
    """Without `levels`, they are read from the image."""
    start, after, each = canvas.place(lines.points), lines.adjacent[1], footprint.each
    span, radii = start[after] - start, lines.widths * (canvas.zoom / 2)
    span[np.abs(span) < 1e-6] = 1e-6
    x, y = footprint.x - each(start.real), footprint.y - each(start.imag)
    right, down = each(span.real), each(span.imag)
    along = (x * right + y * down) / (right * right + down * down)
    t = along.clip(0, 1)
    np.maximum(along, footprint.limits[0], out=along)
    np.minimum(along, footprint.limits[1], out=along)
    x -= along * right
    y -= along * down
    distance = np.sqrt(x * x + y * y) + np.float32(1e-6)
    x /= distance
    y /= distance
    radius = each(radii) + t * each(radii[after] - radii) if canvas.loose else each(radii)
    depth = radius - distance
    cover, near = _edge(depth, softness)
    far = np.zeros_like(near)
    thin = np.flatnonzero(radius + distance < softness)  # the other edge is in this pixel too
    beyond, far[thin] = _edge(-radius[thin] - distance[thin], softness)
    cover[thin] -= beyond

    if levels is None:
        levels = _levels(lines, footprint, canvas, depth / softness, cover)
    level = each(levels)
    painted, weight, leads = cover * level, level.copy(), np.ones(len(x), bool)
    if len(shared := footprint.shared):
        own = (values.take(shared, mode="wrap") for values in (painted, level, depth, x, y))
        painted[shared], weight[shared], leads[shared] = _together(footprint, *own)
    slopes, error = (near * weight, far * weight), footprint.seen - painted
    return Painting(
        lines, footprint, levels, softness, t, (x, y), depth, cover, level, slopes, leads, error
    )


def _edge(depth: Floats, softness: float) -> tuple[Floats, Floats]:
    """A smooth step from 0 to 1, and its slope."""
    u = (depth * np.float32(1 / softness)).clip(-1, 1)
    rest = 1 - u * u
    return 0.5 + u * (0.5 + 0.25 * rest), rest * np.float32(EDGE_SLOPE / softness)


def _together(
    footprint: Footprint, painted: Floats, level: Floats, depth: Floats, x: Floats, y: Floats
) -> tuple[Floats, Floats, Mask]:
    """The darkness of pixels under several strokes, each stroke's weight in it, and which leads.

    Edges that come from opposite sides add up, and of those from one side only the outer counts.
    """
    best = footprint.best(painted + 1e-3 * (depth + 9).clip(0, np.inf))
    leads = best == np.arange(len(best))
    lead_x, lead_y, darkest = (values.take(best, mode="wrap") for values in (x, y, level))
    share = (1 - x * lead_x - y * lead_y) / 2 + leads
    total = np.zeros_like(painted)
    np.add.at(total, footprint.group, painted * share)
    total = total.take(footprint.group, mode="wrap")
    return np.minimum(total, darkest), level * share * (total < darkest), leads


def _levels(
    lines: Lines, footprint: Footprint, canvas: Canvas, depth: Floats, cover: Floats
) -> Floats:
    """The darkness of each stroke's flat top. On real paper it changes with the pressure.

    A line too thin to have a flat top is taken to be as dark as the pen, and narrower.
    """
    weight = (depth - 0.6).clip(0, 1) ** 2
    weight[footprint.shared] *= 0.1
    seen, held = (footprint.sums.of(v, weight).astype(float) for v in (footprint.seen, cover))
    guess = CORE + 0.02 * lines.lengths * canvas.zoom
    levels = (np.add.reduceat(seen, lines.first) + guess) / (
        np.add.reduceat(held, lines.first) + guess
    )
    levels = levels[lines.owner].clip(0.1)
    if not canvas.ink.noise:
        return levels
    local = System.of(lines, held + 0.05, seen + 0.05 * levels).tie(PRESSURE).solve()
    return local.clip(0.3 * levels, 1.5 * levels)
