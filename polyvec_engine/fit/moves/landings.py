"""An end or a corner comes to the middle of the stroke that it meets."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Indices, ranges
from ...geometry.lines import NONE, Lines
from ...graph.nearby import nearest_other
from ..edits import Edits
from ..state import State
from .linking import on_ink
from .tips import find_tips

REACH = 3.0  # widths beyond its end
TOUCHING = 1.3  # widths between the middles of two strokes whose ink touches
EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
BURIED = 1.1  # widths from a stroke, within which a corner is tried on it
GIVE = 2  # points on either side that give way when one is pulled
_RAY = np.linspace(0, 1, 9)[:, None]


def propose_landings(state: State) -> Edits:
    return _of_ends(state) + _of_corners(state)


def _of_corners(state: State) -> Edits:
    """For the corners that all but touch another stroke."""
    graph, lines = state.graph, state.lines
    tips = np.unique(graph.walk.at[graph.sharp & (graph.degrees == 2)])
    tips = np.setdiff1d(tips, lines.ends)  # the seam of a ring has only one side
    tips = tips[state.unsettled(lines.points[tips])]
    near, gaps = nearest_other(lines, lines.points[tips], tips, BURIED)
    met = gaps < BURIED * lines.widths[near]
    return pulled(state, tips[met], near[met])


def _of_ends(state: State) -> Edits:
    """For the ends that touch nothing."""
    tips = find_tips(state)
    tips = tips[state.graph.degrees_along[tips.stop] == 1]
    tips = tips[state.unsettled(state.lines.points[tips.stop]) | state.unsettled(tips.points)]
    lines, widths = state.lines, np.maximum(tips.widths, state.canvas.ink.width)
    travel = _RAY * (REACH * widths + np.abs(lines.points[tips.stop] - tips.points)) + widths / 2
    rays = (tips.points + travel * tips.headings).T
    near, gaps = nearest_other(lines, rays, tips.stop[:, None], TOUCHING)
    best = np.arange(len(tips)), (gaps + EAGERNESS * travel.T).argmin(axis=1)
    near = near[best]
    for beside in lines.neighbours:  # a ray that meets a stroke head on has passed its end by then
        ahead = np.abs(lines.points[[beside[near], near]] - tips.points)
        near = np.where(lines.corner[beside[near]] & (ahead[0] < ahead[1]), beside[near], near)
    paths = tips.points + _RAY * (lines.points[near] - tips.points)
    met = (gaps[best] < TOUCHING * (tips.widths + lines.widths[near]) / 2) & on_ink(
        state, paths, tips
    )
    met &= lines.points[near] != tips.points
    tips, near = tips[met], near[met]
    ways = Lines.of(list(np.column_stack([tips.points, lines.points[near]])), tips.widths)
    count = len(tips)
    return Edits(np.zeros(count), *tips.given_up(), ways, np.arange(count), tips.at)


def pulled(state: State, tips: Indices, hosts: Indices) -> Edits:
    """Each side of a pulled point is drawn again, from a little way back or from its next node."""
    lines, nodes = state.lines, np.flatnonzero(state.graph.walk.node != NONE)
    back = np.maximum(tips - GIVE, nodes[np.searchsorted(nodes, tips) - 1])
    forth = np.minimum(
        tips + GIVE, nodes[np.searchsorted(nodes, tips, "right").clip(0, len(nodes) - 1)]
    )
    first, last = lines.first[lines.owner[tips]], lines.last[lines.owner[tips]]
    back, forth = np.where(tips == first, tips, back), np.where(tips == last, tips, forth)
    starts, edit = np.append(back, forth), np.tile(np.arange(len(tips)), 2)
    real = (starts != tips[edit]) & (lines.points[starts] != lines.points[hosts[edit]])
    starts, edit = starts[real], edit[real]
    ways = Lines.of(
        list(lines.points[np.column_stack([starts, hosts[edit]])]), lines.widths[starts]
    )
    removed = ranges(back, forth - back), np.arange(len(tips)).repeat(forth - back)
    return Edits(np.zeros(len(tips)), *removed, ways, edit, starts)
