"""One small figure, and ways to compare the ink that was found with it."""

from functools import cache

import numpy as np
from scipy import ndimage
from scipy.spatial import cKDTree

from polyvec_engine import Options
from polyvec_engine.band.finding import find_ink
from polyvec_engine.geometry.sampling import value_at
from polyvec_engine.image.decode import decode
from tests.drawings import circle, coverage, line, resample

SIZE = (260, 200)
FIGURE = [circle(85 + 90j, 55), line(20 + 170j, 235 + 35j), line(170 + 30j, 230 + 170j)]


@cache
def figure(width=4.0):
    return coverage(FIGURE, SIZE, width)


def noise(sigma, shape=SIZE[::-1], seed=0, blur=0):
    values = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), blur)
    return sigma * values / values.std()


def pixels(levels):
    return np.rint(levels).clip(0, 255).astype(np.uint8)


def ink_of(image, edits=None, **settings):
    image = pixels(image) if isinstance(image, np.ndarray) else image
    return find_ink(decode(image), Options(**settings), None if edits is None else decode(edits))


def inked(ink, points, mask=None):
    """Whether each point of the image lies in the band, or in another mask."""
    working = (np.atleast_1d(points) - ink.origin) * ink.scale
    return value_at(ink.band if mask is None else mask, working)


def pieces(mask):
    return ndimage.label(mask, np.ones((3, 3)))[1]


def holes(mask):
    return ndimage.label(~mask)[1] - 1


def distances(ink, strokes):
    """From each inked pixel to the strokes, in image pixels."""
    rows, columns = np.nonzero(ink.band | ink.solid)
    found = ink.to_image(columns + 0.5 + 1j * (rows + 0.5))
    truth = np.concatenate([resample(stroke, 0.5) for stroke in strokes])
    return cKDTree(np.c_[truth.real, truth.imag]).query(np.c_[found.real, found.imag])[0]


def assert_shows(ink, strokes=FIGURE, width=4.0):
    """The band covers the strokes, and nothing else is ink."""
    assert inked(ink, np.concatenate([resample(stroke) for stroke in strokes])).mean() > 0.99
    assert distances(ink, strokes).max() < width / 2 + 1 + 2 / ink.scale
    assert not ink.solid.any()


def blend(covered, ink, paper):
    """Unrounded levels; `ink` and `paper` are both greys or both RGB triples."""
    covered = covered[..., None] if np.ndim(ink) else covered
    return np.add(paper, covered * np.subtract(ink, paper, dtype=float))
