"""The stages of a trace, in order. What only one setting needs is imported only for it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .band.finding import find_ink
from .band.ink import Ink
from .band.notes import poor_trace_notes
from .cores import ONE_CORE, Cores
from .curves.drawn import draw_shapes
from .curves.guided import Guide
from .curves.report import Report, report_on
from .drawing import Drawing
from .geometry.shapes import Fill, Stage, Stroke, heavier
from .image.decode import ImageSource, Picture, decode
from .method import Found, Listener, find_graph, ignore
from .options import Options
from .output.size import real_size, with_visible_width
from .page.measure import Pen
from .routes.toolpaths import idle_settings, is_grouped, toolpaths


@dataclass(frozen=True, eq=False)
class Shapes:
    """The curves of a drawing, before they are weighted and put in order."""

    strokes: list[Stroke]
    fills: list[Fill]
    ink: Ink  # of all pens, with the solid areas of each
    report: Report
    stages: tuple[Stage, ...]


def run(
    image: ImageSource | Picture,
    options: Options,
    edits: ImageSource | None = None,
    on_stage: Listener = ignore,
    jobs: int = 1,
) -> Drawing:
    on_stage("decode")
    picture, touches = load(image, options, edits)
    on_stage("band")
    ink = read_ink(picture, options, touches)
    with Cores(jobs) as cores:  # which end early, since a worker keeps its memory
        found = find_graph(picture, ink, options, cores, on_stage)
    shapes = make_shapes(picture, ink, found, options, ONE_CORE, on_stage)
    return finish(picture, shapes, options, on_stage)


def load(
    image: ImageSource | Picture, options: Options, edits: ImageSource | None = None
) -> tuple[Picture, Picture | None]:
    """The upright picture and its touch-ups."""
    picture, touches = decode(image), None if edits is None else decode(edits)
    if options.straighten:
        from .page.straighten import straighten

        picture, touches = straighten(picture, touches, options.paper_size)
    real_size(picture, options)  # a size that cannot be found is refused before the work starts
    return picture, touches


def read_ink(
    picture: Picture, options: Options, touches: Picture | None = None, usual: Pen | None = None
) -> Ink:
    ink = find_ink(picture, options, touches, usual)
    if options.merge:
        from .sketch.fused import as_lines

        ink = as_lines(ink)
    return ink


def make_shapes(
    picture: Picture,
    ink: Ink,
    found: Found,
    options: Options,
    cores: Cores,
    on_stage: Listener = ignore,
    guides: Sequence[Guide] = (),
) -> Shapes:
    options = with_visible_width(options)[0]
    graph, inks = found.graph.resampled(1.0), found.inks
    if options.merge or options.close_gaps:
        from .sketch.inking import ink_sketch

        on_stage("sketch")
        graph, inks = ink_sketch(graph, inks, options)
    if options.retrace:
        from .routes.gestures import as_written

        graph = as_written(graph, options.right_to_left)
    on_stage("curves")
    strokes, fills = draw_shapes(picture, graph, inks, options, cores, guides)
    ink = ink.with_solid(np.logical_or.reduce([each.solid for each in inks]))
    # Merging leaves the ink on purpose, and so does one width for all.
    report = (
        Report()
        if options.merge or options.stroke_width
        else report_on(strokes[: len(graph.strokes)], ink, bool(options.close_gaps))
    )
    if options.exact_shapes:
        from .technical.exact import exact_shapes

        on_stage("technical")
        strokes = exact_shapes(strokes, graph.strokes, ink, options)
    return Shapes(strokes, fills, ink, report, found.stages)


def finish(
    picture: Picture, shapes: Shapes, options: Options, on_stage: Listener = ignore
) -> Drawing:
    """Adds flat colours and regions, and puts the strokes in order."""
    strokes, fills, ink, report = shapes.strokes, shapes.fills, shapes.ink, shapes.report
    pixel_size, notes = real_size(picture, options)
    options, width_notes = with_visible_width(options)
    painter = None
    if options.paint:
        from .paint.colors import read_colors
        from .paint.painter import Painter

        on_stage("paint")
        painter = Painter(read_colors(picture, ink))
    if options.min_length:
        from .regions.scraps import without_scraps

        strokes, fills = without_scraps(strokes, fills, picture.image.size, options.min_length)
    paints = painter.paints(strokes, options) if painter else ()
    regions: tuple[Fill, ...] = ()
    if options.regions:
        from .regions.area_map import map_areas

        on_stage("regions")
        areas = map_areas(strokes, fills, picture.image.size)
        regions = areas.regions(painter.colors_of(areas) if painter else ())
    strokes = [heavier(stroke, options.weight) for stroke in strokes]
    ink_notes = ink.notes + poor_trace_notes(report.explained, ink, options)
    return Drawing(
        *picture.image.size,
        *toolpaths(strokes, fills, ink.width / ink.scale, options),
        shapes.stages,
        explained=report.explained,
        doubts=report.doubts,
        doubts_marked=options.mark_doubts,
        pixel_size=pixel_size,
        paints=paints,
        regions=regions,
        notes=picture.notes + notes + width_notes + ink_notes + idle_settings(options),
        order=options.order,
        grouped=is_grouped(options),
    )
