"""Cutting lines apart, and stringing them together."""

from __future__ import annotations

import numpy as np

from .arrays import Indices, Mask, ranges
from .lines import NONE, Lines


def cut(lines: Lines, at: Mask | None = None, without: Mask | None = None) -> tuple[Lines, Indices]:
    """The pieces between the points `at`, which both pieces keep, and where their points came from.

    The points `without` are left out, and so is a piece of a single point.
    """
    before, after = lines.adjacent
    kept = np.ones(len(before), bool) if without is None else ~without
    at = np.zeros(len(before), bool) if at is None else at.copy()
    seam, twin = lines.first[lines.closed], lines.last[lines.closed]
    at[seam] = at[twin] = at[seam] | at[twin]
    kept[seam] = kept[twin] = kept[seam] & kept[twin]
    index = np.arange(len(at))
    starts = kept & (at | ~kept[before] | (before == index))
    stops = kept & (at | ~kept[after] | (after == index))
    whole = lines.closed & np.logical_and.reduceat(kept & ~at, lines.first)
    starts[lines.first[whole]] = stops[lines.last[whole]] = True
    starts &= kept[after]
    starts[lines.last] = False
    start, stops = np.flatnonzero(starts), np.append(np.flatnonzero(stops), len(at))
    owner = lines.owner[start]
    stop = stops[np.searchsorted(stops, start, "right")]
    around = stop > lines.last[owner]  # past a ring's seam
    again = stops[np.searchsorted(stops, lines.first[owner])] + lines.counts[owner] - 1
    counts = np.where(around, again, stop) - start + 1
    source = lines.step(ranges(0, counts), start.repeat(counts))
    return lines.taken(source, counts, whole[owner]), source


def splice(lines: Lines, pairs: Indices, sharp: Mask) -> tuple[Lines, Indices]:
    """Join each pair of ends, which lie on one spot; and tell where each point went.

    That spot becomes a corner if `sharp`.
    """
    if not len(pairs):
        return lines, np.arange(len(lines.points))
    partner = np.full(2 * len(lines), NONE)
    partner[pairs] = pairs[:, ::-1]
    entries, firsts = strings(partner)
    counts = lines.counts[entries // 2]
    steps = ranges(0, counts)
    visited = lines.ends[entries].repeat(counts) + steps * lines.inwards[entries].repeat(counts)
    starts = np.cumsum(counts) - counts
    fresh = steps > 0
    fresh[starts[firsts]] = True
    source, place = visited[fresh], np.empty_like(visited)
    place[visited] = np.cumsum(fresh) - 1
    corner = lines.corner.copy()
    corner[lines.ends[pairs]] = sharp[:, None]
    closed = (partner[entries[firsts]] != NONE) | lines.closed[entries[firsts] // 2]
    totals = np.add.reduceat(counts - 1, firsts) + 1
    joined = Lines(lines.points[source], totals, closed, lines.widths[source], corner[source])
    joined.points[joined.last[closed]] = joined.points[joined.first[closed]]
    return joined, place


def strings(partner: Indices) -> tuple[Indices, Indices]:
    """The ends by which the strings enter their lines, and where in those each string starts."""
    onward = partner.reshape(-1, 2)[:, ::-1].ravel().tolist()
    fresh = [True] * len(onward) + [False]  # the last is for NONE
    entries: list[int] = []
    firsts = []
    for end in np.argsort(partner != NONE, kind="stable").tolist():
        if fresh[end]:
            firsts.append(len(entries))
        while fresh[end]:
            fresh[end] = fresh[end ^ 1] = False
            entries.append(end)
            end = onward[end]
    return np.array(entries), np.array(firsts)
