"""A new stroke for each patch of ink that is left unpainted and would pay for one."""

from __future__ import annotations

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ...geometry.arrays import Floats, Indices, Mask, Points, first_maxima, point_sums
from ...geometry.lines import NONE, Lines
from ...geometry.patches import find_patches
from ...geometry.sampling import measure_edges
from ..canvas import Canvas
from ..edits import Edits
from ..rendering import loss
from ..state import State

UNPAINTED = 0.45  # of a pixel's darkness
WORTH = 0.6  # prices of error that a patch must have to be tried
NEAR = 1.2  # widths from a stroke, within which an end is drawn on to it
STEP = 1.5  # px along a patch between the points of its stroke


def propose_additions(state: State) -> Edits:
    """Each is tried alone, and also drawn on to the strokes that its ends come near."""
    canvas, error = state.canvas, state.unpainted
    bare = error > UNPAINTED * canvas.inked_darkness
    if canvas.ink.graininess:
        bare[bare] = ~_on_flank(canvas.points(canvas.inked[bare]), state)
    pixels = canvas.inked[bare]
    graph, patch = find_patches(pixels, canvas.darkness.shape[1])
    paying = (np.bincount(patch, loss(error[bare])) > WORTH * state.energy.price)[patch]
    if not paying.any():
        return Edits(np.zeros(0))
    patch = np.unique(patch[paying], return_inverse=True)[1]
    lines = _inset(_spines(graph[paying][:, paying], patch, pixels[paying], canvas), canvas)
    tips = lines.points[lines.ends]
    gaps, near = state.lines.nearest(tips)
    met = gaps < NEAR * (lines.widths[lines.ends] + state.lines.widths[near]) / 2
    met[1::2] &= ~met[::2] | (near[::2] != near[1::2])
    drawn_on = lines.ending_at(np.where(met, state.lines.points[near], tips))
    lines += drawn_on.select(met[::2] | met[1::2])
    count = len(lines)
    return Edits(np.zeros(count), lines=lines, adder=np.arange(count), like=np.full(count, NONE))


def _on_flank(spots: Points, state: State) -> Mask:
    """On real paper, ink so near to an unbent stroke is that stroke, swollen with the pressure."""
    lines, near = state.lines, state.lines.nearest(spots)[1]
    pressed = 1 + state.energy.pairing.same_width * state.canvas.ink.graininess
    swollen = pressed * lines.widths[near]
    return state.unbent[near] & (np.abs(spots - lines.foot(spots, near)) < swollen / 2)


def _spines(graph: sparse.csr_matrix, patch: Indices, pixels: Indices, canvas: Canvas) -> Lines:
    """The middle of each patch along its longest way, as wide as the patch is there."""
    order, counts = np.argsort(patch, kind="stable"), np.bincount(patch)
    tips, ways = order[np.cumsum(counts) - 1], []
    for _ in range(3):
        ways.append(csgraph.dijkstra(graph, directed=False, indices=tips, min_only=True))
        tips = order[first_maxima(ways[-1][order], counts)]
    lengths, points = ways[-1][tips], canvas.points(pixels)
    steps = np.maximum(np.rint(lengths / STEP).astype(np.intp), 1)
    rank = np.rint(ways[-1] / np.maximum(lengths, 1)[patch] * steps[patch]).astype(np.intp)
    place = (np.cumsum(steps + 1) - steps - 1)[patch] + rank
    on_way = _on_way(ways[-1] + ways[-2], place, points, canvas.ink.width)
    size = (steps + 1).sum()
    mass = np.bincount(place, on_way, size)
    middles = point_sums(place, on_way * points, size)
    at = np.flatnonzero(mass)
    middles = np.interp(np.arange(size), at, middles[at] / mass[at])
    widths = np.bincount(patch, on_way) / (lengths + 1) / canvas.zoom
    lines = Lines(middles, steps + 1, steps < 0, widths.repeat(steps + 1))
    lines.points[lines.last[lengths == 0]] = lines.points[lines.first[lengths == 0]] + 0.3
    return lines.eased()


def _on_way(detours: Floats, place: Indices, points: Points, width: float) -> Mask:
    """Of a patch that branches or forms a ring, the pixels along its most direct way only."""
    order = np.lexsort((detours, place))
    leaders = order[np.diff(place[order], prepend=-1) > 0]
    leader = leaders[np.searchsorted(place[leaders], place)]
    return np.abs(points - points[leader]) < 1.2 * width


def _inset(lines: Lines, canvas: Canvas) -> Lines:
    """A patch is often the mere flank of a stroke: set a whole pen inside the ink's edge."""
    ink, normals = canvas.ink, 1j * lines.tangents
    widths = np.maximum(lines.widths, ink.width)
    edges = measure_edges(ink.darkness, lines.points, normals, widths)
    widths = np.maximum(lines.mean(np.fmin(edges.sum(axis=0), widths))[lines.owner], lines.widths)
    left, right = np.fmax(widths / 2 - edges, 0)
    return lines.moved(lines.points + normals * (right - left), widths)
