"""A smooth stretch of line that stands for one or more strokes of the pencil.

Lengths are in widths of the typical line, and points lie about one such width apart.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Points, unit
from ..geometry.bands import solve_points


@dataclass(frozen=True, eq=False)
class Strand:
    points: Points
    mass: Floats  # at each point: the ink across the bundle, 1 for a single firm stroke
    spread: Floats  # at each point: the standard deviation of its strokes from the middle
    width: float  # of the pen that drew most of it
    source: int | None = None  # the traced piece that it still is, if nothing has joined it

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, part: slice) -> Strand:
        return Strand(self.points[part], self.mass[part], self.spread[part], self.width)

    @cached_property
    def tangents(self) -> Points:
        steps = self.points[1:] - self.points[:-1]
        return unit(np.concatenate([steps[:1], steps[1:] + steps[:-1], steps[-1:]]))

    def evenly(self) -> Strand:
        along = distances(self.points)
        at = np.linspace(0, along[-1], max(round(along[-1]), 1) + 1)
        points, mass, spread = (
            np.interp(at, along, values) for values in (self.points, self.mass, self.spread)
        )
        return Strand(points, mass, spread, self.width, self.source)


def distances(points: Points) -> Floats:
    """How far along the line each point lies."""
    return np.concatenate([[0], np.cumsum(np.abs(points[1:] - points[:-1]))])


def follow(places: Points, steps: Points, hold: Floats) -> Points:
    """The line that takes these `steps`, held to these `places` with the weights `hold`.

    Where a stroke enters or leaves a bundle, the mean place jumps but the mean direction does not.
    A jump is eased over a length of 1 / sqrt(hold), and unlike smoothing this shrinks no curve.
    """
    bands = np.stack([hold + 2, np.full(len(places), -1.0)])
    bands[0, [0, -1]] -= 1
    pull = hold * places
    pull[1:] += steps
    pull[:-1] -= steps
    return solve_points(bands, pull)


def packed(strands: list[Strand], *names: str) -> list[Floats]:
    """The named values of all strands, each in one array."""
    return [np.concatenate([getattr(strand, name) for strand in strands]) for name in names]


def fair(points: Points, tangents: Points, ease: Floats) -> Points:
    """The line along these tangents that keeps to these points over lengths of `ease`."""
    headings = unit(tangents[1:] + tangents[:-1])
    steps = headings * ((points[1:] - points[:-1]) * headings.conj()).real
    return follow(points, steps, 1 / ease**2)
