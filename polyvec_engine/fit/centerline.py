"""A stroke as a dense polyline, with the spots that smoothing and fitting must respect."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.lines import Lines

FREE = -1  # the host of an end that lies on no stroke


@dataclass(frozen=True, eq=False)
class Centerline:
    points: Points  # about one working pixel apart
    width: float
    closed: bool = False
    corners: tuple[int, ...] = ()  # sharp points, ascending; 0 on a closed line whose start is one
    junctions: tuple[int, ...] = ()  # points on which another centerline ends, ascending
    hosts: tuple[int, int] = (FREE, FREE)  # the centerlines on which its start and its end lie
    widths: Floats | None = None  # at each point, if the stroke swells and tapers


def unpack(lines: Lines, hosts: Indices, varying: bool) -> list[Centerline]:
    """`hosts` has, for each end, the point on which it lies, or FREE."""
    junctions: dict[int, set[int]] = defaultdict(set)
    beneath = np.where(hosts == FREE, FREE, lines.owner[hosts])
    inner = (hosts != FREE) & ~lines.breaks[hosts]
    for host, at in zip(
        beneath[inner].tolist(), (hosts - lines.first[beneath])[inner].tolist(), strict=True
    ):
        junctions[host].add(at)
    corners: dict[int, list[int]] = defaultdict(list)
    sharp = lines.corner.copy()
    sharp[lines.last] = sharp[lines.first[~lines.closed]] = False
    sharp = np.flatnonzero(sharp)
    for line, at in zip(
        lines.owner[sharp].tolist(), (sharp - lines.first[lines.owner[sharp]]).tolist(), strict=True
    ):
        corners[line].append(at)
    widths, ends = lines.mean(lines.widths).tolist(), beneath.tolist()
    return [
        Centerline(
            points,
            widths[n],
            bool(lines.closed[n]),
            tuple(corners[n]),
            tuple(sorted(junctions[n])),
            (ends[2 * n], ends[2 * n + 1]),
            own if varying else None,
        )
        for n, (points, own) in enumerate(
            zip(lines.split(lines.points), lines.split(lines.widths), strict=True)
        )
    ]


def pack(centerlines: Sequence[Centerline]) -> Lines:
    """Pack one or more centerlines."""
    counts = np.array([len(line.points) for line in centerlines])
    closed = np.array([line.closed for line in centerlines], bool)
    points = np.concatenate([line.points for line in centerlines]).astype(complex)
    widths = np.repeat([line.width for line in centerlines], counts)
    corner = mark(counts, [line.corners for line in centerlines], ~closed | (counts < 3))
    return Lines(points, counts, closed, widths, corner)


def mark(counts: Indices, spots: Sequence[tuple[int, ...]], ends: Mask) -> Mask:
    """Flag each line's `spots`, and both its ends if either is a spot or `ends` says so."""
    last = np.cumsum(counts) - 1
    first = last - counts + 1
    marked = np.zeros(counts.sum(), bool)
    marked[[start + at for start, own in zip(first, spots, strict=True) for at in own]] = True
    marked[first] = marked[last] = ends | marked[first] | marked[last]
    return marked
