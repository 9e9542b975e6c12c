"""Thick places of the ink that an outline explains more cheaply than strokes do."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Mask, Points
from ..geometry.morphology import dilate, erode
from ..geometry.pieces import Pieces
from ..geometry.sampling import pixels_at, value_at
from .cost import Account

THICK = 1.7  # widths of the usual line, from which ink may be an area
TIP = 5.0  # widths; what juts out of an area by less is its corner, not a line
WEDGE = 35  # the squared outline of a slim arrowhead, over its area
COUNTER = 3.0  # times its error: a pale slit that a fill closes may be what makes a letter legible
HANDLE = 2.5  # nodes, for each usual width by which the swelling of a brush stroke changes
# In prices of a stroke.
FILL = 1.0  # for a fill,
OUTLINE = 0.07  # for each width of its outline,
SLENDER = 0.12  # for each unit by which it is more slender than that: a letter is no area,
ENTRY = 2.0  # and for each stroke that enters it, more or fewer than the one of an arrow


def propose_fills(account: Account) -> Mask | None:
    """In working pixels, or None if no fill pays."""
    canvas, lines, ink = account.canvas, account.lines, account.canvas.ink
    radius = max(round(THICK * ink.width / 2), 2)
    core = erode(ink.band, radius, octagon=True)
    if not core.any():
        return None
    thick = dilate(core, radius + 1, octagon=True) & ink.band
    rest = Pieces.of(ink.band & ~thick)
    beside = rest.total(rest.values(dilate(thick, 1))) > 0
    body = thick | rest.mask(beside & (rest.axes()[0] < TIP * ink.width))
    bodies = Pieces.of(body)
    number = bodies.numbers().ravel()

    def total(points: Points, values: Floats) -> Floats:
        return np.bincount(number[pixels_at(body, points)], values, bodies.count + 1)[1:]

    # What the strokes cost: their error, and their ends and turns where the ink is thick.
    lost = total(canvas.points(canvas.inked), account.unpainted().clip(0) ** 2)
    invented = total(lines.points, account.painting.total(account.error.clip(None, 0) ** 2))
    widths, (before, after) = lines.widths, lines.adjacent
    handles = np.abs(widths[before] - 2 * widths + widths[after]) / ink.width
    nodes = lines.corner + lines.turns / np.pi + HANDLE * handles
    nodes = total(lines.points, nodes * value_at(thick, lines.points))
    strokes = lost + invented + account.price * nodes / 2

    # What a fill would: the unevenness of its ink, its outline, and the strokes that it breaks.
    inner = bodies.values(erode(body, 1))
    seen, count = bodies.values(ink.darkness) * inner, np.maximum(bodies.total(inner), 1)
    uneven = (bodies.total(seen**2) - bodies.total(seen) ** 2 / count) * canvas.zoom**2
    outline, inside = bodies.areas - count, value_at(body, lines.points)
    entries = sum(total(lines.points, inside & ~inside[side]) for side in lines.adjacent)
    prices = (
        FILL
        + OUTLINE * outline / ink.width
        + SLENDER * (outline**2 / bodies.areas - WEDGE).clip(0, 200)
    )
    prices += ENTRY * np.abs(entries - 1)
    paying = (
        strokes
        > COUNTER * uneven
        + account.usual_error * outline * canvas.zoom / 2
        + prices * account.price
    )
    return bodies.mask(paying) if paying.any() else None


def covered(account: Account, area: Mask) -> Mask:
    """The points that lie in `area`, but for the first of each line that enters it."""
    lines = account.lines
    inside, (before, after) = value_at(area, lines.points), lines.adjacent
    return inside & inside[before] & inside[after]
