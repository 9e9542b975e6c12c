"""Dots in a row. Each is given the row's direction, so that its gaps close like those of dashes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..geometry.arrays import Floats, Mask, Points, as_xy, dot, unit
from ..geometry.pieces import Pieces
from .edit import heading, tail

DOT_SIZE = 2.5  # widths across; a larger spot is no part of a dotted line
STUB = 1.0  # widths; a shorter line does not tell its own direction
IN_LINE = 0.85  # the cosine between the steps to a dot and from it
NEIGHBOURS = 4  # among which a dot looks for the two beside it in its row


def thread_dots(lines: list[Centerline], ink: Ink, gap: float) -> tuple[list[Centerline], Ink]:
    """The dots of rows leave the solids and become very short lines."""
    spots = Pieces.of(ink.solid)
    small = np.flatnonzero(spots.axes()[0] <= DOT_SIZE * ink.width)
    stubs = [line for line in lines if not line.closed and len(line.points) <= STUB * line.width]
    if not len(small) and not stubs:
        return lines, ink
    lines = [line for line in lines if line.closed or len(line.points) > STUB * line.width]
    centres = np.array([*spots.centres()[small], *(stub.points.mean() for stub in stubs)])
    sizes = np.array([*2 * np.sqrt(spots.areas[small] / np.pi), *(stub.width for stub in stubs)])
    directions = _directions(centres, sizes, lines, gap)
    beads = [
        Centerline(centre + direction * np.array([-0.25, 0.25]), size)
        for centre, direction, size in zip(centres, directions, sizes, strict=True)
        if direction
    ]
    lone = [stub for stub, way in zip(stubs, directions[len(small) :], strict=True) if not way]
    threaded = np.zeros(spots.count, bool)
    threaded[small] = directions[: len(small)] != 0
    moved = spots.mask(threaded)
    return lines + lone + beads, replace(ink, solid=ink.solid & ~moved, band=ink.band | moved)


def _directions(centres: Points, sizes: Floats, lines: list[Centerline], gap: float) -> Points:
    """Of the row that each dot lies in, or 0. The last dot of a row follows the one before it."""
    ends = [(tail(x, end), x.width) for x in lines if not x.closed for end in (0, 1)]
    points = np.append(centres, [back[0] for back, _ in ends])
    facing = np.append(0 * centres, [heading(*end) for end in ends])
    radii = np.append(sizes, [width for _, width in ends]) / 2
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
