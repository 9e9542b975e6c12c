"""What to put behind a picture that has transparency."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ..geometry.morphology import dilate, erode
from .levels import SECOND_PEN
from .paper.lighting import survey_step

SAME_COLOUR = 40  # levels; a pen nearer than this to its ground in every channel is lost on it


def flatten(image: Image.Image) -> tuple[Image.Image, bool]:
    """An opaque L or RGB image in which the lines of `image` show, and if it has their colours."""
    if image.mode not in ("LA", "RGBA"):
        return image, True
    if image.getchannel("A").getextrema() == (255, 255):
        return image.convert(image.mode[:-1]), True
    backdrop = _backdrop(image)
    alpha = image.getchannel("A")
    if backdrop is None:
        return alpha.point(lambda opacity: 255 - opacity), False
    flat = Image.new("RGB", image.size, backdrop).convert(image.mode[:-1])
    flat.paste(image.convert(flat.mode), mask=alpha)
    return flat, True


def _backdrop(image: Image.Image) -> tuple[int, ...] | None:
    """White, or the colour of an opaque sheet, or None when opacity itself is the ink."""
    small = image.reduce(survey_step(image.size))
    pixels = np.asarray(small.convert("RGBA"))
    colors, alpha = pixels[..., :3], np.ascontiguousarray(pixels[..., 3])
    shown = alpha > alpha.max() // 2
    inside = erode(shown, 1)
    rim = colors[shown & ~inside]
    if not len(rim):
        return (255, 255, 255)
    usual = np.median(colors[shown], axis=0)
    palest = np.minimum(np.minimum(colors[..., 0], colors[..., 1]), colors[..., 2])
    edges = inside & (dilate(palest, 1) - palest > SAME_COLOUR / 2)
    plain_rim = np.mean(np.abs(rim - usual).max(axis=1) < SAME_COLOUR) > 1 - SECOND_PEN
    broad = np.count_nonzero(inside) > 10 * len(rim)
    if broad and np.count_nonzero(edges) > SECOND_PEN * len(rim):  # an opaque sheet with marks
        return tuple(int(level) for level in usual) if plain_rim else (255, 255, 255)
    return None if np.mean(rim.min(axis=1) > 255 - SAME_COLOUR) > SECOND_PEN else (255, 255, 255)
