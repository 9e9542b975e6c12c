"""From a picture and its strokes to the shapes of its paint.

They are the areas between the strokes and the seams. Two shapes that merely touch would let the
paper shine through a seam, so the largest of those that seams join reaches under the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geometry.arrays import Floats, Indices
from ..geometry.lines import NONE
from ..geometry.patches import groups_of
from ..geometry.shapes import Fill, Stroke
from ..options import Options
from ..regions.area_map import AreaMap, divide, usual_width
from ..regions.borders import rings_of
from ..regions.shading import is_hatching
from .colors import Colors
from .regions import BARE, HALF_INK, find_shades
from .seams import find_seams

MARGIN = 0.75  # px beside a stroke, within which a change of colour is that stroke's
FINEST = 0.5  # px; as the width of a line, it keeps thin paint from being taken for a sliver
INKED_VOTE = 0.01  # of a pixel under ink, whose shade is only that of its neighbours


class Painter:
    """Knows the shade of each pixel of a picture."""

    def __init__(self, colors: Colors) -> None:
        self.colors = colors
        self.shades, palette = find_shades(colors)
        self.names = ["#" + bytes(color).hex() for color in np.rint(palette).astype(np.uint8)]

    def paints(self, strokes: Sequence[Stroke], options: Options) -> tuple[Fill, ...]:
        """One shape for each area of one colour, in image pixels, from the bottom up."""
        width, step = usual_width(strokes), self.colors.step
        lines = [
            _widened(stroke, 2 * MARGIN * step)
            for stroke, hatching in zip(strokes, is_hatching(strokes, width), strict=True)
            if not hatching
        ]
        seams = find_seams(self.shades, lines, self.colors, options)
        lines = [_widened(line, step) for line in lines]  # those with no seam between must touch
        areas = divide([*lines, *seams], [], self.colors.size, width, FINEST * step)
        shade, sizes = self._votes(areas)
        unlined = (areas.source == NONE) | (areas.source >= len(lines))
        return tuple(
            Fill(tuple(rings), self.names[shade[area]])
            for layer in _layers(areas.area.reshape(-1, 2)[unlined], shade, sizes)
            for area, rings in rings_of(areas.network, layer[areas.area]).items()
        )

    def colors_of(self, areas: AreaMap) -> list[str]:
        """The commonest colour of each area."""
        return [self.names[shade] for shade in self._votes(areas)[0]]

    def _votes(self, areas: AreaMap) -> tuple[Indices, Floats]:
        """The commonest shade of each area, and its size. The last, for NONE, is unpainted."""
        count, kinds = areas.area.max() + 2, len(self.names)
        codes = areas.pixels(self.shades.shape, self.colors.step) % count * kinds + self.shades
        weights = np.where(self.colors.darkness < HALF_INK, 1, INKED_VOTE)
        votes = np.bincount(codes.ravel(), weights.ravel(), count * kinds).reshape(count, kinds)
        votes[-1] = 0
        return votes.argmax(axis=1), votes.sum(axis=1)


def _layers(sides: Indices, shade: Indices, sizes: Floats) -> list[Indices]:
    """For each area, the area whose shape covers it or NONE: below, and then above.

    `sides` has a row of two areas for each edge that no stroke covers.
    """
    sides = sides[(shade[sides] > BARE).all(axis=1)]
    patch = _largest(groups_of(sides[np.diff(shade[sides])[:, 0] == 0], len(shade)), sizes)
    lowest = _largest(groups_of(sides, len(shade)), np.bincount(patch, sizes, len(shade)))
    return [
        np.where(shade > BARE, x, NONE)
        for x in (patch[lowest], np.where(patch == patch[lowest], NONE, patch))
    ]


def _largest(group: Indices, sizes: Floats) -> Indices:
    """For each area, the largest one of its group."""
    order = np.lexsort((-sizes, group))
    return order[np.searchsorted(group[order], group)]


def _widened(stroke: Stroke, by: float) -> Stroke:
    widths = tuple((place, width + by) for place, width in stroke.widths)
    return replace(stroke, width=stroke.width + by, widths=widths)
