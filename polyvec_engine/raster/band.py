"""From a picture to its ink (paper §3.1)."""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from ..errors import TraceError
from ..options import Options
from .decode import Picture
from .ink import Ink


def find_ink(picture: Picture, options: Options, edits: Picture | None = None) -> Ink:
    """The darkness and the narrow band of the drawing in `picture`, at the working scale."""
    white = Image.new("RGBA", picture.image.size, "white")
    grey = Image.alpha_composite(white, picture.image.convert("RGBA")).convert("L")
    cell = max(4, max(grey.size) // 200)
    paper = ndimage.uniform_filter(ndimage.grey_closing(np.asarray(grey.reduce(cell)), 9), 3)
    light = np.asarray(Image.fromarray(paper).resize(grey.size, Image.Resampling.BILINEAR))
    dark = 1 - np.asarray(grey, np.float32) / np.maximum(light, 1)
    dark -= np.median(dark[::4, ::4])
    if dark.max() < 0.1:
        raise TraceError("no lines found")
    dark = np.clip(dark / np.percentile(dark[dark > 0.4 * dark.max()], 80), 0, 1.2)
    core = dark > 0.5
    edge = np.count_nonzero(core[1:] ^ core[:-1]) + np.count_nonzero(core[:, 1:] ^ core[:, :-1])
    width = 2 * float(dark[dark > 0.15].sum()) / (edge * np.pi / 4)
    scale = 1.0 if 2.7 <= width <= 5.6 else 3.75 / width
    pad = int(np.ceil(6 / scale))
    dark = np.pad(dark, pad).astype(np.float32)
    size = (int(dark.shape[1] * scale), int(dark.shape[0] * scale))
    box = (0, 0, size[0] / scale, size[1] / scale)
    kernel = Image.Resampling.BICUBIC if scale > 1 else Image.Resampling.HAMMING
    dark = np.maximum(np.asarray(Image.fromarray(dark).resize(size, kernel, box)), 0)
    band = dark > (options.threshold or np.maximum(0.25, 0.47 * ndimage.maximum_filter(dark, 5)))
    labels = ndimage.label(band, np.ones((3, 3)))[0]
    band &= (np.bincount(labels.ravel()) > 12)[labels]
    labels = ndimage.label(~band)[0]
    band |= (np.bincount(labels.ravel()) < options.hole_size)[labels]
    return Ink(dark, band, np.zeros_like(band), width * scale, scale, complex(-pad, -pad))
