"""Where an end that is linked to nothing stops: on the stroke it meets, or in the pen's cap."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Points, cross
from ..geometry.lines import NONE, Lines
from ..geometry.sampling import value_at
from ..graph.nearby import nearest_other
from .probing import CappedTips, find_caps, stands_proud

EAGERNESS = 0.08  # px of miss that a landing accepts to come one px sooner
TOUCHING = 1.1  # widths between the middles of two strokes whose ink touches
CURL = 1.2  # gives back what damping takes off a tip's curvature
MOST_TURN = 0.5  # radians by which an end goes on curving as it did
INKED = 0.6  # share of the way there that must be ink
_RAY = np.linspace(0, 1, 20)[:, None]


def extend_ends(lines: Lines, ink: Ink) -> Lines:
    """Run each loose end on: to its cap if that shows, or else to the stroke it meets."""
    tips = find_caps(lines, ink)
    stops = land(lines, tips, ink, np.where(lines.open_ends, _free_stops(tips, ink), tips.points))
    return lines.ending_at(stops, tips.headings).resampled()


def land(lines: Lines, tips: CappedTips, ink: Ink, stops: Points) -> Points:
    """`stops`, but for each end whose cap is buried the spot on the stroke that it meets."""
    buried, stops = tips[lines.open_ends & ~stands_proud(lines, tips)], stops.copy()
    spots, near = _land(lines, ink, buried, np.maximum(buried.runs, 0))
    stops[buried.ends[near != NONE]] = spots[near != NONE]
    return stops


def _free_stops(tips: CappedTips, ink: Ink) -> Points:
    """The centre of the cap, unless the stroke runs into a solid area first."""
    rays = tips.points + _RAY * (np.maximum(tips.runs, 0) + tips.widths / 2) * tips.headings
    solid = value_at(ink.solid, rays)
    entry = rays[solid.argmax(axis=0), np.arange(len(tips.points))]
    return np.where(solid.any(axis=0), entry + tips.headings * tips.widths / 4, tips.caps)


def _land(lines: Lines, ink: Ink, tips: CappedTips, runs: Floats | float) -> tuple[Points, Indices]:
    """Where each ray first comes closest to another stroke, and its point there or NONE."""
    travel = _RAY * (runs + tips.widths) - tips.widths / 2
    turns = np.clip(CURL * tips.curvatures * travel.clip(0), -MOST_TURN, MOST_TURN)
    rays = tips.points + travel * tips.headings * np.exp(0.5j * turns)
    # Ray by ray, so that each search finds its part of the tree in the cache.
    own = lines.ends[tips.ends, None]
    near, gaps = (x.T for x in nearest_other(lines, rays.T, own, TOUCHING))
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
