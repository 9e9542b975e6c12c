"""Where an end that is linked to nothing stops: on the stroke it meets, or in the pen's cap."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points, cross
from ..geometry.lines import NONE, Lines
from ..geometry.sampling import value_at
from .corners import find_corners
from .joining import Joints
from .tips import Tips, find_tips, stands_proud

EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
TOUCHING = 1.1  # widths between the middles of two strokes whose ink touches
CURL = 1.2  # gives back what damping takes off a tip's curvature
MOST_TURN = 0.5  # radians by which an end goes on curving as it did
INKED = 0.6  # share of the way there that must be ink
ON_LINE = 1.3  # px within which an end has landed
SETTLING = 1.5  # widths that centring can have left an end short of its cap
_RAY = np.linspace(0, 1, 20)[:, None]


def extend_ends(lines: Lines, joints: Joints, ink: Ink) -> Lines:
    """Run each loose end on: to its cap if that shows, or else to the stroke it meets."""
    tips = find_tips(lines, ink)
    loose = _loose(lines, joints)
    stops = np.where(loose, _free_stops(tips, ink), tips.points)
    buried = tips[loose & ~stands_proud(lines, tips)]
    spots, near = _land(lines, ink, buried, np.maximum(buried.runs, 0))
    stops[buried.ends[near != NONE]] = spots[near != NONE]
    return lines.ending_at(stops, tips.headings).resampled()


def find_hosts(lines: Lines) -> Indices:
    """For each end the line on which it lies, or NONE."""
    near, gaps = lines.nearest_other(lines.points[lines.ends], np.arange(2 * len(lines)))
    return np.where((gaps < ON_LINE) & lines.open_ends, lines.owner[near], NONE)


def settle_ends(lines: Lines, joints: Joints, landed: Mask, ink: Ink) -> Lines:
    """Put corners, landings and caps back in place once the lines are centred."""
    tips = find_tips(lines, ink)
    stops = np.where(tips.runs < SETTLING * tips.widths, _free_stops(tips, ink), tips.points)

    pairs = np.array([pair for pair in joints.items() if pair[0] < pair[1]], np.intp)
    one, other = (tips[side] for side in pairs.reshape(-1, 2).T)
    vertices, before = find_corners(one, other, ink)[0], (one.points + other.points) / 2
    vertices = np.where(np.abs(vertices - before) < one.widths / 2, vertices, before)
    stops[one.ends] = stops[other.ends] = vertices

    guests = tips[_loose(lines, joints) & landed]
    spots, near = _land(lines, ink, guests, 0)
    stops[guests.ends[near != NONE]] = spots[near != NONE]
    return lines.ending_at(stops, tips.headings)


def _loose(lines: Lines, joints: Joints) -> Mask:
    loose = lines.open_ends.copy()
    loose[list(joints)] = False
    return loose


def _free_stops(tips: Tips, ink: Ink) -> Points:
    """The centre of the cap, unless the stroke runs into a solid area first."""
    rays = tips.points + _RAY * (np.maximum(tips.runs, 0) + tips.widths / 2) * tips.headings
    solid = value_at(ink.solid, rays)
    entry = rays[solid.argmax(axis=0), np.arange(len(tips.points))]
    return np.where(solid.any(axis=0), entry + tips.headings * tips.widths / 4, tips.caps)


def _land(lines: Lines, ink: Ink, tips: Tips, runs: Floats | float) -> tuple[Points, Indices]:
    """Where each ray first comes closest to another stroke, and its point there or NONE."""
    travel = _RAY * (runs + tips.widths) - tips.widths / 2
    turns = np.clip(CURL * tips.curvatures * travel.clip(0), -MOST_TURN, MOST_TURN)
    rays = tips.points + travel * tips.headings * np.exp(0.5j * turns)
    near, gaps = lines.nearest_other(rays, tips.ends)
    best = (gaps + EAGERNESS * travel).argmin(axis=0), np.arange(len(tips.ends))
    near, spots, met = near[best], rays[best], np.isfinite(gaps[best])

    # Slide along the ray onto the host, unless the two run too nearly parallel for that.
    along = lines.tangents[near]
    miss, rate = cross(along, lines.foot(spots, near) - spots), cross(along, tips.headings)
    spots += tips.headings * np.clip(
        miss * rate / (rate**2 + 0.01), -tips.widths / 4, tips.widths / 4
    )
    around = lines.step(np.arange(-2, 3)[:, None], near)
    near = around[np.abs(lines.points[around] - spots).argmin(axis=0), best[1]]
    feet = lines.foot(spots, near)
    met &= np.abs(spots - feet) < TOUCHING * (tips.widths + lines.widths[near]) / 2
    met &= value_at(ink.band, spots + _RAY * (feet - spots)).mean(axis=0) > INKED
    return feet, np.where(met, near, NONE)
