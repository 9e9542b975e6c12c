"""A stroke or an edge that explains little goes, and so does a stretch that paints paper."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Indices, Mask
from ...geometry.lines import NONE
from ...geometry.sampling import darkness_at
from ...graph.pairing import FREE_END
from ..edits import Edits
from ..state import State

DRY = 0.2  # of its darkness, down to which a stroke may fade
HARMFUL = 0.3  # prices by which a stretch must seem to raise the error


def propose_removals(state: State) -> Edits:
    lines = state.lines
    segments: Indices = np.delete(np.arange(len(lines.points)), lines.last)
    edge = np.cumsum(state.graph.walk.node != NONE)
    several: Mask = np.repeat(edge[lines.last] - edge[lines.first] > 1, lines.counts)
    paper = _on_paper(state)
    stretch = np.cumsum(~paper) + lines.owner
    ends = 2 * (state.energy.pairing.end + FREE_END)  # what is worth more seldom pays
    return (
        _cheap(state, segments, edge, ends)
        + _cheap(state, segments[several[segments]], lines.owner, ends)
        + _cheap(state, segments[paper[segments]], stretch, -HARMFUL)
    )


def _on_paper(state: State) -> Mask:
    """The segments that do harm. Where a pen only ran dry on its way, its stroke is not broken."""
    worth, (before, after) = state.worth, state.lines.adjacent
    faint = darkness_at(state.canvas.ink.darkness, state.lines.points) > DRY * state.painting.levels
    return (worth[before] + 2 * worth + worth[after] < 0) & ~(faint & state.fair)


def _cheap(state: State, segments: Indices, group: Indices, most: float) -> Edits:
    """An edit for each `group` of these segments that is worth less than `most` prices."""
    _, first, group = np.unique(group[segments], return_index=True, return_inverse=True)
    cheap: Mask = np.bincount(group, state.worth[segments]) < most * state.prices[segments[first]]
    return Edits(np.zeros(len(first)), segments, group).select(cheap)
