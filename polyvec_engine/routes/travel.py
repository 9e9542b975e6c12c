"""The order and direction of strokes, for short pen-up travel.

Each pen starts at the top-left corner and always takes the nearest free end. That tour is then
shortened by reversing runs of strokes (2-opt) and by moving short runs elsewhere (Or-opt). The
first stroke stays, so the result is never longer, with or without the way from the corner.

Stroke s has the ends 2s and 2s + 1. A tour lists all ends as the pen meets them: it comes down at
the even places, lifts at the odd ones, and travels over the gaps between.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy
from ..geometry.shapes import Stroke, reverse

NEIGHBOURS = 8  # ends tried around each end; better moves are seldom further away
MOVED_RUNS = (1, 2)  # strokes moved at once; longer runs cost as much and gain less
ROUNDS = 4  # of all kinds of move; a few more per cent would take twice the time
LEAST_GAIN = 1e-9  # above rounding error, so that no move undoes another


def least_travel(strokes: Sequence[Stroke]) -> list[Stroke]:
    ends = np.array([(stroke.curve[0], stroke.curve[-1]) for stroke in strokes], complex).ravel()
    return [entered_at(strokes[end // 2], end % 2) for end in shortest_tour(ends)]


def shortest_tour(ends: Points, start: complex = 0j) -> list[int]:
    """The end at which the pen comes down on each stroke in turn, when it sets out from `start`."""
    xy = as_xy(ends - start)
    if len(ends) == 2:
        return [int(np.argmin(np.hypot(*xy.T)))]
    near = cKDTree(xy).query(xy, min(NEIGHBOURS, len(ends)))[1]
    tour = _Tour(ends, _nearest_free_end_tour(xy, near))
    for _ in range(ROUNDS):
        moves = tour.reverse_runs(near) + sum(tour.move_runs(near, size) for size in MOVED_RUNS)
        if not moves:
            break
    return tour.order[:-1:2].tolist()


def entered_at(stroke: Stroke, end: int) -> Stroke:
    return reverse(stroke) if end and not stroke.closed else stroke


def _nearest_free_end_tour(xy: Floats, near: Indices) -> list[int]:
    free = np.ones(len(xy), bool)
    far_search = _FreeEnds(xy, free)
    neighbours = near.tolist()
    tour: list[int] = []
    end = int(np.argmin(np.hypot(*xy.T)))
    while True:
        tour += [end, end ^ 1]
        free[end] = free[end ^ 1] = False
        if len(tour) == len(xy):
            return tour
        end = next((other for other in neighbours[end ^ 1] if free[other]), -1)
        if end < 0:
            end = far_search.nearest(tour[-1], len(xy) - len(tour))


class _FreeEnds:
    """Finds the nearest free end when all the close neighbours are taken."""

    def __init__(self, xy: Floats, free: Mask) -> None:
        self.xy, self.free = xy, free
        self._index()

    def _index(self) -> None:
        self.members = np.flatnonzero(self.free)
        self.tree = cKDTree(self.xy[self.members])

    def nearest(self, end: int, left: int) -> int:
        if 2 * left < len(self.members):
            self._index()
        count = NEIGHBOURS
        while True:
            count = min(4 * count, len(self.members))
            found = self.members[self.tree.query(self.xy[end], count)[1]]
            found = found[self.free[found]]
            if len(found):
                return int(found[0])


class _Tour:
    """A tour that can be shortened. It closes with a made-up end that is no way from anywhere.

    Each kind of move is first priced everywhere at once; those that pay are then made one by one,
    best first, each priced again since the tour has changed.
    """

    def __init__(self, ends: Points, order: list[int]) -> None:
        self.finish = len(ends)
        self.points = np.append(ends, 0)
        self.order = np.array([*order, self.finish])
        self.place = np.argsort(self.order)

    def reverse_runs(self, near: Indices) -> int:
        """Link ends that are close by drawing the strokes between them backwards."""
        ends, others = self._pairs(near)
        ends = np.concatenate([ends, np.arange(self.finish)])
        others = np.concatenate([others, np.full(self.finish, self.finish)])
        made = 0
        gains = self._reversal_gain(self.place[ends], self.place[others])
        for pair in _paying(gains):
            a, b = int(self.place[ends[pair]]), int(self.place[others[pair]])
            if self._reversal_gain(a, b) > LEAST_GAIN:
                first, last = sorted([(a + 1) // 2 * 2, (b + 1) // 2 * 2])
                self._write(first, self.order[first:last][::-1])
                made += 1
        return made

    def move_runs(self, near: Indices, size: int) -> int:
        """Link ends that are close by moving the `size` strokes behind one next to the other."""
        ends, others = self._pairs(near)
        made = 0
        for pair in _paying(self._move_gain(self.place[ends], self.place[others], size)):
            a, b = int(self.place[ends[pair]]), int(self.place[others[pair]])
            if self._move_gain(a, b, size) > LEAST_GAIN:
                self._move(a, b, size)
                made += 1
        return made

    def _pairs(self, near: Indices) -> tuple[Indices, Indices]:
        """Each end with the neighbours that are closer than the end it is linked to now."""
        ends, others = np.repeat(np.arange(self.finish), near.shape[1]), near.ravel()
        at = self.place[ends]
        closer = np.abs(self.points[ends] - self.points[others]) < self._way(at, _across(at))
        return ends[closer], others[closer]

    def _way(self, a: Indices | int, b: Indices | int) -> Floats:
        """The distance between two places of the tour."""
        one, other = self.order[a], self.order[b]
        real = (one != self.finish) & (other != self.finish)
        return abs(self.points[one] - self.points[other]) * real

    def _reversal_gain(self, a: Indices | int, b: Indices | int) -> Floats:
        possible = (a % 2 == b % 2) & (a != b) & (a > 0) & (b > 0)
        old = self._way(a, _across(a)) + self._way(b, _across(b))
        return possible * (old - self._way(a, b) - self._way(_across(a), _across(b)))

    def _move_gain(self, a: Indices | int, b: Indices | int, size: int) -> Floats:
        tail = _run_end(a, size)
        clear_of_run = (b - _across(a)) * (b - _across(tail)) > 0
        possible = clear_of_run & (a > 0) & (b > 0) & (tail > 0) & (tail < self.finish)
        tail = tail * possible  # any place inside the tour will do where there is no move
        old = self._way(a, _across(a)) + self._way(tail, _across(tail)) + self._way(b, _across(b))
        new = self._way(a, b) + self._way(tail, _across(b)) + self._way(_across(a), _across(tail))
        return possible * (old - new)

    def _move(self, a: int, b: int, size: int) -> None:
        first = min(a, int(_run_end(a, size)))
        last, target = first + 2 * size, (b + 1) // 2 * 2
        run = self.order[first:last][:: -1 if a % 2 == b % 2 else 1]
        if target < first:
            self._write(target, np.concatenate([run, self.order[target:first]]))
        else:
            self._write(first, np.concatenate([self.order[last:target], run]))

    def _write(self, start: int, ends: Indices) -> None:
        span = slice(start, start + len(ends))
        self.order[span] = ends.copy()
        self.place[self.order[span]] = np.arange(span.start, span.stop)


def _across(place: Indices | int) -> Indices | int:
    """The place at the other side of a gap."""
    return place - 1 + 2 * (place % 2)


def _run_end(place: Indices | int, size: int) -> Indices | int:
    """The far end of the run of `size` strokes that has one end at `place`."""
    return place + (2 * size - 1) * (1 - 2 * (place % 2))


def _paying(gains: Floats) -> list[int]:
    paying = np.flatnonzero(gains > LEAST_GAIN)
    return paying[np.argsort(-gains[paying], kind="stable")].tolist()
