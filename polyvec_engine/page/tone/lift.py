"""Finding the tone that has a texture, and lifting it from under the lines."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ...geometry.arrays import Mask, Plane
from ...geometry.morphology import Window, erode
from ...geometry.pieces import Pieces
from ..grain import Grain
from ..levels import BLACK, FAINT, WHITE
from ..model import Contrast, Light
from ..paper.lighting import survey_step
from ..planes import crop
from ..survey import Survey
from .lattice import find_screens
from .screens import lift_screen
from .washes import ends_at_lines, has_wash, lift_wash


def lift_tone(image: Image.Image, window: Window, valid: Mask, survey: Survey) -> Contrast | None:
    """The lines in a `window` of the picture. None if it has neither a screen nor a wash."""
    if not survey.dark_pen:
        return None
    grey = np.asarray(crop(image if image.mode == "L" else image.convert("L"), window))
    step = survey_step(grey.shape)
    pen, lightest = _extremes(grey, valid)
    if lightest - pen < 2 * BLACK:
        return None
    # In even light, the lightest ground may itself be a tone.
    paper = 255.0 if survey.even_light and lightest < WHITE else lightest
    table = ((np.arange(256) - pen) * 255 / (paper - pen)).round().clip(0, 255).tolist()

    def stretched(step: int) -> Plane:
        levels = Image.fromarray(grey[::step, ::step]).point(table)
        return np.asarray(levels) | ~valid[::step, ::step] * np.uint8(255)

    screens = find_screens(grey, valid, (pen + paper) / 2)
    if not survey.even_light:
        is_washed = ends_at_lines(stretched(step), valid[::step, ::step])
    else:
        is_washed = not screens and has_wash(stretched(1), valid, survey.color is not None)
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
    colors = np.atleast_3d(np.asarray(image))[window][::3, ::3][grey[::3, ::3] >= lightest]
    color = np.median(colors, axis=0).clip(paper * (paper > lightest))[None, None]
    under = Light(color, survey.step, False, shown=survey.sheet, painted=True, tone=grain)
    return Contrast(coverage, under, Grain(0, 0, FAINT))  # so much of the texture is left


def _extremes(grey: Plane, valid: Mask) -> tuple[float, float]:
    """The levels of the pen and of the paper."""
    step = max(survey_step(grey.shape), 3)
    counts = np.bincount(grey[::step, ::step][valid[::step, ::step]], minlength=256).cumsum()
    pen, paper = np.searchsorted(counts, np.multiply(counts[-1], (0.003, 0.98)))
    return float(pen), float(paper)
