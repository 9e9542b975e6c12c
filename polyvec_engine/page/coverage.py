"""How much of each pixel of a flat picture a pen covers.

A pixel is a mix of the ground beside it and one pen: seen = ground + coverage * (pen - ground).
Each side of a line has its own ground, so paint neither tints the line nor shifts it.
"""

from __future__ import annotations

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Indices, Mask
from ..geometry.morphology import dilate, erode, marked
from ..geometry.nearest import nearest
from ..geometry.pieces import Pieces
from .grain import Grain
from .levels import EVEN, FAINT, LEAST_MARK, MAX_COLORS, NEARLY_ALL, ROUNDING, SOLID
from .model import Contrast, Light
from .planes import EDGE_REACH, Canvas, inner
from .tone.areas import Areas, find_areas
from .tone.ground import OTHER_COLOR, Mixed, find_mixed, unmix

MAX_SHADES = 3  # of the main pen's hue; more are one pen under changing pressure
MINGLED = 0.12  # of a dark shade touches other ink, if it is no pen; crossings make less


def find_coverage(image: Image.Image, paper: Floats, valid: Mask, keep_pale: bool) -> Contrast:
    """With `keep_pale`, the values are shares of the paper's light, as the user's threshold is."""
    planes = [np.asarray(plane) for plane in image.split()]
    if not valid.all():
        planes = [np.where(valid, p, np.uint8(v)) for p, v in zip(planes, paper, strict=True)]
    canvas = Canvas.of(planes, paper)
    areas = find_areas(canvas, keep_pale)
    mixed = find_mixed(canvas, areas)
    pens, chosen = _choose_pens(canvas, areas, mixed)
    values = np.zeros(canvas.away.shape, np.float32)
    values.ravel()[mixed.pixels] = unmix(mixed.seen, mixed.ground, pens.T[:, chosen])[0]
    pen_at = np.zeros(values.shape, np.uint8)
    pen_at.ravel()[mixed.pixels] = chosen
    floor = canvas.tolerance / max(float(np.abs(areas.pen - paper).max()), 1)
    painted = bool(np.count_nonzero(areas.paint) > values.sum() / 4)
    values = np.ascontiguousarray(inner(values))
    light = Light(paper[None, None], 1, False, 0j, pens, inner(pen_at), valid, painted)
    if keep_pale:
        values *= light.strengths()[light.pen_at]
    return Contrast(values, light, Grain(0, 0, floor), full=areas.proven or len(pens) > 1)


def _choose_pens(canvas: Canvas, areas: Areas, mixed: Mixed) -> tuple[Floats, Indices]:
    """The pens' colours, and the pen of each pixel."""
    pens, chosen = [areas.pen], np.zeros(len(mixed.pixels), np.intp)
    limit, shape = canvas.color_tolerance + OTHER_COLOR, canvas.away.shape
    thin, owners, colors = _thin_marks(canvas, areas, mixed)
    marks, colors = np.concatenate([areas.marks, thin]), np.concatenate([areas.pens, colors])
    owners = np.concatenate([areas.mark_pens, owners + len(areas.pens)])
    order = np.argsort(-np.bincount(owners, minlength=len(colors)), kind="stable")
    places = np.zeros(len(order), np.uint8)
    places[order] = [_place(pens, color, limit) for color in colors[order]]
    if len(canvas.planes) > 1:
        chosen = _by_color(pens, mixed, limit, shape)
    if len(marks):  # a grey pen has the colour of a black one's edge, so place must tell
        pen_at = np.zeros(canvas.away.size, np.uint8)
        pen_at[marks] = places[owners]
        source, _ = nearest(marked(shape, marks), mixed.pixels, EDGE_REACH)
        chosen[source >= 0] = pen_at[source[source >= 0]]
    return _without_pressure(canvas, np.array(pens, np.float32), chosen, mixed, limit)


def _without_pressure(
    canvas: Canvas, pens: Floats, chosen: Indices, mixed: Mixed, limit: int
) -> tuple[Floats, Indices]:
    """Shades of the main pen are that pen if there are many, or if they mingle with it."""
    shares, misfits = unmix(pens.T, canvas.paper[:, None], pens[:1].T)
    shades = np.flatnonzero(misfits < limit / 2)[1:]
    kept, shape = np.ones(len(pens), bool), canvas.away.shape
    kept[shades] = len(shades) < MAX_SHADES
    for shade in shades[kept[shades] & (shares[shades] > 0.5)]:
        firm = canvas.away.take(mixed.pixels) > np.abs(pens[shade] - canvas.paper).max() / 2
        own, others = (mixed.pixels[firm & x] for x in (chosen == shade, chosen != shade))
        touching = np.count_nonzero(dilate(marked(shape, others), 1).take(own))
        kept[shade] = touching < MINGLED * len(own)
    return pens[kept], ((np.cumsum(kept) - 1) * kept)[chosen]


def _thin_marks(canvas: Canvas, areas: Areas, mixed: Mixed) -> tuple[Indices, Indices, Floats]:
    """The middles of lines that are paler than the main pen and too thin to have an even part.

    A hairline of the main pen is as pale, but its middle flickers as it crosses the rows, or else,
    along a row, fills one pixel only. Returns pixels, the stretch of each, and their colours.
    """
    grey, shape = canvas.grey, canvas.grey.shape
    shares = unmix(mixed.seen, mixed.ground, areas.pen[:, None])[0]
    extreme = (erode if areas.pen.mean() < canvas.paper.mean() else dilate)(grey, 1)
    top = np.abs(grey.ravel()[mixed.pixels].astype(np.int16) - extreme.ravel()[mixed.pixels]) <= 1
    top &= (shares > FAINT) & (shares < 1 - FAINT)
    top &= mixed.depth > 0 if areas.paint.any() else True
    lines = Pieces.of(marked(shape, mixed.pixels[top]))
    levels = lines.values(grey).astype(np.int16)
    steady = lines.mean(np.abs(levels - lines.mean(levels)[lines.owner])) <= ROUNDING
    right, below, left, above = (
        np.abs(grey.ravel()[lines.pixels + step] - levels) <= 1
        for step in (1, shape[1], -1, -shape[1])
    )
    level = lines.mean(right & left | below & above) > NEARLY_ALL
    paired = lines.mean(np.sum([right, below, left, above], axis=0) > 2) > NEARLY_ALL
    pale = lines.mean(shares[top]) < 0.45  # two rows of half or more are one row of the main pen
    pen = (lines.areas >= 2 * LEAST_MARK) & steady & (~level | (paired & pale))
    colors = np.array([lines.mean(channel) for channel in mixed.seen[:, top]]).T
    for color in np.unique(np.rint(np.concatenate([colors[pen], areas.pens])), axis=0)[:MAX_COLORS]:
        pen |= (np.abs(colors - color).max(axis=1) < EVEN) & (lines.areas > 2)
    chosen = pen[lines.owner]
    return lines.pixels[chosen], (np.cumsum(pen) - 1)[lines.owner[chosen]], colors[pen]


def _place(pens: list[Floats], color: Floats, limit: float) -> int:
    """Of `color` in `pens`, which gain it if it is new."""
    gaps = np.abs(np.array(pens) - color).max(axis=1)
    if gaps.min() <= limit / 2 or len(pens) == MAX_COLORS:
        return int(gaps.argmin())
    pens.append(color)
    return len(pens) - 1


def _by_color(pens: list[Floats], mixed: Mixed, limit: int, shape: tuple[int, ...]) -> Indices:
    """The pen that fits each pixel best, of those whose lines pass by it.

    Lines that no pen fits add theirs to `pens`, the strongest first.
    """
    chosen = np.zeros(len(mixed.pixels), np.intp)
    best = unmix(mixed.seen, mixed.ground, pens[0][:, None])[1]
    odd = np.flatnonzero(best > limit / 4)
    pixels, seen, ground = mixed.pixels[odd], mixed.seen[:, odd], mixed.ground[:, odd]
    best, strength = best[odd], np.abs(seen - ground).max(axis=0)
    crest = (mixed.depth[odd] > SOLID * strength) & (best > limit)
    lines = Pieces.of(marked(shape, pixels[crest]))
    crest[crest] = lines.areas[lines.owner] >= LEAST_MARK
    if not crest.any():
        return chosen
    beside = dilate(marked(shape, pixels[crest]), EDGE_REACH).ravel()[pixels]
    for place in range(1, MAX_COLORS):
        if place == len(pens):
            left = np.flatnonzero(crest & (best > limit))
            if len(left) < LEAST_MARK:
                break
            pens.append(seen[:, left[np.argsort(strength[left])[-1 - len(left) // 30]]])
        misfit = unmix(seen, ground, pens[place][:, None])[1]
        better = beside & (misfit < best - limit / 4)
        chosen[odd[better]], best[better] = place, misfit[better]
        crest &= misfit > limit
    return chosen
