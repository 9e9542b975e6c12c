"""From strokes and fills to the map of the areas that a colourist would fill."""

from __future__ import annotations

import colorsys
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from skimage.measure import points_in_poly

from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, cross, ranges
from ..geometry.lines import NONE
from ..geometry.patches import groups_of
from ..geometry.shapes import Fill, Stroke
from .borders import rings_of
from .closures import SLIVER, close_faces
from .network import Network
from .shading import is_hatching

LEAST_WIDTH = 2.0  # px; the gaps and slivers of finer lines are a matter of pixels
PAPER = 0.5  # of the image's border: an area that holds more is the paper round the drawing
GOLDEN = 0.381966  # of a turn between one hue and the next, which never repeats
LIGHTNESSES, SATURATION = (0.86, 0.8, 0.9), 0.7


@dataclass(frozen=True, eq=False)
class AreaMap:
    network: Network
    area: Indices  # of each half-edge, or NONE beyond the image
    paper: int  # the area round the drawing, or NONE
    source: Indices  # of each edge: its stroke, the fills counting on from there, or NONE

    def pixels(self, shape: tuple[int, ...], step: int) -> Indices:
        """The area at the centre of each pixel of a plane, whose pixels are `step` wide."""
        start, stop = (self.network.points[self.network.nodes] / step - 0.5 - 0.5j).T
        first, last = np.ceil(np.sort([start.imag, stop.imag], axis=0)).clip(0, shape[0])
        counts = (last - first).astype(np.intp)
        edge, rows = np.arange(len(start)).repeat(counts), ranges(first.astype(np.intp), counts)
        start, span = start[edge], (stop - start)[edge]
        columns = np.ceil(start.real + (rows - start.imag) * span.real / span.imag)
        at = rows * (shape[1] + 1) + columns.clip(0, shape[1]).astype(np.intp)
        changes = (self.area[2 * edge + 1] - self.area[2 * edge]) * np.sign(span.imag)
        plane = np.bincount(at, changes, shape[0] * (shape[1] + 1)).reshape(shape[0], -1)
        return plane[:, :-1].cumsum(axis=1).astype(np.intp) + NONE

    def regions(self, colors: Sequence[str] = ()) -> tuple[Fill, ...]:
        """A shape for each enclosed area, the largest first. Without `colors` each gets a tint."""
        shapes = rings_of(self.network, np.where(self.area == self.paper, NONE, self.area))
        return tuple(
            Fill(tuple(rings), colors[area] if colors else tint(number))
            for number, (area, rings) in enumerate(shapes.items())
        )


def map_areas(strokes: Sequence[Stroke], fills: Sequence[Fill], size: tuple[int, int]) -> AreaMap:
    """`size` is the image's. Its border closes the areas that run off it."""
    width = usual_width(strokes)
    drawn = np.flatnonzero(~is_hatching(strokes, width)).tolist()
    rings = [(n, ring) for n, fill in enumerate(fills, len(strokes)) for ring in _inwards(fill)]
    areas = divide([strokes[n] for n in drawn], [ring for _, ring in rings], size, width, width)
    source = np.array([*drawn, *(number for number, _ in rings), NONE])[areas.source]
    return replace(areas, source=source)


def divide(
    lines: Sequence[Stroke],
    solids: Sequence[Points],
    size: tuple[int, int],
    step: float,
    width: float,
) -> AreaMap:
    """The areas between lines and solid ink, whose gaps and slivers are judged by this `width`.

    Nodes are `step` apart, which must be too little for a line to slip between two of them.
    """
    corners = np.array([0, size[0], complex(*size), 1j * size[1], 0]).repeat(3)[1:-1]
    curves = [*lines, *(Stroke(ring, 0) for ring in (*solids, corners))]
    closed = close_faces(Network.of(curves, step), width)

    owner, lengths = closed.network.owner, np.abs(closed.network.spans[::2])
    sides, border = closed.face.reshape(-1, 2), owner == len(curves) - 1
    inked = lengths * ((owner >= len(lines)) & ~border)
    inside, outside = (np.bincount(side, inked, len(closed.breadth)) for side in sides.T)
    bare = (closed.breadth >= SLIVER * width) & (inside <= outside)
    beyond = np.isin(sides, sides[border, 1])
    within = ~beyond.any(axis=1)
    area = np.where(beyond, NONE, _absorbed(sides[within], lengths[within], bare)[sides]).ravel()
    shares = np.bincount(area[::2][border] + 1, lengths[border]) / lengths[border].sum()
    paper = int(shares.argmax()) - 1 if shares.max() > PAPER else NONE
    return AreaMap(closed.network, area, paper, np.where(border, NONE, owner))


def usual_width(strokes: Sequence[Stroke]) -> float:
    """The median by length."""
    if not strokes:
        return LEAST_WIDTH
    ordered = sorted(strokes, key=lambda stroke: stroke.width)
    along = np.cumsum([np.abs(np.diff(stroke.curve)).sum() for stroke in ordered])
    return max(ordered[np.searchsorted(along, along[-1] / 2)].width, LEAST_WIDTH)


def _inwards(fill: Fill) -> list[Points]:
    """Its rings, each turned so that its first half-edges face the ink."""
    starts, depths = as_xy(np.array([ring[0] for ring in fill.rings])), np.zeros(len(fill.rings))
    for number, ring in enumerate(fill.rings):
        depths += points_in_poly(starts, as_xy(ring)) & (np.arange(len(starts)) != number)
    return [
        ring if (cross(ring[:-1], ring[1:]).sum() > 0) == (depth % 2 == 0) else ring[::-1]
        for ring, depth in zip(fill.rings, depths, strict=True)
    ]


def _absorbed(sides: Indices, lengths: Floats, bare: Mask) -> Indices:
    """The area of each face. One that is not `bare` joins the neighbour that it touches most.

    So a region reaches under the slivers and the solid ink beside it. `sides` has a row of two
    faces for each edge.
    """
    area, count = np.arange(len(bare)), len(bare)
    sides, lengths = np.vstack([sides, sides[:, ::-1]]), np.tile(lengths, 2)
    while True:
        own, other = area[sides].T
        joining = (own != other) & (np.bincount(area, bare)[own] == 0)
        if not joining.any():
            return area
        sides, lengths = sides[joining], lengths[joining]
        pairs, pair = np.unique((own * count + other)[joining], return_inverse=True)
        own, other = np.divmod(pairs[np.argsort(-np.bincount(pair, lengths), kind="stable")], count)
        best = np.unique(own, return_index=True)[1]
        area = groups_of(np.column_stack([own, other])[best], count)[area]


def tint(number: int) -> str:
    lightness = LIGHTNESSES[number % len(LIGHTNESSES)]
    shares = colorsys.hls_to_rgb((0.1 + number * GOLDEN) % 1, lightness, SATURATION)
    return "#" + bytes(round(255 * share) for share in shares).hex()
