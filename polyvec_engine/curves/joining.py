"""Stringing lines together along their links."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .lines import Line, Lines
from .links import Link
from .tips import end_at

Joints = dict[int, int]  # for an end at a corner, the other end there


def sequences(count: int, partner: dict[int, int]) -> Iterator[tuple[list[int], bool]]:
    """Each string of `count` lines as the ends by which it enters them, and whether it closes."""
    seen = set()
    for start in sorted(range(2 * count), key=partner.__contains__):
        entries, end = [], start
        while end is not None and end // 2 not in seen:
            seen.add(end // 2)
            entries.append(end)
            end = partner.get(end ^ 1)
        if entries:
            yield entries, start in partner


def join(lines: Lines, joints: Joints, links: list[Link]) -> tuple[Lines, Joints]:
    """Merge smoothly linked lines, and bring those that form a corner up to its vertex."""
    parts, joints, partner, bridges = lines.split(), dict(joints), {}, {}
    for link in links:
        for end, other, path in (
            (link.one, link.other, link.path),
            (link.other, link.one, link.path[::-1]),
        ):
            if link.sharp:
                joints[end] = other
                tip = lines.ends[end]
                parts[end // 2] = end_at(
                    parts[end // 2], end % 2, path[0], lines.tangents[tip] * (2 * (end % 2) - 1)
                )
            else:
                partner[end], bridges[end] = other, path[1:-1]
    merged, renumbered = [], {}
    for entries, closed in sequences(len(parts), partner):
        renumbered[entries[0]], renumbered[entries[-1] ^ 1] = 2 * len(merged), 2 * len(merged) + 1
        run = []
        for entry in entries:
            run.append(part := parts[entry // 2][:: -1 if entry % 2 else 1])
            if (bridge := bridges.get(entry ^ 1)) is not None:
                run.append(Line(bridge, np.full(len(bridge), part.widths[-1])))
        if closed:
            run.append(run[0][:1])
        whole = Lines.of(run)
        merged.append(Line(whole.points, whole.widths, closed or parts[entries[0] // 2].closed))
    joints = {renumbered[end]: renumbered[other] for end, other in joints.items()}
    return Lines.of(merged).resampled(), joints
