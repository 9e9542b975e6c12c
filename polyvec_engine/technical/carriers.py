"""The endless line or whole circle on which a true segment lies. A place is a length along it."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import TINY, Floats, Points, unit


@dataclass(frozen=True)
class Straight:
    origin: complex
    direction: complex  # of length 1

    def place(self, points: Points) -> Floats:
        return ((points - self.origin) * self.direction.conjugate()).real

    def offset(self, points: Points) -> Floats:
        return ((points - self.origin) * self.direction.conjugate()).imag

    def at(self, places: Floats) -> Points:
        return self.origin + self.direction * places

    def foot(self, point: complex) -> complex:
        return self.origin + self.direction * ((point - self.origin) / self.direction).real

    def tangent(self, point: complex) -> complex:
        return self.direction


@dataclass(frozen=True)
class Circle:
    center: complex
    radius: float

    @property
    def lap(self) -> float:
        return math.tau * self.radius

    def place(self, points: Points) -> Floats:
        """From +x towards +y, and on past a whole turn if the points go round."""
        angles = np.angle(points - self.center)
        angles[1:] -= math.tau * np.cumsum(np.rint((angles[1:] - angles[:-1]) / math.tau))
        return angles * self.radius

    def offset(self, points: Points) -> Floats:
        return np.abs(points - self.center) - self.radius

    def at(self, places: Floats) -> Points:
        return self.center + self.radius * np.exp(1j * places / self.radius)

    def foot(self, point: complex) -> complex:
        return self.center + cmath.rect(self.radius, cmath.phase(point - self.center))

    def tangent(self, point: complex) -> complex:
        return cmath.rect(1, cmath.phase(point - self.center)) * 1j


Carrier = Straight | Circle


def fit_straight(points: Points, weights: Floats) -> Straight:
    middle = complex(weights @ points / weights.sum())
    return Straight(middle, cmath.rect(1, cmath.phase(weights @ (points - middle) ** 2) / 2))


def fit_circle(points: Points, weights: Floats) -> Circle:
    """Taubin's fit, which unlike the plain algebraic one does not shrink a short, noisy arc."""
    weights = weights / weights.sum()
    middle = weights @ points
    spots = points - middle
    squares = np.abs(spots) ** 2
    size = math.sqrt(weights @ squares) + TINY
    rows = np.stack([(squares - size**2) / (2 * size), spots.real, spots.imag])
    bend, x, y = np.linalg.eigh((rows * weights) @ rows.T)[1][:, 0]
    center = -complex(x, y) * size / (bend if abs(bend) > 1e-7 else 1e-7)
    return Circle(complex(middle + center), math.hypot(abs(center), size))


def fit_like(carrier: Carrier, points: Points, weights: Floats) -> Carrier:
    return (fit_straight if isinstance(carrier, Straight) else fit_circle)(points, weights)


def crossing(one: Carrier, other: Carrier, near: complex) -> complex | None:
    """The common point nearest to `near`."""
    if isinstance(one, Straight) and isinstance(other, Straight):
        slope = (one.direction / other.direction).imag
        gap = ((other.origin - one.origin) / other.direction).imag
        return one.origin + one.direction * gap / slope if abs(slope) > 1e-6 else None
    if isinstance(one, Circle) and isinstance(other, Circle):
        span = other.center - one.center
        if abs(span) < 1e-6:
            return None
        share = 0.5 + (one.radius**2 - other.radius**2) / (2 * abs(span) ** 2)
        one = Straight(one.center + share * span, 1j * span / abs(span))  # their common chord
    if isinstance(one, Circle):
        one, other = other, one
    assert isinstance(one, Straight) and isinstance(other, Circle)
    foot = one.foot(other.center)
    square = other.radius**2 - abs(foot - other.center) ** 2
    if square < 0:
        return None
    half = one.direction * math.sqrt(square)
    return min(foot + half, foot - half, key=lambda point: abs(point - near))


def contact(one: Carrier, other: Carrier, near: complex) -> tuple[complex, float] | None:
    """Where the two would touch, on the side of `near`, and by how much they fail to."""
    if isinstance(one, Circle):
        one, other = other, one
    if isinstance(other, Straight):
        return None
    if isinstance(one, Straight):
        spot = one.foot(other.center)
    else:
        axis = complex(unit(np.array(other.center - one.center))) * one.radius
        spot = min(one.center + axis, one.center - axis, key=lambda point: abs(point - near))
    return spot, abs(abs(spot - other.center) - other.radius)
