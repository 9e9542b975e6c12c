"""The regions as stacked shapes.

Two shapes that merely touch let the paper shine through their soft edges. So the larger lies lower
and reaches under its neighbour, whose outline is then the one edge between them.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import ndimage
from skimage.measure import find_contours

from ..band.ink import Ink
from ..curves.finish import finish_curves
from ..geometry.arrays import Floats, Indices, Mask, Plane, Points
from ..geometry.lines import Lines
from ..geometry.morphology import dilate, erode, soften, widen
from ..geometry.pieces import Pieces
from ..geometry.sampling import value_at
from ..geometry.shapes import Fill
from ..options import Options
from .colors import Colors
from .regions import BARE, HALF_INK, NONE, Regions

OVERLAP = 2  # px by which a shape reaches under its neighbour
TOLERANCES = (0.45, 0.9, 1.5)  # px, for an edge that shows and for those ever deeper under ink
STRETCH = 15  # points; a shorter part of an outline does not get a tolerance of its own
CORNER_REACH, CORNER_TURN = 3, np.radians(50)  # points on either side, and the turn between them
LEAST_RING = 6  # points


def outline_regions(regions: Regions, colors: Colors, options: Options) -> list[Fill]:
    boxes = ndimage.find_objects(regions.numbers)
    sizes = {n: regions.numbers[box].size for n, box in enumerate(boxes, 1) if box and n > BARE}
    order = sorted(sizes, key=lambda number: -sizes[number])
    height = np.full(len(regions.colors), -1)
    height[order] = np.arange(len(order))
    inked = colors.darkness > HALF_INK
    depth = inked.astype(np.uint8) + erode(inked, 2, octagon=True)
    depth -= inked & ~dilate(erode(inked, 1, octagon=True), 1)  # a hairline hides nothing
    shapes = []
    for number in order:
        box = widen(boxes[number - 1], OVERLAP + 2, inked.shape)
        numbers, corner = regions.numbers[box], complex(box[1].start, box[0].start)
        above = height[numbers] > height[number]
        slack = np.maximum(depth[box], above)
        rings = _rings(_with_overlap(numbers == number, above, numbers == NONE))
        shapes.append([[(part + corner, level) for part, level in _parts(x, slack)] for x in rings])
    curves = _fitted(
        [part for rings in shapes for parts in rings for part in parts], colors, options
    )
    names = ["#" + bytes(color).hex() for color in np.rint(regions.colors).astype(np.uint8)]
    return [
        Fill(
            tuple(_joined([next(curves) for _ in parts], colors.size) for parts in rings),
            names[number],
        )
        for number, rings in zip(order, shapes, strict=True)
        if rings
    ]


def _with_overlap(own: Mask, above: Mask, under_ink: Mask) -> Mask:
    """The region, a strip under its higher neighbours, and those holes that they cover."""
    rest = Pieces.of(np.pad(~own, 1, constant_values=True), corners=False)
    covered = rest.mask(rest.mean(rest.values(np.pad(above | under_ink, 1))) == 1)[1:-1, 1:-1]
    return own | covered | (above & dilate(own, OVERLAP, octagon=True))


def _rings(mask: Mask) -> list[Points]:
    soft = np.clip(soften(mask.astype(np.float32)), mask * 0.55, 0.45 + mask * 0.55)
    soft = np.pad(soft, 1)
    rings = []
    for contour in find_contours(soft, 0.5):
        ring = contour[:, 1] - 0.5 + 1j * (contour[:, 0] - 0.5)
        along = np.append(0, np.abs(np.diff(ring)).cumsum())
        if along[-1] >= LEAST_RING:
            rings.append(np.interp(np.linspace(0, along[-1], round(along[-1]) + 1), along, ring))
    return rings


def _parts(ring: Points, slack: Plane) -> list[tuple[Points, int]]:
    """The parts of the ring, cut at corners and where its slack changes, each with its slack."""
    points = ring[:-1]
    levels = ndimage.median_filter(value_at(slack, points), 5, mode="wrap")
    levels = ndimage.grey_opening(levels, STRETCH, mode="wrap")
    cuts = _corners(points)
    for change in np.flatnonzero(levels != np.roll(levels, 1)):
        gaps = np.abs((cuts - change + len(points) / 2) % len(points) - len(points) / 2)
        shows = min(levels[change], levels[change - 1]) == 0
        cuts = np.append(cuts, change) if shows and (gaps > STRETCH / 2).all() else cuts
    cuts = np.sort(cuts) if len(cuts) else np.zeros(1, int)
    spans = map(np.arange, cuts, np.append(cuts[1:], cuts[0] + len(points)) + 1)
    places = [span % len(points) for span in spans]
    return [(points[span], int(np.quantile(levels[span], 0.2))) for span in places]


def _corners(points: Points) -> Indices:
    ahead, behind = np.roll(points, -CORNER_REACH) - points, points - np.roll(points, CORNER_REACH)
    turn: Floats = np.abs(np.angle(ahead * behind.conj()))
    peaks = ndimage.maximum_filter1d(turn, 2 * CORNER_REACH + 1, mode="wrap")
    sharp = (turn > CORNER_TURN) & (turn == peaks) & (turn > np.roll(turn, 1))
    return np.flatnonzero(sharp & (len(points) > 8 * CORNER_REACH))


def _fitted(parts: list[tuple[Points, int]], colors: Colors, options: Options) -> Iterator[Points]:
    """The curve of each part, in image pixels."""
    nothing = np.zeros((1, 1), bool)
    grid = Ink(nothing, nothing, nothing, colors.width, 1 / colors.step, 0j)
    curves: dict[int, Points] = {}
    for level, tolerance in enumerate(TOLERANCES):
        chosen = [place for place, part in enumerate(parts) if part[1] == level]
        lines = [
            Lines.one(parts[k][0], 4.0, bool(parts[k][0][0] == parts[k][0][-1])) for k in chosen
        ]
        settings = replace(
            options, tolerance=min(max(options.tolerance, tolerance * colors.step), 100)
        )
        curves.update(
            zip(
                chosen,
                finish_curves(Lines.joined(lines), grid, settings) if lines else [],
                strict=True,
            )
        )
    return (curves[place] for place in range(len(parts)))


def _joined(curves: list[Points], size: tuple[int, int]) -> Points:
    ring = np.concatenate([*(curve[:-1] for curve in curves), curves[0][:1]])
    ring[::3] = ring[::3].real.clip(0, size[0]) + 1j * ring[::3].imag.clip(0, size[1])
    return ring
