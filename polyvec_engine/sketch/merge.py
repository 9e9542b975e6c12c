"""Merging the strokes of an overdrawn line into one (paper §6, in place of Bartolo's filter).

Each medial point moves sideways to the mean of the ink nearby that runs the same way. Lines that
cross do not pull on each other, and a lone line stays where it is.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy import ndimage, sparse

from ..band.ink import Ink
from ..band.specks import fill_holes
from ..geometry.arrays import Floats, Indices, Points, as_xy
from ..geometry.morphology import dilate
from ..geometry.sampling import value_at
from .medial import Medial, draw_lines, pairs_within

NEAREST, FARTHEST = 1.0, 6.0  # widths between lines that merge, at the least and the most merging
PARALLEL = np.radians(22)  # the standard deviation of the angle between lines that merge
ROUNDS = (1, 0.8, 0.6, 0.4, 0.4)  # of that reach; later ones only tighten, or all would clump
ALONG = 2.0  # px between the points that vote: the rest follow their neighbours
EVENING = 6  # passes that share a point's move with its neighbours along the line
SLIVER = 2.0  # widths squared; a smaller hole between merged strokes is filled


def merge_strokes(ink: Ink, amount: float) -> Ink:
    """`amount` runs from 0, faithful, to 1, simple. Lines are redrawn at the typical width."""
    medial = Medial.of(ink.band)
    if not len(medial.links):
        return ink
    reach = ink.width * (NEAREST + amount**1.5 * (FARTHEST - NEAREST))
    evening = _evening(medial)
    directions = _directions(ink, medial.points)
    weights = value_at(ink.darkness, medial.points).astype(float) + 0.05
    points = medial.points
    for share in ROUNDS:
        pull, mass = _pull(points, directions, weights, max(share * reach, ink.width))
        for _ in range(EVENING):
            pull, mass = evening @ pull, evening @ mass
        points = points + pull / np.maximum(mass, 1e-9)
        points = evening @ points
    kept = ink.darkness * dilate(ink.solid, 1)
    blank = replace(ink, darkness=kept, band=np.zeros_like(ink.band))
    first, second = medial.links.T
    drawn = draw_lines(blank, points[first], points[second], np.ones(len(first)))
    band = fill_holes(drawn.band, round(SLIVER * ink.width**2)) & ~ink.solid
    drawn.darkness[band & ~drawn.band] = 1
    return replace(drawn, band=band)


def _evening(medial: Medial) -> sparse.csr_matrix:
    """The mean of each point and its neighbours."""
    count = len(medial.points)
    links = sparse.csr_matrix((np.ones(len(medial.links)), medial.links.T), (count, count))
    links = links + links.T + sparse.identity(count)
    return sparse.diags(1 / np.asarray(links.sum(axis=1)).ravel()) @ links


def _directions(ink: Ink, points: Points) -> Points:
    """Squared normals from the structure tensor, shorter where the direction is in doubt."""
    slope = ndimage.sobel(ink.darkness, 1) + 1j * ndimage.sobel(ink.darkness, 0)
    squared, energy = (
        value_at(ndimage.gaussian_filter(plane, ink.width, truncate=2.5), points)
        for plane in (slope**2, np.abs(slope) ** 2)
    )
    return squared / np.maximum(energy, 1e-9)


def _pull(
    points: Points, directions: Points, weights: Floats, reach: float
) -> tuple[Points, Floats]:
    """The weighted sum of each point's sideways offsets to its neighbours, and of their weights."""
    pull, mass = np.zeros(len(points), complex), np.zeros(len(points))
    voters = _thinned(points, max(ALONG, reach / 8))
    one, other = voters[pairs_within(points[voters], 1.3 * reach)].T
    offsets = points[other] - points[one]
    # Halfway between two normals, points of one circle have no offset: curves do not shrink.
    normals = np.exp(0.5j * np.angle(directions[one] + directions[other]))
    across = (offsets * normals.conj()).real
    angle = np.angle(directions[one] * directions[other].conj()) / 2
    along = (offsets * normals.conj()).imag
    affinity = np.exp(-0.5 * (angle / PARALLEL) ** 2 - 2 * (along / reach) ** 2)
    affinity *= np.abs(directions[one] * directions[other]) ** 2 * (np.abs(across) < reach)
    for ends, others, sign in ((one, other, 1), (other, one, -1)):
        weight = affinity * weights[others]
        move = sign * weight * across * normals
        pull += np.bincount(ends, move.real, len(points))
        pull += 1j * np.bincount(ends, move.imag, len(points))
        mass += np.bincount(ends, weight, len(points))
    mass[voters] += weights[voters]
    return pull, mass


def _thinned(points: Points, spacing: float) -> Indices:
    """One point from each cell of a grid."""
    return np.unique(np.floor(as_xy(points) / spacing) @ [1, 1 << 20], return_index=True)[1]
