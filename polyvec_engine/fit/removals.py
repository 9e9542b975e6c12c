"""Dropping the strokes that do not pay, and cutting out the stretches that paint paper."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..geometry.arrays import Mask
from ..geometry.sampling import darkness_at
from .cost import Account

PAPER = 0.5  # of a stroke's own darkness, below which its middle is off the ink
TINY_RING = 2.0  # widths around; such a ring is a dot, which an addition paints better


def needless(account: Account) -> Mask:
    """For each line. Of two that cover each other, only the one that is worth less."""
    worth, overlaps = account.worth()
    lines = account.lines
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
    lines, painting, ink = account.lines, account.painting, account.canvas.ink
    before, after = lines.adjacent
    harm = painting.total(np.minimum(account.error, 0) ** 2)
    harm = harm + harm[before] + (harm[after] + harm[before[before]]) / 2
    hollow = (painting.depth > painting.softness) & (painting.error < -PAPER * painting.level)
    hollow = painting.total(hollow) > 0
    pale = darkness_at(ink.darkness, lines.points) < PAPER * painting.levels
    tip = (before == before[before]) | (after == after[after])  # all that a dot has
    return (harm > account.prices(lines.widths)) & (pale | (hollow | hollow[before]) & ~tip)
