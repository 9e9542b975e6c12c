"""Where finished strokes touch: a network whose edges are the portions between those places.

It is read from the curves, so that it also holds outlines, hatching and true arcs, and so that a
second pass lies exactly on the first. Edge n has the half-edges 2n and 2n + 1.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, cross, dot, first_maxima, run_lengths, unit
from ..geometry.lines import Lines
from ..geometry.patches import groups_of
from ..geometry.shapes import Stroke
from ..graph.nearby import nearest_other
from .portions import sampled

STEP = 0.5  # widths between the points that are compared
STEEP = 0.1  # the sine from which two strokes that meet are taken to cross


@dataclass(frozen=True, eq=False)
class Network:
    stroke: Indices  # of each edge
    lengths: Floats  # of each edge
    node: Indices  # of each half-edge
    place: Floats  # of each half-edge, on its stroke
    headings: Points  # in which each half-edge leaves its node


def network_of(strokes: Sequence[Stroke], width: float) -> Network:
    """Two strokes touch where their middles come within `width` of each other."""
    lines, places = sampled([stroke.curve for stroke in strokes], STEP * width)
    closed = np.array([stroke.closed for stroke in strokes])
    lines = replace(lines, widths=np.full(len(places), width), closed=closed)
    pairs, gaps = contacts(lines, width)
    spots = pairs.ravel()
    shifted = np.interp(lines.along[spots] + _shifts(lines, pairs).ravel(), lines.along, places)

    # Neighbouring points are one stop. It lies at an end, or else at the closest contact.
    at = np.append(lines.ends, spots)
    rank = np.append(np.ones(len(lines.ends)), -np.tile(gaps, 2))
    place = np.append(places[lines.ends], shifted)
    order = np.argsort(at, kind="stable")
    fresh = np.diff(at[order], prepend=-2) > 1
    fresh |= np.diff(lines.owner[at[order]], prepend=-1) > 0
    fresh[np.searchsorted(at[order], lines.last)] = True
    stop = np.empty(len(at), np.intp)
    stop[order] = np.cumsum(fresh) - 1
    best = order[first_maxima(rank[order], run_lengths(stop[order]))]

    ends, met = stop[: len(lines.ends)].reshape(-1, 2), stop[len(lines.ends) :].reshape(2, -1)
    one, other = np.hstack([met, ends[closed].T])
    node = groups_of(np.column_stack([one, other]), len(best))
    starts = np.delete(np.arange(len(best)), ends[:, 1])
    halves = np.column_stack([starts, starts + 1]).ravel()
    point = at[best][halves]
    headings = lines.points[point + np.tile([1, -1], len(starts))] - lines.points[point]
    lengths = np.diff(lines.along[point])[::2]
    return Network(
        lines.owner[point[::2]], lengths, node[halves], place[best][halves], unit(headings)
    )


def contacts(lines: Lines, width: float) -> tuple[Indices, Floats]:
    """Two rows of points, where a stroke is nearest to another or to itself; and their gaps."""
    index = np.arange(len(lines.points))
    near, gaps = nearest_other(lines, lines.points, index, 1.0)
    level, (before, after) = np.round(gaps / width, 1), lines.adjacent
    least = (level <= level[before]) & (level <= level[after])
    least &= (level < level[before]) | (level < level[after]) | lines.breaks
    found = np.flatnonzero(least & (gaps < width))
    return np.array([found, near[found]]), gaps[found]


def _shifts(lines: Lines, pairs: Indices) -> Floats:
    """How far along its stroke each point of a contact lies from the very spot."""
    before, after = lines.adjacent
    ways = unit(lines.points[after[pairs]] - lines.points[before[pairs]])
    gap, sine = lines.points[pairs[1]] - lines.points[pairs[0]], cross(*ways)
    steep = (np.abs(sine) > STEEP) & ~lines.breaks[pairs].any(axis=0)
    crossing = cross(gap, ways[::-1]) / np.where(steep, sine, 1)
    feet = np.array([dot(gap, ways[0]) * lines.breaks[pairs[1]], -dot(gap, ways[1])])
    shifts = np.where(steep, crossing, feet) * ~lines.breaks[pairs]
    return shifts.clip(-lines.spans[before[pairs]], lines.spans[pairs])
