"""The square tips of walls, which a round pen cannot paint and is not to be bent out to cover."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Indices, dot, unit
from .rendering import Painting

SQUARE = 0.25  # the cosine between the arms of a wall's corner, at most
ARM = 12, 4.6  # points along each arm, and the widths that they span if it is long and straight


def in_mitres(painting: Painting) -> Indices:
    """The samples of the footprint that show unpainted ink beyond such a corner."""
    lines, counts = painting.lines, painting.footprint.counts
    at = np.flatnonzero(lines.corner)
    arms = lines.points[lines.step(np.array([[-ARM[0]], [ARM[0]]]), at)] - lines.points[at]
    long = np.abs(arms).min(axis=0) > ARM[1] * lines.widths[at]
    at = at[long & (np.abs(dot(*unit(arms))) < SQUARE)]
    if not len(at):
        return at
    segments, sides = np.append(at, lines.adjacent[0][at]), np.repeat([0, 1], len(at))
    samples = painting.footprint.samples_of(segments)
    beyond = painting.t[samples] == sides.repeat(counts[segments])
    return samples[beyond & (painting.residual[samples] > 0)]
