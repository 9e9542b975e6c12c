"""Densely sampled lines, and distances to them."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

STEP = 0.2  # px between the samples of every line

Line = np.ndarray  # complex points, x + iy, in image pixels; (0, 0) is the top-left corner


def xy(points: Line) -> np.ndarray:
    return np.column_stack([points.real, points.imag])


def length(line: Line) -> float:
    return float(np.abs(np.diff(line)).sum())


def resample(line: Line) -> Line:
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(line)))])
    at = np.linspace(0, along[-1], max(2, int(along[-1] / STEP) + 2))
    return np.interp(at, along, line)


class Lines:
    """Densely sampled lines that can be cut by a disc."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.points = np.concatenate(lines)
        self.owner = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        self.tree = cKDTree(xy(self.points))

    def distance(self, points: Line) -> np.ndarray:
        """Distance to the lines themselves, not to their samples."""
        nearest = self.tree.query(xy(points))[1]
        best = np.abs(points - self.points[nearest])
        for side in (-1, 1):
            other = np.clip(nearest + side, 0, len(self.points) - 1)
            other = np.where(self.owner[other] == self.owner[nearest], other, nearest)
            best = np.minimum(best, to_segment(points, self.points[nearest], self.points[other]))
        return best

    def cut(self, centre: complex, radius: float) -> list[Line]:
        pieces = []
        near = self.tree.query_ball_point([centre.real, centre.imag], radius)
        for index in np.unique(self.owner[near]):
            line = self.lines[index]
            inside = np.abs(line - centre) <= radius
            if abs(line[0] - line[-1]) < STEP and not inside.all():
                shift = -int(np.argmin(inside))  # start a closed line outside the disc
                line, inside = np.roll(line, shift), np.roll(inside, shift)
            at = np.flatnonzero(inside)
            pieces += [line[run] for run in np.split(at, np.flatnonzero(np.diff(at) > 1) + 1)]
        return [piece for piece in pieces if len(piece)]


def to_segment(points: Line, start: Line | complex, stop: Line | complex) -> np.ndarray:
    span = stop - start
    along = ((points - start) * np.conj(span)).real / np.maximum(np.abs(span) ** 2, 1e-12)
    return np.abs(points - start - np.clip(along, 0, 1) * span)
