"""Dots in a row. Each is given the row's direction, so that its gaps close like those of dashes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points, as_xy, dot, unit
from ..geometry.lines import Lines
from ..geometry.morphology import marked
from ..geometry.pieces import Pieces
from ..graph.arms import Arms, arms_at
from ..graph.stroke_graph import StrokeGraph

DOT_SIZE = 2.5  # widths across; a larger spot is no part of a dotted line
STUB = 1.0  # widths; a shorter line does not tell its own direction
IN_LINE = 0.85  # the cosine between the steps to a dot and from it
NEIGHBOURS = 4  # among which a dot looks for the two beside it in its row


def thread_dots(graph: StrokeGraph, pen: int, ink: Ink, gap: float) -> tuple[StrokeGraph, Ink]:
    """The dots of this pen that lie in rows leave the solids, and become very short lines."""
    spots, edges = Pieces.of(ink.solid), graph.edges
    small = np.flatnonzero(spots.axes()[0] <= DOT_SIZE * ink.width)
    free = (graph.degrees == 1) & (graph.pen.repeat(2) == pen)
    stubs = free[::2] & free[1::2] & (edges.lengths < STUB * edges.mean(edges.widths))
    if not len(small) and not stubs.any():
        return graph, ink
    centres = np.append(spots.centres()[small], edges.mean(edges.points)[stubs])
    sizes = np.append(2 * np.sqrt(spots.areas[small] / np.pi), edges.mean(edges.widths)[stubs])
    ends = arms_at(edges, edges.ends, edges.inwards)[free & ~stubs.repeat(2)]
    directions = _directions(centres, sizes, ends, gap)
    rows = directions != 0
    beads = Lines.of(
        list(centres[rows, None] + directions[rows, None] * [-0.25, 0.25]), sizes[rows]
    )
    stubs[stubs] = rows[len(small) :]
    moved = spots.mask(marked((spots.count,), small[rows[: len(small)]]))
    graph = StrokeGraph.union([graph.without(stubs), StrokeGraph.of(beads, pen)])
    return graph, replace(ink, solid=ink.solid & ~moved, band=ink.band | moved)


def _directions(centres: Points, sizes: Floats, ends: Arms, gap: float) -> Points:
    """Of the row that each dot lies in, or 0. The last dot of a row follows the one before it."""
    points, facing = np.append(centres, ends.points), np.append(0 * centres, ends.headings)
    radii = np.append(sizes, ends.widths) / 2
    spans, near = cKDTree(as_xy(points)).query(as_xy(centres), NEIGHBOURS + 1)
    spans, near = spans[:, 1:], near[:, 1:].clip(0, len(points) - 1)
    ways = unit(points[near] - centres[:, None])
    within: Mask = spans <= gap + 1 + radii[near] + radii[: len(centres), None]
    within &= (facing[near] == 0) | (dot(facing[near], ways) < -IN_LINE)
    opposite = dot(ways[:, :, None], ways[:, None]) < -IN_LINE
    opposite &= within[:, :, None] & within[:, None]
    costs = np.where(opposite, spans[:, :, None] + spans[:, None], np.inf).reshape(len(centres), -1)
    rows, (one, other) = np.arange(len(centres)), np.divmod(costs.argmin(axis=1), NEIGHBOURS)
    inner = unit(ways[rows, one] - ways[rows, other]) * opposite.any(axis=(1, 2))
    facing[: len(centres)] = inner
    follows = within & (np.abs(dot(facing[near], ways)) > IN_LINE)
    return np.where(inner != 0, inner, ways[rows, follows.argmax(axis=1)] * follows.any(axis=1))
