"""The steps of paper §4 in order."""

from __future__ import annotations

from dataclasses import dataclass

from ..band.ink import Ink
from ..field.frames import Frames
from .branches import prune_branches
from .bundle_graph import Graph
from .bundles import build_graph
from .strands import Strand
from .streamlines import follow_field
from .unzip import unzip


@dataclass(frozen=True, eq=False)
class Topology:
    layer: Ink
    frames: Frames
    graph: Graph

    def strands(self, ink: Ink) -> list[Strand]:
        """The graph, unzipped, in the pixels of `ink`."""
        zoom, shift = ink.scale / self.layer.scale, (self.layer.origin - ink.origin) * ink.scale
        return [
            Strand(strand.centers * zoom + shift, strand.directions, strand.widths * zoom)
            for strand in unzip(self.graph)
        ]


def extract_topology(layer: Ink, frames: Frames) -> Topology:
    graph = build_graph(frames, follow_field(frames, layer.width), layer.darkness)
    prune_branches(graph)
    return Topology(layer, frames, graph)
