"""The stages of a trace, in order."""

from __future__ import annotations

from collections.abc import Callable

from .curves.bezier import DEFAULT_TOLERANCE, fit_curves
from .curves.smooth import smooth
from .curves.strokes import find_centerlines
from .drawing import Drawing, Stage, Stroke
from .field.frames import solve_frames
from .options import Options
from .ordering import order_strokes
from .raster.band import find_ink
from .raster.decode import ImageSource, decode
from .raster.pens import pen_colors
from .topology.branches import prune_branches
from .topology.bundles import build_graph
from .topology.loops import open_loops
from .topology.streamlines import trace_streamlines
from .topology.unzip import unzip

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
    frames = solve_frames(
        ink.darkness, ink.band, options.field_smoothness, options.field_regularity
    )
    start("topology")
    streamlines = trace_streamlines(frames, ink.width)
    graph = build_graph(frames, streamlines.followed, ink.darkness)
    prune_branches(graph)
    open_loops(graph, ink.band, options.hole_size)
    prune_branches(graph)
    strands = unzip(graph)
    start("centerlines")
    centerlines = find_centerlines(strands, ink, options.centering)
    start("curves")
    tolerance = options.tolerance * ink.scale or DEFAULT_TOLERANCE
    curves = fit_curves(smooth(centerlines, options.smoothing), tolerance, options.polylines)
    start("pens")
    colors = pen_colors(picture, ink, [line.points for line in centerlines])
    strokes = [
        Stroke(
            ink.to_image(curve),
            options.stroke_width or line.width / ink.scale,
            line.closed,
            options.color or color,
        )
        for curve, line, color in zip(curves, centerlines, colors, strict=True)
    ]
    stages: tuple[Stage, ...] = ()
    if options.stages:
        from .stages import draw_stages  # only these need scikit-image's contours

        stages = draw_stages(ink, frames, streamlines, graph)
    return Drawing(picture.width, picture.height, order_strokes(strokes), stages=stages)
