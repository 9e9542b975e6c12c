"""Cubic Béziers as arrays: the first axis holds node, handle, handle and node."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import TINY, Floats, Indices, Mask, Points, dot, ranges
from ..geometry.lines import Lines

FLATNESS = 0.05  # px between a curve and its polyline
STEPS = 16  # of a segment that is only compared with others
LONGEST_STEP = 0.25  # in t; where a curve almost stops, Newton's step would leap off it


def basis(t: Floats) -> Floats:
    """The weights of the four control points."""
    s = 1 - t
    both = 3 * s * t
    return np.array([s * s * s, both * s, both * t, t * t * t])


def powers(controls: Points) -> Points:
    """The coefficients of 1, t, t² and t³."""
    a, b, c, d = controls
    return np.array([a, 3 * (b - a), 3 * (a - 2 * b + c), d - a + 3 * (b - c)])


def evaluate(coefficients: Points, t: Floats) -> tuple[Points, Points]:
    """Position and velocity, by Horner's rule."""
    constant, linear, square, cube = coefficients
    t = t.astype(coefficients.dtype)
    top = cube * t
    middle = top + square
    low = middle * t + linear
    return low * t + constant, (top + middle) * t + low


def step_towards(coefficients: Points, t: Floats, targets: Points) -> Floats:
    """One Gauss–Newton step to the parameter of the point nearest each target."""
    position, velocity = evaluate(coefficients, t)
    step = dot(targets - position, velocity) / (dot(velocity, velocity) + TINY)
    return t + step.clip(-LONGEST_STEP, LONGEST_STEP)


def straight(start: Points, stop: Points) -> Points:
    """Lines as cubics of even speed."""
    third = (stop - start) / 3
    return np.array([start, start + third, stop - third, stop])


def segments(curve: Points) -> Points:
    """Node, handle, handle and node along the first axis; straight ones at an even speed."""
    return of_curves([curve])[0]


def of_curves(curves: Sequence[Points]) -> tuple[Points, Mask, Indices]:
    """The segments of all those, which of them are straight, and the curve of each."""
    owner = np.arange(len(curves)).repeat([len(curve) // 3 for curve in curves])
    places = 3 * np.arange(len(owner)) + owner + np.arange(4)[:, None]
    controls = np.concatenate([np.zeros(0, complex), *curves])[places]
    lines = (controls[0] == controls[1]) & (controls[2] == controls[3])
    return np.where(lines, straight(controls[0], controls[3]), controls), lines, owner


def flattened(curve: Points) -> Points:
    controls = segments(curve)
    bends = abs(np.diff(controls, 2, axis=0)).max(axis=0)
    counts = np.ceil(np.sqrt(0.75 * bends / FLATNESS)).clip(1).astype(int)  # Wang's bound
    t = ranges(0, counts) / np.repeat(counts, counts)
    return np.append(evaluate(np.repeat(powers(controls), counts, axis=1), t)[0], curve[-1])


def as_lines(curves: Sequence[Points], closed: Sequence[bool]) -> Lines:
    """Each segment as the same number of steps."""
    controls, _, owner = of_curves(curves)
    counts = STEPS * np.bincount(owner, minlength=len(curves))
    points = (controls.T @ basis(np.arange(STEPS) / STEPS)).ravel()
    points = np.insert(points, counts.cumsum(), [curve[-1] for curve in curves])
    return Lines(points, counts + 1, np.array(closed, bool), np.zeros(len(points)))
