"""The stages of a trace, in order. What only one setting needs is imported only for it."""

from __future__ import annotations

from dataclasses import replace

from .band.finding import find_ink
from .band.notes import poor_trace_notes
from .cores import Cores
from .curves.extract import draw_shapes
from .drawing import Drawing
from .fit.verdict import Verdict
from .image.decode import ImageSource, Picture, decode
from .method import Listener, find_lines, ignore
from .options import Options
from .output.ordering import order_strokes
from .output.size import real_size, with_visible_width


def run(
    image: ImageSource | Picture,
    options: Options,
    edits: ImageSource | None = None,
    on_stage: Listener = ignore,
    jobs: int = 1,
) -> Drawing:
    on_stage("decode")
    picture, touches = decode(image), None if edits is None else decode(edits)
    if options.straighten:
        from .page.straighten import straighten

        picture, touches = straighten(picture, touches, options.paper_size)
    pixel_size, notes = real_size(picture, options)
    options, width_notes = with_visible_width(options)
    on_stage("band")
    ink = find_ink(picture, options, touches)
    with Cores(jobs) as cores:
        if options.merge:
            from .sketch.knots import as_lines

            ink = as_lines(ink)
        found = find_lines(picture, ink, options, cores, on_stage)
        lines, ink = found.lines, found.ink
        if options.merge or options.close_gaps:
            from .sketch.extract import ink_sketch

            on_stage("sketch")
            lines, ink = ink_sketch(lines, ink, options)
        on_stage("curves")
        strokes, fills = draw_shapes(picture, lines, ink, options, cores)
    if options.exact_shapes:
        from .technical.extract import exact_shapes

        on_stage("technical")
        strokes = exact_shapes(strokes, lines, ink, options)
    verdict = Verdict() if options.merge else found.verdict  # merging leaves the ink on purpose
    ink_notes = ink.notes + poor_trace_notes(verdict.explained, ink, options)
    drawing = Drawing(
        *picture.image.size,
        order_strokes(strokes),
        tuple(fills),
        found.stages,
        explained=verdict.explained,
        doubts=verdict.doubts,
        doubts_marked=options.mark_doubts,
        pixel_size=pixel_size,
        notes=picture.notes + notes + width_notes + ink_notes,
    )
    if not options.paint:
        return drawing
    from .paint.painter import trace_paint

    on_stage("paint")
    return replace(drawing, paints=trace_paint(picture, ink, options))
