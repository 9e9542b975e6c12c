"""Whether two line ends meet in a sharp corner, and where."""

from __future__ import annotations

import numpy as np

from ..arrays import Floats, Indices, Mask, Points, dot, unit
from .tips import Tips, ink_run

LEAST_TURN = np.radians(22)  # beyond what the curvature of the two arms explains
MISFIT = 0.1  # widths by which the pen, set on an obtuse corner, may stick out of the ink
SPIKE = np.radians(50)  # arms that close in at less cross too flatly to say where


def find_corners(tips: Tips, one: Indices, other: Indices, darkness: Floats) -> tuple[Points, Mask]:
    """The vertex of each pair of ends, and whether the pen can really have stood there.

    The arms are extended until they cross. A round pen on that spot reaches half a width further
    out, so if the ink stops short of that, the bend is a rounded one.
    """
    p, q, u, v = tips.points[one], tips.points[other], tips.headings[one], tips.headings[other]
    widths = (tips.widths[one] + tips.widths[other]) / 2
    axis = unit(u + v)
    half = np.clip(np.abs(np.angle(u * v.conj())) / 2, 1e-3, np.pi / 2 - 1e-3)
    lag = dot(q - p, axis) / np.cos(half)
    level_p, level_q = p + u * np.maximum(lag, 0), q + v * np.maximum(-lag, 0)
    middle, spread = (level_p + level_q) / 2, np.abs(level_p - level_q) / 2
    closing = dot(level_q - level_p, u - v) > 0
    crossing = np.where(closing, 1, -1) * spread / np.tan(half)

    levels = np.minimum(tips.levels[one], tips.levels[other])
    inked = ink_run(darkness, middle - axis * widths / 2, axis, widths, levels) - widths
    spike = (2 * half < SPIKE) & ((inked < crossing + 1.5 * widths) | (half < 0.1))
    vertices = middle + axis * np.where(spike, inked, np.minimum(crossing, inked + 0.3 * widths))

    fits = (crossing - inked) * np.sin(half) ** 2 < MISFIT * widths
    apart = np.abs(spread - np.where(closing, 1, -1) * inked * np.tan(half))
    fits &= ~spike | (apart < 0.45 * widths)
    ahead = np.minimum(dot(vertices - p, u), dot(vertices - q, v)) > -0.6 * widths
    arms = tips.curvatures[one] * np.abs(vertices - p) - tips.curvatures[other] * np.abs(
        vertices - q
    )
    turn = np.angle(-v * u.conj())
    sharp = np.minimum(np.abs(turn), np.abs(turn - 1.5 * arms)) > LEAST_TURN
    return vertices, fits & ahead & sharp
