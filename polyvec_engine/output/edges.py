"""A stroke as straight and circular edges, which is all that a DXF polyline has."""

from __future__ import annotations

import cmath
import itertools
import math
from dataclasses import dataclass, replace

from ..curves.cubic import flattened
from ..geometry.shapes import Stroke


@dataclass(frozen=True)
class Edge:
    start: complex
    end: complex
    sweep: float = 0.0  # as that of an Arc; a straight edge has none, and no centre or radius
    center: complex = 0j
    radius: float = 0.0

    @property
    def length(self) -> float:
        return abs(self.sweep) * self.radius if self.sweep else abs(self.end - self.start)

    def at(self, share: float) -> complex:
        if share == 1 or not self.sweep:
            return self.start + share * (self.end - self.start)
        return self.center + (self.start - self.center) * cmath.rect(1, share * self.sweep)

    def between(self, low: float, high: float) -> Edge:
        return replace(self, start=self.at(low), end=self.at(high), sweep=self.sweep * (high - low))

    def reversed(self) -> Edge:
        return replace(self, start=self.end, end=self.start, sweep=-self.sweep)

    def within_half_turns(self) -> list[Edge]:
        """Beyond a half turn, the rounding of a bulge would move an arc's centre far."""
        is_long = abs(self.sweep) > math.pi + 1e-3
        return [self.between(0, 0.5), self.between(0.5, 1)] if is_long else [self]


def edges_of(stroke: Stroke) -> list[Edge]:
    def straight(start: int, stop: int) -> list[Edge]:
        line = flattened(stroke.curve[3 * start : 3 * stop + 1]).tolist()
        return [Edge(*pair) for pair in itertools.pairwise(line)]

    edges, done = [], 0
    for arc in stroke.arcs:
        start, end = stroke.curve[[3 * arc.start, 3 * arc.stop]].tolist()
        edges += [*straight(done, arc.start), Edge(start, end, arc.sweep, arc.center, arc.radius)]
        done = arc.stop
    dot = complex(stroke.curve[0])
    return edges + straight(done, len(stroke.curve) // 3) or [Edge(dot, dot)]


def portion(edges: list[Edge], start: float, stop: float) -> list[Edge]:
    """What lies between two lengths along the edges."""
    found, along = [], 0.0
    for edge in edges:
        if (length := edge.length) and along <= stop and along + length >= start:
            found.append(
                edge.between(max(0, start - along) / length, min(1, (stop - along) / length))
            )
        along += length
    return [edge for edge in found if edge.length] or found[:1] or [edges[-1].between(1, 1)]
