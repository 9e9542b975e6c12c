"""The faces of a network, by the order of the half-edges round each node.

A half-edge has its face on the side of `1j` times its direction.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, first_maxima, ranges, run_lengths
from ..geometry.patches import groups_of
from .network import Network


@dataclass(frozen=True, eq=False)
class Faces:
    network: Network

    @cached_property
    def _fans(self) -> tuple[Indices, Points]:
        """The half-edges in the order of their node and then their angle, and those two keys."""
        keys = self.network.nodes.ravel() + 1j * np.angle(self.network.spans)
        order = np.lexsort((keys.imag, keys.real))
        return order, keys[order]

    def _before(self, nodes: Indices, places: Indices) -> Indices:
        """The half-edge that comes before each place in the fan of its node."""
        order, keys = self._fans
        counts = np.bincount(self.network.nodes.ravel(), minlength=len(self.network.points))
        stops = np.cumsum(counts)[nodes]
        return order[np.where(places > stops - counts[nodes], places, stops) - 1]

    @cached_property
    def following(self) -> Indices:
        """The next half-edge round the face of each."""
        order = self._fans[0]
        following = np.empty_like(order)
        following[order ^ 1] = self._before(
            self.network.nodes.ravel()[order], np.arange(len(order))
        )
        return following

    @cached_property
    def face(self) -> Indices:
        """Of each half-edge. The network needs a frame, so that every hole is in a face."""
        network, halves = self.network, np.arange(len(self.following))
        piece = groups_of(network.nodes, len(network.points))
        nodes = np.flatnonzero(np.bincount(network.nodes.ravel()))
        nodes = nodes[np.argsort(piece[nodes], kind="stable")]
        leftmost = nodes[first_maxima(-network.points[nodes].real, run_lengths(piece[nodes]))]
        held, holders = self._left_of(network.points[leftmost], piece[leftmost], piece)
        holes = self._towards(leftmost[held], np.full(len(held), np.pi))
        pairs = np.append(halves, holes), np.append(self.following, holders)
        return groups_of(np.column_stack(pairs), len(halves))

    def entered(self, nodes: Indices, directions: Points) -> Indices:
        """The face into which each direction leads from its node."""
        return self.face[self._towards(nodes, np.angle(directions))]

    def _towards(self, nodes: Indices, angles: Floats) -> Indices:
        return self._before(nodes, np.searchsorted(self._fans[1], nodes + 1j * angles))

    def _left_of(self, points: Points, own: Indices, piece: Indices) -> tuple[Indices, Indices]:
        """The points that have another piece to their left, and the half-edge that faces each."""
        network, order = self.network, np.argsort(points.imag)
        upwards = 2 * np.arange(len(network.nodes)) + (network.spans[::2].imag > 0)
        bottom, top = (network.points[network.nodes.ravel()[x]] for x in (upwards, upwards ^ 1))
        first, stop = (np.searchsorted(points.imag[order], x.imag) for x in (top, bottom))
        edge, point = (
            np.repeat(np.arange(len(top)), stop - first),
            order[ranges(first, stop - first)],
        )
        span, offset = (bottom - top)[edge], points[point] - top[edge]
        ways = offset.real - offset.imag * span.real / span.imag
        hits = np.flatnonzero((ways > 0) & (piece[network.nodes[edge, 0]] != own[point]))
        hits = hits[np.lexsort((ways[hits], point[hits]))]
        hits = hits[np.diff(point[hits], prepend=-1) > 0]
        return point[hits], upwards[edge[hits]]
