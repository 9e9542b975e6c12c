"""Turns and corners in lines whose single steps are too rough to show them, such as outlines."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from .arrays import Floats, Mask, angle
from .lines import Lines

REACH = 3  # points on either side, over which an outline's turn is taken
SHARP = np.radians(55)  # a circle of the smallest area's size turns 30 degrees
ROUND = 8 * REACH  # points; a smaller outline has no corners


def turns_over(lines: Lines, reach: int) -> Floats:
    """The radians by which the line turns at each point, from `reach` points back to as many on."""
    points = lines.points
    return np.abs(angle(points - points[lines.step(-reach)], points[lines.step(reach)] - points))


def sharp_turns(lines: Lines, reach: int, least: float) -> Mask:
    """The points of greatest turn over `reach` points each way, unless a corner is so near."""
    turn = turns_over(lines, reach)
    sharp = turn > least
    around = lines.step(np.arange(-reach, reach + 1)[:, None], np.flatnonzero(sharp))
    sharp[sharp] = (turn[around].argmax(axis=0) == reach) & ~lines.corner[around].any(axis=0)
    return sharp


def with_outline_corners(lines: Lines) -> Lines:
    """For lines with a point about every pixel."""
    sharp = sharp_turns(lines, REACH, SHARP) & (lines.counts > ROUND)[lines.owner]
    return replace(lines, corner=lines.corner | sharp)
