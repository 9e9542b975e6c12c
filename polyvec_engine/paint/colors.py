"""A picture's colours in even light, and where ink or bare paper shows instead of paint."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter
from scipy import ndimage

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Plane
from ..geometry.morphology import closing, dilate
from ..image.decode import Picture
from ..page.alpha import flatten
from ..page.planes import Canvas, inner
from .tones import flatten_tones

MAX_SIDE = 1600  # px; paint has no detail that needs more
PHOTO_WIDTH = 4  # px that a photo's lines keep, since its paint is no sharper than they are
LIGHT_CELLS = 48  # across a photo, for the light on its paper
WHITE = 243  # levels in every channel; such paint would not show
NEUTRAL = 0.16  # by which shadows and lamps unbalance the channels of photographed paper
SHADOW = 0.35  # of the paper's light that is left in a shadow
NO_INK = 0.1  # darkness
TONE = 14  # levels by which two areas of one tone differ
GRAIN = 26  # levels by which crayon or a photo varies within one colour


@dataclass(frozen=True, eq=False)
class Colors:
    """Planes of one shape, each pixel of which covers `step` by `step` pixels of the image."""

    seen: Plane  # rows by columns by red, green and blue
    darkness: Floats
    even: Mask  # not on an edge
    bare: Mask  # paper, or no part of the drawing
    step: int
    size: tuple[int, int]  # of the image
    width: float  # of the typical line
    tolerance: int  # levels by which one colour may vary


def read_colors(picture: Picture, ink: Ink) -> Colors:
    photo = ink.light is not None and ink.light.photographed and ink.light.tone is None
    step = max(
        -(-max(picture.image.size) // MAX_SIDE), int(ink.width / ink.scale / PHOTO_WIDTH) * photo
    )
    small = picture.image.reduce(step)
    own = ink.original or ink
    darkness = _placed(own.darkness, own.scale, own.origin, small.size, step)
    width = ink.width / ink.scale / step
    shown = np.ones(darkness.shape, bool)
    if ink.light is not None and ink.light.shown is not None:
        shown = (
            _placed(ink.light.shown, 1 / ink.light.step, ink.light.origin, small.size, step) > 0.5
        )
    if photo:
        seen, bare = _in_even_light(small.convert("RGB"), shown, darkness)
        even, tolerance = ~dilate(darkness > 0.3, 1), GRAIN
        even &= inner(Canvas.of(list(np.moveaxis(seen, 2, 0)), np.full(3, 255.0)).spread()) < GRAIN
    elif ink.light is not None and ink.light.tone is not None:
        paper = np.median(ink.light.paper, axis=(0, 1)).clip(1)
        lit = np.asarray(flatten(small)[0].convert("RGB")) * (255 / paper)
        seen, tolerance = lit.clip(0, 255).astype(np.uint8), TONE
        seen = flatten_tones(seen, darkness < NO_INK, max(width, ink.light.tone / step / 2))
        even, bare = shown, seen.min(axis=2) >= WHITE
    else:
        canvas = Canvas.of([np.asarray(x) for x in small.convert("RGB").split()], np.full(3, 255.0))
        seen, tolerance = inner(np.dstack(canvas.planes)), canvas.color_tolerance
        even = inner(canvas.spread()) <= canvas.tolerance
        bare = inner(np.minimum.reduce(canvas.planes)) >= WHITE
        if small.mode.endswith("A") and (clear := np.asarray(small.getchannel("A")) < 128).any():
            bare, even = clear, even | ~dilate(~clear, 1)  # then white is a paint
    return Colors(
        seen,
        darkness * shown,
        even | ~shown,
        bare | ~shown,
        step,
        picture.image.size,
        width,
        tolerance,
    )


def _placed(
    plane: Plane, scale: float, origin: complex, size: tuple[int, int], step: int
) -> Floats:
    """A plane with this scale and origin, on the pixels of the reduced image."""
    matrix = (scale * step, 0, -origin.real * scale, 0, scale * step, -origin.imag * scale)
    image = Image.fromarray(plane.astype(np.float32, copy=False))
    return np.asarray(
        image.transform(size, Image.Transform.AFFINE, matrix, Image.Resampling.BILINEAR)
    )


def _in_even_light(image: Image.Image, shown: Mask, darkness: Floats) -> tuple[Plane, Mask]:
    """A photo's colours as on white paper, and where that paper is bare."""
    seen = np.asarray(image.filter(ImageFilter.GaussianBlur(1)), np.float32) + 1
    stride = -(-max(shown.shape) // LIGHT_CELLS)
    cells, usable = seen[::stride, ::stride], (shown & (darkness < 0.1))[::stride, ::stride]
    usable = usable if usable.any() else ~usable
    palest = cells.min(axis=2)
    white = np.median(cells[usable & (palest >= np.quantile(palest[usable], 0.7))], axis=0)
    paper = usable & _is_neutral(cells / white)
    source = ndimage.distance_transform_edt(~paper, return_distances=False, return_indices=True)
    light = [
        ndimage.gaussian_filter(closing(x, 1), 1) for x in np.moveaxis(cells[tuple(source)], 2, 0)
    ]
    seen /= np.dstack(
        [
            _placed(np.pad(x, 1, "edge"), 1 / stride, -1.5 * stride * (1 + 1j), image.size, 1)
            for x in light
        ]
    )
    return (seen * 255).clip(0, 255).astype(np.uint8), _is_neutral(seen)


def _is_neutral(shares: Floats) -> Mask:
    planes = np.moveaxis(shares, 2, 0)
    high, low = np.maximum.reduce(planes), np.minimum.reduce(planes)
    return (high - low < NEUTRAL * high) & (low > SHADOW)
