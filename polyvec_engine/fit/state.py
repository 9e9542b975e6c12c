"""A graph with its painting, and what the moves read from them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, leaders
from ..geometry.lines import NONE, Lines
from ..geometry.patches import find_patches
from ..geometry.turns import turns_over
from ..graph.nearby import Zone, everywhere
from ..graph.stroke_graph import StrokeGraph
from .bending import STIFF
from .canvas import Canvas
from .descent import step
from .energy import Energy
from .footprint import Footprint
from .mitres import in_mitres
from .rendering import Painting, loss, paint
from .softness import next_softness

SPACING, CLOSEST = 0.48, 1.25  # widths between points, and px at least
MARGIN = (0.25, 0.6)  # px watched beyond an edge's blur: as a rule, and for lines far from home
FAIR = np.radians(20)  # the most that a fair stretch turns
FAIR_REACH = 4  # within so many points each way, which are about two widths
WELL_PLACED = 0.25  # the share of all line that fits as well as it can, even in a poor start
GRAIN = 8.0  # times the error there, which grain and ragged edges can make anywhere
SETTLED = 0.04  # of the error: a step that cures less is the last


@dataclass(frozen=True, eq=False)
class State:
    graph: StrokeGraph
    painting: Painting
    energy: Energy
    unsettled: Zone = everywhere  # where something has changed since edits were last tried

    @classmethod
    def descended(
        cls, graph: StrokeGraph, energy: Energy, softness: float, steps: int, first: bool = False
    ) -> State:
        """After so many `steps` of descent at most.

        At `first` the widths are wrong and the lines are kept stiff, or they would zigzag to cover
        more ink.
        """
        canvas, strokes = energy.canvas, graph.strokes
        if not len(graph):
            nothing = Footprint.of(strokes, canvas, 0)
            return cls(graph, paint(strokes, nothing, canvas, softness, strokes.widths), energy)
        if not canvas.varying:
            graph = graph.moved(strokes.evened())
        graph = graph.resampled(spacing(graph.edges, canvas))
        footprint = Footprint.of(graph.strokes, canvas, softness + MARGIN[first])
        painting = paint(graph.strokes, footprint, canvas, softness)
        bending = STIFF if first else energy.bending
        for _ in range(steps):
            before = painting.errors.sum()
            lines = step(painting, canvas, graph.walk.node, bending)
            painting = paint(lines, footprint, canvas, next_softness(painting), painting.levels)
            if painting.errors.sum() > (1 - SETTLED) * before:
                break
        return cls(graph.moved(painting.lines), painting, energy.measured_on(painting))

    def after(self, graph: StrokeGraph, steps: int, zone: Zone = everywhere) -> State:
        """The state of this graph with edits made, once it is connected and has descended."""
        graph = self.energy.pairing.connect(graph, zone)
        return State.descended(graph, self.energy, self.painting.softness, steps)

    @property
    def lines(self) -> Lines:
        """The strokes."""
        return self.painting.lines

    @property
    def canvas(self) -> Canvas:
        return self.energy.canvas

    @cached_property
    def along(self) -> tuple[Floats, Floats]:
        return self.energy.along(self.lines, self.painting.levels)

    @cached_property
    def usual_width(self) -> float:
        return float(np.median(self.lines.widths))

    @cached_property
    def prices(self) -> Floats:
        """At each point."""
        return self.energy.prices(self.lines.widths, self.painting.levels)

    @cached_property
    def unbent(self) -> Mask:
        """The points that lie two widths or more from any bend."""
        return turns_over(self.lines, FAIR_REACH) < FAIR

    @cached_property
    def fair(self) -> Mask:
        """Those that lie as far from any end and junction too."""
        around = self.lines.step(np.arange(-FAIR_REACH, FAIR_REACH + 1)[:, None])
        return self.unbent & (self.graph.walk.node[around] == NONE).all(axis=0)

    @cached_property
    def errors(self) -> Floats:
        """The loss of the pixels of each segment."""
        return self.painting.footprint.total(self.painting.errors)

    @cached_property
    def excess(self) -> Floats:
        """The part of that loss which another shape might cure. It is negative along most line."""
        spans = self.lines.spans
        well_placed = np.quantile(self.errors[spans > 0] / spans[spans > 0], WELL_PLACED)
        return self.errors - GRAIN * well_placed * spans

    @cached_property
    def worth(self) -> Floats:
        """For each segment, about how much the energy would grow without it."""
        painting, footprint = self.painting, self.painting.footprint
        shared, group = footprint.overlaps
        beneath = np.zeros_like(footprint.seen)
        if len(shared):
            others = painting.coat.darkness[shared] * ~painting.leads[shared]
            beneath[shared] = others[leaders(others, group)][group]
        without = self.canvas.residual(footprint.pixel, footprint.seen - beneath)
        return footprint.total(loss(without) * painting.leads - painting.errors) - sum(self.along)

    @cached_property
    def unpainted(self) -> Floats:
        return self.painting.unpainted(self.canvas)

    def faults(self, visible: float, worth: float) -> tuple[Points, Indices]:
        """Where more ink than `visible` is lost or invented, in patches `worth` so many prices.

        The second result is the patch of each spot. The square tip of a wall is no fault.
        """
        painting, lost = self.painting, self.unpainted > visible
        invented, excess = painting.overpainted(visible)
        pixels = np.append(self.canvas.inked[lost], invented)
        errors = np.append(self.unpainted[lost], excess)
        if not len(pixels):
            return np.zeros(0, complex), pixels
        order = pixels.argsort()
        pixels, errors = pixels[order], errors[order]
        patch = find_patches(pixels, self.canvas.darkness.shape[1])[1]
        poor = np.bincount(patch, loss(errors)) > worth * self.energy.price
        poor[patch[np.isin(pixels, painting.footprint.pixel[in_mitres(painting)])]] = False
        return self.canvas.points(pixels[poor[patch]]), patch[poor[patch]]


def spacing(lines: Lines, canvas: Canvas) -> Floats:
    """Between the points of each line."""
    if not len(lines):
        return np.zeros(0)
    return np.maximum(SPACING * lines.mean(lines.widths), CLOSEST / canvas.zoom)
