"""Tracing with overdrawn lines merged and gaps closed. Both work on the traced lines."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..fit.centerline import Centerline, pack
from ..options import Options
from .crumbs import drop_crumbs
from .dots import thread_dots
from .joints import Leeway, join_ends
from .knots import as_lines
from .landing import land_ends, with_hosts
from .merge import merge_strands
from .pieces import cut, kinship, rejoin
from .strand import packed

Tracer = Callable[[Ink], tuple[list[Centerline], Ink]]  # also gives the ink with its final solids

USUAL_MERGE = 0.4  # the setting for which the constants of this package are chosen
SLACK = 1.3  # by which an end may miss its mark, for each width that roughness adds to the reach


def trace_sketch(ink: Ink, options: Options, trace: Tracer) -> tuple[list[Centerline], Ink]:
    """The lines, and the ink that they stand for."""
    traced, ink = trace(as_lines(ink) if options.merge else ink)
    lines = traced
    gap, slack = options.close_gaps * ink.scale, 0.0
    if options.merge and lines:
        lines, slack = _merged(lines, ink, options.merge / USUAL_MERGE)
    if gap:
        lines, ink = thread_dots(lines, ink, gap)
    if not lines:
        return lines, ink
    leeway = Leeway(gap, slack)
    lines = with_hosts(land_ends(join_ends(lines, leeway), ink, leeway))
    if slack > ink.width:  # here a broad line is strokes that ran together, not a broader pen
        return [replace(line, width=ink.width, widths=None) for line in lines], ink
    return _with_widths(lines, traced) if options.varying_width and traced else lines, ink


def _with_widths(lines: list[Centerline], traced: list[Centerline]) -> list[Centerline]:
    """Each point is as wide as the nearest traced one."""
    widths = np.concatenate(
        [np.full(len(x.points), x.width) if x.widths is None else x.widths for x in traced]
    )
    known = pack(traced)
    return [replace(line, widths=widths[known.nearest(line.points)[1]]) for line in lines]


def _merged(lines: list[Centerline], ink: Ink, strength: float) -> tuple[list[Centerline], float]:
    """One line for each bundle, and the slack of the hand that drew them."""
    pieces, strokes = cut(lines, ink)
    bundles, roughness = merge_strands(strokes, strength)
    usual = float(np.median(packed(strokes, "mass")[0]))
    bundles = drop_crumbs(bundles, kinship(pieces, bundles, ink.width), usual, min(strength, 1))
    return rejoin(lines, pieces, bundles, ink.width), SLACK * roughness * ink.width
