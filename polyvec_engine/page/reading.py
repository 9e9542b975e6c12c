"""From pixels to the `ImageModel`, in the same steps for every picture."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import Window, bounds, dilate
from ..options import Options
from .alpha import flatten
from .coverage import find_coverage
from .grain import ABOVE_NOISE
from .levels import FAINT
from .measure import RESOLVED, Pen, is_hard, measure_pen
from .model import Contrast, ImageModel, Light
from .paper.lighting import find_paper
from .planes import crop, fewest_channels
from .survey import Survey, take_survey
from .tone.colouring import remove_colouring
from .tone.lift import lift_tone
from .tone.pencil import lift_shading
from .touch_ups import Edits

STAIR_BLUR = 0.6  # px; evens out the steps of an image with no grey


def read_page(
    image: Image.Image, options: Options, edits: Edits | None, steadied: Callable[[Pen], Pen]
) -> ImageModel | None:
    """None if there are no lines. The pen is `steadied` before it is used, as a shot needs."""
    image, colored = flatten(image)
    image, origin = fewest_channels(image), 0j
    if edits:
        if (clip := edits.extent()) is None:
            return None
        image, edits, origin = crop(image, clip), edits[clip], _corner(clip)

    # The paper, and the tone that can be told from the lines by its texture or its colour.
    survey = take_survey(image, edits)
    window, valid = _in_full(survey.sheet, survey.step, image.size, edits)
    contrast = None if options.threshold else lift_tone(image, window, valid, survey)
    contrast = contrast or _against_paper(image, window, valid, survey, options.threshold > 0)
    values, light, edits = contrast.values, contrast.light, edits and edits[window]
    if options.remove_ruling:
        from .ruling import erase_ruling

        erase_ruling(values, valid)

    # The pen, and the tone that can be told only by being broader than it.
    if (pen := _find_pen(contrast, valid, edits, options.threshold)) is None:
        return None
    if light.photographed and pen.length and remove_colouring(image, window, values, valid, pen):
        pen = _find_pen(contrast, valid, edits, options.threshold) or pen
        light = replace(light, painted=True)
    elif not options.threshold and (shaded := lift_shading(values, valid, pen)):
        pen, light = shaded, replace(light, painted=True, tone=0)
    pen = steadied(pen)

    palest = pen.level * float(light.strengths().min())
    light = _as_measured(replace(light, origin=origin), pen, colored)
    hard = is_hard(values)
    noise = pen.noise or (light.tone is not None) * FAINT / ABOVE_NOISE
    darkness = _darkness(values, valid, pen, edits)
    blur = max(pen.blur, hard * min(STAIR_BLUR, pen.width / 2))  # more would fuse close hairlines
    corner = origin + _corner(window)
    return ImageModel(darkness, corner, light, pen, palest, blur, noise, hard)


def _corner(window: Window) -> complex:
    return complex(window[1].start, window[0].start)


def _in_full(
    part: Mask, step: int, size: tuple[int, int], edits: Edits | None
) -> tuple[Window, Mask]:
    """The box in the image around a `part` of the survey and any added ink, and the part in it."""
    wanted = part | (dilate(edits.added, step)[::step, ::step] > 0) if edits else part
    cells = bounds(wanted) or np.s_[0 : len(part), 0 : part.shape[1]]
    rows, columns = (
        slice(side.start * step, min(side.stop * step, limit))
        for side, limit in zip(cells, size[::-1], strict=True)
    )
    valid = part[cells].repeat(step, 1)[:, : columns.stop - columns.start].repeat(step, 0)
    valid = valid[: rows.stop - rows.start]
    return (rows, columns), valid & edits[rows, columns].shown() if edits else valid


def _against_paper(
    image: Image.Image, window: Window, valid: Mask, survey: Survey, keep_pale: bool
) -> Contrast:
    if survey.color is not None:
        return find_coverage(image, survey.color, valid, keep_pale)
    paper = find_paper(survey.small, survey.step, survey.polarities, survey.around, survey.sheet)
    light = Light(paper.color, survey.step, survey.dark_pen, shown=survey.sheet)
    return Contrast(paper.contrast(image, window), light)


def _find_pen(contrast: Contrast, valid: Mask, edits: Edits | None, threshold: float) -> Pen | None:
    values, light = contrast.values, contrast.light
    pen = measure_pen(values, valid, contrast.grain)
    if pen is None and threshold > 0:  # the user sees lines that the statistics do not
        pen = measure_pen(np.where(values > threshold, values, 0), valid)
    if pen is None:
        values[:] = 0  # the touch-ups are all there is
        return measure_pen(edits.added / np.float32(255), valid) if edits else None
    # A line that is too fine to show its colour is taken to have the darkest one in the picture.
    is_full = light.pens is not None and (contrast.full or pen.width < RESOLVED)
    return replace(pen, level=1.0, exact=True) if is_full and not (pen.blur or threshold) else pen


def _as_measured(light: Light, pen: Pen, colored: bool) -> Light:
    """With what the pen's measures tell of the paper, and of how far colours can be trusted."""
    if not (pen.exact and colored):
        light = replace(light, pens=None, pen_at=None)
    if not (light.photographed and pen.noise):
        return replace(light, photographed=False)
    # The paper was taken from the top of its grain.
    usual = (np.arange(256) * (1 - pen.grain.zero)).round().clip(0, 255).astype(np.uint8)
    return replace(light, paper=usual[light.paper])


def _darkness(values: Floats, valid: Mask, pen: Pen, edits: Edits | None) -> Floats:
    """Turns the contrast's values into darkness in place, since they can be very large."""
    values -= pen.grain.zero
    values *= np.float32(1 / pen.level)
    values *= valid
    if edits is not None:
        touched = (edits.erased > 0) | (edits.added > 0)
        touched &= valid | (edits.added > 0)
        kept = values[touched] * (1 - edits.erased[touched] / np.float32(255))
        values[touched] = np.maximum(kept, edits.added[touched] / np.float32(255))
    return values
