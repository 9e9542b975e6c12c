"""The even areas of a flat picture, each either ground (paper or paint) or the inside of a mark."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask
from ...geometry.morphology import Pieces, Plane, dilate, erode, marked

PAD = 4  # px of paper around the planes, so that every pixel of the picture has neighbours
TOLERANCE = (5, 28)  # levels by which an even area may vary: rounding, and the worst JPEG
RIPPLE = 1.5  # times the usual ripple beside an edge
EDGE_REACH = 3  # px from the even part of an area to the middle of its outline, or into it
OUTLINED = 0.5  # of an area's rim that borders on something darker; a line's borders on ground
SAME_PEN = 0.14  # of the pen's contrast, within which an area has the pen's colour
PALE = 0.3  # of the pen's contrast; broad marks paler than this lie behind the drawing
BROAD = 1.5  # times the pen's width
LONG = 4.0  # breadths, from which an area is a stroke
ALONE = 0.8  # of its rim on paper, for a patch of colour to be a mark and not paint
EVEN_PEN = 0.05  # of its contrast, by which a computed pen varies; a scanned one varies more
LEAST_AREA = 12  # px of even colour that show a pen or a paint


@dataclass(frozen=True, eq=False)
class Canvas:
    """A flat picture with a margin of paper."""

    planes: list[Plane]  # one for each channel
    paper: Floats  # its level in each
    away: Plane  # levels from the paper, in the channel where they are most
    tolerance: int  # levels that mean nothing

    @classmethod
    def of(cls, planes: list[Plane], paper: Floats) -> Canvas:
        levels = paper.astype(np.uint8)
        planes = [np.pad(p, PAD, constant_values=v) for p, v in zip(planes, levels, strict=True)]
        gaps = (np.maximum(p, v) - np.minimum(p, v) for p, v in zip(planes, levels, strict=True))
        away = reduce(np.maximum, gaps)
        return cls(planes, paper, away, _tolerance(planes))

    def colors(self, pixels: Indices) -> Floats:
        """Channels by pixels."""
        return np.array([plane.ravel()[pixels] for plane in self.planes], np.float32)


@dataclass(frozen=True, eq=False)
class Areas:
    pen: Floats  # the colour of the main pen
    proven: bool  # whether that colour fills an even area
    paint: Mask  # the even parts of paint
    marks: Indices  # the pixels in the even parts of other pens' marks,
    mark_pens: Indices  # and each one's place
    pens: Floats  # in these colours


def spread(planes: list[Plane]) -> Plane:
    """By how many levels each pixel's 3 by 3 neighbourhood varies."""
    return reduce(np.maximum, (dilate(plane, 1) - erode(plane, 1) for plane in planes))


def _tolerance(planes: list[Plane]) -> int:
    """From the ripples that JPEG leaves near edges: pixels both up and down from their neighbours."""
    plane = planes[len(planes) // 2]
    rows = plane[PAD : -PAD : len(plane) // 150 + 1, PAD:-PAD].astype(np.int16)
    steps = np.diff(rows, axis=1)
    sizes = np.abs(steps)
    edges = np.pad(sizes > 2 * TOLERANCE[1], ((0, 0), (7, 7)))
    beside = (edges[:, 3:-11] | edges[:, 11:-3]) & ~edges[:, 7:-7]
    ripple = np.maximum(sizes[:, 1:], sizes[:, :-1]) * (steps[:, 1:] * steps[:, :-1] < 0)
    ripple = ripple[beside[:, 1:] & (ripple < 2 * TOLERANCE[1])]
    usual = float(np.quantile(ripple, 0.9)) if len(ripple) else 0.0
    faintest = int(np.ptp(rows)) // 4 or TOLERANCE[0]
    return int(min(np.clip(RIPPLE * usual, *TOLERANCE), faintest))


def find_areas(canvas: Canvas) -> Areas:
    pen, strength = _main_pen(canvas)
    colored = canvas.away > canvas.tolerance
    varies = spread(canvas.planes)
    even = Pieces.of(colored & (varies <= canvas.tolerance))
    colors = np.array([even.mean(even.values(plane)) for plane in canvas.planes]).T
    contrast = np.abs(pen - canvas.paper).max()
    like_pen = np.abs(colors - pen).max(axis=1) <= SAME_PEN * contrast
    outlined, on_paper, breadth = _surroundings(canvas, even, strength)
    like_pen &= ~outlined | (np.abs(colors - pen).max(axis=1) <= canvas.tolerance)
    proven = even.areas[like_pen].sum() >= LEAST_AREA
    if proven:  # the extreme may be an overshoot
        pen = np.median(canvas.colors(even.pixels[like_pen[even.owner]][::3]), axis=1)
    width = _pen_width(strength, canvas, pen)
    broad = breadth > BROAD * width
    long = even.areas > LONG * (breadth - 2) * breadth
    behind = broad & (np.abs(colors - canvas.paper).max(axis=1) < PALE * contrast)
    painted = even.areas[outlined & ~like_pen].sum() > 10 * width**2
    alone = (on_paper > ALONE) & (long | (not painted))
    other = ~like_pen & ~outlined & ~behind & (alone | (long & ~broad))
    offsets = np.abs(colors - canvas.paper).max(axis=1)
    other &= even.mean(even.values(varies)) < EVEN_PEN * offsets
    paint = ~like_pen & ~other & (outlined | broad | (even.areas >= LEAST_AREA))
    other &= even.areas >= LEAST_AREA
    chosen = other[even.owner]
    places = (np.cumsum(other) - 1)[even.owner[chosen]]
    return Areas(pen, bool(proven), even.mask(paint), even.pixels[chosen], places, colors[other])


def _main_pen(canvas: Canvas) -> tuple[Floats, Plane]:
    """The darkest colour, or on dark paper the lightest; and how near each pixel comes to it."""
    planes, paper = canvas.planes, canvas.paper
    grey = (sum(plane.astype(np.uint16) for plane in planes) // len(planes)).astype(np.uint8)
    level, noise = int(paper.mean()), 2 * canvas.tolerance
    darker, lighter = (np.count_nonzero(m) for m in (grey < level - noise, grey > level + noise))
    if darker + lighter < np.count_nonzero(canvas.away > noise) / 2:  # it differs only in hue
        strength = canvas.away
    else:
        strength = ~grey if darker > lighter / 50 else grey
    strong = np.flatnonzero(strength >= max(int(strength.max()) - noise, int(strength[0, 0]) + 1))
    if not len(strong):
        strong = np.array([canvas.away.argmax()])
    levels = strength.ravel()[strong]
    extreme = strong[levels >= np.quantile(levels, 0.8)]
    colors = canvas.colors(extreme[:: len(extreme) // 1000 + 1])
    usual = np.abs(colors - np.median(colors, axis=1)[:, None]).sum(axis=0).argmin()
    return colors[:, usual], strength


def _surroundings(canvas: Canvas, even: Pieces, strength: Plane) -> tuple[Mask, Floats, Floats]:
    """Which areas are outlined, what share of each one's rim is on paper, and how broad it is."""
    inside = marked(even.shape, even.pixels)
    on_rim = ~even.values(erode(inside, 1))
    rim = Pieces(even.shape, even.pixels[on_rim], even.owner[on_rim], even.count)
    own = np.maximum(rim.values(strength), strength[0, 0]).astype(np.int16)
    margin = max(1.5 * canvas.tolerance, 12)
    darker = rim.values(dilate(strength, EDGE_REACH)) > own + margin
    on_paper = rim.values(erode(canvas.away, EDGE_REACH + 1)) <= canvas.tolerance
    return rim.mean(darker) > OUTLINED, rim.mean(on_paper), 2 * even.areas / rim.areas + 2


def _pen_width(strength: Plane, canvas: Canvas, pen: Floats) -> float:
    """Roughly, from the runs of pixels that are nearly as strong as the pen."""
    top = int(strength.max())
    firm = strength > top - (top - int(strength[0, 0])) * 0.3
    runs = []
    for rows in (firm[:: len(firm) // 200 + 1], firm.T[:: len(firm.T) // 200 + 1]):
        ends = np.flatnonzero(np.diff(rows, axis=1))
        runs.append(ends[1::2] - ends[::2])
    lengths = np.concatenate(runs)
    return max(float(np.quantile(lengths, 0.4)), 2.5) if len(lengths) else 2.5
