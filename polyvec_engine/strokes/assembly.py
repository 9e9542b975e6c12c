"""One centerline for each string of lines that meet in corners."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..fit.centerline import FREE, Centerline
from ..geometry.lines import NONE, Line, Lines
from .ends import find_hosts
from .joining import Joints, sequences
from .widths import measure_widths


def assemble(lines: Lines, joints: Joints, ink: Ink) -> list[Centerline]:
    strings = list(sequences(len(lines), joints))
    stroke_of = np.zeros(len(lines), np.intp)
    for stroke, (entries, _) in enumerate(strings):
        stroke_of[[end // 2 for end in entries]] = stroke
    beneath = find_hosts(lines)
    hosts = np.where(beneath == NONE, FREE, stroke_of[beneath])
    hosts[list(joints)] = FREE
    parts, widths = lines.resampled(1.0).split(), measure_widths(lines, stroke_of, ink).tolist()
    centerlines = [
        _centerline(
            [parts[end // 2].from_end(end % 2) for end in entries],
            width,
            closed,
            (int(hosts[entries[0]]), int(hosts[entries[-1] ^ 1])),
        )
        for (entries, closed), width in zip(strings, widths, strict=True)
    ]
    return _with_junctions(centerlines)


def _centerline(
    spans: list[Line], width: float, closed: bool, hosts: tuple[int, int]
) -> Centerline:
    points = np.concatenate([spans[0].points[:1], *(span.points[1:] for span in spans)])
    corners = np.cumsum([0] * closed + [len(span.points) - 1 for span in spans[:-1]], dtype=int)
    return Centerline(points, width, closed or spans[0].closed, tuple(corners.tolist()), (), hosts)


def _with_junctions(centerlines: list[Centerline]) -> list[Centerline]:
    junctions: dict[int, set[int]] = {}
    for line in centerlines:
        for host, end in zip(line.hosts, (line.points[0], line.points[-1]), strict=True):
            if host != FREE:
                inner = centerlines[host].points[1:-1]
                junctions.setdefault(host, set()).add(1 + int(np.abs(inner - end).argmin()))
    for host, spots in junctions.items():
        centerlines[host] = replace(centerlines[host], junctions=tuple(sorted(spots)))
    return centerlines
