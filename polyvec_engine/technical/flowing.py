"""Telling true shapes from those that only approximate a free curve, such as an ellipse."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..geometry.arrays import Floats, Points
from .carriers import Circle, fit_circle
from .parts import Part

FREE_GAIN = 0.8  # of the error of two shapes, below which one free curve is the better reading
SMOOTH = np.radians(20)  # a greater turn between two shapes is a corner
CLEAR = 2.2  # widths of clear line that a shape needs to give evidence
OWN_RIGHT = 25.0  # widths; a shorter shape that runs smoothly into a free curve is a part of it


def free_shapes(shapes: list[Part], corners: list[bool], closed: bool) -> list[bool]:
    """For the successive shapes of a line; `corners` says which of them start at one."""
    joints = [
        (index - 1, index)
        for index in range(0 if closed and len(shapes) > 1 else 1, len(shapes))
        if not corners[index] and _is_smooth(shapes[index - 1], shapes[index])
    ]
    flowing = np.zeros(len(shapes), bool)
    for one, other in joints:
        flowing[[one, other]] |= _flows(shapes[one], shapes[other])
    short = np.array([len(shape.points) < OWN_RIGHT * shape.width for shape in shapes])
    beside = Counter(one for pair in joints for one, other in (pair, pair[::-1]) if flowing[other])
    for apex in (n for n, count in beside.items() if count == 2):
        short[apex] |= isinstance(shapes[apex].carrier, Circle)
    for one, other in 2 * [*joints, *(joint[::-1] for joint in joints[::-1])]:
        flowing[other] |= flowing[one] and short[other]
    return [bool(free) or not shape.carrier for free, shape in zip(flowing, shapes, strict=True)]


def _is_smooth(one: Part, other: Part) -> bool:
    if not one.carrier or not other.carrier:
        return False
    turn = one.carrier.tangent(other.points[0]) / other.carrier.tangent(other.points[0])
    return abs(turn.imag) < np.sin(SMOOTH)


def _flows(one: Part, other: Part) -> bool:
    """Whether a curve whose bend changes gradually suits two shapes better than they do."""
    assert one.carrier and other.carrier
    if min(np.count_nonzero(x.weights == 1) / x.width for x in (one, other)) < CLEAR:
        return False
    points, weights = np.append(one.points, other.points), np.append(one.weights, other.weights)
    weights = weights**2  # a dent at a crossing is no sign of a curve
    errors = np.append(one.carrier.offset(one.points), other.carrier.offset(other.points))
    return _free_error(points, weights) < FREE_GAIN * float(weights @ errors**2)


def _free_error(points: Points, weights: Floats) -> float:
    """What is left when a circle is bent by a polynomial with two more terms."""
    offsets = fit_circle(points, weights).offset(points)
    terms = np.vander(np.linspace(-1, 1, len(points)), 5)
    weighted = terms.T * weights
    offsets -= terms @ np.linalg.solve(weighted @ terms, weighted @ offsets)
    return float(weights @ offsets**2)
