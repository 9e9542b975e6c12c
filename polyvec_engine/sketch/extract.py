"""Merging overdrawn lines and closing gaps. Both work on the traced lines."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..fit.centerline import Centerline, pack
from ..options import Options
from .crumbs import drop_crumbs
from .dots import thread_dots
from .joints import Leeway, join_ends
from .knots import without_knots
from .landing import land_ends, with_hosts
from .merge import merge_strands
from .pieces import cut, kinship, rejoin
from .strand import packed

USUAL_MERGE = 0.4  # the setting for which the constants of this package are chosen
OTHER_PEN = 2.0  # the ratio to the typical width; pressure alone makes no line so unlike it
SLACK = 1.3  # by which an end may miss its mark, for each width that roughness adds to the reach


def ink_sketch(
    traced: list[Centerline], ink: Ink, options: Options
) -> tuple[list[Centerline], Ink]:
    """The lines, and the ink that they stand for."""
    lines, leeway = traced, Leeway(options.close_gaps * ink.scale, slack=0.0)
    if options.merge and lines:
        lines, ink, slack = _merged(lines, ink, options.merge / USUAL_MERGE)
        leeway = replace(leeway, slack=slack)
    if leeway.gap:
        lines, ink = thread_dots(lines, ink, leeway.gap)
    if not lines:
        return lines, ink
    lines = with_hosts(land_ends(join_ends(lines, leeway), ink, leeway))
    rough = leeway.slack > ink.width
    if options.varying_width and traced and not rough:
        return _with_widths(lines, traced), ink
    return _in_one_pen(lines, ink.width, rough) if options.merge else lines, ink


def _merged(
    lines: list[Centerline], ink: Ink, strength: float
) -> tuple[list[Centerline], Ink, float]:
    """One line for each bundle, the ink, and the slack of the hand that drew it."""
    pieces, strokes = cut(lines, ink)
    bundles, roughness = merge_strands(strokes, strength)
    usual = float(np.median(packed(strokes, "mass")[0]))
    kin = kinship(pieces, bundles, ink.width)
    bundles = drop_crumbs(bundles, kin, usual, min(strength, 1), roughness)
    lines = rejoin(lines, pieces, bundles, ink.width)
    return lines, without_knots(ink, bundles), SLACK * roughness * ink.width


def _in_one_pen(lines: list[Centerline], width: float, rough: bool) -> list[Centerline]:
    """In a rough sketch a broad line is strokes that ran together; in a tidy one, a broad pen."""
    return [
        replace(line, width=width, widths=None)
        if rough or 1 / OTHER_PEN < line.width / width < OTHER_PEN
        else line
        for line in lines
    ]


def _with_widths(lines: list[Centerline], traced: list[Centerline]) -> list[Centerline]:
    """Each point is as wide as the nearest traced one."""
    widths = np.concatenate(
        [np.full(len(x.points), x.width) if x.widths is None else x.widths for x in traced]
    )
    known = pack(traced)
    return [replace(line, widths=widths[known.nearest(line.points)[1]]) for line in lines]
