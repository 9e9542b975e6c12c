"""What a picture is taken to be: lines over tone over paper, seen through blur and noise."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Mask, Plane, Points
from ..geometry.sampling import value_at
from .grain import Grain
from .measure import Pen

MILD_TINT = 0.72  # of the strongest channel left in the weakest: lamplight, not coloured paper


@dataclass(frozen=True, eq=False)
class Light:
    """What lies under the lines: the paper in the light that falls on it, and the tone."""

    paper: Plane  # rows by columns by channels, small
    step: int  # image pixels for each of those
    photographed: bool  # dark ink on paper with grain, whose exposure and tint are accidents
    origin: complex = 0j  # of its top-left corner in the image
    pens: Floats | None = None  # pens by channels, in digital art whose colours are exact
    pen_at: Plane | None = None  # the pen of each image pixel, from `origin` on
    shown: Mask | None = None  # on the sheet and not erased, with `step` and `origin`
    painted: bool = False  # whether tone or flat colour was left out
    tone: float | None = None  # px over which its texture averages out, if that tone has any

    def paper_at(self, points: Points) -> Floats:
        colors = value_at(self.paper, (points - self.origin) / self.step)
        return np.broadcast_to(colors, (len(points), 3)).astype(float)

    def strengths(self) -> Floats:
        """Of each of `pens`, as a share of the paper's light."""
        if self.pens is None:
            return np.ones(1)
        paper = self.paper[0, 0]
        return np.abs(self.pens - paper).max(axis=1) / max(paper.max(), 255 - paper.min())

    def gains(self, paper: Floats) -> Floats:
        """What to multiply colours by, seen beside `paper`, to light them all alike and well."""
        paper = paper + 1
        best = paper[np.argsort(paper.sum(axis=1))[int(0.9 * len(paper))]]
        if self.photographed and best.min() > MILD_TINT * best.max():
            return 256 / paper
        return best / paper


@dataclass(frozen=True, eq=False)
class Contrast:
    """The lines against their ground, before the pen is measured."""

    values: Floats  # the share of the ground's light that is missing
    light: Light
    grain: Grain | None = None  # if the ground is known exactly, and need not be measured
    full: bool = False  # whether a value of 1 is known to be the pen's full colour


@dataclass(frozen=True, eq=False)
class ImageModel:
    """The part of a picture that holds the drawing, in the picture's own pixels."""

    darkness: Floats  # of the lines alone: 0 on paper and on tone, and about 1 under a firm pen
    corner: complex  # of that part, in the picture
    light: Light
    pen: Pen
    palest: float  # the share of the paper's light that the palest pen takes
    blur: float  # the standard deviation that evens out grain, texture and the steps of hard pixels
    noise: float  # the standard deviation of the darkness of the ground, after that blur
    hard: bool  # whether the lines have no antialiasing
