"""The few pens of a drawing."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats
from ..geometry.shapes import Stroke
from .caps import with_caps

ALIKE = 0.13  # the log of the ratio of two widths of one pen; standard pens are 0.35 apart
UNSEEN = 0.08  # of a width
RARE = 0.01  # of the drawing's length; less makes no pen of its own,
ODD = 0.25  # unless its width is this far from any


def with_pens(strokes: list[Stroke], lettering: list[Stroke], ink: Ink) -> list[Stroke]:
    """All of them. Lettering takes a pen's width only if that hardly changes its weight."""
    if not strokes:
        return lettering
    pens = defaultdict(list)
    for stroke, width in zip(strokes, _pen_widths(strokes).tolist(), strict=True):
        pens[width, stroke.color].append(replace(stroke, width=width))
    result = [stroke for own in pens.values() for stroke in with_caps(own, ink)]
    for stroke in lettering:
        width = min((width for width, _ in pens), key=lambda width: abs(width - stroke.width))
        alike = abs(width - stroke.width) < UNSEEN * width and not stroke.widths
        result.append(replace(stroke, width=width) if alike else stroke)
    return result


def _pen_widths(strokes: list[Stroke]) -> Floats:
    logs = np.log([stroke.width for stroke in strokes])
    lengths = np.array([np.abs(np.diff(stroke.curve[::3])).sum() + 1e-3 for stroke in strokes])
    bins = np.arange(logs.min(), logs.max() + 0.02, 0.02)
    pens: list[float] = []
    left = np.ones(len(logs), bool)
    while left.any():
        support = (1 - ((bins[:, None] - logs[left]) / ALIKE) ** 2).clip(0) @ lengths[left]
        members = left & (np.abs(logs - bins[support.argmax()]) < ALIKE)
        pen = float(np.average(logs[members], weights=lengths[members]))
        nearest = min((abs(pen - other) for other in pens), default=np.inf)
        if nearest > (ODD if lengths[members].sum() < RARE * lengths.sum() else 1.5 * ALIKE):
            pens.append(pen)
        left &= ~members
    return np.exp(pens)[np.abs(logs[:, None] - pens).argmin(axis=1)]
