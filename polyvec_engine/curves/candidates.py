"""How well one line or one cubic would fit a stretch of centerline, for many stretches at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import TINY, Floats, Indices, Points, dot, unit
from ..geometry.lines import Lines
from . import cubic

SAMPLES = 10  # of each stretch, for four unknowns. The final fit checks every point.
DAMPING = 0.05  # px³; holds handles that the points leave undecided, as on a straight stretch
ROUNDING = 1e-6  # of the length; the same against the error of single precision, on a long one


@dataclass(frozen=True, eq=False)
class Stretches:
    """Samples of runs of points, one run to a column, measured from the run's first point.

    That keeps them small enough for single precision.
    """

    samples: Points
    share: Floats  # of the run's length, up to each sample
    weight: Floats  # the length for which each sample stands
    chord: Points
    length: Floats


def sample(lines: Lines, pace: Floats, start: Indices, stop: Indices) -> Stretches:
    """Sample each run evenly in `pace`, a measure that rises along the points."""
    even = (np.arange(SAMPLES)[:, None] + 0.5) / SAMPLES
    at = pace[start] + even * (pace[stop] - pace[start])
    near = slice(start.min(), stop.max() + 1)  # so that the cost follows the runs, not the lines
    along = np.interp(at, pace[near], lines.along[near])
    samples = np.interp(at, pace[near], lines.points[near]) - lines.points[start]
    length = lines.along[stop] - lines.along[start] + TINY
    along -= lines.along[start]
    edges = np.vstack([0 * length, (along[1:] + along[:-1]) / 2, length])
    chord = lines.points[stop] - lines.points[start]
    share, weight, length = (
        x.astype(np.float32) for x in (along / length, edges[1:] - edges[:-1], length)
    )
    return Stretches(
        samples.astype(np.complex64), share, weight, chord.astype(np.complex64), length
    )


def fit_lines(runs: Stretches) -> Floats:
    """The samples' distances from each run's least-squares line."""
    across = dot(runs.samples, 1j * unit(runs.chord))
    weight = runs.weight / runs.length
    across = across - (weight * across).sum(0)
    share = runs.share - (weight * runs.share).sum(0)
    slope = (weight * share * across).sum(0) / ((weight * share**2).sum(0) + TINY)
    return np.abs(across - slope * share)


def fit_cubics(runs: Stretches) -> tuple[Points, Floats]:
    """A cubic between the ends of each run, and the samples' distances from it."""
    controls = _fit_at(runs, runs.share)
    coefficients = cubic.powers(controls)
    t = cubic.step_towards(coefficients, runs.share, runs.samples).clip(0, 1)
    controls[1:3] += _newton_step(runs, coefficients, t)
    coefficients = cubic.powers(controls)
    t = cubic.step_towards(coefficients, t, runs.samples).clip(0, 1)
    position, velocity = cubic.evaluate(coefficients, t)
    return controls, np.abs(dot(runs.samples - position, 1j * unit(velocity)))


def _fit_at(runs: Stretches, t: Floats) -> Points:
    """The least-squares cubics that reach their samples at the parameters `t`."""
    _, first, second, _ = cubic.basis(t)
    bulge = runs.samples - t * runs.chord
    a, b, c = (first * first).sum(0), (first * second).sum(0), (second * second).sum(0)
    p, q = (first * bulge).sum(0), (second * bulge).sum(0)
    controls = cubic.straight(0 * runs.chord, runs.chord)
    controls[1:3] += np.stack([c * p - b * q, a * q - b * p]) / (a * c - b * b + TINY)
    return controls


def _newton_step(runs: Stretches, coefficients: Points, t: Floats) -> Points:
    """The move of both handles that best cancels the distances across the curve."""
    position, velocity = cubic.evaluate(coefficients, t)
    normal = 1j * unit(velocity)
    first, second = cubic.basis(t)[1:3] * normal
    slopes = np.stack([first.real, first.imag, second.real, second.imag])
    weighted = slopes * runs.weight
    terms = np.concatenate([slopes, dot(runs.samples - position, normal)[None]])
    system = np.einsum("imc,jmc->ijc", weighted, terms)
    system[range(4), range(4)] += DAMPING / (runs.length + 1) + ROUNDING * runs.length
    step = _solved(system)
    return step[0::2] + 1j * step[1::2]


def _solved(system: Floats) -> Floats:
    """Gauss–Jordan on [equation, unknown or right side, run]; LAPACK takes the runs one by one."""
    for row in range(len(system)):
        pivot = system[row, row:] / system[row, row]
        system[:, row:] -= system[:, row, None] * pivot
        system[row, row:] = pivot
    return system[:, -1]
