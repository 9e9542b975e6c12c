"""The colour of the bare paper across the image, and how to undo the light that falls on it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Mask, Plane, Points
from ..geometry.sampling import value_at

MILD_TINT = 0.72  # of the strongest channel left in the weakest: lamplight, not coloured paper


@dataclass(frozen=True, eq=False)
class Light:
    paper: Plane  # rows by columns by channels, small
    step: int  # image pixels for each of those
    origin: complex  # of its top-left corner in the image
    photographed: bool  # dark ink on paper with grain, whose exposure and tint are accidents
    pens: Floats | None = None  # pens by channels, in digital art whose colours are exact
    pen_at: Plane | None = None  # the pen of each image pixel, from `origin` on
    shown: Mask | None = None  # on the sheet and not erased, with `step` and `origin`
    painted: bool = False  # whether tone or flat colour was left out
    tone: float | None = None  # px over which its texture averages out, if that tone has any

    def paper_at(self, points: Points) -> Floats:
        colors = value_at(self.paper, (points - self.origin) / self.step)
        return np.broadcast_to(colors, (len(points), 3)).astype(float)

    def gains(self, paper: Floats) -> Floats:
        """What to multiply colours by, seen beside `paper`, to light them all alike and well."""
        paper = paper + 1
        best = paper[np.argsort(paper.sum(axis=1))[int(0.9 * len(paper))]]
        if self.photographed and best.min() > MILD_TINT * best.max():
            return 256 / paper
        return best / paper
