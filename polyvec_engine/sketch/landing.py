"""Ends that belong on another line: overshoots are trimmed, and near misses meet."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..fit.centerline import FREE, Centerline, pack
from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy
from ..geometry.sampling import value_at
from .edit import ending_at, heading, tail
from .joints import MEET, SHORT, TRIM, Leeway, course

OWN = 3.0  # times its distance, along its own line, before which an end cannot land on that
PASSED = 5.0  # widths of ink ahead, such as a scrap that was left out, that an end may run on
SIDEWAYS = 0.35  # of the way ahead, by which an end may bend aside to land
NEARING = 0.15  # the least slope at which an end heads for a line


class Neighbourhood:
    """All points of all lines, to look up what lies near an end."""

    def __init__(self, lines: list[Centerline]) -> None:
        packed = pack(lines)
        self.points, self.owner = packed.points, packed.owner
        self.first, self.last = packed.first, packed.last
        self.tree = cKDTree(as_xy(self.points), balanced_tree=False)

    def around(self, line: int, end: int, radius: float, width: float) -> Indices:
        """The points within `radius` of an end, but for those just behind it."""
        tip = (self.last if end else self.first)[line]
        spot = self.points[tip]
        near = np.array(self.tree.query_ball_point([spot.real, spot.imag], radius), int)
        behind = np.abs(near - tip) < OWN * (np.abs(self.points[near] - spot) + width)
        return near[~behind | (self.owner[near] != line)]


def land_ends(lines: list[Centerline], ink: Ink, leeway: Leeway) -> list[Centerline]:
    """Each end on the line or the solid area that it nearly meets."""
    around, result = Neighbourhood(lines), []
    widest = max(line.width for line in lines)
    for index, line in enumerate(lines):
        for end in () if line.closed else (0, 1):
            slack = leeway.for_length(len(line.points)).slack
            reach = leeway.gap + slack + line.width + 1
            back = tail(line, end)
            if leeway.slack:
                onwards = np.arange(line.width, min(PASSED * line.width, SHORT * len(back)))
                reach += value_at(ink.band, back[0] + heading(back, line.width) * onwards).sum()
            near = around.around(index, end, max(reach, TRIM * slack) + widest / 2, line.width)
            others = around.points[near]
            if (np.abs(others - back[0]) < MEET).any():
                continue
            spots, along = course(back, line.width, slack, reach + widest / 2)
            spare = np.array([(lines[n].width - line.width) / 2 for n in around.owner[near]])
            beside = line.width + slack / 2 * _nears(back, others, line.width)
            landing = _on_line(spots, along, others, reach + spare, beside)
            landing = landing or _on_solid(spots, along, ink.solid, reach - line.width / 2)
            if landing:
                line = ending_at(line, end, *landing)
        result.append(line)
    return result


def _nears(back: Points, others: Points, width: float) -> bool:
    """Whether a tail draws nearer to other lines. An eyelid only runs beside its eye."""
    behind = min(round(OWN * width), len(back) // 2)
    tip, earlier = np.abs(back[[0, behind], None] - others).min(axis=1, initial=np.inf)
    return bool(earlier > tip + NEARING * behind)


def _on_line(
    spots: Points, along: Floats, others: Points, reaches: Floats, beside: float
) -> tuple[complex, int] | None:
    """Where to end, and how many points to cut off first."""
    if not len(others):
        return None
    gaps, ahead = np.abs(spots[:, None] - others), along[:, None]
    allowed = np.where(ahead < 0, MEET, np.maximum(beside * (ahead < beside), SIDEWAYS * ahead))
    fits = (gaps < allowed) & ((np.abs(others - spots[along == 0]) <= reaches) | (ahead < 0))
    costs = np.where(fits, np.abs(ahead) + 4 * gaps, np.inf)
    at, to = np.unravel_index(costs.argmin(), costs.shape)
    return (others[to], int(max(-along[at], 0))) if fits[at, to] else None


def _on_solid(
    spots: Points, along: Floats, solid: Mask, reach: float
) -> tuple[complex, int] | None:
    hits = np.flatnonzero(value_at(solid, spots) & (along >= 0) & (along <= reach))
    return (spots[hits[0]], 0) if len(hits) and along[hits[0]] > 1 else None


def with_hosts(lines: list[Centerline]) -> list[Centerline]:
    """Each end that lies on a line is noted on both, so that smoothing keeps them together."""
    around = Neighbourhood(lines)
    junctions: list[set[int]] = [set() for _ in lines]
    hosts = [[FREE, FREE] for _ in lines]
    for index, line in enumerate(lines):
        for end in () if line.closed else (0, 1):
            near = around.around(index, end, max(MEET, line.width / 3), line.width)
            if len(near):
                host = around.owner[near]
                tips = (near == around.first[host]) | (near == around.last[host])
                at = near[(np.abs(around.points[near] - line.points[-end]) + tips).argmin()]
                hosts[index][end] = int(around.owner[at])
                junctions[around.owner[at]].add(int(at - around.first[around.owner[at]]))
    return [
        replace(line, junctions=tuple(sorted(marks)), hosts=(start, stop))
        for line, marks, (start, stop) in zip(lines, junctions, hosts, strict=True)
    ]
