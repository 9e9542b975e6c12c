"""Whether two line ends meet in a sharp corner, and where."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points, angle, dot, unit
from ..geometry.sampling import measure_sections
from .probing import Tips, ink_run

# A stub of an arm may be just a piece of a tight curve, so it needs better evidence.
ARMS = (1, 2.5)  # widths of the shorter arm, for which the next two hold
LEAST_TURN = np.radians([60, 22])  # beyond what the curvature of the arms explains
MISFIT = (0.03, 0.1)  # widths by which the pen, set on an obtuse corner, may stick out of the ink
MOST_MISFIT = 1.5  # and on an acute one, where a slight error moves the crossing far
SPIKE = np.radians(60)  # arms that close in at less cross too flatly to say where
SPIKE_TIP = 1.45  # widths: a broader tip is a rounded turn
SPIKE_TAIL = 2.5  # widths: ink that goes on farther past the crossing is the stem of a Y
SWERVE = np.radians(35)  # the most that an arm bends on its way to the tip of a spike
OVERSHOOT = 0.6  # widths by which an arm may already have passed the vertex
_FAN = np.exp(1j * np.radians(np.arange(-20, 21, 4)))[:, None]


def find_corners(one: Tips, other: Tips, ink: Ink) -> tuple[Points, Mask]:
    """The vertex of each pair of ends, and whether the pen can really have stood there.

    The arms are extended until they cross. A round pen on that spot reaches half a width further
    out, so if the ink stops short of that, the bend is a rounded one.
    """
    widths, levels = (one.widths + other.widths) / 2, np.minimum(one.levels, other.levels)
    axes = unit(one.headings + other.headings)
    half = np.clip(np.abs(angle(one.headings, other.headings)) / 2, 1e-3, np.pi / 2 - 1e-3)
    middles, crossing = _bisect(one, other, axes, half)
    inked = ink_run(ink, middles, axes, widths, levels) - widths / 2
    vertices = middles + axes * np.minimum(crossing, inked + 0.3 * widths)
    arms = np.minimum(one.bases, other.bases) / widths
    misfit = np.minimum(np.interp(arms, ARMS, MISFIT) / np.sin(half) ** 2, MOST_MISFIT)
    fits = crossing - inked < misfit * widths

    ending = (inked > -widths / 2 + 1e-6) & (inked < crossing.clip(0) + (SPIKE_TAIL + 0.5) * widths)
    acute = np.flatnonzero((2 * half < SPIKE) & ending)
    tips, pointed = _spike_tips(ink, middles[acute], axes[acute], widths[acute], levels[acute])
    tails = dot(tips - middles[acute], axes[acute]) - np.maximum(crossing[acute], 0)
    pointed &= tails < SPIKE_TAIL * widths[acute]
    pointed &= _heads_for(one[acute], tips) & _heads_for(other[acute], tips)
    vertices[acute[pointed]], fits[acute[pointed]] = tips[pointed], True

    legs = [dot(vertices - arm.points, arm.headings) for arm in (one, other)]
    turn = angle(one.headings, -other.headings)
    curving = 1.5 * (one.curvatures * legs[0] - other.curvatures * legs[1])
    least = np.interp(arms, ARMS, LEAST_TURN)
    sharp = np.minimum(np.abs(turn), np.abs(turn - curving)) > least
    return vertices, fits & sharp & (np.minimum(*legs) > -OVERSHOOT * widths)


def _bisect(one: Tips, other: Tips, axes: Points, half: Floats) -> tuple[Points, Floats]:
    """A point midway between the arms, and how far from it along the axis they cross."""
    lag = dot(other.points - one.points, axes) / np.cos(half)
    first = one.points + one.headings * np.maximum(lag, 0)
    second = other.points + other.headings * np.maximum(-lag, 0)
    closing = np.sign(dot(second - first, one.headings - other.headings))
    return (first + second) / 2, closing * np.abs(second - first) / 2 / np.tan(half)


def _spike_tips(
    ink: Ink, starts: Points, axes: Points, widths: Floats, levels: Floats
) -> tuple[Points, Mask]:
    """The centre of the farthest cap roughly along each axis, and whether it is one pen wide."""
    fan = _FAN * axes
    runs = ink_run(ink, starts, fan, widths, levels)
    best = runs.argmax(axis=0), np.arange(len(axes))
    tips = starts + fan[best] * (runs[best] - widths / 2)
    left, right = measure_sections(ink.darkness, tips, 1j * fan[best], widths).edges
    pointed = left + right < SPIKE_TIP * widths
    return tips + np.where(pointed, 0.5j * fan[best] * (left - right), 0), pointed


def _heads_for(arms: Tips, targets: Points) -> Mask:
    ways = targets - arms.points + arms.headings * arms.widths
    return np.abs(angle(arms.headings, ways)) < SWERVE
