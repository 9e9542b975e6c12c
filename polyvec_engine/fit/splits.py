"""Where a stroke's width takes a clear step, and two widths explain it better than one."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, first_maxima
from ..geometry.lines import Lines
from .cost import Account

CLEAR_STEP = 1.5  # the ratio of two widths that are not one pen's
SPLIT = 2.0  # prices of a stroke, for a split: a path in two parts is harder to edit than two paths
SWOLLEN = 2.2  # usual widths: about two strokes side by side
POOR_FIT = 0.03  # of its area, in error
ROUNDS = 4  # each can split every piece twice


def saving(one: Floats, other: Floats, length: Floats, other_length: Floats) -> Floats:
    """The error that two widths save over one, on stretches of these lengths. All in canvas px."""
    step = np.abs(one - other)
    clear = np.maximum(one, other) > CLEAR_STEP * np.minimum(one, other)
    both = length * other_length / (length + other_length + 1e-9)
    return clear * both * step**2 / np.hypot(2, step)


def narrowed(account: Account) -> Lines:
    """With the usual width for each line that has only swollen to cover a blot, and badly."""
    lines, zoom = account.lines, account.canvas.zoom
    if account.canvas.loose:
        return lines
    usual, widths = np.median(lines.widths), lines.mean(lines.widths)
    errors = np.add.reduceat(account.errors, lines.first) / (lines.lengths * zoom + 1e-6)
    poor = errors > POOR_FIT * usual * zoom + 3 * account.usual_error
    swollen = (poor & (widths > usual) & (widths < SWOLLEN * usual))[lines.owner]
    return (
        lines.moved(lines.points, np.where(swollen, usual, lines.widths))
        if swollen.any()
        else lines
    )


def is_step(
    account: Account, one: Floats, other: Floats, length: Floats, other_length: Floats
) -> Mask:
    """Whether two strokes differ too much in width to be joined. All in working pixels."""
    sizes = (values * account.canvas.zoom for values in (one, other, length, other_length))
    return saving(*sizes) > SPLIT * account.price / 2


def find_steps(account: Account) -> tuple[Mask, Floats]:
    """The points at which to split, and the width that the piece after each point should have."""
    lines, painting, zoom = account.lines, account.painting, account.canvas.zoom
    if account.canvas.loose:
        return np.zeros(len(lines.points), bool), lines.widths
    seen = painting.total(painting.leads) / np.maximum(painting.footprint.counts, 1)
    length = account.spans * seen**2 + 1e-6
    extra = painting.total(account.error) / (painting.levels * account.spans + 1e-6)
    ink = length * np.maximum(lines.widths * zoom + extra, 0.2)
    lengths, inks = (np.append(0, np.cumsum(values)) for values in (length, ink))
    prices, starts = SPLIT * account.prices(lines.widths), lines.first

    def gain(a: Indices, b: Indices, start: Indices, stop: Indices) -> Floats:
        """For a width of its own from a to b, within the piece from start to stop."""
        inner, whole = lengths[b] - lengths[a] + 1e-9, lengths[stop] - lengths[start] + 2e-9
        own, rest = inks[b] - inks[a], inks[stop] - inks[start] - inks[b] + inks[a]
        return saving(own / inner, rest / (whole - inner), inner, whole - inner)

    index = np.arange(len(length))
    for _ in range(ROUNDS):
        counts = np.diff(starts, append=len(index))
        stops = starts + counts
        widths = np.add.reduceat(ink, starts) / np.add.reduceat(length, starts)
        excess = ink - length * widths.repeat(counts)
        excess = np.cumsum(excess) - excess
        low, high = np.sort([first_maxima(excess, counts), first_maxima(-excess, counts)], axis=0)
        spans = np.array([(starts, low), (high, stops), (low, high)])
        gains = gain(spans[:, 0], spans[:, 1], starts, stops) - prices[starts] * [[1], [1], [2]]
        best = gains.argmax(axis=0)
        new = spans[best, :, np.arange(len(best))][gains.max(axis=0) > 0]
        if not len(new):
            break
        starts = np.union1d(starts, new[new < len(index)])
    at = np.zeros(len(index), bool)
    at[starts] = True
    at[lines.first] = False
    widths = np.add.reduceat(ink, starts) / np.add.reduceat(length, starts) / zoom
    widths = widths.repeat(np.diff(starts, append=len(index)))
    return at, np.where(np.logical_or.reduceat(at, lines.first)[lines.owner], widths, lines.widths)
