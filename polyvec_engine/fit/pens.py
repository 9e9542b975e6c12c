"""Where a stroke changes colour, and how wide it must be to look right in its pen's colour."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, ranges
from ..geometry.lines import Lines
from ..geometry.sampling import value_at
from ..geometry.splicing import cut
from ..options import Options
from .centerline import Centerline, unpack
from .descent import find_hosts

PenColors = Callable[[Points, Indices], Indices]  # red, green and blue under each run of points

OTHER_PEN = 50  # of 255 in some channel; one pen varies less with pressure and light
STRETCH = 6  # points, or about three widths. A colour counts if two such stretches have it
FIRM = 0.85  # the quantile of a pen's darkness that its colour shows
PRESSED = 0.8  # of that darkness, down to which a line still looks as wide as it is


def in_pens(
    lines: Lines, levels: Floats, ink: Ink, pens: PenColors, options: Options
) -> list[Centerline]:
    """A centerline for each stretch of one colour. `levels` tells how dark each line is."""
    if not len(lines):
        return []
    lines = replace(lines, widths=_as_painted(lines, levels, ink, pens))
    lines = cut(lines, _color_changes(lines, ink, pens))[0].resampled(1.0)
    return unpack(lines, find_hosts(lines), options.varying_width)


def _color_changes(lines: Lines, ink: Ink, pens: PenColors) -> Mask:
    """The points at which one pen gives way to another."""

    def colors(rows: Points) -> Floats:
        values = pens(rows.ravel(), np.full(len(rows), rows.shape[1])).astype(float)
        return values - values.mean(axis=1, keepdims=True) * bool(ink.noise)  # pressure is no pen

    def apart(one: Floats, other: Floats) -> Floats:
        return np.abs(one - other).max(axis=-1)

    changes = np.zeros(len(lines.points), bool)
    counts = lines.counts // STRETCH * (lines.counts >= 4 * STRETCH)
    if not counts.any():
        return changes
    counts += 4 * lines.closed * (counts > 0)  # on round a ring, past its seam
    owner = np.repeat(np.arange(len(lines)), counts)
    stretches = lines.step(
        STRETCH * ranges(0, counts)[:, None] + np.arange(STRETCH), lines.first[owner, None]
    )
    seen = colors(lines.points[stretches])
    steady = np.flatnonzero(
        (apart(seen[1:], seen[:-1]) < OTHER_PEN / 2) & (owner[1:] == owner[:-1])
    )
    old, new = steady[:-1], steady[1:]
    turned = (owner[old] == owner[new]) & (apart(seen[old], seen[new]) > OTHER_PEN)
    for one, other in zip(old[turned], new[turned], strict=True):
        between = stretches[one + 1 : other + 1].ravel()
        here = colors(lines.points[between, None])
        lead = np.cumsum(np.sign(apart(here, seen[other]) - apart(here, seen[one])))
        at = between[(lead + STRETCH * lines.corner[between]).argmax()]
        changes[at] = not changes[lines.step(np.arange(-STRETCH, STRETCH), at)].any() or changes[at]
    return changes


def _as_painted(lines: Lines, levels: Floats, ink: Ink, pens: PenColors) -> Floats:
    """The widths at which the strokes, in their pens' colours, are as dark as their lines look."""
    firm = np.ones(len(lines.points))
    if ink.noise:  # in digital art every pen reaches 1
        _, pen = np.unique(
            pens(lines.points, lines.counts) @ [1 << 16, 1 << 8, 1], return_inverse=True
        )
        seen = value_at(ink.darkness, lines.points)
        for each in range(pen.max() + 1):
            own = (pen == each)[lines.owner]
            firm[own] = max(np.quantile(seen[own], FIRM), 0.1)
    share = levels[lines.owner] / firm
    return lines.widths * np.where(share < 1, np.minimum(share / PRESSED, 1), share)
