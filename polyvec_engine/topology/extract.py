"""The steps of paper §4 in order."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Points
from ..field.frames import Frames
from ..raster.ink import Ink
from .branches import prune_branches
from .bundles import build_graph
from .graph import Graph
from .loops import open_loops
from .streamlines import Streamlines, trace_streamlines
from .unzip import Strand, unzip


@dataclass(frozen=True, eq=False)
class Topology:
    layer: Ink
    frames: Frames
    streamlines: Streamlines
    graph: Graph

    def strands(self, ink: Ink) -> list[Strand]:
        """The graph, unzipped, in the pixels of `ink`."""
        zoom = ink.scale / self.layer.scale
        return [
            Strand(self._onto(ink, strand.centers), strand.directions, strand.widths * zoom)
            for strand in unzip(self.graph)
        ]

    def leaves(self, ink: Ink) -> Points:
        """The free ends of the graph in the pixels of `ink`, each drawn back from the rim."""
        pairs = [(v, *others) for v, others in enumerate(self.graph.neighbors) if len(others) == 1]
        return self._onto(ink, self.graph.centers[np.array(pairs, np.intp).reshape(-1, 2)].mean(1))

    def _onto(self, ink: Ink, points: Points) -> Points:
        return (self.layer.to_image(points) - ink.origin) * ink.scale


def extract_topology(layer: Ink, frames: Frames, hole_size: int) -> Topology:
    streamlines = trace_streamlines(frames, layer.width)
    graph = build_graph(frames, streamlines.followed, layer.darkness)
    open_loops(graph, layer.band, hole_size)
    prune_branches(graph)
    return Topology(layer, frames, streamlines, graph)
