"""Parting a line into straight, round and free stretches.

One cost chooses the breaks: the squared distance from the trace, plus a price for each shape.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

import numpy as np

from ..curves.simplify import douglas_peucker
from ..geometry.arrays import TINY, Floats, Indices
from .carriers import Carrier, Circle, fit_circle, fit_straight
from .flowing import free_shapes
from .parts import Part
from .precision import Precision

LINE_PRICE, ARC_PRICE = 12.0, 20.0  # variances, for each width of line over which noise is alike
LONGEST = 200  # possible breaks that one shape may span; longer ones are united later
SHORTEST = 2.2  # widths; less is the blunt tip of a corner, or a serif
ONE_WAY = 0.85  # of its length that a part advances along its shape; a hairpin turns back
LEAST_RADIUS = 0.9  # widths; a tighter bend is a corner
TINY_SHAPE = 10.0  # widths; the limbs of a letter are no longer

Span = tuple[int, int, bool]  # the first and last point of a shape, and whether it is an arc


def segment(part: Part, precision: Precision) -> list[Part]:
    """The stretches in order, each sharing its last point with the next one."""
    if len(part.points) < max(SHORTEST * part.width, 4):
        return [part]
    if whole := _fitted(part, part.closed, precision):  # one line or one circle needs no search
        return [whole]
    spans = _spans(part, precision)
    if part.closed and len(spans) > 1 and 0 not in part.corners:
        part = _rolled(part, max(spans[1:], key=lambda span: span[1] - span[0])[0])
        spans = _spans(part, precision)
    spans, shapes = _shapes(part, spans, precision)
    free = free_shapes(shapes, [start in part.corners for start, _, _ in spans], part.closed)
    free = [a or b for a, b in zip(free, _scribbles(shapes, precision), strict=True)]
    result, start = [], 0
    for index, shape in enumerate(shapes):
        last = spans[index][1]
        if not free[index]:
            result.append(shape)
        elif index + 1 < len(shapes) and free[index + 1]:
            continue
        else:
            result.append(part.cut(start, last))
        start = last
    return [part] if all(free) else result


def is_exact(shape: Part, precision: Precision) -> bool:
    """Whether it lies on its carrier without the allowance for other ink that pulls it aside."""
    offsets = shape.carrier.offset(shape.points) if shape.carrier else np.inf
    return bool(shape.carrier and np.quantile(np.abs(offsets), 0.9) < precision.reach)


def _scribbles(shapes: list[Part], precision: Precision) -> list[bool]:
    """Tiny shapes in a row, not all exact, are a letter that touches a line."""
    found: list[bool] = []
    for tiny, group in groupby(shapes, lambda shape: len(shape.points) < TINY_SHAPE * shape.width):
        run = list(group)
        rough = tiny and len(run) > 2 and not all(is_exact(shape, precision) for shape in run)
        found += [rough] * len(run)
    return found


def _rolled(ring: Part, start: int) -> Part:
    count = len(ring.points) - 1
    order = (np.arange(count + 1) + start) % count
    corners = tuple(sorted((at - start) % count for at in ring.corners))
    return replace(ring, points=ring.points[order], weights=ring.weights[order], corners=corners)


def _shapes(part: Part, spans: list[Span], precision: Precision) -> tuple[list[Span], list[Part]]:
    """Each span's shape. Where a crossing has only dented a line, its spans are one again."""
    kept: list[Span] = []
    shapes: list[Part] = []
    for start, last, bent in spans:
        piece = part.cut(start, last)
        shape = _fitted(piece, bent, precision) or _fitted(piece, not bent, precision) or piece
        while kept and start not in part.corners:
            longer = max(shapes[-1], shape, key=lambda each: each.weights.sum())
            both = part.cut(kept[-1][0], last)
            if not (one := _fitted(both, isinstance(longer.carrier, Circle), precision)):
                break
            shape, start = one, kept.pop()[0]
            shapes.pop()
        kept.append((start, last, bent))
        shapes.append(shape)
    return kept, shapes


def _fitted(part: Part, bent: bool, precision: Precision) -> Part | None:
    if len(part.points) < max(SHORTEST * part.width, 4):
        return None
    carrier: Carrier = fit_straight(part.points, part.weights)
    if bent and np.abs(carrier.offset(part.points)).max() > precision.reach:
        carrier = fit_circle(part.points, part.weights)
        if carrier.radius < LEAST_RADIUS * part.width:
            return None
    elif part.closed:
        return None
    places = carrier.place(part.points)
    if abs(places[-1] - places[0]) < ONE_WAY * part.length:
        return None
    return replace(part, carrier=carrier) if precision.holds(carrier, part) else None


def _spans(part: Part, precision: Precision) -> list[Span]:
    """The cheapest shapes, by dynamic programming over the Douglas–Peucker vertices."""
    pinned = np.zeros(len(part.points), bool)
    pinned[[0, -1, *part.corners]] = True
    breaks = douglas_peucker(part.points, pinned, 1.5 * precision.noise)
    count, reach = len(breaks), min(len(breaks) - 1, LONGEST)
    stops, back = np.nonzero(np.arange(count)[:, None] > np.arange(reach))
    as_line, as_arc = _errors(part, breaks[stops - back - 1], breaks[stops])
    price = precision.noise**2 * part.width
    as_line, as_arc = as_line + LINE_PRICE * price, as_arc + ARC_PRICE * price
    costs, bent = np.zeros((count, reach)), np.zeros((count, reach), bool)
    costs[stops, back], bent[stops, back] = np.minimum(as_line, as_arc), as_arc < as_line
    totals, steps = np.zeros(count), [0] * count
    for stop in range(1, count):
        offers = totals[stop - 1 :: -1][:reach] + costs[stop, :stop]
        steps[stop] = int(offers.argmin())
        totals[stop] = offers[steps[stop]]
    spans, stop = [], count - 1
    while stop:
        start = stop - steps[stop] - 1
        spans.append((int(breaks[start]), int(breaks[stop]), bool(bent[stop, steps[stop]])))
        stop = start
    return spans[::-1]


def _errors(part: Part, starts: Indices, lasts: Indices) -> tuple[Floats, Floats]:
    """The squared distances of each stretch from its best line and circle, by running sums."""
    z = part.points - part.points.mean()
    q = np.abs(z) ** 2
    sums = np.zeros((6, len(z) + 1), complex)
    np.cumsum(part.weights * np.stack([1 + 0 * z, z, z * z, q, q * z, q * q]), 1, out=sums[:, 1:])
    mass, *moments = sums[:, lasts + 1] - sums[:, starts]
    mass = mass.real
    mean, square, size, skew, fourth = (moment / mass for moment in moments)
    size, fourth = size.real, fourth.real
    spread, lean = size - np.abs(mean) ** 2, square - mean**2
    pull = skew - size * mean
    center = (spread * pull - lean * pull.conj()) / np.maximum(spread**2 - np.abs(lean) ** 2, TINY)
    algebraic = fourth - size**2 - 2 * (center * pull.conj()).real
    as_line = mass * (spread - np.abs(lean)) / 2
    as_arc = mass * np.abs(algebraic) / (4 * (spread + np.abs(center - mean) ** 2) + TINY)
    return as_line, as_arc
