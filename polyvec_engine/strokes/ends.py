"""An end that is joined to nothing runs straight on, as far as the pen fits into the ink."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.lines import Lines
from ..geometry.sampling import value_at
from ..graph.arms import arms_at

REACH = 6  # widths that an end may run
PER_WIDTH = 8  # samples along its way


def extend_ends(lines: Lines, ink: Ink) -> Lines:
    """Its cap then touches the edge of the band, or lies just within a solid area."""
    arms = arms_at(lines, lines.ends, lines.inwards)
    travel = np.arange(REACH * PER_WIDTH)[:, None] / PER_WIDTH * arms.widths
    rays = arms.points + travel * arms.headings
    inked = np.logical_and.accumulate(value_at(ink.band, rays[:-1]))
    edge = inked.sum(axis=0), np.arange(len(arms))
    beyond = np.where(value_at(ink.solid, rays[edge]), 0.25, -0.5) - 0.5 / PER_WIDTH
    stops = rays[edge] + beyond * arms.widths * arms.headings
    return lines.ending_at(stops, arms.headings)
