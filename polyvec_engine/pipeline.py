"""The stages of a trace, in order."""

from __future__ import annotations

from collections.abc import Callable

from .curves.bezier import DEFAULT_TOLERANCE, fit_curves
from .curves.smooth import smooth
from .curves.solids import trace_solids
from .curves.strokes import find_centerlines
from .drawing import Drawing, Stage, Stroke
from .field.frames import solve_frames
from .field.layers import split_by_width
from .options import Options
from .ordering import order_strokes
from .raster.band import find_ink
from .raster.decode import ImageSource, decode
from .raster.pens import pen_colors
from .topology.extract import extract_topology

STAGES = ("decode", "band", "field", "topology", "centerlines", "curves", "pens")


def run(
    image: ImageSource,
    options: Options,
    edits: ImageSource | None = None,
    on_stage: Callable[[str], None] | None = None,
) -> Drawing:
    """`on_stage` is called with each name of STAGES as that stage starts."""
    start = on_stage or (lambda name: None)
    start("decode")
    picture = decode(image)
    start("band")
    ink = find_ink(picture, options, None if edits is None else decode(edits))
    start("field")
    layers = split_by_width(ink)
    frames = [solve_frames(x, options.field_smoothness, options.field_regularity) for x in layers]
    start("topology")
    topologies = [extract_topology(*x, options.hole_size) for x in zip(layers, frames, strict=True)]
    start("centerlines")
    centerlines = find_centerlines(topologies, ink, options.centering)
    start("curves")
    tolerance = options.tolerance * ink.scale or DEFAULT_TOLERANCE
    curves = fit_curves(smooth(centerlines, options.smoothing), tolerance, options.polylines)
    solids = trace_solids(ink, options)
    start("pens")
    samples = [line.points for line in centerlines] + solids.samples
    colors = [options.color] * len(samples) if options.color else pen_colors(picture, ink, samples)
    dots, fills = solids.colored(colors[len(centerlines) :])
    strokes = [
        Stroke(
            ink.to_image(curve),
            options.stroke_width or line.width / ink.scale,
            line.closed,
            color,
        )
        for curve, line, color in zip(curves, centerlines, colors[: len(curves)], strict=True)
    ]
    stages: tuple[Stage, ...] = ()
    if options.stages:
        from .stages import draw_stages  # only these need scikit-image's contours

        stages = draw_stages(topologies)
    return Drawing(
        picture.width, picture.height, order_strokes(strokes + dots), tuple(fills), stages
    )
