"""Where an end that is linked to nothing stops: on the stroke it meets, or in the pen's cap."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, cross
from ..raster.ink import Ink
from ..topology.sections import mask_at
from .corners import find_corners
from .joining import Joints
from .lines import NONE, Lines
from .tips import Tips, end_at, find_tips, nearest_other, stands_proud

EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
ON_LINE = 0.3  # px within which an end has landed
_RAY = np.linspace(0, 1, 20)[:, None]


def extend_ends(lines: Lines, joints: Joints, ink: Ink) -> Lines:
    """Run each loose end straight on, to its cap if that shows, or else to the stroke in its way."""
    tips = find_tips(lines, ink.darkness)
    loose = _loose(lines, joints)
    stops = np.where(loose, _free_stops(tips, ink), tips.points)
    buried = np.flatnonzero(loose & ~stands_proud(lines, tips))
    spots, near = _land(lines, tips, buried, np.maximum(tips.runs[buried], 0))
    stops[buried] = np.where(near == NONE, stops[buried], spots)
    return _move_ends(lines, tips, stops).resampled()


def find_landed(lines: Lines) -> Mask:
    """The ends that lie on a stroke."""
    return nearest_other(lines, lines.points[lines.ends], np.arange(2 * len(lines)))[1] < ON_LINE


def settle_ends(lines: Lines, joints: Joints, landed: Mask, ink: Ink) -> tuple[Lines, Indices]:
    """Put corners, landings and caps back in place once the lines are centred.

    Also returns for each end the line on which it lies, or NONE.
    """
    tips = find_tips(lines, ink.darkness)
    stops = np.where(tips.runs < 1.5 * tips.widths, _free_stops(tips, ink), tips.points)
    hosts = np.full(len(stops), NONE)
    if joints:
        one, other = np.array([pair for pair in joints.items() if pair[0] < pair[1]]).T
        vertices, _ = find_corners(tips, one, other, ink.darkness)
        before = (tips.points[one] + tips.points[other]) / 2
        sound = np.abs(vertices - before) < tips.widths[one] / 2
        stops[one] = stops[other] = np.where(sound, vertices, before)
    ends = np.flatnonzero(_loose(lines, joints) & landed)
    spots, near = _land(lines, tips, ends, np.zeros(len(ends)))
    stops[ends] = np.where(near == NONE, stops[ends], spots)
    hosts[ends] = np.where(near == NONE, NONE, lines.owner[near])
    return _move_ends(lines, tips, stops), hosts


def _loose(lines: Lines, joints: Joints) -> Mask:
    loose = np.repeat(~lines.closed, 2)
    loose[list(joints)] = False
    return loose


def _free_stops(tips: Tips, ink: Ink) -> Points:
    """The centre of the cap, unless the stroke runs into a solid area first."""
    rays = tips.points + _RAY * (np.maximum(tips.runs, 0) + tips.widths) * tips.headings
    solid = mask_at(ink.solid, rays)
    entry = rays[solid.argmax(axis=0), np.arange(len(tips.points))]
    return np.where(solid.any(axis=0), entry + tips.headings * tips.widths / 4, tips.caps)


def _land(lines: Lines, tips: Tips, ends: Indices, runs: Floats) -> tuple[Points, Indices]:
    """Where each ray first comes closest to another stroke, and that stroke's point there."""
    widths, headings = tips.widths[ends], tips.headings[ends]
    travel = _RAY * (runs + widths) - widths / 2
    rays = tips.points[ends] + travel * headings
    near, gaps = nearest_other(lines, rays, np.broadcast_to(ends, rays.shape))
    best = (gaps + EAGERNESS * travel).argmin(axis=0), np.arange(len(ends))
    near, spots = near[best], rays[best]
    # Slide along the ray onto the host, unless the two run too nearly parallel for that.
    along = lines.tangents[near]
    miss, rate = cross(along, lines.foot(spots, near) - spots), cross(along, headings)
    spots = spots + headings * np.clip(miss * rate / (rate**2 + 0.01), -widths / 4, widths / 4)
    around = lines.step(np.arange(-2, 3)[:, None], near)
    closest = around[np.abs(lines.points[around] - spots).argmin(axis=0), best[1]]
    feet = lines.foot(spots, closest)
    inked = mask_between(tips, ends, spots, feet)
    return feet, np.where((near != NONE) & inked, closest, NONE)


def mask_between(tips, ends, spots, feet):
    return np.abs(spots - feet) < 1.1 * tips.widths[ends]


def _move_ends(lines: Lines, tips: Tips, stops: Points) -> Lines:
    parts = lines.split()
    for end in np.flatnonzero(np.repeat(~lines.closed, 2)).tolist():
        parts[end // 2] = end_at(parts[end // 2], end % 2, stops[end], tips.headings[end])
    return Lines.of(parts)
