"""Ink that no stroke accounts for (paper §4.4, reconnecting).

Where the field was singular or muddled, the strokes may fail to join what the ink joins, and a
bucket fill would leak. Wearing the band away around the strokes, without ever parting it, leaves
just those missing pieces.
"""

from __future__ import annotations

import itertools

import numpy as np
from scipy import ndimage

from ..arrays import Indices, Mask, Points
from ..raster.ink import Ink
from ..topology.graph import find_chains
from .lines import Lines

SMALLEST_REGION = 1.0  # square line widths; nobody fills a smaller one
_RING = np.array([1, 1 - 1j, -1j, -1 - 1j, -1, -1 + 1j, 1j, 1 + 1j])  # sides at even places


def _removable() -> Mask:
    """For each pattern of eight neighbours, whether the middle can go: Yokoi's number is 1."""
    paper = 1 - (np.arange(256)[:, None] >> np.arange(8) & 1)
    turns = paper * (1 - np.roll(paper, -1, axis=1) * np.roll(paper, -2, axis=1))
    return turns[:, ::2].sum(axis=1) == 1


_REMOVABLE = _removable()


def find_leftovers(lines: Lines, ink: Ink, leaves: Points) -> list[Points]:
    """Paths through the ink that close the gaps in `lines`, and lead them to `leaves`."""
    shape = ink.band.shape
    fixed = ink.solid.copy().ravel()
    fixed[_pixels(lines.resampled(0.7).points, shape)] = True
    present = _fill_specks(ink.band | fixed.reshape(shape), SMALLEST_REGION * ink.width**2).ravel()
    ring = (_RING.real + shape[1] * _RING.imag).astype(np.intp)[:, None]
    loose = present & ~fixed
    kept = np.unique(_pixels(leaves, shape))
    kept = kept[loose[kept]]
    loose[kept] = False
    left = np.union1d(_wear_away(present, np.flatnonzero(loose), ring), kept)
    left = left[~present[left + ring[::2]].all(axis=0)]  # not the ink between crossing strokes
    return _paths(left, fixed, shape[1])


def _pixels(points: Points, shape: tuple[int, ...]) -> Indices:
    rows = np.clip(points.imag.astype(np.intp), 1, shape[0] - 2)
    return rows * shape[1] + np.clip(points.real.astype(np.intp), 1, shape[1] - 2)


def _fill_specks(present: Mask, smallest: float) -> Mask:
    regions, _ = ndimage.label(~present)
    small = np.bincount(regions.ravel()) < smallest
    small[[0, regions[0, 0]]] = True, False
    return small[regions]


def _wear_away(present: Mask, pixels: Indices, ring: Indices) -> Indices:
    """Peel `pixels` off `present`, layer by layer, and return those that hold it together."""
    width, bits = ring[6, 0], 1 << np.arange(8)
    loose = np.zeros(len(present), bool)
    loose[pixels] = True
    front = pixels
    while len(front):
        front = front[~present[front + ring[::2]].all(axis=0)]
        lattice, gone = front // width % 2 * 2 + front % width % 2, []
        for turn in range(4):  # pixels of one lattice never touch, so they can go together
            tried = front[lattice == turn]
            gone.append(tried[_REMOVABLE[bits @ present[tried + ring]]])
            present[gone[-1]] = loose[gone[-1]] = False
        beside = (np.concatenate(gone) + ring).ravel()
        front = np.unique(beside[loose[beside]])
    return pixels[loose[pixels]]


def _paths(pixels: Indices, fixed: Mask, width: int) -> list[Points]:
    """The runs of `pixels`, each with the fixed pixels on which it ends."""
    places = (pixels % width + 1j * (pixels // width)).tolist()
    number = {place: index for index, place in enumerate(places)}
    ring = _RING.tolist()
    neighbors = [
        [
            number[place + step]
            for step in ring
            if place + step in number and not _skips(place, step, number)
        ]
        for place in places
    ]
    for index, place in enumerate(list(places)):
        feet = [s for s in ring if fixed[int((place + s).real + width * (place + s).imag)]]
        if neighbors[index]:
            behind = sum(places[other] - place for other in neighbors[index])
            feet = sorted(feet, key=lambda step: abs(step + behind))[:1]
        elif len(feet) > 1:
            feet = list(
                max(itertools.combinations(feet, 2), key=lambda pair: abs(pair[0] - pair[1]))
            )
        for step in feet:
            neighbors[index].append(len(places))
            neighbors.append([index])
            places.append(place + step)
    centers = np.array(places) + (0.5 + 0.5j)
    for chain in find_chains(neighbors):
        for tip, root in ((chain[0], chain[-1]), (chain[-1], chain[0])):
            if (
                tip < len(pixels)
                and len(neighbors[tip]) == 1
                and len(neighbors[root]) != 2
                and len(chain) <= TWIG
            ):
                for a, b in itertools.pairwise(chain):
                    neighbors[a].remove(b)
                    neighbors[b].remove(a)
                break
    return [centers[chain] for chain in find_chains(neighbors)]


TWIG = 3


def _skips(place: complex, step: complex, present: dict[complex, int]) -> bool:
    """Whether a diagonal step passes by a pixel that leads to the same place."""
    return abs(step) > 1 and (place + step.real in present or place + 1j * step.imag in present)
