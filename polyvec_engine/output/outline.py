"""The outline of a stroke of varying width, as Inkscape's PowerStroke draws it.

The edge lies half the width from the centre, along the normal. One side is followed to the end and
the other back, so that a cap is a round join of half a turn. Inside a corner the edge goes through
the corner's point, and inside a tight turn it loops; the nonzero rule fills both.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..curves.cubic import basis, evaluate, powers, segments, step_towards
from ..geometry.arrays import Floats, Indices, Points, unit
from ..geometry.shapes import Stroke

SAMPLES = np.linspace(0, 1, 9)  # of each piece of an edge; a cubic cannot hide a bulge between
HALVINGS = 9  # what still bends too sharply is a cusp, and gets a join
INSET = 1e-6  # in t; where a handle lies on its node, the direction is taken this far inside
_WEIGHTS = basis(SAMPLES)
_BEST_HANDLES = np.linalg.pinv(_WEIGHTS[1:3].T)


def handles(stroke: Stroke) -> tuple[Floats, Floats]:
    """The places and the widths at them, from one end of the curve to the other."""
    count = len(stroke.curve) // 3
    places, widths = np.array(stroke.widths, float).T
    places = places.clip(0, count)
    if stroke.closed:
        first = last = np.interp(0, [places[-1] - count, places[0]], widths[[-1, 0]])
    else:
        first, last = widths[[0, -1]]
    inner = (places > 0) & (places < count)
    return np.r_[0, places[inner], count], np.r_[first, widths[inner], last]


def outlines(strokes: Sequence[Stroke], tolerance: float) -> list[list[Points]]:
    """For each stroke its closed curves, to be filled by the nonzero rule."""
    if not strokes:
        return []
    pieces = _Pieces.of(strokes)
    left, right = (_edge(pieces, side, tolerance, len(strokes)) for side in (1, -1))
    return [_rings(*each, tolerance) for each in zip(strokes, left, right, strict=True)]


@dataclass(frozen=True)
class _Pieces:
    """Stretches of centerline with neither a node nor a width handle inside."""

    coefficients: Points
    t: Floats  # at the start and at the end
    radius: Floats  # likewise
    owner: Indices

    @classmethod
    def of(cls, strokes: Sequence[Stroke]) -> _Pieces:
        controls, ts, radii = [], [], []
        for stroke in strokes:
            places, widths = handles(stroke)
            cuts = np.union1d(places, np.arange(places[-1]))
            index = cuts[:-1].astype(int)
            ends = np.stack([cuts[:-1], cuts[1:]])
            controls.append(segments(stroke.curve)[:, index])
            ts.append(ends - index)
            radii.append(np.interp(ends, places, widths) / 2)
        owner = np.repeat(np.arange(len(strokes)), [t.shape[1] for t in ts])
        coefficients = powers(np.hstack(controls))
        moving = coefficients[1:].any(axis=0)
        return cls(
            *(each[..., moving] for each in (coefficients, np.hstack(ts), np.hstack(radii), owner))
        )

    def sample(self, index: Indices, shares: Floats, side: int) -> tuple[Points, Points]:
        """Points of the centerline and of one edge, at `shares` of the pieces `index`."""
        (t0, t1), (r0, r1) = self.t[:, index], self.radius[:, index]
        t, coefficients = t0 + shares * (t1 - t0), self.coefficients[:, index]
        center = evaluate(coefficients, t)[0]
        heading = unit(evaluate(coefficients, t.clip(INSET, 1 - INSET))[1] / INSET)
        return center, center - 1j * side * heading * (r0 + shares * (r1 - r0))


Step = list[complex]  # a cubic of the edge, then the centre of the stroke at its start and its end


def _edge(pieces: _Pieces, side: int, tolerance: float, count: int) -> list[list[Step]]:
    """One side of every stroke, in the stroke's direction. Pieces are halved until a cubic fits."""
    index = np.arange(len(pieces.owner))
    start, found = np.zeros(len(index)), []
    for halving in range(HALVINGS + 1):
        size = 0.5**halving
        center, edge = pieces.sample(index, start + size * SAMPLES[:, None], side)
        rest = edge - _WEIGHTS[[0, 3]].T @ edge[[0, -1]]
        cubics = np.vstack([edge[:1], _BEST_HANDLES @ rest, edge[-1:]])
        coefficients = powers(cubics)
        nearest = step_towards(coefficients, SAMPLES[:, None], edge)
        fits = abs(evaluate(coefficients, nearest)[0] - edge).max(axis=0) <= tolerance
        found.append((index[fits], start[fits], np.vstack([cubics, center[[0, -1]]]).T[fits]))
        index, start = np.tile(index[~fits], 2), np.r_[start[~fits], start[~fits] + size / 2]
        if not len(index):
            break
    index, start, steps = (np.concatenate(each) for each in zip(*found, strict=True))
    rows = steps[np.lexsort((start, index))].tolist()
    stops = np.cumsum(np.bincount(pieces.owner[index], minlength=count)).tolist()
    return [rows[a:b] for a, b in zip([0, *stops], stops, strict=False)]


def _rings(stroke: Stroke, left: list[Step], right: list[Step], tolerance: float) -> list[Points]:
    widest = max(width for _, width in stroke.widths)
    if not left or not right:  # a dot
        center = complex(stroke.curve[0])
        top = center - 0.5j * widest
        return [np.array([top, *_arc(center, top, top, 2 * math.pi)])]
    back = [[d, c, b, a, end, start] for a, b, c, d, start, end in reversed(right)]
    # A ring that its pen covers would get a false hole from its inner edge, turned inside out.
    if stroke.closed and max(np.ptp(stroke.curve.real), np.ptp(stroke.curve.imag)) > 2 * widest:
        return [_joined(left, (), tolerance), _joined(back, (), tolerance)]
    return [_joined(left + back, (len(left) - 1, len(left) + len(back) - 1), tolerance)]


def _joined(steps: list[Step], caps: tuple[int, ...], tolerance: float) -> Points:
    """The steps as one closed curve. A cap follows each step in `caps`."""
    curve = [steps[0][0]]
    for number, (step, following) in enumerate(zip(steps, steps[1:] + steps[:1], strict=True)):
        a, b, c, end, _, center = step
        start, chord = following[0], end - a
        bulge = max(abs(((handle - a) * chord.conjugate()).imag) for handle in (b, c))
        is_line = bulge < tolerance * abs(chord) / 2 and abs(b - a) + abs(end - c) < abs(chord)
        curve += [curve[-1], end, end] if is_line else [b, c, end]
        if abs(start - end) <= tolerance:
            continue
        turn = cmath.phase((start - center) * (end - center).conjugate())
        if number in caps or turn > 0:
            curve += _arc(center, end, start, turn % (2 * math.pi))
        else:
            curve += [end, center, center, center, start, start]
    if curve[-2] == curve[-1]:
        curve[-2] = curve[0]
    curve[-1] = curve[0]
    return np.array(curve)


def _arc(center: complex, start: complex, end: complex, sweep: float) -> list[complex]:
    """The points after `start` of cubics along a circle, a quarter of it at most in each."""
    count = max(1, math.ceil(sweep / (math.pi / 2) - 0.01))
    turn, reach = cmath.rect(1, sweep / count), 4j / 3 * math.tan(sweep / count / 4)
    arm, points = start - center, []
    for _ in range(count):
        points += [center + arm * (1 + reach), center + arm * turn * (1 - reach)]
        arm *= turn
        points.append(center + arm)
    return [*points[:-1], end]
