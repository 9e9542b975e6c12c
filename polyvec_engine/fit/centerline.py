"""A stroke as a dense polyline, with the spots that smoothing and fitting must respect."""

from __future__ import annotations

from dataclasses import dataclass

from ..geometry.arrays import Points

FREE = -1  # the host of an end that lies on no stroke


@dataclass(frozen=True, eq=False)
class Centerline:
    points: Points  # about one working pixel apart
    width: float
    closed: bool = False
    corners: tuple[int, ...] = ()  # sharp points, ascending; 0 on a closed line whose start is one
    junctions: tuple[int, ...] = ()  # points on which another centerline ends, ascending
    hosts: tuple[int, int] = (FREE, FREE)  # the centerlines on which its start and its end lie
