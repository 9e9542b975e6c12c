"""Whether two line ends meet in a sharp corner, and where."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, dot, unit
from ..topology.sections import measure_sections
from .tips import Tips, ink_run

LEAST_TURN = np.radians(22)  # beyond what the curvature of the two arms explains
MISFIT = 0.1  # widths by which the pen, set on an obtuse corner, may stick out of the ink
SPIKE = np.radians(60)  # arms that close in at less cross too flatly to say where
SPIKE_TIP = 1.45  # widths: a broader tip is a rounded turn
SWERVE = np.radians(35)  # the most that an arm bends on its way to the tip of a spike
_FAN = np.exp(1j * np.radians(np.arange(-20, 21, 4)))[:, None]


def find_corners(tips: Tips, one: Indices, other: Indices, darkness: Floats) -> tuple[Points, Mask]:
    """The vertex of each pair of ends, and whether the pen can really have stood there.

    The arms are extended until they cross. A round pen on that spot reaches half a width further
    out, so if the ink stops short of that, the bend is a rounded one.
    """
    p, q, u, v = tips.points[one], tips.points[other], tips.headings[one], tips.headings[other]
    widths = (tips.widths[one] + tips.widths[other]) / 2
    levels = np.minimum(tips.levels[one], tips.levels[other])
    axis = unit(u + v)
    half = np.clip(np.abs(np.angle(u * v.conj())) / 2, 1e-3, np.pi / 2 - 1e-3)
    lag = dot(q - p, axis) / np.cos(half)
    abreast = p + u * np.maximum(lag, 0), q + v * np.maximum(-lag, 0)
    middle, between = (abreast[0] + abreast[1]) / 2, abreast[1] - abreast[0]
    crossing = np.sign(dot(between, u - v)) * np.abs(between) / 2 / np.tan(half)
    inked = ink_run(darkness, middle - axis * widths / 2, axis, widths, levels) - widths
    vertices = middle + axis * np.minimum(crossing, inked + 0.3 * widths)
    fits = (crossing - inked) * np.sin(half) ** 2 < MISFIT * widths
    fits &= crossing - inked < 1.5 * widths

    acute = np.flatnonzero(2 * half < SPIKE)
    tip, pointed = _spike_tips(darkness, middle[acute], axis[acute], widths[acute], levels[acute])
    for start, heading in ((p, u), (q, v)):
        way = tip - (start - heading * widths)[acute]
        pointed &= np.abs(np.angle(way * heading[acute].conj())) < SWERVE
    beyond = dot(tip - middle[acute], axis[acute]) - np.maximum(crossing[acute], 0)
    pointed &= beyond < 2.5 * widths[acute]
    vertices[acute[pointed]], fits[acute[pointed]] = tip[pointed], True

    ahead = np.minimum(dot(vertices - p, u), dot(vertices - q, v)) > -0.6 * widths
    arms = tips.curvatures[one] * abs(vertices - p) - tips.curvatures[other] * abs(vertices - q)
    turn = np.angle(-v * u.conj())
    sharp = np.minimum(np.abs(turn), np.abs(turn - 1.5 * arms)) > LEAST_TURN
    return vertices, fits & ahead & sharp


def _spike_tips(
    darkness: Floats, starts: Points, axes: Points, widths: Floats, levels: Floats
) -> tuple[Points, Mask]:
    """The centre of the farthest cap roughly along each axis, and whether it is one pen wide."""
    fan, starts = _FAN * axes, starts - axes * widths / 2
    runs = ink_run(darkness, starts, fan, widths, levels)
    best = runs.argmax(axis=0), np.arange(len(axes))
    tips = starts + fan[best] * (runs[best] - widths / 2)
    left, right = measure_sections(darkness, tips, 1j * fan[best], widths).edges
    pointed = left + right < SPIKE_TIP * widths
    return tips + np.where(pointed, 0.5j * fan[best] * (left - right), 0), pointed
