"""Corners in lines whose single steps are too rough to show them, such as the outlines of areas."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .arrays import Mask, angle
from .lines import Lines

REACH = 3  # points on either side, over which an outline's turn is taken
SHARP = np.radians(55)  # a circle of the smallest area's size turns 30 degrees
ROUND = 8 * REACH  # points; a smaller outline has no corners


def sharp_turns(lines: Lines, reach: int, least: float) -> Mask:
    """The points of greatest turn over `reach` points each way, unless a corner is so near."""
    points = lines.points
    turn = np.abs(angle(points - points[lines.step(-reach)], points[lines.step(reach)] - points))
    sharp = turn > least
    around = lines.step(np.arange(-reach, reach + 1)[:, None], np.flatnonzero(sharp))
    sharp[sharp] = (turn[around].argmax(axis=0) == reach) & ~lines.corner[around].any(axis=0)
    return sharp


def with_outline_corners(lines: Lines) -> Lines:
    """For lines with a point about every pixel."""
    sharp = sharp_turns(lines, REACH, SHARP) & (lines.counts > ROUND)[lines.owner]
    return replace(lines, corner=lines.corner | sharp)
