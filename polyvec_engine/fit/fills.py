"""Thick places of the ink that an outline explains more cheaply than strokes do."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Mask, Points
from ..geometry.morphology import Pieces, dilate, erode
from ..geometry.sampling import pixels_at, value_at
from .cost import Account

THICK = 2.0  # widths of the usual line, from which ink may be an area
FILL = 3.0  # prices of a stroke, for a fill
OUTLINE = 0.3  # and for each width of its outline
TIP = 5.0  # widths; what juts out of an area by less is its corner, not a line


def propose_fills(account: Account) -> Mask | None:
    """In working pixels, or None if no fill pays."""
    canvas, lines, ink = account.canvas, account.lines, account.canvas.ink
    radius = int(THICK * ink.width / 2)
    core = erode(ink.band, radius, octagon=True)
    if not core.any():
        return None
    body = dilate(core, radius + 1, octagon=True) & ink.band
    bodies = Pieces.of(body)
    number = np.zeros(body.size, np.int32)
    number[bodies.pixels] = bodies.owner + 1

    def total(points: Points, values: Floats) -> Floats:
        return np.bincount(number[pixels_at(body, points)], values, bodies.count + 1)[1:]

    # What the strokes cost: their error, and their ends and corners.
    lost = total(canvas.points(canvas.inked), account.unpainted().clip(0) ** 2)
    invented = total(lines.points, account.painting.total(account.error.clip(None, 0) ** 2))
    strokes = lost + invented + account.price / 2 * total(lines.points, lines.corner)

    # What a fill would: the unevenness of its ink, and its outline.
    inner = bodies.values(erode(body, 1))
    seen, count = bodies.values(ink.darkness) * inner, np.maximum(bodies.total(inner), 1)
    uneven = (bodies.total(seen**2) - bodies.total(seen) ** 2 / count) * canvas.zoom**2
    outline = (bodies.areas - count) * (
        OUTLINE * account.price / ink.width + account.usual_error * canvas.zoom / 2
    )
    paying = strokes > uneven + outline + FILL * account.price
    if not paying.any():
        return None
    area = bodies.mask(paying)
    rest = Pieces.of(ink.band & ~area)
    beside = rest.total(rest.values(dilate(area, 1))) > 0
    return area | rest.mask(beside & (rest.axes()[0] < TIP * ink.width))


def covered(account: Account, area: Mask) -> Mask:
    """The points that lie in `area`, but for the first of each line that enters it."""
    lines = account.lines
    inside, (before, after) = value_at(area, lines.points), lines.adjacent
    return inside & inside[before] & inside[after]
