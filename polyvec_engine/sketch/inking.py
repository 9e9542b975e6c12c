"""Merging overdrawn lines and closing gaps. Both work on the traced graph."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats
from ..geometry.lines import Lines
from ..graph.stroke_graph import StrokeGraph
from ..options import Options
from .crumbs import drop_crumbs
from .dots import thread_dots
from .gaps import close_gaps
from .merge import merge_strands
from .parting import STUB, kinship, part, rejoin
from .strand import packed

USUAL_MERGE = 0.4  # the setting for which the constants of this package are chosen
PRESSURE = 1.4  # the ratio to the typical width by which a line differs without being meant to
WEIGHT = 0.4  # the power of its ink by which a line is inked heavier: four passes, 1.7 times
MOST_PASSES = 6.0  # that make it heavier
SLACK = 1.3  # by which an end may miss its mark, for each width that roughness adds to the reach


def ink_sketch(
    graph: StrokeGraph, inks: list[Ink], options: Options
) -> tuple[StrokeGraph, list[Ink]]:
    """The graph, and the ink of each pen that it stands for. A sketch to merge has one pen."""
    inks, gap, slack = list(inks), options.close_gaps * inks[0].scale, 0.0
    if options.merge and len(graph):
        lines, slack = _merged(graph.strokes, inks[0], options)
        graph = StrokeGraph.of(lines)
    for pen in range(len(inks)) if gap else ():
        graph, inks[pen] = thread_dots(graph, pen, inks[pen], gap)
    if not len(graph):
        return graph, inks
    solid = np.logical_or.reduce([ink.solid for ink in inks])
    return close_gaps(graph, replace(inks[0], solid=solid), gap, slack).resampled(1.0), inks


def _merged(traced: Lines, ink: Ink, options: Options) -> tuple[Lines, float]:
    """One line for each bundle, and the slack of the hand that drew it."""
    strength = options.merge / USUAL_MERGE
    pieces, strokes = part(traced, ink)
    bundles, roughness = merge_strands(strokes, strength)
    usual = float(np.median(packed(strokes, "mass")[0]))
    kin = kinship(pieces, bundles, ink.width)
    bundles = drop_crumbs(bundles, kin, usual, min(strength, 1), roughness)
    lines, masses = rejoin(traced, pieces, bundles, ink.width)
    slack = SLACK * roughness * ink.width
    is_rough = slack > ink.width
    if options.varying_width and not is_rough:
        widths = traced.widths[traced.nearest(lines.points)[1]]
    else:
        widths = ink.width * _weights(lines, masses / usual, ink.width, is_rough)[lines.owner]
    return lines.moved(lines.points, widths), slack


def _weights(lines: Lines, passes: Floats, usual: float, is_rough: bool) -> Floats:
    """The width of each line against the `usual` one. `passes` is its ink, against one stroke's.

    In a rough sketch, a long line that is broad is strokes that ran together, and no broad pen.
    """
    own = lines.mean(lines.widths) / usual
    is_fused = is_rough & (lines.lengths > STUB * usual)
    pen = np.minimum(own, 1)
    weights = np.maximum(pen * np.clip(passes / pen, 1, MOST_PASSES) ** WEIGHT, own * ~is_fused)
    return np.where(np.abs(np.log(weights)) < np.log(PRESSURE), 1, weights)
