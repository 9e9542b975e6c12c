"""Overdrawn lines of our own, and ways to compare a trace with the lines that they stand for."""

import numpy as np
from scipy.spatial import cKDTree

from polyvec_engine.curves.cubic import basis
from tests.drawings import resample


def overdrawn(stroke, random, breadth=5.0, passes=4, dab=110):
    """Short strokes that each stray from `stroke` by up to about `breadth`, `passes` deep."""
    points = resample(stroke)
    normals = 1j * np.exp(1j * np.angle(np.gradient(points)))
    dabs = []
    for _ in range(passes):
        start = -int(random.uniform(0, dab / 2))
        while start < len(points) - 15:
            stop = start + int(random.uniform(0.7, 1.3) * dab)
            own = slice(max(start, 0), stop)
            t = np.linspace(-1, 1, len(points[own]))
            shift, slant, bow = random.uniform(-1, 1, 3) * breadth * min(1, len(t) / 60)
            dabs.append(
                points[own] + normals[own] * (0.6 * shift + 0.5 * slant * t + 0.2 * bow * t**2)
            )
            start = stop - 15
    return dabs


def points_of(stroke):
    curve = stroke.curve
    controls = np.column_stack([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]])
    return resample((controls @ basis(np.linspace(0, 1, 60))).ravel(), 0.2)


def gap(points, others):
    """The farthest that any of `points` lies from `others`."""
    points = np.atleast_1d(points)
    return cKDTree(np.c_[others.real, others.imag]).query(np.c_[points.real, points.imag])[0].max()


def apart(strokes, truths):
    """The farthest that either drawing gets from the other."""
    found = np.concatenate([points_of(stroke) for stroke in strokes])
    true = np.concatenate([resample(truth, 0.2) for truth in truths])
    return max(gap(found, true), gap(true, found))
