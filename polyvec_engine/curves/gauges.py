"""A drawing made with three pens has three widths, and not sixty that differ by a hair.

The widths are grouped so as to minimize the squared error of the pixels, plus a price for each
width. In one dimension, dynamic programming finds the best groups exactly.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.arrays import Floats, Indices
from ..geometry.shapes import Stroke

PRICE = 1.0  # of a width, in squares of the usual one,
LEAST_PRICE = 6.0  # and in px², however fine the pen
EDGES = 0.5  # the error for each px of line whose width is one px off, shared between two edges
HAIR = 0.02  # the ratio by which widths must differ to be told apart at all


def in_few_widths(strokes: list[Stroke], usual: float) -> list[Stroke]:
    """Strokes that swell keep their widths."""
    plain = [number for number, stroke in enumerate(strokes) if not stroke.widths]
    if not plain:
        return strokes
    widths = np.array([strokes[number].width for number in plain])
    lengths = np.array([np.abs(np.diff(strokes[number].curve[::3])).sum() for number in plain])
    weights = EDGES * (lengths + np.pi / 2 * widths)
    step = np.unique(np.rint(np.log(widths) / HAIR), return_inverse=True)[1]
    sums = np.array([np.bincount(step, weights * widths**power) for power in range(3)])
    group = _groups(sums, max(PRICE * usual**2, LEAST_PRICE))[step]
    chosen = (np.bincount(group, weights * widths) / np.bincount(group, weights))[group]
    strokes = list(strokes)
    for number, width in zip(plain, chosen.tolist(), strict=True):
        strokes[number] = replace(strokes[number], width=width)
    return strokes


def _groups(sums: Floats, price: float) -> Indices:
    """The group of each step. Its rows of `sums` are the weight, times 1, width and width²."""
    weight, first, second = np.cumsum(np.pad(sums, ((0, 0), (1, 0))), axis=1)
    best, start = np.zeros(len(weight)), np.zeros(len(weight), np.intp)
    for stop in range(1, len(weight)):
        spread = (
            second[stop]
            - second[:stop]
            - (first[stop] - first[:stop]) ** 2 / (weight[stop] - weight[:stop])
        )
        start[stop] = (best[:stop] + spread).argmin()
        best[stop] = (best[:stop] + spread).min() + price
    starts, stop = np.zeros(len(weight) - 1, bool), len(weight) - 1
    while stop:
        stop = start[stop]
        starts[stop] = True
    return np.cumsum(starts) - 1
