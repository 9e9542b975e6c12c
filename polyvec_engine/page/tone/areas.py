"""The even areas of a flat picture, each either ground (paper or paint) or the inside of a mark."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask, Plane
from ...geometry.morphology import dilate, erode, marked
from ...geometry.pieces import Pieces
from ..levels import FIRM, LEAST_MARK, LONG, MAX_COLORS, NEARLY_ALL
from ..planes import EDGE_REACH, Canvas, run_on

BROAD = 1.5  # times the pen's width


@dataclass(frozen=True, eq=False)
class Areas:
    pen: Floats  # the colour of the main pen
    proven: bool  # whether that colour fills an even area
    bare: Mask  # the even parts of the paper
    paint: Mask  # the even parts of paint,
    behind: Indices  # and the pixels of those that are pale and have no outline
    marks: Indices  # the pixels in the even parts of other pens' marks,
    mark_pens: Indices  # and each one's place
    pens: Floats  # in these colours


def find_areas(canvas: Canvas, keep_pale: bool) -> Areas:
    pen, strength = _main_pen(canvas)
    varies = canvas.spread()
    calm, colored = varies <= canvas.tolerance, canvas.away > canvas.tolerance
    even = Pieces.of(calm & colored)
    colors = np.array([even.mean(even.values(plane)) for plane in canvas.planes]).T
    contrast = np.abs(pen - canvas.paper).max()
    from_pen, from_paper = (np.abs(colors - x).max(axis=1) for x in (pen, canvas.paper))
    width = _pen_width(strength)
    outlined, alone, raised, breadth = _surroundings(canvas, even, strength)
    like_pen = from_pen <= canvas.color_tolerance
    proven = bool(even.areas[like_pen].sum() >= LEAST_MARK)
    if proven:  # the extreme may be an overshoot
        pen = np.median(canvas.colors(even.pixels[like_pen[even.owner]][::3]), axis=1)
    broad, long = breadth > BROAD * width, even.areas > LONG * (breadth - 2) * breadth
    # A watermark runs under the drawing or is made of letters. A pale line is long and stays clear.
    crossed = even.values(dilate(canvas.away, EDGE_REACH)) > 2 * from_paper[even.owner]
    is_line = (even.areas > (LONG * breadth) ** 2) & (even.total(crossed) == 0) | long & keep_pale
    behind = (breadth > width) & ~outlined & (from_paper < FIRM * contrast) & ~is_line
    mark = ~like_pen & ~outlined & ~behind & (alone | raised & long & ~broad)
    # What is narrow and varies is the crest of a blurred line, or a stretch where a line has faded.
    is_even = even.mean(even.values(varies)) < canvas.tolerance / 2
    paint = ~like_pen & ~mark & (broad | is_even & ~alone)
    mark &= even.areas >= LEAST_MARK
    paint &= outlined | (even.areas >= LEAST_MARK)
    for color in colors[mark & long][np.argsort(-even.areas[mark & long])[:MAX_COLORS]]:
        same = paint & ~broad & (np.abs(colors - color).max(axis=1) <= canvas.color_tolerance)
        mark, paint = mark | same, paint & ~same  # the same pen, passing by something darker
    chosen = mark[even.owner]
    return Areas(
        pen,
        proven,
        bare=calm & ~colored,
        paint=even.mask(paint),
        behind=even.pixels[behind[even.owner]],
        marks=even.pixels[chosen],
        mark_pens=(np.cumsum(mark) - 1)[even.owner[chosen]],
        pens=colors[mark],
    )


def _main_pen(canvas: Canvas) -> tuple[Floats, Plane]:
    """The darkest colour, or on dark paper the lightest; and how near each pixel comes to it."""
    grey, noise = canvas.grey, 2 * canvas.tolerance
    level = int(grey[0, 0])
    darker, lighter = (np.count_nonzero(m) for m in (grey < level - noise, grey > level + noise))
    if darker + lighter < np.count_nonzero(canvas.away > noise) / 50:
        strength = canvas.away  # the pen differs only in hue
    else:
        strength = ~grey if darker > lighter / 50 else grey
    strong = np.flatnonzero(strength >= max(int(strength.max()) - noise, int(strength[0, 0]) + 1))
    if not len(strong):
        return canvas.paper, strength
    levels = strength.ravel()[strong]
    extreme = strong[levels >= np.quantile(levels, 0.8)]
    colors = canvas.colors(extreme[:: len(extreme) // 1000 + 1])
    usual = np.abs(colors - np.median(colors, axis=1)[:, None]).sum(axis=0).argmin()
    return colors[:, usual], strength


def _surroundings(canvas: Canvas, even: Pieces, strength: Plane) -> tuple[Mask, Mask, Mask, Floats]:
    """For each area: if it is outlined, if it lies on paper, if it stands out, and its breadth."""
    rim = even.part(~even.values(erode(marked(even.shape, even.pixels), 1)))
    breadth = 2 * even.areas / rim.areas + 2
    own, margin = rim.values(strength).astype(np.int16), 2 * canvas.tolerance
    darker = rim.values(dilate(strength, EDGE_REACH)) > np.maximum(own, strength[0, 0]) + margin
    paler = rim.values(erode(strength, EDGE_REACH)) < own - margin
    on_paper = rim.values(erode(run_on(canvas.away), EDGE_REACH + 1)) <= canvas.tolerance
    return rim.mean(darker) > 0.5, rim.mean(on_paper) > NEARLY_ALL, rim.mean(paler) > 0.5, breadth


def _pen_width(strength: Plane) -> float:
    """Roughly, from the runs of pixels that are nearly as strong as the pen."""
    top = int(strength.max())
    level = top - (top - int(strength[0, 0])) * 0.3
    runs = []
    for plane in (strength, strength.T):
        ends = np.flatnonzero(np.diff(plane[:: len(plane) // 200 + 1] > level, axis=1))
        runs.append(ends[1::2] - ends[::2])
    lengths = np.concatenate(runs)
    return max(float(np.quantile(lengths, 0.4)), 2.5) if len(lengths) else 2.5
