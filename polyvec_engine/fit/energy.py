"""The one energy that the fit lowers.

    Σ loss(seen − painted)  +  bending  +  price × (length + the cost of each node)

All terms are areas, in pixels of the canvas. `graph/pairing.py` has the cost of a node: its ends,
and the turn, the field and the change of width of its pairs. The price grows with the error that
this drawing has anyway along a well-placed line, so that grain and fuzz buy no strokes.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats
from ..geometry.lines import Lines
from ..graph.pairing import END, Field, Pairing
from ..graph.stroke_graph import StrokeGraph
from .bending import Bending
from .canvas import Canvas
from .rendering import Painting, loss

PRICE = 0.16  # square widths: about the smallest blot that shows
LEAST_PRICE = 1.5  # px²: nor does a smaller one, however fine the pen
USUAL, RAGGED = 0.7, 13.0  # widths of line whose usual error is added, and more if it is ragged
PALEST = 0.6  # of full ink; a paler pen pays no less, or every smudge would be worth a stroke
LONG = 100  # widths; a hand whose strokes are longer seldom lifts the pen,
SELDOM = 2.0  # so the cost of an end grows by this share for each factor of e
LENGTH = 0.06  # prices for each width of line, so that ink is not drawn twice for nothing


def visibility(levels: Floats, palest: float = 0.0) -> Floats:
    """How much a fault shows in a pen of this darkness, against one in full ink."""
    return levels.clip(palest, 1) ** 2


@dataclass(frozen=True, eq=False)
class Energy:
    canvas: Canvas
    field: Field | None = None
    usual_error: float = 0.0  # for each pixel of line
    usual_length: float = 0.0  # of a stroke, in widths

    def measured_on(self, painting: Painting) -> Energy:
        """With the usual error and length of this painting."""
        spans = painting.lines.spans * self.canvas.zoom
        errors = painting.footprint.total(painting.errors)[spans > 0] / spans[spans > 0]
        if not len(errors):
            return self
        length = float(painting.lines.lengths.mean()) / self.canvas.ink.width
        return replace(self, usual_error=float(np.median(errors)), usual_length=length)

    @cached_property
    def price(self) -> float:
        width = self.canvas.ink.width * self.canvas.zoom
        return (
            max(PRICE * width**2, LEAST_PRICE)
            + (USUAL + RAGGED * self.canvas.ink.roughness) * width * self.usual_error
        )

    def prices(self, widths: Floats, levels: Floats) -> Floats:
        """Beside a broad pen only a larger blot shows, and all that a pale pen does is fainter."""
        breadth = np.maximum(widths / self.canvas.ink.width, 1)
        return self.price * breadth * visibility(levels, PALEST)

    @cached_property
    def pairing(self) -> Pairing:
        width_price = self.canvas.zoom**2 / self.price
        end = END * (1 + SELDOM * np.log(max(self.usual_length / LONG, 1)))
        return Pairing(
            self.canvas.ink.width,
            width_price * (not self.canvas.varying),
            self.field,
            end,
            self.canvas.ink.roughness,
            self.canvas.ink.graininess,
        )

    @property
    def bending(self) -> Bending:
        return Bending.of(self.canvas.ink)

    def along(self, lines: Lines, levels: Floats) -> tuple[Floats, Floats]:
        """The energy of the length of each segment, and of the bending at each point."""
        length = LENGTH * self.price * lines.spans / self.canvas.ink.width
        return length * visibility(levels), self.bending.energy(lines, self.canvas.zoom)

    def total(self, graph: StrokeGraph, painting: Painting) -> float:
        """Of a graph and its painting, less that of the blank page."""
        footprint, walk = painting.footprint, graph.walk
        pixels = (painting.errors - loss(footprint.seen) * painting.leads).sum(dtype=float)
        length, bends = self.along(walk.strokes, painting.levels)
        costs, _, arms = self.pairing.of_graph(graph, np.arange(len(graph.node)))
        prices = self.prices(arms.widths, painting.levels[walk.at])
        nodes = (costs[graph.node] * prices / graph.degrees).sum()
        return float(pixels + length.sum() + bends[walk.node < 0].sum() + nodes)
