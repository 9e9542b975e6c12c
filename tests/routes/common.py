"""Strokes made by hand, and measures of a route."""

import numpy as np

from polyvec_engine import Stroke
from polyvec_engine.curves.cubic import flattened


def path(*points, width=2.0, **style):
    """Straight segments through the points. It is closed if it ends where it starts."""
    curve = np.array(points, complex).repeat(3)[1:-1]
    return Stroke(curve, width, closed=len(points) > 2 and points[0] == points[-1], **style)


def box(centre, half, **style):
    return path(*(centre + half * x for x in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j)), **style)


def length(*strokes):
    return sum(np.abs(np.diff(flattened(stroke.curve))).sum() for stroke in strokes)


def lines_of(strokes):
    return [flattened(stroke.curve) for stroke in strokes]
