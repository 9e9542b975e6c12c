"""Runs of bundles that one stroke passes through."""

from __future__ import annotations

import itertools
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import TINY, Floats, Points, dot
from .bundle_graph import Graph


@dataclass(frozen=True, eq=False)
class Strand:
    centers: Points
    directions: Points  # pointing along the run
    widths: Floats

    def __len__(self) -> int:
        return len(self.centers)

    def __getitem__(self, part: slice) -> Strand:
        return Strand(self.centers[part], self.directions[part], self.widths[part])

    def __add__(self, other: Strand) -> Strand:
        return Strand(
            np.concatenate([self.centers, other.centers]),
            np.concatenate([self.directions, other.directions]),
            np.concatenate([self.widths, other.widths]),
        )

    def from_end(self, end: int) -> Strand:
        """Running from its start (0) or from its end (1)."""
        return (
            Strand(self.centers[::-1], -self.directions[::-1], self.widths[::-1]) if end else self
        )

    def heading(self, end: int) -> complex:
        """The way it leaves the bundle at that end, which may be a fork."""
        centers, second = (self.centers[::-1], -2) if end else (self.centers, 1)
        reach = min(len(self) - 1, int(self.widths.item(second)) + 2)
        way = centers.item(reach) - centers.item(int(reach > 2))
        way += self.directions.item(second) * (-1 if end else 1)
        return way / (abs(way) + TINY)

    def width(self, end: int) -> float:
        """Its own width near that end: rather the lesser, as other ink can only add to it."""
        widths = sorted((self.widths[-13:-1] if end else self.widths[1:13]).tolist())
        return widths[len(widths) // 3]


def along_chains(graph: Graph, chains: list[list[int]]) -> list[Strand]:
    chains = [
        _opened(graph, x[:-1]) if x[0] == x[-1] and len(graph.neighbors[x[0]]) == 2 else x
        for x in chains
    ]
    counts = np.array([len(chain) for chain in chains], np.intp)
    vertices, stops = np.fromiter(itertools.chain(*chains), np.intp), counts.cumsum()
    centers, directions, widths = (
        x[vertices] for x in (graph.centers, graph.directions, graph.widths)
    )
    places = np.arange(len(vertices))
    behind = np.maximum(places - 2, (stops - counts).repeat(counts))
    ahead = np.minimum(places + 2, stops.repeat(counts) - 1)
    directions[dot(directions, centers[ahead] - centers[behind]) < 0] *= -1
    whole = Strand(centers, directions, widths)
    return [whole[start:stop] for start, stop in itertools.pairwise([0, *stops.tolist()])]


def _opened(graph: Graph, ring: list[int]) -> list[int]:
    """A ring, opened where it runs straightest: there its ends are surest to be linked again."""
    squares = np.pad(graph.directions[ring] ** 2, 4, mode="wrap")
    start = int(np.abs(np.convolve(squares, np.ones(9), "valid")).argmax())
    return ring[start:] + ring[: start + 1]
