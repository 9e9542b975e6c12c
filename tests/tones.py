"""Tone to lay under generated lines. Each is the share of the paper's light that it leaves."""

import numpy as np
from PIL import Image
from scipy import ndimage

from .drawings import heading, to_image
from .styles import through_jpeg

FINE = 3  # samples along each side of a pixel


def screen(darkness, pitch, degrees=45.0):
    """Dots that cover this share of the paper at each pixel, and merge from a half on."""
    darkness = np.kron(darkness, np.ones((FINE, FINE)))
    rows, columns = np.indices(darkness.shape)
    phase = 2 * np.pi * (columns + 1j * rows) / heading(degrees) / (pitch * FINE)
    spot = np.cos(phase.real) + np.cos(phase.imag)
    shares = np.linspace(0, 1, 101)
    limits = np.interp(1 - darkness, shares, np.quantile(spot[::7, ::5], shares))
    bare = (spot < limits) | (darkness == 0)
    return np.asarray(Image.fromarray(bare.astype(np.float32)).reduce(FINE))


def _mottle(shape, grain, seed):
    values = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), grain)
    return values / values.std()


def wash(darkness, seed=0):
    clouds = 0.12 * _mottle(darkness.shape, 18, seed) + 0.03 * _mottle(darkness.shape, 0.7, seed)
    return (1 - darkness * (1 + clouds)).clip(0.15, 1)


def shading(darkness, seed=0, tooth=0.3):
    """Pencil that catches only the top of the paper's grain."""
    return (1 - darkness * (1 + tooth * _mottle(darkness.shape, (0.8, 1.6), seed))).clip(0.12, 1)


def over(covered, tone):
    return to_image(255 * tone * (1 - covered))


def shrunk(image, scale, quality=75, kernel=Image.Resampling.BILINEAR):
    """As a page is put on the web, where its screens come to show moiré."""
    size = round(image.width * scale), round(image.height * scale)
    return through_jpeg(image.resize(size, kernel), quality)
