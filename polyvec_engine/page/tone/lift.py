"""A picture as lines over tone over paper."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import erode, opening
from ...geometry.pieces import Pieces
from ..light import BLACK, WHITE
from ..sheet.thumbnail import SIDE
from .lattice import find_screens
from .screens import lift_screen
from .washes import lift_wash

PURE_BLACK = 4  # levels; a scanner or a program leaves ink so, and a camera does not


@dataclass(frozen=True, eq=False)
class Toned:
    """The lines of a picture whose tone has texture."""

    coverage: Floats
    paper: Floats  # its level in each channel
    grain: float  # px over which the texture averages out


def lift_tone(
    image: Image.Image, valid: Mask, has_wash: Callable[[Plane, Mask], bool], is_even: bool
) -> Toned | None:
    """None if the picture has no screen, and `has_wash` finds no other tone.

    In light that `is_even`, the lightest ground may itself be a tone.
    """
    grey = image.convert("L")
    pen, lightest = _extremes(np.asarray(grey), valid)
    if lightest - pen < 2 * BLACK:
        return None
    paper = 255.0 if is_even and lightest < WHITE else lightest
    table = ((np.arange(256) - pen) * 255 / (paper - pen)).round().clip(0, 255)
    light = np.asarray(grey.point(table.tolist())) | ~valid * np.uint8(255)
    grain, is_bilevel = 0.0, not any(grey.histogram()[int(pen) + 1 : int(lightest)])
    for screen in find_screens(light):
        light, zone = lift_screen(light, screen)
        grain = max(grain, screen.pitch * zone.any())
    if grain and not erode((light > BLACK) & (light < WHITE), 3).any():
        coverage = (light < 128).astype(np.float32) if is_bilevel else 1 - light / np.float32(255)
    elif grain or has_wash(light, valid):
        coverage = lift_wash(light)
    else:
        return None
    if grain and Pieces.of(coverage > 0.5).areas.max(initial=0) < (2 * grain) ** 2:
        return None  # dots with no line over them are the drawing
    colors = np.atleast_3d(np.asarray(image))[::3, ::3][(np.asarray(grey) >= lightest)[::3, ::3]]
    return Toned(coverage, np.median(colors, axis=0).clip(paper * (paper > lightest)), grain)


def pure_lines(image: Image.Image) -> Mask | None:
    """The pixels of the lines, if they are pure black: then their ground's grain is no camera's."""
    counts = np.array(image.resize((SIDE, SIDE), Image.Resampling.NEAREST).convert("L").histogram())
    if counts[: PURE_BLACK + 1].sum() <= 0.4 * counts[:BLACK].sum():
        return None
    black = np.asarray(image.convert("L")) < BLACK
    lines = black & ~opening(black, max(max(black.shape) // 100, 5))
    return lines if np.count_nonzero(lines) > np.count_nonzero(black) / 4 else None


def _extremes(grey: Plane, valid: Mask) -> tuple[float, float]:
    """The levels of the pen and of the paper."""
    counts = np.bincount(grey[::3, ::3][valid[::3, ::3]], minlength=256).cumsum()
    pen, paper = np.searchsorted(counts, np.multiply(counts[-1], (0.003, 0.98)))
    return float(pen), float(paper)
