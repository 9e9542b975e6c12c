"""How much of each pixel of a flat picture a pen covers.

A pixel is a mix of the ground beside it and one pen: seen = ground + coverage * (pen - ground).
Each side of a line has its own ground, so paint neither tints the line nor shifts it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask
from ...geometry.morphology import Plane, closing, dilate, marked, opening
from ...geometry.nearest import nearest
from .areas import PAD, Areas, Canvas, find_areas, spread

GROUND_REACH = 6  # px; deeper inside a mark the ground has no say
MARK_REACH = 2  # px from the even part of a mark to its last soft pixel
LINE_RADIUS = 3  # px; half the width of the widest line that has no even part
FIRM = 0.75  # coverage that needs no other proof of being ink
OTHER_COLOR = 22  # levels beyond the tolerance, by which a pixel is no mix of ground and pen
PEN_PIXELS = 10  # on the crest of its lines, that show another pen
MAX_PENS = 32
CHROMA_WEIGHT = 0.25  # against lightness, since JPEG smears it


@dataclass(frozen=True, eq=False)
class Coverage:
    values: Floats
    pens: Floats  # pens by channels; the first is the main one
    pen_at: Plane  # the pen of each pixel
    proven: bool  # whether an even area shows the main pen's full colour
    floor: float  # the coverage that ripples can reach


def find_coverage(planes: list[Plane], paper: Floats) -> Coverage:
    canvas = Canvas.of(planes, paper)
    areas = find_areas(canvas)
    pixels, ground = _grounds(canvas, areas)
    seen = canvas.colors(pixels)
    crest = _crests(canvas, pixels) if len(planes) > 1 or areas.paint.any() else None
    pens, chosen = _choose_pens(canvas, areas, pixels, seen, ground, crest)
    shares, misfit = unmix(seen, ground, pens[chosen].T)
    values = np.zeros(canvas.away.shape, np.float32)
    if crest is not None and areas.paint.any():
        # An edge between two grounds differs from only one of its sides.
        firm = (shares > FIRM) & (misfit < canvas.tolerance + OTHER_COLOR)
        lines = marked(values.shape, pixels[crest | firm])
        shares *= dilate(lines, MARK_REACH).ravel()[pixels] | ~_beside(areas.paint, pixels)
    values.ravel()[pixels] = shares
    pen_at = np.zeros(values.shape, np.uint8)
    pen_at.ravel()[pixels] = chosen
    floor = canvas.tolerance / max(float(np.abs(areas.pen - paper).max()), 1)
    inner = np.s_[PAD:-PAD, PAD:-PAD]
    return Coverage(np.ascontiguousarray(values[inner]), pens, pen_at[inner], areas.proven, floor)


def unmix(seen: Floats, ground: Floats, pen: Floats) -> tuple[Floats, Floats]:
    """The coverage that explains each pixel best, and the levels that it leaves unexplained."""
    mark, full = seen - ground, pen - ground
    weighed = CHROMA_WEIGHT * full + (1 - CHROMA_WEIGHT) * full.mean(axis=0)
    shares = ((mark * weighed).sum(axis=0) / ((full * weighed).sum(axis=0) + 1e-3)).clip(0, 1)
    return shares, np.abs(mark - shares * full).max(axis=0)


def _beside(paint: Mask, pixels: Indices) -> Mask:
    return dilate(paint, GROUND_REACH).ravel()[pixels]


def _grounds(canvas: Canvas, areas: Areas) -> tuple[Indices, Floats]:
    """The pixels that may hold ink, and the colour of the ground at each."""
    if not areas.paint.any():
        pixels = np.flatnonzero(canvas.away > min(canvas.tolerance // 2, 2))
        return pixels, np.broadcast_to(canvas.paper[:, None], (len(canvas.paper), len(pixels)))
    bare = canvas.away <= canvas.tolerance
    known = areas.paint | (bare & (spread(canvas.planes) <= canvas.tolerance)) | (canvas.away <= 1)
    pixels = np.flatnonzero(~known)

    def colors(known: Mask) -> Floats:
        source, _ = nearest(known, pixels, GROUND_REACH)
        on_paper = (source < 0) | bare.ravel()[source]
        return np.where(on_paper, canvas.paper[:, None], canvas.colors(source))

    ground = colors(known)
    if len(canvas.planes) > 1:
        slivers = _slivers(canvas, areas.pen, pixels, ground)
        ground = colors(known | marked(known.shape, slivers)) if len(slivers) else ground
    return pixels, ground


def _slivers(canvas: Canvas, pen: Floats, pixels: Indices, ground: Floats) -> Indices:
    """Paint too narrow to have an even part: of another colour, and with the pen on both sides."""
    _, misfit = unmix(canvas.colors(pixels), ground, pen[:, None])
    odd = pixels[misfit > canvas.tolerance + OTHER_COLOR / 2]
    own = np.abs(canvas.colors(odd) - pen[:, None]).sum(axis=0)
    row, hemmed = canvas.away.shape[1], np.zeros(len(odd), bool)
    for way in (1, row, row + 1, row - 1):
        sides = [
            [
                np.abs(canvas.colors(odd + side * way * far) - pen[:, None]).sum(0)
                for far in (1, 2, 3)
            ]
            for side in (1, -1)
        ]
        peak = np.maximum(sides[0][0], sides[1][0]) <= own
        hemmed |= peak & (np.min(sides, axis=1).max(axis=0) < own / 2)
    return odd[hemmed]


def _crests(canvas: Canvas, pixels: Indices) -> Mask:
    """The pixels that differ from what lies on both their sides, away from the paper's colour."""
    depth = np.zeros(len(pixels), np.uint8)
    for plane, paper in zip(canvas.planes, canvas.paper, strict=True):
        own = plane.ravel()[pixels]
        depth = np.maximum(depth, closing(plane, LINE_RADIUS).ravel()[pixels] - own)
        if paper < 255 - OTHER_COLOR:
            rise = own - opening(plane, LINE_RADIUS).ravel()[pixels]
            depth = np.maximum(depth, rise * (own > paper))
    return depth > 2 * canvas.tolerance


def _choose_pens(
    canvas: Canvas, areas: Areas, pixels: Indices, seen: Floats, ground: Floats, crest: Mask | None
) -> tuple[Floats, Indices]:
    """The pens' colours, and the pen of each pixel."""
    pens, chosen = [areas.pen], np.zeros(len(pixels), np.intp)
    limit = canvas.tolerance + OTHER_COLOR
    places = np.array([_place(pens, color, limit) for color in areas.pens], np.intp)
    if len(canvas.planes) > 1 and crest is not None:
        misfit = unmix(seen, ground, areas.pen[:, None])[1]
        odd = np.flatnonzero(misfit > limit / 2)
        chosen[odd] = _by_color(pens, seen[:, odd], ground[:, odd], crest[odd], limit)
    if len(areas.marks):  # a grey pen has the colour of a black one's edge, so place must tell
        pen_at = np.zeros(canvas.away.size, np.uint8)
        pen_at[areas.marks] = places[areas.mark_pens]
        source, _ = nearest(marked(canvas.away.shape, areas.marks), pixels, MARK_REACH)
        chosen[source >= 0] = pen_at[source[source >= 0]]
    return np.array(pens, np.float32), chosen


def _place(pens: list[Floats], color: Floats, limit: float) -> int:
    """Of `color` in `pens`, which gain it if it is new."""
    gaps = np.abs(np.array(pens) - color).max(axis=1)
    if gaps.min() <= limit / 2 or len(pens) == MAX_PENS:
        return int(gaps.argmin())
    pens.append(color)
    return len(pens) - 1


def _by_color(pens: list[Floats], seen: Floats, ground: Floats, crest: Mask, limit: int) -> Indices:
    """The pen that fits each pixel best. Crests that none fits add theirs, strongest first."""
    misfits = [unmix(seen, ground, pen[:, None])[1] for pen in pens]
    strength = np.abs(seen - ground).max(axis=0)
    left = crest & (np.min(misfits, axis=0) > limit)
    for _ in range(MAX_PENS - len(pens)):
        if np.count_nonzero(left) < PEN_PIXELS:
            break
        order = np.flatnonzero(left)[np.argsort(strength[left], kind="stable")]
        color = seen[:, order[-1 - len(order) // 30]]
        misfit = unmix(seen, ground, color[:, None])[1]
        if np.count_nonzero(left & (misfit < limit / 2)) >= PEN_PIXELS:
            pens.append(color)
            misfits.append(misfit)
        left &= misfit > limit
    return np.argmin(misfits, axis=0)
