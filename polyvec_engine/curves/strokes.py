"""From strands to whole strokes: the steps of paper §5 in order."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..arrays import Indices
from ..raster.ink import Ink
from ..topology.extract import Topology
from .centering import center
from .centerline import FREE, Centerline
from .embedding import embed
from .ends import extend_ends, find_hosts, settle_ends
from .joining import Joints, join, sequences
from .lines import NONE, Lines
from .links import through_links, turning_links
from .mending import mend
from .trimming import cut_at_bends, drop_covered, trim
from .welding import weld_ends
from .widths import measure_widths


def find_centerlines(topologies: list[Topology], ink: Ink, centering: float) -> list[Centerline]:
    strands = [strand for topology in topologies for strand in topology.strands(ink)]
    if not strands:
        return []
    lines = center(embed(strands, centering), ink.darkness)
    lines = center(trim(cut_at_bends(lines), ink.darkness), ink.darkness)

    lines = drop_covered(join(lines, {}, through_links(lines, ink))[0])
    lines, joints = join(lines, {}, turning_links(lines, ink))
    lines = extend_ends(lines, joints, ink)

    landed = find_hosts(lines) != NONE
    lines = center(center(lines, ink.darkness), ink.darkness)
    lines = settle_ends(lines, joints, landed, ink).resampled()
    lines, joints = mend(weld_ends(lines, joints, ink), joints, ink)

    lines = weld_ends(lines, joints, ink)
    hosts = find_hosts(lines)
    lines = lines.resampled(1.0)
    return _mark_junctions(
        _assemble(replace(lines, widths=measure_widths(lines, ink)), joints, hosts)
    )


def _assemble(lines: Lines, joints: Joints, hosts: Indices) -> list[Centerline]:
    """One centerline for each string of lines that meet in corners."""
    parts, strings = lines.split(), list(sequences(len(lines), joints))
    stroke_of = {end // 2: index for index, (entries, _) in enumerate(strings) for end in entries}
    stroke_of[NONE] = FREE
    centerlines = []
    for entries, closed in strings:
        spans = [parts[end // 2].from_end(end % 2) for end in entries]
        whole = Lines.of([spans[0]] + [span[1:] for span in spans[1:]])
        centerlines.append(
            Centerline(
                whole.points,
                width=float(
                    np.median(whole.widths[whole.widths > 0])
                    if (whole.widths > 0).any()
                    else -whole.widths.mean()
                ),
                closed=closed or spans[0].closed,
                corners=(0,) * closed + tuple(whole.last[:-1].tolist()),
                hosts=(FREE, FREE)
                if closed
                else (stroke_of[hosts[entries[0]]], stroke_of[hosts[entries[-1] ^ 1]]),
            )
        )
    return centerlines


def _mark_junctions(centerlines: list[Centerline]) -> list[Centerline]:
    junctions: list[set[int]] = [set() for _ in centerlines]
    for line in centerlines:
        for host, end in zip(line.hosts, line.points[[0, -1]], strict=True):
            if host != FREE:
                junctions[host].add(1 + int(np.abs(centerlines[host].points[1:-1] - end).argmin()))
    return [
        replace(line, junctions=tuple(sorted(spots)))
        for line, spots in zip(centerlines, junctions, strict=True)
    ]
