"""A picture as lines over tone over paper."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import erode, opening
from ...geometry.pieces import Pieces
from ..levels import BLACK, EVEN, WHITE
from ..paper.lighting import survey_step
from .lattice import find_screens
from .screens import lift_screen
from .washes import ends_at_lines, has_wash, lift_wash


class Setting(Enum):
    """What else in a picture could pass for a wash."""

    FLAT = auto()  # flat paint, in digital art
    PLAIN = auto()  # nothing
    SHADOWS = auto()  # uneven light, in a photo


@dataclass(frozen=True, eq=False)
class Toned:
    """The lines of a picture whose tone has texture."""

    coverage: Floats
    paper: Floats  # its level in each channel
    grain: float  # px over which the texture averages out


def lift_tone(image: Image.Image, valid: Mask, setting: Setting) -> Toned | None:
    """None if the picture has neither a screen nor a wash."""
    grey = np.asarray(image if image.mode == "L" else image.convert("L"))
    step = survey_step(image.size)
    pen, lightest = _extremes(grey, valid)
    if lightest - pen < 2 * BLACK:
        return None
    # In even light, the lightest ground may itself be a tone.
    paper = 255.0 if setting is not Setting.SHADOWS and lightest < WHITE else lightest
    table = ((np.arange(256) - pen) * 255 / (paper - pen)).round().clip(0, 255).tolist()

    def stretched(step: int) -> Plane:
        levels = Image.fromarray(grey[::step, ::step]).point(table)
        return np.asarray(levels) | ~valid[::step, ::step] * np.uint8(255)

    screens = find_screens(grey, valid, (pen + paper) / 2)
    if setting is Setting.SHADOWS:
        is_washed = ends_at_lines(stretched(step), valid[::step, ::step])
    else:
        is_washed = not screens and has_wash(stretched(1), valid, setting is Setting.FLAT)
    if not (screens or is_washed):
        return None
    light, grain = stretched(1), 0.0
    for screen in screens:
        if screen.is_in(light):  # what moiré made of an earlier screen has gone with it
            light, grain = lift_screen(light, screen), max(grain, screen.pitch)
    if not grain or erode((light > BLACK) & (light < WHITE), 3).any():
        coverage = lift_wash(light)
    elif np.any((grey > pen) & (grey < lightest)):
        coverage = 1 - light / np.float32(255)
    else:
        coverage = (light < 128).astype(np.float32)
    if grain and Pieces.of(coverage > 0.5).areas.max(initial=0) < (2 * grain) ** 2:
        return None  # dots with no line over them are the drawing
    colors = np.atleast_3d(np.asarray(image))[::3, ::3][grey[::3, ::3] >= lightest]
    return Toned(coverage, np.median(colors, axis=0).clip(paper * (paper > lightest)), grain)


def pure_lines(image: Image.Image, step: int) -> Mask | None:
    """The lines in the survey, if they are pure black: then their ground's grain is no camera's."""
    size = -(-image.width // step), -(-image.height // step)
    grey = np.asarray(image.resize(size, Image.Resampling.NEAREST).convert("L"))
    black = grey < BLACK
    if np.count_nonzero(grey <= EVEN) <= 0.4 * np.count_nonzero(black):
        return None
    lines = black & ~opening(black, max(max(size) // 100, 5))
    return lines if np.count_nonzero(lines) > np.count_nonzero(black) / 4 else None


def _extremes(grey: Plane, valid: Mask) -> tuple[float, float]:
    """The levels of the pen and of the paper."""
    step = max(survey_step(grey.shape), 3)
    counts = np.bincount(grey[::step, ::step][valid[::step, ::step]], minlength=256).cumsum()
    pen, paper = np.searchsorted(counts, np.multiply(counts[-1], (0.003, 0.98)))
    return float(pen), float(paper)
