"""Pulling together strokes whose ink touches while their middles only just miss each other."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Points, angle, dot, unit
from ..geometry.lines import NONE, Lines
from ..geometry.sampling import value_at
from .ends import ON_LINE
from .joining import Joints
from .kinship import Kinship

TOUCH = 1.3  # widths between the middles of strokes that are welded
# Two strokes that run smoothly past each other stay two lines, unless their middles come as close
# as this, in widths, or one of them bends like a corner.
OVERLAP = 0.9
TIGHT = np.radians(40)
LANDED = 0.2  # px within which there is nothing to pull
CORNER = 2.0  # px from a stroke within which a corner is pulled onto it
MERGED = 0.3  # widths from the middle of a line, within which an end has merged into it
SPIKE = np.cos(np.radians(45))  # between its arms, at most
SPIKE_TAIL = 1.8  # widths; a line that goes on farther is the stem of a Y
_AROUND = np.arange(-8, 9)  # the points that give way when one is pulled


def weld_ends(lines: Lines, joints: Joints, ink: Ink) -> Lines:
    """Put each end that stops against the side of a stroke onto it."""
    ends, tips = np.arange(2 * len(lines)), lines.points[lines.ends]
    partners = np.array([joints.get(end, end) for end in ends.tolist()])
    near, gaps = lines.nearest_other(tips, ends, partners)
    feet, headings = lines.foot(tips, near), lines.headings
    side = (
        np.minimum(near - lines.first[lines.owner[near]], lines.last[lines.owner[near]] - near) > 3
    )
    reach = np.where(side & (partners == ends), TOUCH * lines.widths[lines.ends], CORNER)
    wanted = (gaps > LANDED) & (gaps < reach) & lines.open_ends
    wanted &= (dot(headings, unit(feet - tips)) > -0.5) | (gaps < ON_LINE)  # not an overhang
    wanted &= value_at(ink.band, tips + np.linspace(0, 1, 6)[:, None] * (feet - tips)).all(axis=0)
    points = lines.points.copy()
    for end in np.flatnonzero(wanted).tolist():
        _pull(
            points,
            lines,
            joints,
            int(lines.ends[end]),
            feet[end] + points[near[end]] - lines.points[near[end]],
        )
    return replace(lines, points=points)


def close_spikes(lines: Lines, joints: Joints, kinship: Kinship) -> tuple[Lines, Joints]:
    """An end that merges into a line just short of that line's free end forms a spike with it."""
    ends = np.arange(2 * len(lines))
    near, gaps = lines.nearest_other(lines.points[lines.ends], ends)
    merged = (gaps < MERGED * lines.widths[lines.ends]) & lines.open_ends
    points, joints = lines.points.copy(), dict(joints)
    for end in ends[merged].tolist():
        other = lines.end_beside(near[end], SPIKE_TAIL)
        if other in (NONE, end) or end in joints or other in joints:
            continue
        free = not merged[other] or lines.owner[near[other]] == end // 2
        acute = dot(lines.headings[end], lines.headings[other]) > SPIKE
        if free and acute and kinship.allows(ends[end], ends[other]):
            _pull(points, lines, joints, int(lines.ends[end]), points[lines.ends[other]])
            joints[end], joints[other] = other, end
    return replace(lines, points=points).resampled(), joints


def weld(lines: Lines, joints: Joints, pairs: list[list[int]]) -> Lines:
    """Of each pair of points, pull an end, a corner or the tighter bend onto the other."""
    points = lines.points.copy()
    for pair in pairs:
        ends = [lines.end_beside(point) for point in pair]
        before, here, after = points[lines.step(np.array([[-6], [0], [6]]), np.array(pair))]
        bends = np.abs(angle(here - before, after - here))
        side = int(max((0, 1), key=lambda n: (ends[n] != NONE, ends[n] not in joints, bends[n])))
        if ends[side] != NONE:
            _pull(points, lines, joints, int(lines.ends[ends[side]]), here[1 - side])
        elif bends[side] > TIGHT or abs(here[1] - here[0]) < OVERLAP * lines.widths[pair].mean():
            _pull(points, lines, joints, pair[side], here[1 - side])
    return replace(lines, points=points)


def _pull(points: Points, lines: Lines, joints: Joints, point: int, target: complex) -> None:
    """Move a point, and less and less of its line on either side. A corner's two arms both go."""
    line = int(lines.owner[point])
    end = 2 * line + int(point == lines.last[line])
    at_corner = end in joints and lines.ends[end] == point
    for pulled in lines.ends[[end, joints[end]]] if at_corner else [point]:
        run = lines.step(_AROUND, np.array(pulled))
        give = (1 - np.abs(_AROUND) / 9) ** 2
        give[(run == run[0]) | (run == run[-1])] = 0  # the line's far end stays where it is
        give[run == pulled] = 1
        points[run] += give * (target - points[pulled])
    if lines.closed[line]:
        points[lines.last[line]] = points[lines.first[line]]
