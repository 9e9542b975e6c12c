"""Cutting, bending and chaining centerlines, whose marked points must move with them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.centerline import FREE, Centerline
from ..geometry.arrays import Points, unit
from .strand import distances

ARM = 2.5  # widths of line behind an end that give its direction
BEND = 6.0  # times its move, over which an end is bent aside


def section(line: Centerline, start: int, last: int) -> Centerline:
    """Points `start` to `last`. An end that is still the line's own keeps its host."""
    whole = start == 0, last == len(line.points) - 1
    if all(whole):
        return line
    return Centerline(
        line.points[start : last + 1],
        line.width,
        corners=tuple(at - start for at in line.corners if start < at < last),
        hosts=(line.hosts[0] if whole[0] else FREE, line.hosts[1] if whole[1] else FREE),
    )


def turned(line: Centerline) -> Centerline:
    last = len(line.points) - 1
    corners = tuple(last - at for at in line.corners[::-1])
    return replace(line, points=line.points[::-1], corners=corners, hosts=line.hosts[::-1])


def tail(line: Centerline, end: int) -> Points:
    """The points from an end, 0 or 1, inwards as far as the first corner."""
    corners = [at for at in line.corners if 0 < at < len(line.points) - 1]
    if end:
        return line.points[max(corners, default=0) :][::-1]
    return line.points[: min(corners, default=len(line.points)) + 1]


def heading(points: Points, width: float) -> complex:
    """The way that the first point of a tail points."""
    return complex(unit(points[0] - points[min(round(ARM * width), len(points) - 1)]))


def ending_at(line: Centerline, end: int, stop: complex, cut: int = 0) -> Centerline:
    """Less `cut` points at that end, then carried on and bent until it ends at `stop`."""
    if not end:
        return turned(ending_at(turned(line), 1, stop, cut))
    line = section(line, 0, max(len(line.points) - 1 - cut, 1))
    back = tail(line, 1)
    ahead = heading(back, line.width)
    onwards = ((stop - back[0]) * ahead.conjugate()).real
    added = back[0] + ahead * np.linspace(0, onwards, max(round(onwards), 0) + 1)[1:]
    back = np.concatenate([added[::-1], back])
    along, move = distances(back), stop - back[0]
    back = back + move * (1 - along / min(BEND * abs(move) + 1e-6, along[-1] + 1e-9)).clip(0) ** 2
    points = np.concatenate([line.points[: len(line.points) + len(added) - len(back)], back[::-1]])
    return replace(line, points=points)


def bridge(start: complex, leaving: complex, stop: complex, arriving: complex) -> Points:
    """The points between two ends, on the cubic that leaves and arrives as they point."""
    span = abs(stop - start)
    t = np.linspace(0, 1, max(round(span), 1) + 1)[1:-1]
    bow = span * t * (1 - t) * ((1 - t) * leaving - t * arriving)
    return start + (stop - start) * t * t * (3 - 2 * t) + bow


def chain(lines: list[Centerline], sharp: list[bool], closed: bool) -> Centerline:
    """One line from several. After each comes a corner, which it shares, or a smooth bridge."""
    parts, corners, count = [], [], 0
    for index, line in enumerate(lines):
        corners += [count + at for at in line.corners]
        points, after = line.points, lines[(index + 1) % len(lines)]
        if index < len(lines) - 1 or closed:
            if sharp[index] or abs(points[-1] - after.points[0]) < 0.3:
                points = points[:-1]
                corners += [count + len(points)] * sharp[index]
            else:
                leaving = heading(tail(line, 1), line.width)
                arriving = -heading(tail(after, 0), after.width)
                points = np.append(points, bridge(points[-1], leaving, after.points[0], arriving))
        parts.append(points)
        count += len(points)
    points = np.concatenate([*parts, lines[0].points[: int(closed)]])
    width = np.average([line.width for line in lines], weights=[len(x.points) for x in lines])
    marked = tuple(sorted({at % count for at in corners}))
    hosts = (FREE, FREE) if closed else (lines[0].hosts[0], lines[-1].hosts[1])
    return Centerline(points, float(width), closed, marked, hosts=hosts)
