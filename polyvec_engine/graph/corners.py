"""Which points of the strokes are corners, and so free of the energy of bending."""

from __future__ import annotations

import numpy as np

from .nearby import Zone, everywhere
from .stroke_graph import StrokeGraph

SHARP, BLUNT = np.radians(55), np.radians(20)  # turns at one point that make and unmake a corner
ALONE = 1.2  # times the turn of both its neighbours, that a new corner must have
ROUNDED = 2.5  # and that a corner must have which is neither sharp nor blunt


def with_corners(graph: StrokeGraph, zone: Zone = everywhere) -> StrokeGraph:
    """A corner is a point that takes most of a sharp turn alone."""
    lines = graph.strokes
    turn, (before, after) = lines.turns, lines.adjacent
    sharp = (turn > SHARP) & (turn > ALONE * (turn[before] + turn[after]))
    sharp &= (turn > turn[before]) & (turn >= turn[after])
    sharp &= ~lines.corner[before] & ~lines.corner[after]
    beside = turn * ~lines.corner
    rounded = (turn < BLUNT) | (turn < SHARP) & (turn < ROUNDED * (beside[before] + beside[after]))
    changed = (sharp | lines.corner & ~rounded) != lines.corner
    changed[changed] = zone(lines.points[changed])
    corner = (lines.corner ^ changed)[graph.walk.place]
    graph, source = graph.split(corner & ~graph.edges.corner)
    return graph.paired(graph.pairs, corner[source[graph.edges.ends[graph.pairs[:, 0]]]])
