"""The stages of a trace, in order. What only one setting needs is imported only for it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from .band.extract import NO_LINES, find_ink
from .band.ink import Ink
from .band.pens import pen_colors
from .curves.finish import finish_curves
from .curves.solids import trace_solids
from .curves.widths import with_widths
from .drawing import Drawing
from .errors import TraceError
from .field.frames import solve_frames
from .field.layers import split_by_width
from .fit.centerline import Centerline
from .fit.extract import fit_strokes
from .fit.verdict import Verdict
from .geometry.shapes import Fill, Stage, Stroke
from .image.decode import ImageSource, Picture, decode
from .options import Options
from .output.ordering import order_strokes
from .output.size import real_size
from .strokes.extract import propose_strokes
from .topology.extract import Topology, extract_topology

STAGES = ("decode", "band", "field", "topology", "centerlines", "fit", "curves", "pens")


def run(
    image: ImageSource | Picture,
    options: Options,
    edits: ImageSource | None = None,
    on_stage: Callable[[str], None] | None = None,
) -> Drawing:
    """`on_stage` is called with each name of STAGES as that stage starts."""
    start = on_stage or (lambda name: None)
    start("decode")
    picture, touches = decode(image), None if edits is None else decode(edits)
    if options.straighten:
        from .page.straighten import straighten

        picture, touches = straighten(picture, touches, options.paper_size)
    pixel_size, notes = real_size(picture, options)
    start("band")
    ink = find_ink(picture, options, touches)
    topologies: list[Topology] = []
    verdicts = [Verdict()]

    def trace(ink: Ink) -> tuple[list[Centerline], Ink]:
        start("field")
        layers = split_by_width(ink)
        frames = [
            solve_frames(x, options.field_smoothness, options.field_regularity) for x in layers
        ]
        start("topology")
        topologies[:] = [
            extract_topology(*x, options.hole_size) for x in zip(layers, frames, strict=True)
        ]
        start("centerlines")
        lines = propose_strokes(topologies, ink, options.centering)
        start("fit")
        fit = fit_strokes(lines, ink, options, partial(pen_colors, picture, ink))
        if not options.merge:  # merging departs from the ink on purpose
            verdicts.append(fit.verdict)
        return fit.lines, fit.ink

    if options.merge or options.close_gaps:
        from .sketch.extract import trace_sketch

        lines, ink = trace_sketch(ink, options, trace)
    else:
        lines, ink = trace(ink)
    start("curves")
    curves, solids = finish_curves(lines, ink, options), trace_solids(ink, options)
    if not curves and not solids.shapes:
        raise TraceError(NO_LINES)
    start("pens")
    samples = [line.points for line in lines] + solids.samples
    colors = [options.color] * len(samples) if options.color else pen_colors(picture, ink, samples)
    dots, fills = solids.colored(colors[len(lines) :])
    strokes = [
        Stroke(curve, options.stroke_width or line.width / ink.scale, line.closed, color)
        for curve, line, color in zip(curves, lines, colors, strict=False)
    ]
    strokes = with_widths(strokes, lines, ink) + dots
    if options.exact_shapes:
        from .technical.extract import exact_shapes

        strokes = exact_shapes(strokes, lines, ink, options)
    paints: list[Fill] = []
    if options.paint:
        from .paint.extract import trace_paint

        paints = trace_paint(picture, ink, strokes, fills, options)
    return Drawing(
        picture.width,
        picture.height,
        order_strokes(strokes),
        tuple(fills),
        _stages(topologies) if options.stages else (),
        tuple(paints),
        pixel_size=pixel_size,
        notes=picture.notes + notes + verdicts[-1].advice(options),
        explained=verdicts[-1].explained,
        doubts=verdicts[-1].doubts,
        doubts_marked=options.mark_doubts,
    )


def _stages(topologies: list[Topology]) -> tuple[Stage, ...]:
    from .output.stages import draw_stages

    return draw_stages(topologies)
