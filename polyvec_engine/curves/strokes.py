"""From strands to whole strokes: the steps of paper §5 in order."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices
from ..raster.ink import Ink
from ..topology.unzip import Strand
from .centering import center
from .centerline import FREE, Centerline
from .corners import find_corners
from .embedding import embed
from .ends import extend_ends, find_landed, settle_ends
from .mending import mend
from .joining import Joints, join, sequences
from .lines import NONE, Line, Lines
from .links import find_links
from .tips import end_at, find_tips
from .trimming import cut_at_bends, drop_covered, trim


def find_centerlines(strands: list[Strand], ink: Ink, centering: float) -> list[Centerline]:
    if not strands:
        return []
    lines = center(embed(strands, centering), ink.darkness)
    leaves = lines.points[lines.step(np.tile([2, -2], len(lines)), lines.ends)]
    trimmed = trim(cut_at_bends(lines), ink.darkness)
    if not trimmed:
        return []
    lines = center(Lines.of(trimmed), ink.darkness)
    lines = drop_covered(join(lines, {}, find_links(lines, ink, through=True))[0])
    lines, joints = join(lines, {}, find_links(lines, ink, through=False))
    lines, joints = mend(extend_ends(lines, joints, ink), joints, ink, leaves)
    landed = find_landed(lines)
    lines = center(center(lines, ink.darkness), ink.darkness)
    lines, hosts = settle_ends(lines, joints, landed, ink)
    return _assemble(lines.resampled(1.0), joints, hosts)


def _assemble(lines: Lines, joints: Joints, hosts: Indices) -> list[Centerline]:
    parts, strings = lines.split(), list(sequences(len(lines), joints))
    stroke_of = {
        entry // 2: index for index, (entries, _) in enumerate(strings) for entry in entries
    }
    stroke_of[NONE] = FREE
    result = []
    for entries, closed in strings:
        spans = [parts[entry // 2][:: -1 if entry % 2 else 1] for entry in entries]
        whole = Lines.of([spans[0]] + [span[1:] for span in spans[1:]])
        corners = (0,) * closed + tuple(whole.last[:-1].tolist())
        ends = stroke_of[hosts[entries[0]]], stroke_of[hosts[entries[-1] ^ 1]]
        closed = closed or parts[entries[0] // 2].closed
        result.append(
            Centerline(whole.points, float(np.median(whole.widths)), closed, corners, (), ends)
        )
    return result
