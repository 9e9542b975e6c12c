"""Dropping the strokes that do not pay, and cutting out the stretches that paint paper."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..geometry.arrays import Mask
from .cost import Account

PAPER = 0.5  # of a stroke's own darkness, below which its middle is off the ink
HOOK = 0.3  # of the price of a stroke, that a bend at its end must be worth
LONGEST_HOOK = 10  # points, or about five widths
BENT = np.radians(20)  # at one point
TINY_RING = 2.0  # widths around; such a ring is a dot, which an addition paints better


def needless(account: Account) -> Mask:
    """For each point: whether its line does not pay, or it is in a hook that does not."""
    return _cheap(account)[account.lines.owner] | _hooks(account)


def _hooks(account: Account) -> Mask:
    """Where an end, hidden in another stroke, turns and runs on for nothing."""
    lines, hooks = account.lines, np.zeros(len(account.spans), bool)
    ends = np.flatnonzero(lines.open_ends)
    depths = np.arange(LONGEST_HOOK)[:, None]
    at = lines.step(depths * lines.inwards[ends], lines.ends[ends])
    segments = np.minimum(at[1:], at[:-1])
    free = np.cumsum(account.worth[0][segments].clip(0), axis=0) < HOOK * account.price
    free &= np.logical_and.accumulate(account.crossed[segments])
    free &= 2 * depths[1:] < lines.counts[ends // 2]
    hooked = np.logical_or.accumulate((free & (lines.turns[at[1:]] > BENT))[::-1])[::-1]
    hooks[at[:-1][hooked]] = True
    return hooks


def _cheap(account: Account) -> Mask:
    """For each line. Of two that cover each other, only the one that is worth less."""
    lines, (gains, overlaps) = account.lines, account.worth
    worth = np.add.reduceat(gains, lines.first)
    cheap = worth < account.price * np.minimum(lines.mean(account.painting.levels), 1) ** 2
    rivals = defaultdict(set)
    for one, other in overlaps[cheap[overlaps].all(axis=1)].tolist():
        rivals[one].add(other)
        rivals[other].add(one)
    for line in sorted(rivals, key=lambda line: worth[line]):
        if cheap[line]:
            cheap[list(rivals[line])] = False
    return cheap | lines.closed & (lines.lengths < TINY_RING * lines.mean(lines.widths))


def on_paper(account: Account) -> Mask:
    """For each point, whether it is in a stretch that invents more ink than a stroke costs."""
    lines, painting = account.lines, account.painting
    before, after = lines.adjacent
    harm = painting.total(np.minimum(account.error, 0) ** 2)
    harm = harm + harm[before] + (harm[after] + harm[before[before]]) / 2
    hollow = (painting.depth > painting.softness) & (painting.error < -PAPER * painting.level)
    hollow = painting.total(hollow) > 0
    pale = account.seen < PAPER * painting.levels
    tip = (before == before[before]) | (after == after[after])  # all that a dot has
    return (harm > account.prices(lines.widths)) & (pale | (hollow | hollow[before]) & ~tip)
