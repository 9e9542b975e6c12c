"""Regions keep their names and colours from frame to frame."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from PIL import Image, ImageDraw

from ..curves.cubic import flattened
from ..geometry.arrays import Indices, as_xy, disjoint_pairs
from ..geometry.sampling import centers_of, value_at
from ..geometry.shapes import Fill
from ..image.decode import Picture
from ..page.alpha import flatten
from ..regions.area_map import tint
from .motion import Motion

SAME = 0.3  # the overlap of two regions, against their union, from which they are one
PART = 0.5  # of a new region that lay in an earlier one, for it to take that one's colour
LONGEST = 1500  # px of the plane on which regions are compared
LEVELS = 8  # of each channel that count as one colour, in finding the commonest


def named_regions(
    regions: Sequence[Fill],
    earlier: Sequence[Fill],
    motion: Motion | None,
    size: tuple[int, int],
    numbers: Iterator[int],
    painted: bool,
) -> tuple[Fill, ...]:
    """Regions that are `painted` as the picture shows them keep those colours."""
    heirs: dict[int, int] = {}
    parents: dict[int, int] = {}
    if motion and regions and earlier:
        overlaps = _overlaps(regions, earlier, motion, size)
        areas = overlaps.sum(axis=1, keepdims=True)
        unions = (areas + overlaps.sum(axis=0) - overlaps).clip(1)
        shares = (overlaps / unions)[1:, 1:]
        pairs = np.argwhere(shares > SAME)[np.argsort(-shares[shares > SAME], kind="stable")]
        heirs = dict(pairs[disjoint_pairs((pairs ^ [0, -1]).tolist())].tolist())
        parents = dict(zip(*np.nonzero((overlaps > PART * areas)[1:, 1:]), strict=True))
    named = []
    for place, region in enumerate(regions):
        if place in heirs:
            name, color = earlier[heirs[place]].name, earlier[heirs[place]].color
        else:
            number = next(numbers)
            name = f"r{number}"
            color = earlier[parents[place]].color if place in parents else tint(number - 1)
        named.append(replace(region, name=name, color=region.color if painted else color))
    return tuple(named)


def colored_like(regions: Sequence[Fill], model: Picture) -> tuple[Fill, ...]:
    """Each takes the commonest colour that the picture has within it."""
    plane, step = _numbered(regions, model.image.size)
    pixels = np.flatnonzero(plane)
    image = np.asarray(flatten(model.image)[0].convert("RGB"))
    seen, owner = value_at(image, centers_of(pixels, plane.shape[1]) * step), plane.take(pixels)
    order = np.argsort(owner, kind="stable")
    colored = list(regions)
    groups = np.split(seen[order], np.searchsorted(owner[order], np.arange(2, len(regions) + 1)))
    for place, own in enumerate(groups):
        if len(own):
            codes = own // LEVELS @ (256 // LEVELS) ** np.arange(3)
            usual = np.median(own[codes == np.bincount(codes).argmax()], axis=0)
            colored[place] = replace(
                regions[place], color="#" + bytes(usual.astype(np.uint8)).hex()
            )
    return tuple(colored)


def _overlaps(
    regions: Sequence[Fill], earlier: Sequence[Fill], motion: Motion, size: tuple[int, int]
) -> Indices:
    """The area that each region shares with each earlier one, moved. Both count from 1."""
    new, old = _numbered(regions, size)[0], _numbered(earlier, size, motion)[0]
    columns = len(earlier) + 1
    pairs = new.ravel().astype(np.intp) * columns + old.ravel()
    return np.bincount(pairs, minlength=(len(regions) + 1) * columns).reshape(-1, columns)


def _numbered(
    regions: Sequence[Fill], size: tuple[int, int], motion: Motion | None = None
) -> tuple[Indices, int]:
    """A plane of the regions' numbers, from 1, and the size of its pixels."""
    step = math.ceil(max(size) / LONGEST)
    plane = Image.new("I", (math.ceil(size[0] / step), math.ceil(size[1] / step)))
    outlines = []
    for number, region in enumerate(regions, 1):
        rings = [flattened(ring) for ring in region.rings]
        outer = max(rings, key=lambda ring: np.ptp(ring.real) * np.ptp(ring.imag))
        outlines.append((motion.moved(outer) if motion else outer, number))
    # What lies in a region's holes is smaller, and so is drawn over it.
    for outer, number in sorted(outlines, key=lambda x: -np.ptp(x[0].real) * np.ptp(x[0].imag)):
        ImageDraw.Draw(plane).polygon(as_xy(outer / step - 0.5 - 0.5j).ravel().tolist(), number)
    return np.asarray(plane), step
