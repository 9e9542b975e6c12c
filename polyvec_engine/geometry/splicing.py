"""Cutting lines apart, and stringing them together."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from .arrays import Indices, Mask, ranges
from .lines import Lines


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


def splice(lines: Lines, pairs: Indices, sharp: Mask) -> Lines:
    """Join each pair of ends, which lie on one spot. That spot becomes a corner if `sharp`."""
    if not len(pairs):
        return lines
    partner = dict(np.vstack([pairs, pairs[:, ::-1]]).tolist())
    strings = list(_strings(len(lines), partner))
    entries = np.array([end for ends, _ in strings for end in ends])
    sizes = np.array([len(ends) for ends, _ in strings])
    leads = np.zeros(len(entries), np.intp)
    leads[np.cumsum(sizes) - sizes] = 1
    counts = lines.counts[entries // 2] - 1 + leads
    steps = ranges(1 - leads, counts) * lines.inwards[entries].repeat(counts)
    source = lines.ends[entries].repeat(counts) + steps
    corner = lines.corner.copy()
    corner[lines.ends[pairs]] = sharp[:, None]
    closed = np.array([ring for _, ring in strings]) | lines.closed[entries[leads > 0] // 2]
    joined = lines.taken(source, np.add.reduceat(counts, np.flatnonzero(leads)), closed)
    joined.points[joined.last[closed]] = joined.points[joined.first[closed]]
    return replace(joined, corner=corner[source])


def _strings(count: int, partner: dict[int, int]) -> Iterator[tuple[list[int], bool]]:
    """Each string of `count` lines as the ends by which it enters them, and whether it closes."""
    seen = set()
    for start in sorted(range(2 * count), key=partner.__contains__):
        entries = []
        end: int | None = start
        while end is not None and end // 2 not in seen:
            seen.add(end // 2)
            entries.append(end)
            end = partner.get(end ^ 1)
        if entries:
            yield entries, start in partner
