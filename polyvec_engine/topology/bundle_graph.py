"""The topological graph: a vertex for each curve bundle (paper §4.1)."""

from __future__ import annotations

import sys
from dataclasses import dataclass

from ..geometry.arrays import Floats, Mask, Points

Neighbors = list[list[int]]  # of each vertex


@dataclass(frozen=True, eq=False)
class Graph:
    """Simplifying the graph changes `neighbors` and `alive`."""

    centers: Points
    directions: Points  # of either sign
    widths: Floats
    neighbors: Neighbors
    alive: Mask

    def remove(self, vertices: list[int]) -> None:
        self.alive[vertices] = False
        for vertex in vertices:
            while self.neighbors[vertex]:
                self.neighbors[self.neighbors[vertex].pop()].remove(vertex)

    def chains(self) -> list[list[int]]:
        return find_chains(self.neighbors)


def walk(neighbors: Neighbors, start: int, toward: int, most: int = sys.maxsize) -> list[int]:
    """The vertices from `start` by way of `toward` to the next leaf or fork, at `most`."""
    path, behind, here = [start, toward], start, toward
    for _ in range(most - 2):
        if here == start or len(pair := neighbors[here]) != 2:
            break
        behind, here = here, pair[pair[0] == behind]
        path.append(here)
    return path


def find_chains(neighbors: Neighbors) -> list[list[int]]:
    """Every run between leaves and forks, then every ring; a ring ends where it starts."""
    chains, arrivals, passed = [], set(), set()
    for start, others in enumerate(neighbors):
        for toward in others if len(others) != 2 else ():
            if (start, toward) not in arrivals:
                chains.append(path := walk(neighbors, start, toward))
                arrivals.add((path[-1], path[-2]))
                passed.update(path)
    for start, others in enumerate(neighbors):
        if others and start not in passed:
            chains.append(path := walk(neighbors, start, others[0]))
            passed.update(path)
    return chains
