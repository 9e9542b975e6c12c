"""Removal of loops that go round no hole of the band (paper §4.2)."""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Mask, Points
from .bundle_graph import Graph
from .bundles import SPACING

LONGEST = 12  # line widths around; a longer loop always holds paper


def open_loops(graph: Graph, band: Mask, hole_size: int) -> None:
    """Cut each false loop where it is thinnest. Its loose halves are then branches to prune."""
    real: set[frozenset[int]] = set()  # each is found from all of its forks
    for fork, neighbors in enumerate(graph.neighbors):
        if len(neighbors) < 3:
            continue
        arms, looped = list(neighbors), False
        for toward in arms:
            # A loop has two arms, so one along the last would have shown by then.
            if len(neighbors) < 3 or toward not in neighbors or (toward == arms[-1] and not looped):
                continue
            loop = _shortest_loop(graph, fork, toward, int(LONGEST * graph.widths[fork] / SPACING))
            looped |= bool(loop)
            if not loop or frozenset(loop) in real:
                continue
            if _paper_inside(band, graph.centers[loop]) >= max(hole_size, 1):
                real.add(frozenset(loop))
            else:
                widths = graph.widths[loop]
                thinnest = int(np.argmin(widths + np.roll(widths, 1)))
                graph.disconnect(loop[thinnest], loop[thinnest - 1])


def _shortest_loop(graph: Graph, fork: int, toward: int, limit: int) -> list[int]:
    came_from, front = {toward: fork}, [toward]
    for _ in range(limit):
        reached = []
        for vertex in front:
            for other in graph.neighbors[vertex]:
                if other == fork and vertex != toward:
                    loop = [vertex]
                    while loop[-1] != fork:
                        loop.append(came_from[loop[-1]])
                    return loop
                if other != fork and other not in came_from:
                    came_from[other] = vertex
                    reached.append(other)
        if not (front := reached):
            break
    return []


def _paper_inside(band: Mask, polygon: Points) -> int:
    """Each side of the polygon counts the paper to its left, in the rows that it passes."""
    left, top = int(polygon.real.min()), int(polygon.imag.min())
    window = band[top : int(polygon.imag.max()) + 1, left : int(polygon.real.max()) + 1]
    if window.all():
        return 0
    paper = np.zeros((len(window), window.shape[1] + 1), np.intp)
    np.cumsum(~window, axis=1, out=paper[:, 1:])
    ring = np.append(polygon, polygon[0]) - complex(left + 0.5, top + 0.5)
    above = ring.imag <= np.arange(len(window))[:, None]
    rows, sides = np.nonzero(above[:, 1:] != above[:, :-1])
    start, span = ring[sides], ring[sides + 1] - ring[sides]
    columns = np.ceil(start.real + (rows - start.imag) * span.real / span.imag).astype(np.intp)
    return abs(int(paper[rows, columns.clip(0, window.shape[1])] @ np.sign(span.imag)))
