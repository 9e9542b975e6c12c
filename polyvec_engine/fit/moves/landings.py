"""An end runs on to the middle of the stroke that it meets."""

from __future__ import annotations

import numpy as np

from ...geometry.lines import Lines
from ...graph.nearby import nearest_other
from ..edits import Edits
from ..state import State
from .links import on_ink
from .tips import SETBACK, find_tips

REACH = 3.0  # widths beyond its end
TOUCHING = 1.3  # widths between the middles of two strokes whose ink touches
EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
_RAY = np.linspace(0, 1, 9)[:, None]


def propose_landings(state: State) -> Edits:
    """For the ends that are free, and for those that come to their stroke in a hook."""
    tips = find_tips(state)
    tips = tips[tips.free | tips.ending & (np.abs(tips.stop - tips.at) > SETBACK)]
    lines, widths = state.lines, np.maximum(tips.widths, state.canvas.ink.width)
    travel = _RAY * (REACH * widths + np.abs(lines.points[tips.stop] - tips.points)) + widths / 2
    rays = (tips.points + travel * tips.headings).T
    near, gaps = nearest_other(lines, rays, tips.stop[:, None], TOUCHING)
    best = np.arange(len(tips)), (gaps + EAGERNESS * travel.T).argmin(axis=1)
    near = near[best]
    paths = tips.points + _RAY * (lines.points[near] - tips.points)
    met = (gaps[best] < TOUCHING * (tips.widths + lines.widths[near]) / 2) & on_ink(
        state, paths, tips
    )
    met &= lines.points[near] != tips.points
    tips, near = tips[met], near[met]
    ways = Lines.of(list(np.column_stack([tips.points, lines.points[near]])), tips.widths)
    count = len(tips)
    return Edits(np.zeros(count), *tips.given_up(), ways, np.arange(count), tips.at)
