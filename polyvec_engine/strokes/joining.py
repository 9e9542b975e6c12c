"""Stringing lines together along their links."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.arrays import Points
from ..geometry.lines import Line, Lines
from .links import Link

Joints = dict[int, int]  # for an end at a corner, the other end there


def sequences(count: int, partner: dict[int, int]) -> Iterator[tuple[list[int], bool]]:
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


def join(lines: Lines, joints: Joints, links: list[Link]) -> tuple[Lines, Joints]:
    """Merge smoothly linked lines, and bring those that form a corner up to its vertex."""
    joints, partner, bridges, stops = dict(joints), {}, {}, lines.points[lines.ends]
    for link in links:
        stops[[link.one, link.other]] = link.path[[0, -1]]
        if link.sharp:
            joints[link.one], joints[link.other] = link.other, link.one
        else:
            partner[link.one], partner[link.other] = link.other, link.one
            bridges[link.one], bridges[link.other] = link.path[1:-1], link.path[-2:0:-1]
    parts = lines.ending_at(stops).split()
    merged: list[Line] = []
    renumbered = {}
    for entries, closed in sequences(len(parts), partner):
        renumbered[entries[0]], renumbered[entries[-1] ^ 1] = 2 * len(merged), 2 * len(merged) + 1
        merged.append(_merge(parts, entries, bridges, closed))
    return Lines.of(merged).resampled(), {renumbered[a]: renumbered[b] for a, b in joints.items()}


def _merge(parts: list[Line], entries: list[int], bridges: dict[int, Points], closed: bool) -> Line:
    run = []
    for entry in entries:
        run.append(part := parts[entry // 2].from_end(entry % 2))
        if (bridge := bridges.get(entry ^ 1)) is not None:
            run.append(Line(bridge, np.full(len(bridge), part.widths[-1])))
    if len(run) == 1:
        return run[0]
    whole = Lines.of(run + [run[0][:1]] * closed)
    return Line(whole.points, whole.widths, closed)
