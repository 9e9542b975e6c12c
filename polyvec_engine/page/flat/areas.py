"""The even areas of a flat picture, each either ground (paper or paint) or the inside of a mark."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask, Plane
from ...geometry.morphology import dilate, erode, marked
from ...geometry.pieces import Pieces
from .planes import PAD, Canvas

EDGE_REACH = 3  # px from the even part of an area into its outline
DARKER = 12  # levels by which an outline is darker than its paint, at least
OUTLINED = 0.5  # of an area's rim that borders on something darker; a line's borders on ground
SAME_PEN = 0.14  # of the pen's contrast, within which an area has the pen's colour
PALE = 0.3  # of the pen's contrast; broad marks paler than this lie behind the drawing
WATERMARK = 0.22  # and paler than this, they do so even if they are as long as lines
BROAD = 1.5  # times the pen's width
LONG = 4.0  # breadths, from which an area is a stroke
ALONE = 0.8  # of its rim on paper, for a patch of colour to be a mark and not paint
FRAME = 5  # pen widths; a broader area along the border runs on beyond the picture
FADED = 0.9  # the same for a narrow patch between dark marks, where a line has faded
EVEN_PEN = 0.05  # of its contrast, by which a computed pen varies; a scanned one varies more
CREST = 0.55  # of the tolerance; an area that varies more is the crest of a blurred line,
SHADED = 400  # unless it has more pixels than this
LEAST_AREA = 12  # px of even colour that show a pen
MAX_PENS = 32
PAINTED = 10  # squares of the pen's width, of outlined paint, that make a picture a painted one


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
    outlined, on_paper, raised, breadth = _surroundings(canvas, even, strength, width)
    like_pen = from_pen <= np.maximum(SAME_PEN * contrast * ~outlined, canvas.color_tolerance)
    proven = bool(even.areas[like_pen].sum() >= LEAST_AREA)
    if proven:  # the extreme may be an overshoot
        pen = np.median(canvas.colors(even.pixels[like_pen[even.owner]][::3]), axis=1)
    broad, long = breadth > BROAD * width, even.areas > LONG * (breadth - 2) * breadth
    behind = (breadth > width) & ~outlined & (from_paper < PALE * contrast)
    # A watermark runs under the drawing or is made of letters. A pale line is long and stays clear.
    clear = (
        even.total(even.values(dilate(canvas.away, EDGE_REACH)) > 2 * from_paper[even.owner]) == 0
    )
    is_line = (even.areas > LONG**2 * breadth**2) & (clear | (from_paper > WATERMARK * contrast))
    behind &= ~is_line & ~(long & keep_pale)
    painted = even.areas[outlined & ~like_pen].sum() > PAINTED * width**2
    alone = (on_paper > ALONE) & (long | (not painted))
    mark = ~like_pen & ~outlined & ~behind & (alone | (raised & ~broad))
    unevenness = even.mean(even.values(varies))
    paint = ~like_pen & ~mark & ((unevenness < CREST * canvas.tolerance) | (even.areas > SHADED))
    paint &= broad | (on_paper < FADED)
    paint &= outlined | (even.areas >= LEAST_AREA)
    mark &= (alone | long) & (even.areas >= LEAST_AREA)
    mark &= unevenness < EVEN_PEN * from_paper
    for color in colors[mark & long][np.argsort(-even.areas[mark & long])[:MAX_PENS]]:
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


def _surroundings(
    canvas: Canvas, even: Pieces, strength: Plane, width: float
) -> tuple[Mask, Floats, Mask, Floats]:
    """For each area: if it is outlined, its rim's share on paper, if it stands out, its breadth."""
    on_rim = ~even.values(erode(marked(even.shape, even.pixels), 1))
    rim = Pieces(even.shape, even.pixels[on_rim], even.owner[on_rim], even.count)
    breadth = 2 * even.areas / rim.areas + 2
    own, margin = rim.values(strength).astype(np.int16), max(2 * canvas.tolerance, DARKER)
    darker = rim.values(dilate(strength, EDGE_REACH)) > np.maximum(own, strength[0, 0]) + margin
    paler = rim.values(erode(strength, EDGE_REACH)) < own - margin
    on_paper = rim.values(erode(canvas.away, EDGE_REACH + 1)) <= canvas.tolerance
    inside = np.zeros(even.shape, bool)
    inside[PAD + 2 : -PAD - 2, PAD + 2 : -PAD - 2] = True
    on_paper &= rim.values(inside) | (breadth < FRAME * width)[rim.owner]
    return (
        rim.mean(darker) > OUTLINED,
        rim.mean(on_paper),
        rim.mean(paler) > OUTLINED,
        breadth,
    )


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
