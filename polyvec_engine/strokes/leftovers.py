"""Ink that no stroke accounts for (paper §4.4, reconnecting).

Where the field was singular or muddled, the strokes may fail to join what the ink joins, and a
bucket fill would leak. Wearing the band away around the strokes, without ever parting it, leaves
just those missing pieces.
"""

from __future__ import annotations

import itertools

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..geometry.arrays import Indices, Mask, Points
from ..geometry.lines import Lines
from ..geometry.sampling import pixels_at
from ..topology.graph import Neighbors, find_chains

SMALLEST_REGION = 0.4  # square line widths; nobody fills a smaller one
TWIG = 3  # px; a shorter run with a free end is only the ragged edge of the ink
_SPECK = np.array([-0.1, 0.1])  # the path of ink that wears down to one pixel
_RING = np.array([1, 1 - 1j, -1j, -1 - 1j, -1, -1 + 1j, 1j, 1 + 1j])  # sides at even places


def _removable() -> Mask:
    """For each pattern of eight neighbours, whether the middle can go: Yokoi's number is 1."""
    paper = 1 - (np.arange(256)[:, None] >> np.arange(8) & 1)
    turns = paper * (1 - np.roll(paper, -1, axis=1) * np.roll(paper, -2, axis=1))
    return turns[:, ::2].sum(axis=1) == 1


_REMOVABLE = _removable()


def find_leftovers(lines: Lines, ink: Ink, tips: Points) -> list[Points]:
    """Paths through the ink that close the gaps in `lines`, and lead them to `tips`."""
    shape = ink.band.shape
    fixed = ink.solid.copy().ravel()
    fixed[pixels_at(ink.band, lines.resampled(0.7).points)] = True
    present = _fill_specks(ink.band | fixed.reshape(shape), SMALLEST_REGION * ink.width**2).ravel()
    ring = _offsets(shape[1])[:, None]
    loose = present & ~fixed
    kept = np.unique(pixels_at(ink.band, tips))
    kept = kept[loose[kept]]
    loose[kept] = False
    left = np.union1d(_wear_away(present, np.flatnonzero(loose), ring), kept)
    left = left[~present[left + ring[::2]].all(axis=0)]  # not the ink between crossing strokes
    return _paths(left, fixed, shape[1])


def _offsets(width: int) -> Indices:
    return (_RING.real + width * _RING.imag).astype(np.intp)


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
    neighbors = _neighbors(places)
    touching = fixed[pixels[:, None] + _offsets(width)]
    for index in np.flatnonzero(touching.any(axis=1)).tolist():
        ways = [places[other] - places[index] for other in neighbors[index]]
        for step in _feet(_RING[touching[index]].tolist(), ways):
            neighbors[index].append(len(places))
            neighbors.append([index])
            places.append(places[index] + step)
    centers = np.array(places) + (0.5 + 0.5j)
    specks = [center + _SPECK for center in centers[[not others for others in neighbors]]]
    _cut_twigs(neighbors, len(pixels))
    return [centers[chain] for chain in find_chains(neighbors)] + specks


def _neighbors(places: list[complex]) -> Neighbors:
    """A diagonal step counts only where no two straight ones lead to the same place."""
    number, ring = {place: index for index, place in enumerate(places)}, _RING.tolist()
    return [
        [
            number[place + step]
            for step in ring
            if place + step in number
            and (
                abs(step) == 1
                or number.keys().isdisjoint((place + step.real, place + 1j * step.imag))
            )
        ]
        for place in places
    ]


def _feet(steps: list[complex], ways: list[complex]) -> list[complex]:
    """Of the `steps` onto fixed pixels, the one that carries a run on, or two for a lone pixel."""
    if ways or len(steps) == 1:
        return [min(steps, key=lambda step: abs(step + sum(ways)))]
    return list(max(itertools.combinations(steps, 2), key=lambda pair: abs(pair[0] - pair[1])))


def _cut_twigs(neighbors: Neighbors, first_foot: int) -> None:
    for chain in find_chains(neighbors):
        free = [end < first_foot and len(neighbors[end]) == 1 for end in (chain[0], chain[-1])]
        if sum(free) == 1 and len(chain) <= TWIG:
            for one, other in itertools.pairwise(chain):
                neighbors[one].remove(other)
                neighbors[other].remove(one)
