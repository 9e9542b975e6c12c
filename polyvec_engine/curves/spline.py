"""Chains of lines and cubics that are tangent-continuous by construction."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, point_sums, unit
from ..geometry.lines import Lines
from . import cubic
from .candidates import fit_cubics, sample
from .knots import HANDLE_RANGE, Segments

# A node's unknowns are x, y, then the angle and length of its arriving and its leaving handle.
# A smooth node uses the arriving angle for both.
X, Y, ARRIVE_ANGLE, ARRIVE_LENGTH, LEAVE_ANGLE, LEAVE_LENGTH = range(6)
UNKNOWNS = 6


@dataclass(frozen=True, eq=False)
class Spline:
    """How segments share unknowns. Their values are kept apart, in one flat array."""

    slots: Indices  # [x, y, angle or length; start or stop; segment] -> its place in the values
    straight: Mask
    sharp: Mask  # [start or stop, segment]: a corner or an end lies there
    knots: Points  # [start or stop, segment]: the points of the centerline at which it was cut
    neighbour: Indices  # [start or stop, segment]: the segment beyond, or itself if sharp
    detour: Floats  # how much longer than its chord each stretch of centerline is
    size: int

    def nodes(self, values: Floats) -> Points:
        return values[self.slots[0]] + 1j * values[self.slots[1]]

    def lengths(self, values: Floats) -> Floats:
        """Of the segments, roughly."""
        start, stop = self.nodes(values)
        return np.abs(stop - start) + self.detour

    def controls(self, values: Floats) -> Points:
        """The cubics; lines run at even speed."""
        start, stop = self.nodes(values)
        leave, arrive = values[self.slots[3]] * np.exp(1j * values[self.slots[2]])
        curved = np.stack([start, start + leave, stop - arrive, stop])
        return np.where(self.straight, cubic.straight(start, stop), curved)

    def derivative(self, values: Floats) -> Points:
        """[segment, control point, unknown]: how the controls move with the eight unknowns."""
        count = len(self.straight)
        moves = np.zeros((count, 4, 4, 2), complex)
        follows = np.where(
            self.straight[:, None], np.linspace(1, 0, 4), np.array([1.0, 1.0, 0.0, 0.0])
        )
        moves[:, :, 0] = np.stack([follows, 1 - follows], axis=-1)
        moves[:, :, 1] = 1j * moves[:, :, 0]
        outwards = np.exp(1j * values[self.slots[2]]) * [[1], [-1]] * ~self.straight
        for side in (0, 1):
            moves[:, 1 + side, 2, side] = 1j * outwards[side] * values[self.slots[3, side]]
            moves[:, 1 + side, 3, side] = outwards[side]
        return moves.reshape(count, 4, 8)

    def tidy(self, values: Floats) -> None:
        """Turn handles into line with straight neighbours, and keep their lengths in range."""
        start, stop = self.nodes(values)
        values[self.slots[2][:, self.straight]] = np.angle(stop - start)[self.straight]
        low, high = np.outer(HANDLE_RANGE, self.lengths(values))
        values[self.slots[3]] = values[self.slots[3]].clip(low, high)


def first_guess(lines: Lines, segments: Segments) -> tuple[Spline, Floats]:
    """Fit each segment alone, then give each smooth node one tangent."""
    spline = _connect(lines, segments)
    runs = sample(lines, lines.along, segments.start, segments.stop)
    controls, _ = fit_cubics(runs)
    handles = np.array([controls[1], controls[3] - controls[2]], complex)
    pulls = (unit(handles) * runs.length).ravel()  # long ones know best
    values = np.angle(point_sums(spline.slots[2].ravel(), pulls, spline.size))
    values[spline.slots[0]], values[spline.slots[1]] = spline.knots.real, spline.knots.imag
    values[spline.slots[3]] = np.abs(handles)
    spline.tidy(values)
    return spline, values


def _connect(lines: Lines, segments: Segments) -> Spline:
    ends = np.stack([segments.start, segments.stop])
    owner = lines.owner[segments.start]
    counts = np.bincount(owner)
    first, count = (np.cumsum(counts) - counts)[owner], counts[owner]
    index = np.arange(len(owner))
    rank = index - first + [[0], [1]]
    # A ring's nodes are stored 0, n - 1, 1, n - 2 and so on: neighbours stay near in the matrix.
    folded = np.minimum(2 * (rank % count), 2 * (count - rank % count) - 1)
    node = UNKNOWNS * (first + owner + np.where(lines.closed[owner], folded, rank))
    sharp = lines.corner[ends]
    angle = np.where(sharp & [[True], [False]], LEAVE_ANGLE, ARRIVE_ANGLE)
    slots = np.stack([node + X, node + Y, node + angle, node + [[LEAVE_LENGTH], [ARRIVE_LENGTH]]])
    neighbour = np.where(sharp, index, first + (index - first + [[-1], [1]]) % count)
    straight = segments.straight.copy()
    straight[(index == first) & ~sharp[0] & straight[neighbour[0]]] = False  # at a ring's seam
    size = UNKNOWNS * (len(owner) + len(counts))
    knots = lines.points[ends]
    detour = np.diff(lines.along[ends], axis=0)[0] - np.abs(knots[1] - knots[0])
    return Spline(slots, straight, sharp, knots, neighbour, detour, size)
