"""One segment for each true line or arc, however the trace was parted at its crossings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import Floats, Points, as_xy
from ..geometry.sampling import darkness_at
from .carriers import Carrier, Circle, fit_like
from .parts import Part
from .precision import Precision

HIDDEN = 40.0  # widths over which a line may run in another's ink, as where it touches a circle
SAME_PEN = 1.35  # the ratio of two widths
SURE_WIDTH = 6.0  # widths; a shorter part does not show its pen, nor its circle
DROPOUT = 1.2  # widths of paper that a copier may leave in a line
INKED = 0.4  # of a line's darkness, from which a spot counts as ink
SCRAP = 3.5  # widths; a shorter part that lies within the ink of a true shape is no line


class Finder:
    """Which parts have an end near a spot."""

    def __init__(self, parts: list[Part]) -> None:
        self.ends = np.array([(part.points[0], part.points[-1]) for part in parts])
        self.middles = np.array([part.points[len(part.points) // 2] for part in parts])
        self.tree = cKDTree(as_xy(self.ends.ravel()))

    def along(self, carrier: Carrier, spots: Points, radius: float, aside: float) -> list[int]:
        """Those near any of the spots that lie roughly on the carrier, nearest first."""
        found = self.tree.query_ball_point(as_xy(spots), radius)
        near = np.unique(np.concatenate(list(found)).astype(int) // 2)
        marks = np.column_stack([self.ends[near], self.middles[near]])
        near = near[np.abs(carrier.offset(marks)).max(axis=1) < aside]
        gaps = np.abs(self.middles[near, None] - spots).min(axis=1)
        return near[np.argsort(gaps)].tolist()


def same_pen(one: Part, other: Part) -> bool:
    unsure = min(len(one.points), len(other.points)) < SURE_WIDTH * max(one.width, other.width)
    ratio = max(one.width, other.width) / min(one.width, other.width)
    return one.color == other.color and ratio < (SAME_PEN**2 if unsure else SAME_PEN)


def unite(parts: list[Part], ink: Ink, precision: Precision) -> list[Part]:
    """The longest shapes take up what continues them. The order of the parts is kept."""
    if not parts:
        return parts
    finder, left = Finder(parts), dict(enumerate(parts))
    for index in sorted(left, key=lambda index: -len(parts[index].points)):
        shape = left.get(index)
        if shape is None or shape.carrier is None or len(shape.points) < SCRAP * shape.width:
            continue
        del left[index]
        while not shape.closed and (found := _next(shape, left, finder, ink, precision)):
            shape = found[1]
            del left[found[0]]
        shape = _closed(shape, ink)
        for scrap in _scraps(shape, left, finder, precision):
            del left[scrap]
        left[index] = shape
    return [left[index] for index in sorted(left)]


def _next(
    shape: Part, left: dict[int, Part], finder: Finder, ink: Ink, precision: Precision
) -> tuple[int, Part] | None:
    assert shape.carrier
    for index in finder.along(
        shape.carrier, shape.points[[0, -1]], HIDDEN * shape.width, 1.2 * shape.width
    ):
        other = left.get(index)
        if other is None or other.closed or not same_pen(shape, other):
            continue
        if len(other.points) > len(shape.points) and other.carrier:
            continue
        both = joined(shape, other)
        assert both.carrier
        if all(precision.holds(both.carrier, x) for x in (other, shape)):
            places = both.carrier.place(both.points)
            gaps = np.flatnonzero(np.diff(places) > DROPOUT * shape.width)
            if all(_inked(both, places[at], places[at + 1], ink) for at in gaps):
                return index, both
    return None


def joined(shape: Part, *others: Part) -> Part:
    """All of their points, in order along one carrier of the shape's kind."""
    assert shape.carrier
    members = (shape, *others)
    points = np.concatenate([part.points for part in members])
    weights = np.concatenate([part.weights for part in members])
    carrier = fit_like(shape.carrier, points, weights)
    places = carrier.place(points)
    order = np.argsort(places % carrier.lap if isinstance(carrier, Circle) else places)
    if isinstance(carrier, Circle):  # an arc starts after its widest gap
        order = np.roll(order, -1 - np.argmax(_steps(places[order], carrier)))
    width = np.average([x.width for x in members], weights=[x.weights.sum() ** 2 for x in members])
    return Part(points[order], weights[order], float(width), shape.color, shape.source, carrier)


def _steps(places: Floats, circle: Circle) -> Floats:
    return (np.roll(places, -1) - places) % circle.lap


def _inked(shape: Part, start: float, stop: float, ink: Ink) -> bool:
    assert shape.carrier
    spots = shape.carrier.at(np.linspace(start, stop, int(abs(stop - start)) + 2))
    bare = darkness_at(ink.darkness, spots) < INKED * np.median(
        darkness_at(ink.darkness, shape.points[::4])
    )
    return bool(np.count_nonzero(bare) <= DROPOUT * shape.width)


def _closed(shape: Part, ink: Ink) -> Part:
    """An arc whose ink goes all the way round is a circle."""
    if shape.closed or not isinstance(shape.carrier, Circle) or abs(shape.sweep) < 0.8 * np.pi:
        return shape
    low, high = np.sort(shape.carrier.place(shape.points)[[0, -1]])
    rest = shape.carrier.lap - (high - low)
    sure = high - low > SURE_WIDTH * shape.width
    hidden = (HIDDEN if sure else DROPOUT) * shape.width
    whole = rest < hidden and (rest < 1 or _inked(shape, high, high + rest, ink))
    return replace(shape, closed=whole)


def within(shape: Part, points: Points, margin: float) -> bool:
    """Whether the points lie between the shape's ends, if they are on its carrier."""
    assert shape.carrier
    low, high = np.sort(shape.carrier.place(shape.points)[[0, -1]])
    places = shape.carrier.place(points) - low + margin
    if isinstance(shape.carrier, Circle):
        places %= shape.carrier.lap
    return shape.closed or bool(((places >= 0) & (places <= high - low + 2 * margin)).all())


def _scraps(shape: Part, left: dict[int, Part], finder: Finder, precision: Precision) -> list[int]:
    """Parts that the shape paints over."""
    assert shape.carrier
    step, found = max(round(SCRAP * shape.width), 1), []
    spots = shape.points[::step]
    if shape.closed and isinstance(shape.carrier, Circle):
        spots = shape.carrier.at(np.arange(0, shape.carrier.lap, step))
    for index in finder.along(shape.carrier, spots, step, shape.width / 2):
        other = left.get(index)
        if other and len(other.points) < len(shape.points) and same_pen(shape, other):
            aside = np.abs(shape.carrier.offset(other.points)).max()
            allowed = shape.width / 2 if len(other.points) < 2 * step else 2 * precision.reach
            if aside < allowed and within(shape, other.points, precision.reach):
                found.append(index)
    return found
