"""The stages of a trace, in order."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .curves.finish import finish_curves
from .curves.solids import trace_solids
from .curves.strokes import find_centerlines
from .drawing import Drawing, Stage, Stroke
from .errors import TraceError
from .field.frames import solve_frames
from .field.layers import split_by_width
from .options import Options
from .ordering import order_strokes
from .raster.band import NO_LINES, find_ink
from .raster.decode import ImageSource, decode
from .raster.pens import pen_colors
from .topology.extract import Topology, extract_topology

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
    pens = partial(pen_colors, picture, ink)
    start("field")
    layers = split_by_width(ink)
    frames = [solve_frames(x, options.field_smoothness, options.field_regularity) for x in layers]
    start("topology")
    topologies = [extract_topology(*x, options.hole_size) for x in zip(layers, frames, strict=True)]
    start("centerlines")
    lines = find_centerlines(topologies, ink, options.centering, pens)
    start("curves")
    curves, solids = finish_curves(lines, ink, options), trace_solids(ink, options)
    if not curves and not solids.shapes:
        raise TraceError(NO_LINES)
    start("pens")
    samples = [line.points for line in lines] + solids.samples
    colors = [options.color] * len(samples) if options.color else pens(samples)
    dots, fills = solids.colored(colors[len(lines) :])
    strokes = [
        Stroke(curve, options.stroke_width or line.width / ink.scale, line.closed, color)
        for curve, line, color in zip(curves, lines, colors, strict=False)
    ]
    stages = _stages(topologies) if options.stages else ()
    return Drawing(
        picture.width, picture.height, order_strokes(strokes + dots), tuple(fills), stages
    )


def _stages(topologies: list[Topology]) -> tuple[Stage, ...]:
    from .stages import draw_stages  # only these need scikit-image's contours

    return draw_stages(topologies)
