"""The pen went over a stretch twice: into a cusp and back, or along a line that it then left."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Indices, dot, matches, ranges
from ...geometry.lines import NONE, Lines
from ...geometry.sampling import measure_edges
from ...graph.arms import arms_at
from ...graph.pairing import HATCHING
from ..edits import Edits
from ..state import State

ALONGSIDE = np.cos(np.radians(70))  # a stroke that meets another more steeply ends on it
DOUBLE = 2.2  # usual widths, up to which a stroke may be two side by side
UNEVEN = 1.5  # prices of excess error that it must have; a broad pen of its own fits better
STEP = 3.0  # more for each end at which a line only changes its width, which always fits ill


def propose_retracings(state: State) -> Edits:
    """Two lines in place of one, each half a width inside an edge of the ink."""
    lines, (start, stop), usual = state.lines, _stretches(state), state.usual_width
    counts, edit = stop - start + 1, np.arange(len(start))
    at, own = ranges(start, counts), lines.widths[start]
    widths = np.where((own > usual) & (own < DOUBLE * usual), usual, own).repeat(counts)
    points, normals = lines.points[at], 1j * lines.tangents[at]
    edges = measure_edges(state.canvas.ink.darkness, points, normals, 2 * widths)
    stretch = _reaching(Lines(points, counts, counts < 0, widths), at, state)
    aside = np.nan_to_num(edges - widths / 2).clip(0, widths / 2) * ~stretch.corner
    sides = stretch.points + [[1], [-1]] * aside * normals
    left, right = (stretch.moved(side, widths).eased() for side in sides)
    removed = ranges(start, counts - 1), edit.repeat(counts - 1)
    return Edits(np.zeros(len(edit)), *removed, left + right, np.tile(edit, 2), np.tile(start, 2))


def _reaching(stretch: Lines, at: Indices, state: State) -> Lines:
    """With each free end reaching as far as it did with the broader pen of the strokes `at`."""
    tips, points = at[stretch.ends], stretch.points.copy()
    reach = (state.lines.widths[tips] - stretch.widths[stretch.ends]) / 2
    points[stretch.ends] += (state.graph.degrees_along[tips] == 1) * reach * stretch.headings
    return stretch.moved(points, stretch.widths)


def _stretches(state: State) -> Indices:
    """Two rows: the points at which stretches start and stop, each at the end of some stroke.

    Each is swollen, or else at each end an unpaired edge leads into it or it ends in the open. And
    it fits worse than usual, for two lines would gain on any ragged one by each following an edge.
    """
    lines, graph, usual = state.lines, state.graph, state.usual_width
    walk, degrees = graph.walk, graph.degrees_along
    stops = np.union1d(np.flatnonzero(degrees % 2), lines.ends[lines.open_ends])
    start, stop = stops[:-1], stops[1:]
    possible = (lines.owner[start] == lines.owner[stop]) & (stop - start > 1)
    ends = np.array([start, stop])[:, possible & (graph.crossings[start] < HATCHING[1])]

    loose = np.flatnonzero(graph.partner == NONE)
    loose = loose[np.argsort(graph.node[loose], kind="stable")]
    end, arm = matches(walk.node[ends].ravel(), graph.node[loose])
    arriving = arms_at(lines, walk.at[loose[arm]], walk.inwards[loose[arm]]).headings
    leads = dot(arriving, (lines.tangents[ends] * [[1], [-1]]).ravel()[end]) > ALONGSIDE
    leading = np.bincount(end, leads, ends.size).reshape(ends.shape) > 0
    widths, free = lines.widths[ends[0]], degrees[ends] == 1
    excess = np.diff(np.cumsum(state.excess)[ends], axis=0)[0]
    pressed = 1 + state.energy.pairing.same_width / 2
    swollen = (widths > pressed * usual) & (widths < DOUBLE * usual)
    steps = np.count_nonzero(degrees[ends] % 2 == 0, axis=0)
    swollen &= excess > (UNEVEN + STEP * steps) * state.energy.price
    led = (leading | free).all(axis=0) & ~free.all(axis=0) & (steps == 0)
    return ends[:, swollen | led & (excess > 0)]
