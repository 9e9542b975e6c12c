"""From centerlines and solid ink to strokes and fills, each in the colour of its pen."""

from __future__ import annotations

from ..band.finding import NO_LINES
from ..band.ink import Ink
from ..band.shades import pen_colors
from ..cores import Cores
from ..errors import TraceError
from ..fit.centerline import Centerline
from ..geometry.shapes import Fill, Stroke
from ..image.decode import Picture
from ..options import Options
from .finish import finish_curves
from .solids import trace_solids
from .widths import with_widths


def draw_shapes(
    picture: Picture, lines: list[Centerline], ink: Ink, options: Options, cores: Cores
) -> tuple[list[Stroke], list[Fill]]:
    """The first strokes are those of `lines`, in their order. Dots and outlines follow."""
    curves, solids = finish_curves(lines, ink, options, cores), trace_solids(ink, options)
    if not curves and not solids.shapes:
        raise TraceError(NO_LINES)
    samples = [line.points for line in lines] + solids.samples
    colors = [options.color] * len(samples) if options.color else pen_colors(picture, ink, samples)
    dots, fills = solids.colored(colors[len(lines) :])
    strokes = [
        Stroke(curve, options.stroke_width or line.width / ink.scale, line.closed, color)
        for curve, line, color in zip(curves, lines, colors, strict=False)
    ]
    return (strokes if options.stroke_width else with_widths(strokes, lines, ink)) + dots, fills
