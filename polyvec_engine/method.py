"""From ink to the stroke graph: the paper's stages and the fit, on each part of each pen's ink."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .band.ink import Ink
from .band.islands import Part, split_ink
from .band.separation import split_by_pen
from .band.shades import pen_levels
from .cores import Cores
from .field.frames import directions_at, solve_frames
from .field.layers import split_by_width
from .fit.border import to_border
from .fit.loop import Fit, fit_graph
from .fit.meeting import join_pens
from .fit.pressure import as_painted
from .geometry.shapes import Stage, joined_stages
from .graph.pairing import Field
from .graph.stroke_graph import StrokeGraph
from .image.decode import Picture
from .options import Options
from .strokes.proposal import propose_strokes
from .topology.analysis import extract_topology

Listener = Callable[[str], None]  # is told the name of each stage as it starts
Fitted = tuple[Fit, tuple[Stage, ...]]


@dataclass(frozen=True, eq=False)
class Found:
    graph: StrokeGraph
    inks: list[Ink]  # of each pen
    stages: tuple[Stage, ...]
    fitted: list[StrokeGraph]  # of each pen, as the fit left it


def ignore(stage: str) -> None:
    """The listener of a trace that nobody watches."""


def find_graph(
    picture: Picture, ink: Ink, options: Options, cores: Cores, start: Listener
) -> Found:
    inks = pens_of(picture, ink, options)
    parts = [(pen, part) for pen, own in enumerate(inks) for part in split_ink(own)]
    start("field")
    work = partial(fit_afresh, options, ignore if cores.shares(parts) else start)
    fits = cores.map(work, [part.ink for _, part in parts])
    start("pens")
    return gather(picture, ink, inks, parts, fits, options)


def pens_of(picture: Picture, ink: Ink, options: Options) -> list[Ink]:
    return [ink] if options.merge else split_by_pen(ink, picture, options)


def gather(
    picture: Picture,
    ink: Ink,
    inks: list[Ink],
    parts: list[tuple[int, Part]],
    fits: list[Fitted],
    options: Options,
) -> Found:
    """One graph, from the fit of each part of each pen."""
    graphs, fitted = [], []
    for pen, own in enumerate(inks):
        pieces = [(part, fit) for (n, part), (fit, _) in zip(parts, fits, strict=True) if n == pen]
        fitted.append(StrokeGraph.union([fit.graph.shifted(part.corner) for part, fit in pieces]))
        levels = np.concatenate([fit.levels for _, fit in pieces])
        graph = as_painted(fitted[pen], levels, own, partial(pen_levels, picture, own))
        graphs.append(to_border(replace(graph, pen=graph.pen + pen), own))
    graph = (
        join_pens(StrokeGraph.union(graphs), ink, options.varying_width)
        if len(inks) > 1
        else graphs[0]
    )
    return Found(graph, inks, joined_stages(stages for _, stages in fits), fitted)


def fit_afresh(options: Options, start: Listener, ink: Ink) -> Fitted:
    graph, field, stages = propose(ink, options, start)
    start("fit")
    return fit_graph(graph, ink, field, options), stages


def propose(
    ink: Ink, options: Options, start: Listener = ignore
) -> tuple[StrokeGraph, Field, tuple[Stage, ...]]:
    """The graph that the frame field suggests, that field, and the pictures that were asked for."""
    topologies = []
    for layer in split_by_width(ink):
        start("field")
        frames = solve_frames(layer, options.field_smoothness, options.field_regularity)
        start("topology")
        topologies.append(extract_topology(layer, frames))
    start("strokes")
    graph = StrokeGraph.of(propose_strokes(topologies, ink, options.centering))
    stages: tuple[Stage, ...] = ()
    if options.stages:
        from .output.stages import draw_stages

        stages = draw_stages(topologies)
    field = partial(directions_at, [(each.layer, each.frames) for each in topologies], ink)
    return graph, field, stages
