"""Streamlines of the frame field, all advanced together (paper §4.1)."""

from __future__ import annotations

import numpy as np

from ..field.frames import Frames
from ..field.grid import OUTSIDE
from ..geometry.arrays import Indices, Mask, Points, dot

STEP = np.float32(0.9)  # px: short enough to skip few pixels
LENGTH = 3.5  # line widths each way: enough to meet the streamlines from beyond a crossing
PLAIN = 0.6  # evidence from which a root is surely a stroke's own direction
SHARPEST_TURN = np.cos(np.radians(30))  # in one step; more means the roots were mismatched
FREE_STEPS = 2  # that every streamline takes: the first may not leave its own pixel


def follow_field(frames: Frames, width: float) -> Mask:
    """The cells that streamlines run along. Each stops on reaching the seed of another."""
    seeds = find_seeds(frames)
    followed = seeds.copy()
    position, heading = _start(frames, np.flatnonzero(seeds))
    for step in range(int(LENGTH * width / STEP)):
        position = position + STEP * heading
        cell, heading, going = _follow(frames, position, heading)
        followed[cell[going]] = True
        going &= ~seeds[cell] | (step + 1 < FREE_STEPS)
        position, heading = position[going], heading[going]
    return _fill_across(frames, followed)


def whole_streamlines(frames: Frames, cells: Indices, width: float) -> list[Points]:
    """The streamlines each way from `cells`, to look at."""
    position, heading = _start(frames, cells)
    trail, alive = [position], np.ones(len(position), bool)
    for _ in range(int(LENGTH * width / STEP)):
        _, heading, going = _follow(frames, ahead := position + STEP * heading, heading)
        alive &= going
        trail.append(position := np.where(alive, ahead, position))
    return [line[np.diff(line, prepend=0) != 0] for line in np.array(trail).T if line[1] != line[0]]


def find_seeds(frames: Frames) -> Mask:
    """The cells along the strokes, wherever the image leaves no doubt which root that is."""
    evidence = frames.evidence.reshape(-1, 2)
    plain = (evidence > PLAIN) & (evidence > evidence[:, ::-1]) & ~frames.singular[:, None]
    return _fill_across(frames, plain.ravel())


def _start(frames: Frames, cells: Indices) -> tuple[Points, Points]:
    position = frames.grid.centers[cells // 2].astype(np.complex64)
    return np.tile(position, 2), np.concatenate([frames.roots[cells], -frames.roots[cells]])


def _follow(frames: Frames, position: Points, heading: Points) -> tuple[Indices, Points, Mask]:
    """The cell nearest in direction to each heading, its direction, and whether to go on."""
    pixel = frames.grid.at(position)
    first, second = (dot(frames.roots.take(2 * pixel + root), heading) for root in (0, 1))
    swap = np.abs(second) > np.abs(first)
    cell, agreement = 2 * pixel + swap, np.where(swap, second, first)
    going = (pixel != OUTSIDE) & ~frames.singular[pixel] & (np.abs(agreement) > SHARPEST_TURN)
    return cell, frames.roots.take(cell) * np.sign(agreement), going


def _fill_across(frames: Frames, followed: Mask) -> Mask:
    """Spread sideways into pixels with no followed cell: the middle of a stroke has no edge."""
    front = np.flatnonzero(followed)
    while len(front):
        position, along = _start(frames, front)
        cell, _, going = _follow(frames, position + 1j * along, along)
        front = np.unique(cell[going & ~followed[cell] & ~followed[cell ^ 1]])
        followed[front] = True
    return followed
