"""A first curve for each strand, between following the field and staying centred (paper §5.1).

The paper hops between streamlines along a shortest path that pays for each hop and, times η, for
each step off the barycentre. With both costs squared, the best curve solves one tridiagonal
system, and is not confined to the streamlines that happened to be traced.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.arrays import dot, unit
from ..geometry.bands import solve_points
from ..geometry.lines import Lines
from ..topology.strands import Strand

PULL = 10  # of a barycentre, for η = 1: the paper's η then evens out about one line width


def embed(strands: list[Strand], centering: float) -> Lines:
    """`centering` is the paper's η."""
    strands = [strand if len(strand) > 1 else _stub(strand) for strand in strands]
    lines = Lines.of([strand.centers for strand in strands], 0)
    lines = replace(lines, widths=np.concatenate([strand.widths for strand in strands]))
    directions = np.concatenate([strand.directions for strand in strands])
    field = unit(directions[1:] + directions[:-1])
    joined = (lines.owner[1:] == lines.owner[:-1]).astype(float)
    steps = np.concatenate([[0], joined * field * dot(field, np.diff(lines.points)), [0]])
    # A bundle that is broader than its line is less sure of the centre.
    pull = 1e-3 + PULL * centering * np.minimum(
        lines.mean(lines.widths)[lines.owner] / lines.widths, 1
    )
    bands = np.array([pull + np.r_[0, joined] + np.r_[joined, 0], np.r_[-joined, 0]])
    points = solve_points(bands, pull * lines.points - np.diff(steps))
    return Lines(points, lines.counts, lines.closed, lines.widths).resampled()


def _stub(bundle: Strand) -> Strand:
    twice = bundle + bundle
    return Strand(twice.centers + twice.directions * [-1, 1], twice.directions, twice.widths)
