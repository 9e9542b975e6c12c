"""Plans of our own, and the true shapes in their traces."""

import numpy as np
from scipy import ndimage

from polyvec_engine import Options, trace
from tests.drawings import coverage, resample, to_image

SIZE = (320, 240)


def one_bit(strokes, width, size, seed):
    grain = np.random.default_rng(seed).normal(0, 0.06, size[::-1])
    return ndimage.gaussian_filter(coverage(strokes, size, width), 0.6) + grain > 0.5


def exact(strokes, width=3.0, copied=None, **settings):
    """The trace of a drawing; with a seed as `copied`, of its ragged one-bit copy."""
    if copied is not None:
        strokes = one_bit(strokes, width, SIZE, copied)
    covered = strokes if isinstance(strokes, np.ndarray) else coverage(strokes, SIZE, width)
    image = to_image(255 - 255.0 * covered)
    return trace(image, Options.from_preset("technical", **settings)).strokes


def straights(stroke):
    """The two ends of each straight segment."""
    segments = (stroke.curve[at : at + 4] for at in range(0, len(stroke.curve) - 1, 3))
    return [(a, d) for a, b, c, d in segments if a == b and c == d]


def kinks(stroke):
    """The turn at each node of a closed stroke, in radians."""
    a, b, c, d = (stroke.curve[at : len(stroke.curve) - 3 + at : 3] for at in range(4))
    leaving, arriving = np.where(a == b, d - a, b - a), np.where(c == d, d - a, d - c)
    return np.abs(np.angle(leaving / np.roll(arriving, 1)))


def dashed(course, dashes, offset=0.0):
    """The marks that SVG would paint along a polyline."""
    points = resample(course, 0.05)
    along = np.append(0, np.cumsum(np.abs(np.diff(points))))
    edges = np.append(0, np.cumsum(np.tile(dashes, int(along[-1] / sum(dashes)) + 2))) - offset
    marks = zip(edges[:-1:2], edges[1::2], strict=True)
    spans = [(max(a, 0), min(b, along[-1])) for a, b in marks if b >= 0 and a <= along[-1]]
    return [np.interp(np.linspace(a, b, int(b - a) // 2 + 2), along, points) for a, b in spans]
