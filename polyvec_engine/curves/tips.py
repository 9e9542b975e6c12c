"""The ends of lines as rays: where each stands, where it heads, and how far the ink goes on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, dot, unit
from ..topology.sections import darkness_at, fall
from .lines import NONE, Line, Lines

BASE = 3.5  # widths of line from which its heading is taken
REACH = 8  # widths that a ray may run
_BACK = np.linspace(0, 1, 12)
# Rows that give the coefficients of a parabola through points at _BACK, with its bend damped.
_DAMPING = np.diag([0, 0, 0.02])
_POWERS = np.vander(_BACK, 3, increasing=True)
_PARABOLA = np.linalg.solve(_POWERS.T @ _POWERS + _DAMPING, _POWERS.T)
PROUD = 0.3  # widths by which a cap must stand out of another stroke to be an end of its own
OWN = 2.5  # widths of a line behind its end that do not count as another stroke


@dataclass(frozen=True, eq=False)
class Tips:
    """One entry for each end of some `Lines`."""

    points: Points
    headings: Points  # outwards
    curvatures: Floats
    widths: Floats
    levels: Floats  # the darkness at the edge of its stroke
    runs: Floats  # from the point to the centre of the pen's cap, were the stroke to run straight

    @property
    def caps(self) -> Points:
        return self.points + self.headings * self.runs


def find_tips(lines: Lines, darkness: Floats) -> Tips:
    widths = lines.widths[lines.ends]
    base = np.minimum(BASE * widths, np.repeat(lines.lengths, 2))
    at = lines.along[lines.ends] + np.outer(_BACK, base * np.tile([1, -1], len(lines)))
    behind = np.interp(at, lines.along, lines.points)
    _, slope, bend = _PARABOLA @ (behind - behind[0])
    points, headings = behind[0], -unit(slope)
    curvatures = 2 * (bend / (1j * headings + 1e-12)).real / (base**2 + 1e-9)
    levels = np.median(darkness_at(darkness, behind), axis=0) / 2
    start = points - headings * widths / 2
    runs = ink_run(darkness, start, headings, widths, levels) - widths
    return Tips(points, headings, curvatures, widths, levels, runs)


def ink_run(
    darkness: Floats, starts: Points, headings: Points, widths: Floats, levels: Floats
) -> Floats:
    """How far each ray gets before it passes from ink to paper; 0 if it meets no ink."""
    step = widths / 8
    rays = starts + np.multiply.outer(np.arange(8 * REACH, dtype=np.float32), headings * step)
    profiles = darkness_at(darkness, rays)
    runs = fall(profiles, levels) * step
    return np.where(np.isnan(runs), REACH * widths * (profiles[-1] >= levels), runs)


def nearest_other(lines: Lines, points: Points, ends: Indices) -> tuple[Indices, Floats]:
    """The nearest point of another stroke than each end's own, and how far off its line is."""
    gaps, near = lines.nearest(points, 12, 2 * lines.widths.max())
    own = lines.ends[ends][..., None]
    behind = np.abs(lines.along[near] - lines.along[own]) < OWN * lines.widths[own]
    gaps[behind & (lines.owner[near] == lines.owner[own])] = np.inf
    best = (gaps - lines.widths[near] / 2).argmin(axis=-1)[..., None]
    found = np.isfinite(np.take_along_axis(gaps, best, -1)[..., 0])
    near = np.where(found, np.take_along_axis(near, best, -1)[..., 0], NONE)
    return near, np.where(found, np.abs(points - lines.foot(points, near)), np.inf)


def stands_proud(lines: Lines, tips: Tips) -> Mask:
    """Whether each end's cap shows outside every other stroke."""
    rims = tips.caps + tips.headings * tips.widths / 2
    near, gaps = nearest_other(lines, rims, np.arange(len(rims)))
    return (gaps > lines.widths[near] / 2 + PROUD * tips.widths) & (
        tips.runs < (REACH - 1.5) * tips.widths
    )


def end_at(line: Line, end: int, point: complex, heading: complex) -> Line:
    """Lengthen or shorten the line so that its start (0) or its end (1) is the point."""
    points, widths = (line.points, line.widths) if end else (line.points[::-1], line.widths[::-1])
    keep = len(points)
    while (
        keep > 1
        and dot(point - points[keep - 1], heading) < 0.4 * widths[-1]
        and len(points) - keep < 40
    ):
        keep -= 1
    points, widths = np.append(points[:keep], point), np.append(widths[:keep], widths[-1])
    return Line(points, widths) if end else Line(points[::-1], widths[::-1])
