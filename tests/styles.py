"""Drawings as they reach a tracer: clean, in pencil, thin, photographed or scanned large.

image, strokes, width = generate("tangle", seed=1, style="pencil")
"""

import io
import json
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy import ndimage

from .drawings import blend, coverage, heading, render, to_image
from .scenes import SCENES, SIZE

WIDTHS = (3.5, 3.0, 4.0, 5.0)  # px, by seed
THIN_WIDTH = 1.2
LARGE_ZOOM = 4
PENS = ((30, 40, 130), (140, 30, 35), (25, 90, 50), (50, 40, 35))


class Sample(NamedTuple):
    image: Image.Image
    strokes: list
    width: float

    def save(self, folder, name):
        """Write NAME.png and NAME.json, as the scorer reads them."""
        self.image.save(folder / f"{name}.png")
        strokes = [np.column_stack([s.real, s.imag]).round(4).tolist() for s in self.strokes]
        truth = {"stroke_width": self.width, "strokes": strokes}
        (folder / f"{name}.json").write_text(json.dumps(truth))


def generate(scene, seed, style="clean"):
    """A random drawing of `scenes.SCENES` in one of `STYLES`."""
    return STYLES[style](SCENES[scene](seed), SIZE, WIDTHS[seed % len(WIDTHS)], seed)


def clean(strokes, size, width=4.0, seed=0):
    return Sample(render(strokes, size, width), strokes, width)


def thin(strokes, size, width=None, seed=0):
    return clean(strokes, size, THIN_WIDTH)


def scanned(covered, seed=0):
    """Black ink of this coverage, with the slight blur and noise of a good scanner."""
    noise = np.random.default_rng(seed).normal(0, 2, covered.shape)
    return to_image(245 * (1 - ndimage.gaussian_filter(covered, 0.5)) + noise)


def pencil(strokes, size, width=4.0, seed=0):
    """Grain, ragged edges and changing pressure, on off-white paper."""
    rng = np.random.default_rng(seed)
    return Sample(_on_paper(_graphite(strokes, size, width, rng), rng), strokes, width)


def large(strokes, size, width=4.0, seed=0):
    """Pencil at four times the resolution, through JPEG. The true strokes grow with it."""
    rng = np.random.default_rng(seed)
    strokes, width = [LARGE_ZOOM * stroke for stroke in strokes], LARGE_ZOOM * width
    darkness = _graphite(strokes, np.multiply(size, LARGE_ZOOM), width, rng, LARGE_ZOOM)
    return Sample(through_jpeg(_on_paper(darkness, rng), 85), strokes, width)


def photo(strokes, size, width=4.0, seed=0):
    """A coloured pen on tinted paper, half under a shadow, through JPEG."""
    rng = np.random.default_rng(seed)
    darkness = ndimage.gaussian_filter(_graphite(strokes, size, width, rng), 0.4)
    page = blend(darkness, PENS[seed % len(PENS)], (215, 198, 170))
    return Sample(photograph(page, rng), strokes, width)


def photograph(page, rng):
    """A colour page under the soft edge of a shadow, with a sensor's noise."""
    x = np.linspace(-0.5, 0.5, page.width, dtype=np.float32)
    y = np.linspace(-0.5, 0.5, page.height, dtype=np.float32)[:, None]
    towards = complex(heading(rng.uniform(0, 360)))
    across = x * towards.real + y * towards.imag
    light = 0.76 + 0.17 * np.tanh(across / 0.05) + 0.1 * across
    levels = np.asarray(page, np.float32) * light[..., None]
    return through_jpeg(to_image(levels + 2.5 * rng.standard_normal(levels.shape, np.float32)), 75)


def through_jpeg(image, quality):
    file = io.BytesIO()
    image.save(file, "JPEG", quality=quality)
    return Image.open(file).copy()


def _noise(shape, grain, rng):
    """Of unit variance, and alike over about `grain` pixels."""
    step = max(1, int(grain / 2))
    coarse = rng.standard_normal((shape[0] // step + 1, shape[1] // step + 1), np.float32)
    coarse = ndimage.gaussian_filter(coarse, grain / step, mode="wrap")
    fine = Image.fromarray(coarse / coarse.std()).resize(shape[::-1], Image.Resampling.BICUBIC)
    return np.asarray(fine)


def _graphite(strokes, size, width, rng, zoom=1):
    """Darkness from 0 to 1. Each edge wanders on its own, as the paper's tooth catches the lead."""
    covered = coverage(strokes, size, width, subsamples=4 // zoom)
    shape, softness = covered.shape, 0.22 * width
    edge = 0.5 + 0.06 * _noise(shape, 1.2 * zoom, rng) + 0.06 * _noise(shape, 14 * zoom, rng)
    soft = ndimage.gaussian_filter(covered, softness)
    ragged = (0.5 + (soft - edge.clip(0.3, 0.7)) * 1.8 * softness).clip(0, 1) * (soft > 0.05)
    pressure = (0.78 + 0.1 * _noise(shape, 18 * zoom, rng)).clip(0.5, 1)
    return ragged * (pressure + 0.06 * _noise(shape, 0.6, rng)).clip(0, 1)


def _on_paper(darkness, rng):
    return to_image(243 * (1 - darkness) + 6 * rng.standard_normal(darkness.shape, np.float32))


STYLES = {"clean": clean, "pencil": pencil, "thin": thin, "photo": photo, "large": large}
