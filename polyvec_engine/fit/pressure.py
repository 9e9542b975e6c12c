"""How wide a stroke must be to look right in its pen's colour, if it was drawn lighter."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Points
from ..geometry.lines import Lines
from ..geometry.pieces import Pieces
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
    firm = _firm(lines, ink, colors) if ink.graininess else 1  # in digital art every pen reaches 1
    share = (lines.mean(along) / firm)[lines.owner]
    widths = lines.widths * np.where(share < 1, np.minimum(share / PRESSED, 1), share)
    return graph.moved(lines.moved(lines.points, widths))


def _firm(lines: Lines, ink: Ink, colors: PenColors) -> Floats:
    """The darkness of each line's colour. Solid areas have a say in that, by their size."""
    dense, solids = lines.resampled(1.0), Pieces.of(ink.solid)
    points = np.append(dense.points, solids.points[np.argsort(solids.owner, kind="stable")])
    counts = np.append(dense.counts, solids.areas)
    shade = np.unique(colors(points, counts), axis=0, return_inverse=True)[1].ravel()
    seen, shade_at = value_at(ink.darkness, points), shade.repeat(counts)
    firm = [np.quantile(seen[shade_at == each], FIRM) for each in range(shade.max() + 1)]
    return np.maximum(firm, 0.1)[shade[: len(lines)]]
