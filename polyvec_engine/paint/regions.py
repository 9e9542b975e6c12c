"""A small palette, and which of its colours each pixel has."""

from __future__ import annotations

import numpy as np
from scipy import ndimage
from skimage.measure import label

from ..geometry.arrays import Floats, Indices, Mask, Plane
from ..geometry.morphology import dilate
from ..geometry.nearest import nearest
from ..geometry.pieces import Pieces
from .colors import NO_INK, Colors

NONE, BARE = 0, 1  # the shades of what is not yet known, and of the paper
HALF_INK = 0.5  # darkness
SAME_COLOR = 10  # levels within which two paints are one, at least
MAX_COLORS = 48
LEAST_REGION = 4  # px; a smaller patch between lines is their own soft edge
SPECK = 4  # squares of the tolerance's fifth; a smaller patch in other paint is noise
EDGE_REACH = 8  # px from the even part of a region to its edge, into the tip of a wedge
BIN = 4  # levels


def find_shades(colors: Colors) -> tuple[Plane, Floats]:
    """The place in the palette of each pixel, under the ink too; and that palette."""
    clear = colors.darkness < NO_INK
    seeds = clear & colors.even
    cells = Pieces.of(clear, corners=False)  # one too small to be even anywhere has a colour too
    seeds |= cells.mask((cells.total(cells.values(seeds)) == 0) & (cells.areas >= LEAST_REGION))
    painted = seeds & ~colors.bare
    palette, shades = _palette(colors.seen[painted], max(colors.tolerance, SAME_COLOR))
    shade_at = (seeds * BARE).astype(np.uint8)
    shade_at[painted] = shades + BARE + 1
    palette = np.vstack([np.full((2, 3), 255), palette])
    shade_at = np.pad(_without_specks(shade_at, cells, colors), 1)
    open_ground = np.pad(colors.darkness < HALF_INK, 1)
    _grow(shade_at, open_ground, EDGE_REACH + 2 * round(colors.width))
    _settle_edges(shade_at, np.flatnonzero(np.pad(clear & ~seeds, 1)), colors, palette)
    _grow(shade_at, np.pad(np.ones_like(clear), 1), round(colors.width) + 2)
    shade_at = shade_at[1:-1, 1:-1]
    if shade_at.any() and not shade_at.all():  # the depths of solid ink are left
        source = ndimage.distance_transform_edt(
            shade_at == NONE, return_distances=False, return_indices=True
        )
        shade_at = shade_at[tuple(source)]
    return shade_at, palette


def _palette(seen: Plane, reach: float) -> tuple[Floats, Indices]:
    """The commonest colours that are further than `reach` apart, and the nearest to each pixel."""
    side = 256 // BIN
    codes = (seen // BIN).astype(np.int32) @ np.array([side * side, side, 1], np.int32)
    counts = np.bincount(codes)
    used = np.flatnonzero(counts)
    if not len(used):
        return np.empty((0, 3)), codes
    means = (
        np.array([np.bincount(codes, channel)[used] for channel in seen.T]).T / counts[used, None]
    )
    while True:
        palette: list[Floats] = []
        left = np.argsort(-counts[used], kind="stable")
        while len(left) and len(palette) < MAX_COLORS:
            palette.append(means[left[0]])
            left = left[np.abs(means[left] - palette[-1]).max(axis=1) > reach]
        if not len(left):
            break
        reach *= 1.3
    shades = np.zeros(len(counts), np.uint8)
    shades[used] = np.argmin([((means - color) ** 2).sum(axis=1) for color in palette], axis=0)
    return np.array(palette), shades[codes]


def _without_specks(shade_at: Plane, cells: Pieces, colors: Colors) -> Plane:
    """A patch must be large enough to be more than noise, or else the largest between its lines."""
    patches = cells.values(label(shade_at, connectivity=2))
    areas = np.bincount(patches)[patches] * (patches > 0)
    least = SPECK * (colors.tolerance / 5) ** 2
    kept = areas >= np.minimum(cells.greatest(areas), least)[cells.owner]
    shade_at.ravel()[cells.pixels[~kept]] = NONE
    return shade_at


def _grow(numbers: Plane, allowed: Mask, reach: int) -> None:
    pixels = np.flatnonzero(allowed & (numbers == NONE))
    source, _ = nearest(numbers != NONE, pixels, reach)
    numbers.ravel()[pixels[source >= 0]] = numbers.ravel()[source[source >= 0]]


def _settle_edges(shade_at: Plane, pixels: Indices, colors: Colors, palette: Floats) -> None:
    """Where two colours meet, a pixel takes that of its neighbours which it is most like."""
    flat, row = shade_at.ravel(), shade_at.shape[1]
    pixels = pixels[(dilate(shade_at, 2) != ~dilate(~shade_at, 2)).ravel()[pixels]]
    seen = colors.seen[pixels // row - 1, pixels % row - 1]
    for _ in range(3):
        around = flat[pixels + np.array([0, 1, -1, row, -row])[:, None]]
        gaps = ((palette[around] - seen) ** 2).sum(axis=2) + 1e9 * (around == NONE)
        flat[pixels] = np.take_along_axis(around, gaps.argmin(axis=0)[None], 0)[0]
