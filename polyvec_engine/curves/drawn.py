"""From the graph and the solid ink to strokes and fills, each in the colour of its pen."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..band.finding import NO_LINES
from ..band.ink import Ink
from ..band.shades import pen_colors
from ..cores import Cores
from ..errors import TraceError
from ..geometry.shapes import Fill, Stroke
from ..graph.stroke_graph import StrokeGraph
from ..image.decode import Picture
from ..options import Options
from .finish import finish_curves
from .gauges import in_few_widths
from .guided import Guide
from .solids import trace_solids
from .widths import with_widths


def draw_shapes(
    picture: Picture,
    graph: StrokeGraph,
    inks: list[Ink],
    options: Options,
    cores: Cores,
    guides: Sequence[Guide] = (),
) -> tuple[list[Stroke], list[Fill]]:
    """`inks` has one for each pen. The first strokes are the graph's; dots and outlines follow."""
    lines, ink = graph.strokes, inks[0]
    curves = finish_curves(lines, ink, options, cores, graph.walk.node, guides)
    points, pens = lines.split(lines.points), graph.pens_along[lines.first]
    colors, dots, fills = np.full(len(lines), "", object), [], []
    for pen, own in enumerate(inks):
        solids, drawn = trace_solids(own, options), np.flatnonzero(pens == pen)
        samples = [points[number] for number in drawn] + solids.samples
        found = (
            [options.color] * len(samples) if options.color else pen_colors(picture, own, samples)
        )
        colors[drawn], (marks, areas) = found[: len(drawn)], solids.colored(found[len(drawn) :])
        dots += marks
        fills += areas
    if not curves and not dots and not fills:
        raise TraceError(NO_LINES)
    widths = (lines.mean(lines.widths) / ink.scale).tolist()
    strokes = [
        Stroke(curve, options.stroke_width or width, closed, color)
        for curve, width, closed, color in zip(
            curves, widths, lines.closed.tolist(), colors, strict=True
        )
    ]
    if options.stroke_width:
        return strokes + dots, fills
    if options.varying_width:
        strokes = with_widths(strokes, lines, ink)
    return in_few_widths(strokes + dots, ink.width / ink.scale), fills
