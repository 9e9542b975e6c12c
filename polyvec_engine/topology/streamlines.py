"""Streamlines of the frame field, all advanced together (paper §4.1)."""

from __future__ import annotations

import numpy as np

from ..field.frames import Frames
from ..field.grid import OUTSIDE
from ..geometry.arrays import Indices, Mask, Points, distinct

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
        followed[cell.compress(going)] = True
        onward = np.flatnonzero(going if step + 1 < FREE_STEPS else going & ~seeds.take(cell))
        position, heading = position.take(onward), heading.take(onward)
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
    pixel, back = frames.grid.at(position).astype(np.intp), heading.conj()
    first, second = (np.abs((frames.roots.take(2 * pixel + r) * back).real) for r in (0, 1))
    cell = 2 * pixel + (second > first)
    root = frames.roots.take(cell)
    going = (pixel != OUTSIDE) & ~frames.singular.take(pixel)
    going &= np.maximum(first, second) > SHARPEST_TURN
    return cell, root * np.sign((root * back).real), going


def _fill_across(frames: Frames, followed: Mask) -> Mask:
    """Spread sideways into pixels with no followed cell: the middle of a stroke has no edge."""
    front = np.flatnonzero(followed)
    while len(front):
        position, along = _start(frames, front)
        cell, _, going = _follow(frames, position + 1j * along, along)
        front = distinct(cell.compress(going & ~followed.take(cell) & ~followed.take(cell ^ 1)))
        followed[front] = True
    return followed
