"""Centerlines to smooth and fit, and measurements of the result."""

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d

from polyvec_engine.geometry.lines import Lines

SEEDED = settings(derandomize=True, deadline=None, max_examples=60, database=None)
SEEDS = st.integers(0, 2**32 - 1)


def centerline(points, corners=()):
    points = np.asarray(points, complex)
    closed = len(points) > 2 and points[0] == points[-1]
    return Lines.one(points, 4.0, closed, np.isin(np.arange(len(points)), corners))


def junctions(lines):
    """The points that lie on the same spot as another, but for the seams of rings."""
    twice = np.delete(lines.points, lines.last[lines.closed])
    spots, counts = np.unique(twice, return_counts=True)
    return np.isin(lines.points, spots[counts > 1])


def noisy(points, amplitude, seed=0, correlation=1.5):
    """With errors across the line, as centring on grainy ink leaves them."""
    noise = np.random.default_rng(seed).normal(size=len(points))
    noise = gaussian_filter1d(noise, correlation, mode="wrap")
    tangent = np.gradient(points)
    moved = points + 1j * tangent / np.abs(tangent) * noise * amplitude / noise.std()
    if points[0] == points[-1]:
        moved[-1] = moved[0]
    return moved


def index_of(points, spot):
    return int(np.abs(points - spot).argmin())


def wandering(rng):
    """A line of a few to a few hundred points, with tight turns and corners; perhaps closed."""
    count = int(rng.choice([3, 6, 20, 80, 300]))
    turns = gaussian_filter1d(rng.normal(size=count), 4) * rng.choice([0.02, 0.2, 0.8])
    corners = np.unique(rng.integers(1, count - 1, rng.integers(0, 4)))
    turns[corners] += rng.uniform(-3, 3, len(corners))
    steps = np.exp(1j * np.cumsum(turns)) * rng.uniform(0.6, 1.4, count)
    points = np.append(0, np.cumsum(steps[:-1]))
    if rng.random() < 0.3:
        points -= np.linspace(0, points[-1], count)
        points[-1] = points[0]
    return centerline(points + complex(*rng.uniform(0, 500, 2)), corners=tuple(corners.tolist()))


def degenerate(rng):
    """Up to seven points of a tiny grid, so that many repeat or double back."""
    points = rng.integers(0, 3, (rng.integers(1, 8), 2)) @ [1, 1j] * rng.choice([1e-7, 0.3, 1])
    if rng.random() < 0.4:
        points = np.append(points, points[0])
    return centerline(points + 7, corners=np.flatnonzero(rng.random(len(points)) < 0.2))


def segments(curve):
    return np.stack([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]], axis=1)


def kinds(curve):
    """L for each line and C for each cubic."""
    return "".join("L" if a == b and c == d else "C" for a, b, c, d in segments(curve))


def flatten(curve, samples=100):
    t = np.linspace(0, 1, samples)[:, None]
    weights = np.array([1, 3, 3, 1]) * t ** np.arange(4) * (1 - t) ** np.arange(3, -1, -1)
    return (segments(curve) @ weights.T).ravel()


def distances(points, polyline):
    offset, step = np.atleast_1d(points)[:, None] - polyline[:-1], np.diff(polyline)
    along = ((offset * step.conj()).real / np.maximum(np.abs(step) ** 2, 1e-30)).clip(0, 1)
    return np.abs(offset - along * step).min(axis=1)


def kinks(curve, closed=False):
    """The nodes at which the tangent jumps."""
    a, b, c, d = segments(curve).T
    leave, arrive = np.where(a == b, d - a, b - a), np.where(c == d, d - a, d - c)
    jumps = np.abs(np.angle(np.roll(leave, -1) * arrive.conj())) > 1e-4
    jumps[-1] &= closed
    return d[jumps]
