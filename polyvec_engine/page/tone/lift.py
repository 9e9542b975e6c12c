"""A picture as lines over tone over paper."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import erode
from ...geometry.pieces import Pieces
from .lattice import find_screens
from .screens import lift_screen
from .washes import BARE, BLACK, has_wash, lift_wash

PURE_BLACK = 4  # levels; a scanner or a program leaves ink so, and a camera does not


@dataclass(frozen=True, eq=False)
class Toned:
    """The lines of a picture whose tone has texture."""

    coverage: Floats
    paper: Floats  # its level in each channel
    grain: float  # px over which the texture averages out


def lift_tone(image: Image.Image, valid: Mask, contrast: Floats | None = None) -> Toned | None:
    """None if the picture has no such tone. Flat paint and shadows have no texture.

    A photo comes with its `contrast`, which shows how broad its soft lines are.
    """
    grey = image.convert("L")
    pen, paper = _extremes(np.asarray(grey), valid)
    if paper - pen < 2 * BLACK:
        return None
    table = ((np.arange(256) - pen) * 255 / (paper - pen)).round().clip(0, 255)
    light = np.asarray(grey.point(table.tolist())) | ~valid * np.uint8(255)
    grain, is_bilevel = 0.0, not ((light > 0) & (light < 255)).any()
    for screen in find_screens(light):
        light, zone = lift_screen(light, screen)
        grain = max(grain, screen.pitch * zone.any())
    if grain and not erode((light > BLACK) & (light < BARE), 3).any():
        coverage = (light < 128).astype(np.float32) if is_bilevel else 1 - light / np.float32(255)
    elif grain or has_wash(light, valid, contrast, is_scan=pen <= PURE_BLACK):
        coverage = lift_wash(light)
    else:
        return None
    if grain and Pieces.of(coverage > 0.5).areas.max(initial=0) < (2 * grain) ** 2:
        return None  # dots with no line over them are the drawing
    colors = np.atleast_3d(np.asarray(image))[::3, ::3][(np.asarray(grey) >= paper)[::3, ::3]]
    return Toned(coverage, np.median(colors, axis=0), grain)


def _extremes(grey: Plane, valid: Mask) -> tuple[float, float]:
    """The levels of the pen and of the paper."""
    counts = np.bincount(grey[::3, ::3][valid[::3, ::3]], minlength=256).cumsum()
    pen, paper = np.searchsorted(counts, np.multiply(counts[-1], (0.003, 0.98)))
    return float(pen), float(paper)
