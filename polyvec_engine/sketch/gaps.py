"""Closing gaps: line ends are carried on to a facing end, or to the ink ahead of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, disjoint_pairs
from ..geometry.morphology import dilate
from ..geometry.sampling import value_at
from .medial import Medial, draw_lines, pairs_within

ARM = 2.5  # widths of line behind an end that give its direction
STRAIGHT_ARM = 0.35  # of that length, to the arm's centre; 0.5 if straight, less for a mere bump
FACING = 0.45  # the mean cosine between two ends' directions and the gap: a corner has 0.7
LEAST_FACING = -0.1  # and the least, so that ends lying side by side stay apart
FAN = np.radians([0, -12, 12, -24, 24])  # the directions in which a lone end looks for ink
STEP = 0.5  # px along those


@dataclass(frozen=True, eq=False)
class Ends:
    points: Points
    directions: Points  # outwards
    caps: Floats  # how far the ink goes on beyond each point


def close_gaps(ink: Ink, size: float) -> Ink:
    """Bridge up to `size` working pixels of bare paper."""
    ends = _find_ends(ink)
    if not len(ends.points):
        return ink
    first, second = _facing_pairs(ends, size).T
    lone = np.setdiff1d(np.arange(len(ends.points)), np.concatenate([first, second]))
    hits, found = _ink_ahead(ends, lone, ink, size)
    starts = np.concatenate([ends.points[first], ends.points[lone[found]]])
    stops = np.concatenate([ends.points[second], hits[found]])
    return draw_lines(ink, starts, stops, value_at(dilate(ink.darkness, 2), starts))


def _find_ends(ink: Ink) -> Ends:
    medial = Medial.of(ink.band)
    count = len(medial.points)
    tips = np.flatnonzero(np.bincount(medial.links.ravel(), minlength=count) == 1)
    if not len(tips):
        return Ends(np.empty(0, complex), np.empty(0, complex), np.empty(0))
    links = sparse.csr_matrix((np.ones(len(medial.links), bool), medial.links.T), (count, count))
    links = links + links.T
    arms = sparse.identity(count, bool, format="csr")[tips]
    steps = round(ARM * ink.width)
    for _ in range(steps):
        arms = arms + arms @ links
    sizes = np.diff(arms.indptr)
    outwards = medial.points[tips] - arms @ medial.points / sizes
    true = np.abs(outwards) > STRAIGHT_ARM * np.minimum(sizes - 1, steps)
    points, directions = medial.points[tips[true]], np.exp(1j * np.angle(outwards[true]))
    ahead = points[:, None] + directions[:, None] * np.arange(0, 3 * ink.width, STEP)
    return Ends(points, directions, STEP * value_at(ink.band, ahead).argmin(axis=1))


def _facing_pairs(ends: Ends, size: float) -> Indices:
    """Each end in at most one pair, the shortest and straightest first."""
    pairs = pairs_within(ends.points, size + 2 * ends.caps.max() + 1)
    one, other = pairs.T
    span = ends.points[other] - ends.points[one]
    gap = np.abs(span) - ends.caps[one] - ends.caps[other]
    cosines = np.cos(np.angle([span / ends.directions[one], -span / ends.directions[other]]))
    facing = cosines.mean(axis=0)
    fit = (gap <= size + 1) & (facing > FACING) & (cosines.min(axis=0) > LEAST_FACING)
    pairs = pairs[fit][np.argsort(np.abs(span[fit]) / facing[fit] ** 2)]
    return pairs[disjoint_pairs(pairs.tolist())]


def _ink_ahead(ends: Ends, lone: Indices, ink: Ink, size: float) -> tuple[Points, Mask]:
    """Where each lone end first meets ink, looking straight on before it looks aside."""
    inked = ink.band | ink.solid
    distances = np.arange(0, size + 3 * ink.width, STEP)
    hits, found = np.zeros(len(lone), complex), np.zeros(len(lone), bool)
    for turn in FAN:
        heading = ends.directions[lone] * np.exp(1j * turn)
        on_ink = value_at(inked, ends.points[lone, None] + heading[:, None] * distances)
        bare = np.cumsum(~on_ink, axis=1) * STEP
        meets = on_ink & (bare > 0) & (bare <= size + STEP)
        new = meets.any(axis=1) & ~found
        hits[new] = (ends.points[lone] + heading * distances[meets.argmax(axis=1)])[new]
        found |= new
    return hits, found
