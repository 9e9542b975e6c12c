"""Streamlines of the frame field, all advanced together (paper §4.1)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Indices, Mask, Points, dot
from ..field.frames import Frames
from ..field.grid import OUTSIDE

STEP = 0.9  # px: short enough to skip few pixels
LENGTH = 3.5  # line widths each way: enough to meet the streamlines from beyond a crossing
PLAIN = 0.6  # evidence from which a root is surely a stroke's own direction
SHARPEST_TURN = np.cos(np.radians(30))  # in one step; more means the roots were mismatched


@dataclass(frozen=True, eq=False)
class Streamlines:
    followed: Mask  # the cells that some streamline runs along
    samples: Points  # a few whole streamlines as rows, to look at; each waits where it stopped


def trace_streamlines(frames: Frames, width: float) -> Streamlines:
    followed = np.zeros(len(frames.roots), bool)
    followed[_seeds(frames)] = True
    seeds = np.flatnonzero(_fill_across(frames, followed))
    position = np.tile(frames.grid.centers[seeds // 2].astype(np.complex64), 2)
    heading = np.concatenate([frames.roots[seeds], -frames.roots[seeds]])
    shown = np.arange(0, len(position), 23)
    trail, samples, alive = position.copy(), [position[shown]], np.arange(len(position))
    for _ in range(int(LENGTH * width / STEP)):
        position = position + np.float32(STEP) * heading
        cell, heading, going = _follow(frames, position, heading)
        position, heading, alive = position[going], heading[going], alive[going]
        followed[cell[going]] = True
        trail[alive] = position
        samples.append(trail[shown])
    return Streamlines(_fill_across(frames, followed), np.array(samples).T)


def _seeds(frames: Frames) -> Indices:
    """The root along the stroke, wherever the image leaves no doubt which that is."""
    evidence = frames.evidence.reshape(-1, 2)
    pixels = np.flatnonzero((evidence.max(axis=1) > PLAIN) & ~frames.singular)
    return 2 * pixels + evidence[pixels].argmax(axis=1)


def _follow(frames: Frames, position: Points, heading: Points) -> tuple[Indices, Points, Mask]:
    """The cell nearest in direction to each heading, its direction, and whether to go on."""
    pixel = frames.grid.at(position)
    first, second = (dot(frames.roots[2 * pixel + root], heading) for root in (0, 1))
    swap = np.abs(second) > np.abs(first)
    cell, agreement = 2 * pixel + swap, np.where(swap, second, first)
    going = (pixel != OUTSIDE) & ~frames.singular[pixel] & (np.abs(agreement) > SHARPEST_TURN)
    return cell, frames.roots[cell] * np.sign(agreement), going


def _fill_across(frames: Frames, followed: Mask) -> Mask:
    """Spread sideways into pixels that no streamline reached: the middle of a broad stroke."""
    centers = frames.grid.centers
    front = np.flatnonzero(followed)
    while len(front):
        along = np.tile(frames.roots[front], 2)
        beside = np.tile(centers[front // 2], 2) + along * np.repeat([1j, -1j], len(front))
        cell, _, going = _follow(frames, beside, along)
        front = np.unique(cell[going & ~followed[cell] & ~followed[cell ^ 1]])
        followed[front] = True
    return followed
