"""Where a stroke's width takes a clear step, and two widths explain it better than one."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.arrays import Floats, Indices, Mask, first_maxima
from ...geometry.lines import NONE
from ...geometry.splicing import cut
from ...graph.pairing import SAME_WIDTH
from ..edits import Edits
from ..state import State

SHORTEST = 4  # segments, or about two widths; less is a nick in the line
ROUNDS = 4  # each can split every piece twice


def propose_width_steps(state: State) -> Edits:
    """Each piece that should have another width than its stroke is drawn again with that."""
    lines = state.lines
    if state.canvas.varying:
        return Edits(np.zeros(0))
    at, widths = _find_steps(state)
    changed = np.abs(widths - lines.widths) > SAME_WIDTH / 2 * np.minimum(
        lines.widths, state.canvas.ink.width
    )
    changed[lines.last] = False
    piece = np.cumsum(~changed)  # those that follow each other are tried together
    changed &= np.bincount(piece, changed)[piece] >= SHORTEST
    segments = np.flatnonzero(changed)
    numbers, remover = np.unique(piece[segments], return_inverse=True)
    added, source = cut(lines, at | (state.graph.walk.node != NONE))
    starts = source[added.first]
    added = replace(added, widths=widths[starts][added.owner]).select(changed[starts])
    adder = np.searchsorted(numbers, piece[starts[changed[starts]]])
    return Edits(np.zeros(len(numbers)), segments, remover, added, adder, starts[changed[starts]])


def _find_steps(state: State) -> tuple[Mask, Floats]:
    """The points at which pieces start, and the width that the piece after each should have."""
    lines, painting, zoom = state.lines, state.painting, state.canvas.zoom
    footprint, spans = painting.footprint, lines.spans * zoom
    seen = footprint.total(painting.leads) / np.maximum(footprint.counts, 1)
    length = spans * seen**2 + 1e-6
    extra = footprint.total(painting.residual * painting.leads) / (painting.levels * spans + 1e-6)
    ink = length * np.maximum(lines.widths * zoom + extra, 0.2)
    lengths, inks = (np.append(0, np.cumsum(values)) for values in (length, ink))
    starts = lines.first

    def gain(a: Indices, b: Indices, start: Indices, stop: Indices) -> Floats:
        """For a width of its own from a to b, within the piece from start to stop."""
        inner, whole = lengths[b] - lengths[a] + 1e-9, lengths[stop] - lengths[start] + 2e-9
        own, rest = inks[b] - inks[a], inks[stop] - inks[start] - inks[b] + inks[a]
        sizes = own / inner, rest / (whole - inner), inner, whole - inner
        return state.energy.pairing.width_step(*(size / zoom for size in sizes))

    index = np.arange(len(length))
    for _ in range(ROUNDS):
        counts = np.diff(starts, append=len(index))
        stops = starts + counts
        widths = np.add.reduceat(ink, starts) / np.add.reduceat(length, starts)
        excess = ink - length * widths.repeat(counts)
        excess = np.cumsum(excess) - excess
        low, high = np.sort([first_maxima(excess, counts), first_maxima(-excess, counts)], axis=0)
        spans = np.array([(starts, low), (high, stops), (low, high)])
        ends = state.energy.pairing.end * np.array([[2], [2], [4]])
        gains = gain(spans[:, 0], spans[:, 1], starts, stops) - ends
        best = gains.argmax(axis=0)
        new = spans[best, :, np.arange(len(best))][gains.max(axis=0) > 0]
        if not len(new):
            break
        starts = np.union1d(starts, new[new < len(index)])
    at = np.zeros(len(index), bool)
    at[starts] = True
    widths = np.add.reduceat(ink, starts) / np.add.reduceat(length, starts) / zoom
    split = (np.add.reduceat(at, lines.first, dtype=np.intp) > 1)[lines.owner]
    return at, np.where(split, widths.repeat(np.diff(starts, append=len(index))), lines.widths)
