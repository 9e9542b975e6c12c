"""Two strokes that touch and part again may really cross there, and the reverse."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import dot, ranges
from ...geometry.lines import Lines
from ...graph.arms import arcs_between, arms_at, turning
from ...graph.nearby import approaches
from ..edits import Edits
from ..state import State
from .landings import TOUCHING

REACH = 6  # points, or about three widths, that are drawn again on each side


def propose_switches(state: State) -> Edits:
    """Each goes on in the other's place, where both would then turn less."""
    lines = state.lines
    middles = approaches(lines, TOUCHING * state.canvas.ink.width, state.unsettled)
    around = lines.step(np.arange(-REACH, REACH + 1)[:, None, None], middles)
    plain = ~lines.breaks[around].any(axis=(0, 1)) & (middles[1] - middles[0] > 2 * REACH)
    middles = middles[:, plain]
    ways = np.where(dot(lines.tangents[middles], lines.tangents[middles[0]]) < 0, -1, 1).ravel()
    back, forth = (middles.ravel() + side * ways * REACH for side in (-1, 1))
    count = middles.shape[1]
    before, after = arms_at(lines, back, -ways), arms_at(lines, forth, ways)
    switched, edit = after[np.roll(np.arange(2 * count), count)], np.tile(np.arange(count), 2)
    edits = Edits(
        np.zeros(count),
        ranges(np.minimum(back, forth), np.full(2 * count, 2 * REACH)),
        edit.repeat(2 * REACH),
        Lines.of(list(arcs_between(before, switched).T), before.widths),
        edit,
        back,
    )
    saved = turning(before, after) - turning(before, switched)
    return edits.select(np.bincount(edit, saved, count) > 0)
