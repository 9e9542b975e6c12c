"""Thick places of the ink that an outline explains more cheaply than strokes do."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Floats, Mask, Points
from ...geometry.morphology import dilate, erode
from ...geometry.pieces import Pieces
from ...geometry.sampling import pixels_at, value_at
from ..edits import Edits
from ..rendering import loss
from ..state import State

THICK = (1.45, 1.7)  # usual widths from which ink may be an area: if clean, and if grain swells it
BARB = 2.0  # widths across an arrowhead; what is narrower may be a loop whose sides ran together
TIP = 5.0  # widths; what juts out of an area by less is its corner, not a line
WEDGE = 35  # the squared outline of a slim arrowhead, over its area
COUNTER = 3.0  # times its error: a pale slit that a fill closes may be what makes a letter legible
LOST = 0.5  # of the error in the pixels; further strokes would cure the rest
HANDLE = 2.5  # nodes, for each usual width by which the swelling of a brush stroke changes
# In prices of a stroke.
FILL = (1.0, 10.0)  # for an arrowhead, which one stroke enters, and for any other fill,
OUTLINE = 0.07  # for each width of its outline,
SLENDER = 0.1  # for each unit by which it is more slender than that: a letter is no area,
ENTRY = 1.0  # and for each stroke that enters it, more or fewer than the one of an arrow


def propose_fills(state: State) -> Mask:
    """In working pixels."""
    canvas, lines, ink = state.canvas, state.lines, state.canvas.ink
    radius = max(round(THICK[canvas.grainy] * ink.width / 2), 2)
    core = erode(ink.band, radius, octagon=True)
    if not core.any():
        return core
    thick = dilate(core, radius + 1, octagon=True) & ink.band
    rest = Pieces.of(ink.band & ~thick)
    beside = rest.total(rest.values(dilate(thick, 1))) > 0
    body = thick | rest.mask(beside & (rest.axes()[0] < TIP * ink.width))
    bodies = Pieces.of(body)
    number = bodies.numbers().ravel()

    def total(points: Points, values: Floats) -> Floats:
        return np.bincount(number[pixels_at(body, points)], values, bodies.count + 1)[1:]

    # What the strokes cost there.
    painting, price = state.painting, state.energy.price
    lost = total(canvas.points(canvas.inked), loss(state.unpainted.clip(0)))
    invented = painting.footprint.total(painting.errors * (painting.residual < 0))
    widths, (before, after) = lines.widths, lines.adjacent
    handles = np.abs(widths[before] - 2 * widths + widths[after]) / ink.width
    nodes = lines.corner + lines.turns / np.pi + HANDLE * handles
    drawn = state.along[0] + price * nodes / 2 * value_at(thick, lines.points)
    strokes = LOST * lost + total(lines.points, LOST * invented + drawn)

    # What a fill would: the unevenness of its ink, its outline, and the strokes that it breaks.
    inner = bodies.values(erode(body, 1))
    seen, count = bodies.values(ink.darkness) * inner, np.maximum(bodies.total(inner), 1)
    uneven = (bodies.total(seen**2) - bodies.total(seen) ** 2 / count) * canvas.zoom**2
    outline, inside = bodies.areas - count, value_at(body, lines.points)
    entries = sum(total(lines.points, inside & ~inside[side]) for side in lines.adjacent)
    broad = bodies.total(bodies.values(erode(body, round(BARB * ink.width / 2), octagon=True))) > 0
    prices = (
        np.where((entries == 1) & broad, *FILL)
        + OUTLINE * outline / ink.width
        + ENTRY * np.abs(entries - 1)
    )
    prices += SLENDER * (outline**2 / bodies.areas - WEDGE).clip(0, 200)
    fill = COUNTER * uneven + state.energy.usual_error * outline * canvas.zoom / 2 + prices * price
    paying = strokes > fill
    return bodies.mask(paying)


def covered(state: State, area: Mask) -> Edits:
    """Takes away what lies in `area`, but for the first point of each line that enters it."""
    lines = state.lines
    inside, (before, after) = value_at(area, lines.points), lines.adjacent
    inner = inside & inside[before] & inside[after]
    segments = np.setdiff1d(np.flatnonzero(inner | inner[after]), lines.last)
    return Edits(np.zeros(1), segments, 0 * segments)
