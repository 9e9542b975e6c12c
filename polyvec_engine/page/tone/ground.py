"""The ground under each pixel of a flat picture's lines: the paper or paint on that side."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask, Plane
from ...geometry.morphology import closing, dilate, marked, opening
from ...geometry.nearest import nearest
from ..levels import SOLID
from ..planes import CHROMA_RIPPLE, EDGE_REACH, Canvas, inner, run_on
from .areas import Areas

BEHIND_REACH = 12  # px from the broad parts of a watermark to the ends of its thin ones
OTHER_COLOR = 22  # levels beyond the tolerance, by which a pixel is no mix of ground and pen


@dataclass(frozen=True, eq=False)
class Mixed:
    """The pixels that may hold ink. Colours are channels by pixels."""

    pixels: Indices
    seen: Floats
    ground: Floats
    depth: Floats  # levels by which each differs from both its sides


def unmix(seen: Floats, ground: Floats, pen: Floats) -> tuple[Floats, Floats]:
    """The coverage that explains each pixel best, and the levels that it leaves unexplained."""
    mark, full = seen - ground, pen - ground
    lightness = full.mean(axis=0)
    weighed = lightness + (full - lightness) / CHROMA_RIPPLE**2  # each by its inverse variance
    shares = ((mark * weighed).sum(axis=0) / ((full * weighed).sum(axis=0) + 1e-3)).clip(0, 1)
    return shares, np.abs(mark - shares * full).max(axis=0)


def find_mixed(canvas: Canvas, areas: Areas) -> Mixed:
    paper, shape = canvas.paper[:, None], canvas.away.shape
    colored = canvas.away > min(canvas.tolerance // 2, 2)
    if not areas.paint.any():
        pixels = np.flatnonzero(colored)
        seen = canvas.colors(pixels)
        depth = _depth(canvas, pixels) if len(paper) > 1 else np.zeros(len(pixels))
        return Mixed(pixels, seen, np.broadcast_to(paper, seen.shape), depth)
    pixels = np.flatnonzero(colored & ~(areas.paint | areas.bare | _behind(canvas, areas)))
    seen, depth = canvas.colors(pixels), _depth(canvas, pixels)
    # An edge between two grounds differs from only one of its sides, and is ground itself.
    shares, misfit = unmix(seen, paper, areas.pen[:, None])
    like_pen = misfit < canvas.color_tolerance + OTHER_COLOR / 2
    firm = (shares > SOLID) & like_pen
    lines = marked(shape, np.concatenate([pixels[firm | (depth > 0)], areas.marks]))
    near = dilate(lines, EDGE_REACH - 1).ravel()[pixels]  # the last step is onto the ground
    known = np.pad(~inner(marked(shape, pixels)), EDGE_REACH)
    known.ravel()[pixels[~dilate(lines, EDGE_REACH).ravel()[pixels]]] = True
    ground = _nearest_ground(canvas, known, pixels)
    if len(paper) > 1:
        slivers = _slivers(canvas, areas.pen, pixels, unmix(seen, ground, areas.pen[:, None])[1])
        if len(slivers):
            ground = _nearest_ground(canvas, known | marked(shape, slivers), pixels)
    return Mixed(pixels[near], seen[:, near], ground[:, near], depth[near])


def _behind(canvas: Canvas, areas: Areas) -> Mask:
    """What is no darker than the watermark or checkerboard beside it, however narrow it is."""
    if not len(areas.behind):
        return np.zeros(canvas.away.shape, bool)
    levels = canvas.away * marked(canvas.away.shape, areas.behind)
    return canvas.away <= dilate(levels, BEHIND_REACH)


def _nearest_ground(canvas: Canvas, known: Mask, pixels: Indices) -> Floats:
    painted = known & (canvas.away > canvas.tolerance)
    asking = dilate(painted, 2 * EDGE_REACH).ravel()[pixels]
    source, _ = nearest(known, pixels[asking], 2 * EDGE_REACH)
    on_paint = (source >= 0) & painted.ravel()[source]
    ground = np.repeat(canvas.paper[:, None], len(pixels), axis=1)
    ground[:, np.flatnonzero(asking)[on_paint]] = canvas.colors(source[on_paint])
    return ground


def _slivers(canvas: Canvas, pen: Floats, pixels: Indices, misfit: Floats) -> Indices:
    """Paint too narrow to have an even part: of another colour, and with the pen on both sides."""
    odd = pixels[misfit > canvas.color_tolerance + OTHER_COLOR / 2]

    def from_pen(offset: int) -> Floats:
        return np.abs(canvas.colors(odd + offset) - pen[:, None]).sum(axis=0)

    own, row, hemmed = from_pen(0), canvas.away.shape[1], np.zeros(len(odd), bool)
    for way in (1, row, row + 1, row - 1):
        sides = np.array([[from_pen(far * step) for far in (1, 2, 3)] for step in (way, -way)])
        hemmed |= (sides[:, 0].max(axis=0) <= own) & (sides.min(axis=1).max(axis=0) < own / 2)
    return odd[hemmed]


def _depth(canvas: Canvas, pixels: Indices) -> Floats:
    """Away from the paper's colour, and zero where ripples could explain it."""

    def beyond(plane: Plane) -> Plane:
        own, paper = plane.ravel()[pixels], int(plane[0, 0])
        plane = run_on(plane)
        depth = closing(plane, EDGE_REACH).ravel()[pixels] - own
        if paper < 255 - OTHER_COLOR:
            rise = own - opening(plane, EDGE_REACH).ravel()[pixels]
            depth = np.maximum(depth, rise * (own > paper))
        return depth

    depth = np.max([beyond(plane) for plane in canvas.planes], axis=0)
    return depth * (depth > 2 * canvas.color_tolerance)
