"""From ink to centerlines: the paper's stages and the fit, on each part of the ink in turn."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .band.ink import Ink
from .band.parts import split_ink
from .band.shades import pen_levels
from .cores import Cores
from .field.frames import solve_frames
from .field.layers import split_by_width
from .fit.centerline import Centerline
from .fit.extract import Fit, fit_strokes
from .fit.pens import in_pens
from .fit.verdict import Verdict
from .geometry.lines import Lines
from .geometry.shapes import Stage, joined_stages
from .image.decode import Picture
from .options import Options
from .strokes.extract import propose_strokes
from .topology.extract import extract_topology

Listener = Callable[[str], None]  # is told the name of each stage as it starts


@dataclass(frozen=True, eq=False)
class Found:
    lines: list[Centerline]
    ink: Ink  # with the fills that the fit made
    verdict: Verdict
    stages: tuple[Stage, ...]


def ignore(stage: str) -> None:
    """The listener of a trace that nobody watches."""


def find_lines(
    picture: Picture, ink: Ink, options: Options, cores: Cores, start: Listener
) -> Found:
    parts = split_ink(ink)
    start("field")
    work = partial(_fit_part, options, ignore if cores.shares(parts) else start)
    fits, stages = zip(*cores.map(work, [part.ink for part in parts]), strict=True)
    start("pens")
    lines, filled = Lines.of([], 0), np.zeros_like(ink.band)
    for part, fit in zip(parts, fits, strict=True):
        lines += replace(fit.lines, points=fit.lines.points + part.corner)
        if fit.filled is not None:
            filled[part.window] |= fit.filled
    ink = ink.with_solid(filled)
    levels = np.concatenate([fit.levels for fit in fits])
    centerlines = in_pens(lines, levels, ink, partial(pen_levels, picture, ink), options)
    return Found(centerlines, ink, sum((x.verdict for x in fits), Verdict()), joined_stages(stages))


def _fit_part(options: Options, start: Listener, ink: Ink) -> tuple[Fit, tuple[Stage, ...]]:
    topologies = []
    for layer in split_by_width(ink):
        start("field")
        frames = solve_frames(layer, options.field_smoothness, options.field_regularity)
        start("topology")
        topologies.append(extract_topology(layer, frames, options.hole_size))
    start("strokes")
    lines = propose_strokes(topologies, ink, options.centering)
    stages: tuple[Stage, ...] = ()
    if options.stages:
        from .output.stages import draw_stages

        stages = draw_stages(topologies)
    topologies.clear()
    start("fit")
    return fit_strokes(lines, ink, options), stages
