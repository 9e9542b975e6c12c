"""The pen went over a stretch twice: into a cusp and back, or along a line that it then left."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import cross, dot, ranges
from ...geometry.lines import NONE, Lines
from ...graph.arms import arms_at
from ...graph.pairing import HATCHING
from ..edits import Edits
from ..state import State

LONGEST = 30  # widths
ALONGSIDE = np.cos(np.radians(70))  # a stroke that meets another more steeply ends on it
SWOLLEN = (1.15, 2.2)  # usual widths, between which a stroke may be two side by side
UNEVEN = 1.5  # prices of error that it must have; a broad pen of its own fits better
APART = 0.3  # widths from the first line, at which the second starts its descent


def propose_retracings(state: State) -> Edits:
    """A second line along each stretch that has an odd number of edges at both its ends."""
    lines, graph, usual = state.lines, state.graph, state.usual_width
    node, loose = graph.walk.node, np.flatnonzero(graph.partner == NONE)
    odd = np.append(np.bincount(graph.node) % 2 == 1, False)
    stops = np.flatnonzero(odd[node])
    start, stop = stops[:-1], stops[1:]
    near = lines.along[stop] - lines.along[start] < LONGEST * usual
    near &= (lines.owner[start] == lines.owner[stop]) & (stop - start > 1)
    near &= graph.crossings[start] < HATCHING[0]
    ends = np.array([start[near], stop[near]])

    # At each end, an unpaired edge must lead into the stretch; or the stretch ends in the open.
    at = graph.walk.place[graph.edges.ends[loose]]
    arms = arms_at(
        lines, at, graph.walk.place[(graph.edges.ends + graph.edges.inwards)[loose]] - at
    )
    into = lines.tangents[ends] * [[1], [-1]]
    arriving = np.zeros((len(odd), 1), complex)
    arriving[graph.node[loose], 0] = arms.headings
    leading = dot(arriving[node[ends], 0], into) > ALONGSIDE
    widths = lines.widths[ends[0]]
    swollen = (widths > SWOLLEN[0] * usual) & (widths < SWOLLEN[1] * usual)
    errors = np.cumsum(state.painting.footprint.total(state.painting.errors))
    swollen &= errors[ends[1]] - errors[ends[0]] > UNEVEN * state.energy.price
    free = np.append(np.bincount(graph.node) == 1, False)[node[ends]]
    likely = ((leading | free).all(axis=0) | swollen) & ~free.all(axis=0)
    sides = (np.sign(cross(arriving[node[ends], 0], into)) * [[1], [-1]])[:, likely]
    sides = np.where(free[:, likely], sides[::-1], sides)
    (start, stop), swollen = ends[:, likely], swollen[likely]

    counts = stop - start + 1
    points, edit = ranges(start, counts), np.arange(len(start))
    share = ranges(0, counts) / (counts - 1).repeat(counts)
    side = sides[0].repeat(counts) * (1 - share) + sides[1].repeat(counts) * share
    side = np.where(swollen.repeat(counts), 1, side)
    aside = 1j * lines.tangents[points] * APART * usual * side * (share > 0) * (share < 1)
    widths = np.where(swollen, usual, lines.widths[start]).repeat(counts)
    second, first = (
        Lines(lines.points[points] + way * aside, counts, counts < 0, widths) for way in (1, -1)
    )
    segments = ranges(start[swollen], counts[swollen] - 1)
    adder = np.append(edit, edit[swollen])
    remover = edit[swollen].repeat(counts[swollen] - 1)
    return Edits(
        np.zeros(len(edit)), segments, remover, second + first.select(swollen), adder, start[adder]
    )
