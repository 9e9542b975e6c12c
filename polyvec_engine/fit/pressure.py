"""How wide a stroke must be to look right in its pen's colour, if it was drawn lighter."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Points
from ..geometry.sampling import value_at
from ..graph.stroke_graph import StrokeGraph

PenColors = Callable[[Points, Indices], Indices]  # red, green and blue under each run of points

FIRM = 0.85  # the quantile of a pen's darkness that its colour shows
PRESSED = 0.8  # of that darkness, down to which a line still looks as wide as it is


def as_painted(graph: StrokeGraph, levels: Floats, ink: Ink, colors: PenColors) -> StrokeGraph:
    """With the widths at which the strokes are as dark as their lines. `levels` are the edges'."""
    if not len(graph):
        return graph
    lines, along = graph.strokes, np.zeros(len(graph.strokes.points))
    along[graph.walk.place] = levels[graph.edges.owner]
    firm = np.ones(len(along))
    if ink.graininess:  # in digital art every pen reaches 1
        shades = colors(lines.points, lines.counts)
        shade = np.unique(shades, axis=0, return_inverse=True)[1].ravel()
        seen = value_at(ink.darkness, lines.points)
        for each in range(shade.max() + 1):
            own = (shade == each)[lines.owner]
            firm[own] = max(np.quantile(seen[own], FIRM), 0.1)
    share = lines.mean(along)[lines.owner] / firm
    widths = lines.widths * np.where(share < 1, np.minimum(share / PRESSED, 1), share)
    return graph.moved(lines.moved(lines.points, widths))
