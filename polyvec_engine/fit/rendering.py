"""The strokes painted with a round pen, pixel by pixel, beside what the image shows there."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, leaders
from ..geometry.lines import Lines
from ..geometry.system import System
from .canvas import Canvas
from .footprint import Footprint

SHARPEST = 0.65  # px: half the breadth of the edge that antialiasing alone gives
EDGE_SLOPE = 0.75  # the slope in the middle of an edge, times half its breadth
CORE = 0.3  # px² of a stroke's flat top that outweigh the guess that it is as dark as the pen
GLARING = 3.4  # what a pixel that is wholly wrong costs beyond its squared residual
LIGHTEST = 0.3  # of its usual darkness, to which a stroke may fade
PRESSURE = 16.0  # how slowly a stroke's darkness changes: over about three widths


@dataclass(frozen=True, eq=False)
class Coat:
    """Paint on some pixels. A pixel may be listed once for each stroke that touches it."""

    darkness: Floats
    level: Floats  # the darkness of the pen, which no number of strokes exceeds
    depth: Floats  # of the pixel inside the stroke's edge
    x: Floats  # the direction from the stroke's middle to the pixel
    y: Floats

    def __getitem__(self, which: Indices) -> Coat:
        return Coat(*(values.take(which) for values in vars(self).values()))

    def together(self, group: Indices) -> tuple[Floats, Indices, Floats]:
        """For each `group` of entries on one pixel: its darkness, and the leading entry.

        Edges from opposite sides add up, and of those from one side only the outer counts.
        The third result is the share that each entry has in its pixel.
        """
        lead = leaders(self.darkness + 1e-3 * self.depth, group)
        leader = lead.take(group)
        share = (1 - self.x * self.x.take(leader) - self.y * self.y.take(leader)) / 2
        share[lead] = 1
        total, full = np.bincount(group, self.darkness * share), self.level.take(lead)
        return np.minimum(total, full), lead, share * (total < full).take(group)

    def over(self, under: Coat, darkness: Floats) -> tuple[Floats, Floats]:
        """The same for two coats on the same pixels, of which this one has `darkness` in all."""
        share = (1 - self.x * under.x - self.y * under.y) / 2
        leads = darkness + 1e-3 * self.depth > under.darkness + 1e-3 * under.depth
        total = np.maximum(darkness, under.darkness) + share * np.minimum(darkness, under.darkness)
        full = np.where(leads, self.level, under.level)
        return np.minimum(total, full), np.maximum(share, leads) * (total < full)


@dataclass(frozen=True, eq=False)
class Painting:
    """A value for each sample of the footprint. Lengths are in pixels of the canvas."""

    lines: Lines
    footprint: Footprint
    levels: Floats  # the darkness of the pen at each point of the lines
    softness: float  # half the breadth of an edge
    t: Floats  # how far along the segment the pixel lies, from 0 to 1
    coat: Coat
    slopes: tuple[Floats, Floats]  # of the pixel's darkness, as the near and the far edge move out
    leads: Mask  # whether this is the stroke that covers the pixel most
    residual: Floats  # what the image shows, less what all strokes together paint

    @cached_property
    def errors(self) -> Floats:
        """The loss of each pixel, at the sample that leads there."""
        return loss(self.residual) * self.leads

    def unpainted(self, canvas: Canvas) -> Floats:
        """The residual at each of the canvas's inked pixels."""
        cells = self.footprint.cells_at(canvas.inked)
        return np.where(
            cells, np.append(np.float32(0), self.residual)[cells], canvas.inked_darkness
        )

    def overpainted(self, visible: float) -> tuple[Indices, Floats]:
        """The pixels that are painted darker than they are by more than that; their residuals."""
        samples = np.flatnonzero(self.leads & (self.residual < -visible))
        return self.footprint.pixel[samples], self.residual[samples]


def loss(residual: Floats) -> Floats:
    """The squared residual, and more for a pixel that is plainly wrong: the eye sees that first."""
    squares = residual * residual
    return squares * (1 + GLARING * squares)


def paint(
    lines: Lines,
    footprint: Footprint,
    canvas: Canvas,
    softness: float,
    levels: Floats | None = None,
    under: Coat | None = None,
) -> Painting:
    """`levels` that are missing or NaN are read from the image. `under` is older paint."""
    start, after, each = canvas.place(lines.points), lines.adjacent[1], footprint.each
    span, radii = start[after] - start, lines.widths * (canvas.zoom / 2)
    span[np.abs(span) < 1e-6] = 1e-6
    x, y = footprint.x - each(start.real), footprint.y - each(start.imag)
    right, down = each(span.real), each(span.imag)
    along = (x * right + y * down) / (right * right + down * down)
    t = along.clip(0, 1)
    along = np.minimum(np.maximum(along, footprint.limits[0]), footprint.limits[1])
    x -= along * right
    y -= along * down
    distance = np.sqrt(x * x + y * y) + np.float32(1e-6)
    radius = each(radii) + t * each(radii[after] - radii) if canvas.varying else each(radii)
    depth = radius - distance
    cover, near = _edge(depth, softness)
    far = np.zeros_like(near)
    thin = np.flatnonzero(radius + distance < softness)  # the other edge is in this pixel too
    beyond, far[thin] = _edge(-radius[thin] - distance[thin], softness)
    cover[thin] -= beyond

    if levels is None or np.isnan(levels).any():
        read = _levels(lines, footprint, canvas, depth / softness, cover)
        levels = read if levels is None else np.where(np.isnan(levels), read, levels)
    level = each(levels)
    coat = Coat(cover * level, level, depth, x / distance, y / distance)
    painted, weight, leads = coat.darkness.copy(), level.copy(), np.ones(len(x), bool)
    shared, group = footprint.overlaps
    if len(shared):
        darkness, lead, share = coat[shared].together(group)
        painted[shared], leads[shared] = darkness.take(group), False
        weight[shared] *= share
        leads[shared[lead]] = True
    if under is not None:
        painted, share = coat.over(under, painted)
        weight *= share
    slopes = near * weight, far * weight
    residual = canvas.residual(footprint.pixel, footprint.seen - painted)
    return Painting(lines, footprint, levels, softness, t, coat, slopes, leads, residual)


def _edge(depth: Floats, softness: float) -> tuple[Floats, Floats]:
    """A smooth step from 0 to 1, and its slope."""
    u = (depth * np.float32(1 / softness)).clip(-1, 1)
    rest = 1 - u * u
    return 0.5 + u * (0.5 + 0.25 * rest), rest * np.float32(EDGE_SLOPE / softness)


def _levels(
    lines: Lines, footprint: Footprint, canvas: Canvas, depth: Floats, cover: Floats
) -> Floats:
    """The darkness of each stroke's flat top. On real paper it changes with the pressure.

    A line too thin to have a flat top is taken to be as dark as the pen, and narrower.
    """
    weight = (depth - 0.6).clip(0, 1) ** 2
    weight[footprint.overlaps[0]] *= 0.1
    seen, held = (footprint.total(values * weight) for values in (footprint.seen, cover))
    guess = CORE + 0.02 * lines.lengths * canvas.zoom
    levels = (np.add.reduceat(seen, lines.first) + guess) / (
        np.add.reduceat(held, lines.first) + guess
    )
    levels = levels[lines.owner].clip(0.1)
    if not (graininess := canvas.ink.graininess):
        return levels
    local = System.of(lines, held + 0.05, seen + 0.05 * levels).tie(PRESSURE / graininess).solve()
    return local.clip(LIGHTEST * levels, 1.5 * levels)
