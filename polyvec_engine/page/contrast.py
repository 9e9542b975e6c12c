"""The ink's contrast at the image's own resolution, where there is any."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import Window, bounds, dilate, frame, quantile
from .coverage import Coverage, find_coverage
from .grain import measure_grain
from .light import WHITE, Light
from .paper.lighting import Paper, find_paper, survey_step
from .paper.palette import NEAR, find_flat_paper
from .sheet.cutout import find_sheet
from .tone.lift import Toned, lift_tone, pure_lines
from .tone.washes import has_wash, photo_has_wash
from .touch_ups import Edits

CROP_SHARE = 0.1  # of the usual ink's contrast in the survey, below which nothing can be a line
CROP_MARGIN = 0.03  # of the picture, so that bare paper remains to tell its grain
LEAST_SHOWN = 0.04  # of what is not erased, for the sheet that was found to be the one meant
BARE_RIM = 0.7  # of a picture's rim in white paper, for it to show no table
LEAST_TABLE = 0.15  # of a picture in even colours; less around the paper is a frame
ON_SHEET = 0.9  # of the lines lie on a true sheet
SAMPLE = 64, 64  # px


@dataclass(frozen=True, eq=False)
class Contrast:
    """A part of the image."""

    values: Floats  # the share of the paper's light that is missing
    valid: Mask  # on the sheet and not erased
    window: Window  # where it lies in the image
    light: Light
    flat: Coverage | None = None  # of a picture in even colours, whose values are exact


def find_contrast(
    image: Image.Image, edits: Edits | None, whole_sheet: bool, keep_tone: bool = False
) -> Contrast | None:
    """None if everything is erased. With `keep_tone`, the caller decides what is too pale."""
    if edits is None:
        return _contrast(image, None, whole_sheet, keep_tone)
    if (clip := edits.extent()) is None:
        return None
    top, left = clip[0].start, clip[1].start
    part = _contrast(crop(image, clip), edits[clip], whole_sheet, keep_tone)
    rows, columns = part.window
    window = (
        slice(rows.start + top, rows.stop + top),
        slice(columns.start + left, columns.stop + left),
    )
    return replace(part, window=window, light=replace(part.light, origin=complex(left, top)))


def fewest_channels(image: Image.Image) -> Image.Image:
    """Grey if all three channels are the same. For most colour, a sample is enough to tell."""
    if image.mode != "RGB":
        return image
    for each in (image.resize(SAMPLE, Image.Resampling.NEAREST), image):
        red = each.getchannel("R")
        if any(each.getchannel(name).tobytes() != red.tobytes() for name in "GB"):
            return image
    return red


def crop(image: Image.Image, window: Window) -> Image.Image:
    rows, columns = window
    size = (columns.stop - columns.start, rows.stop - rows.start)
    if size == image.size:
        return image
    part = Image.new(image.mode, size)  # Image.crop would warn of a large one
    part.paste(image, (-columns.start, -rows.start))
    return part


def _contrast(
    image: Image.Image, edits: Edits | None, whole_sheet: bool, keep_tone: bool
) -> Contrast:
    paper = find_flat_paper(image)
    valid = edits.shown() if edits else np.ones(image.size[::-1], bool)
    if paper is not None and _on_a_table(image, paper):
        paper = None
    if paper is not None:
        is_dark = paper.max() < 128  # tone darkens paper, so a dark ground has none
        grainy = partial(has_wash, may_be_flat=True)
        toned = None if keep_tone or is_dark else lift_tone(image, valid, grainy, is_even=True)
        if toned is None:
            return _flat(image, paper, edits, keep_tone)
        return _toned(toned, valid, image.size, np.s_[0 : image.height, 0 : image.width])
    photo = _photo(image, edits, whole_sheet)
    return photo if keep_tone else _without_tone(image, photo, valid)


def _without_tone(image: Image.Image, photo: Contrast, shown: Mask) -> Contrast:
    """Tone all over a drawing makes it look like a photo, and a part of it like a sheet."""
    window, valid, toned = photo.window, photo.valid, None
    if (lines := pure_lines(image)) is not None:
        if np.count_nonzero(lines[window] & valid) < ON_SHEET * np.count_nonzero(lines & shown):
            window, valid = np.s_[0 : image.height, 0 : image.width], shown
        toned = lift_tone(
            crop(image, window), valid, partial(has_wash, may_be_flat=False), is_even=True
        )
    elif photo.light.photographed:
        toned = lift_tone(
            crop(image, window),
            valid,
            partial(photo_has_wash, contrast=photo.values),
            is_even=False,
        )
    return _toned(toned, valid, image.size, window) if toned else photo


def _toned(toned: Toned, valid: Mask, size: tuple[int, int], window: Window) -> Contrast:
    shown = np.zeros(size[::-1], bool)
    shown[window] = valid
    light = Light(
        toned.paper[None, None], 1, 0j, False, shown=shown, painted=True, tone=toned.grain
    )
    return Contrast(toned.coverage, valid, window, light)


def _on_a_table(image: Image.Image, paper: Floats) -> bool:
    """A sheet can be overexposed to an even white, and a table can be an even black."""
    small = image.resize(SAMPLE, Image.Resampling.NEAREST)
    is_paper = np.abs(np.atleast_3d(np.asarray(small)) - paper).max(axis=2) <= NEAR
    if paper.min() >= WHITE and frame(is_paper[2:-2, 2:-2]).mean() > BARE_RIM:
        return False
    sheet = find_sheet(image)
    if sheet is None or sheet.sides < 3 or sheet.mask.mean() > 1 - LEAST_TABLE:
        return False
    on_sheet = sheet.at_size(SAMPLE)  # a checkerboard behind a drawing is the same on and off it
    return bool(abs(is_paper[on_sheet].mean() - is_paper[~on_sheet].mean()) > LEAST_TABLE)


def _flat(image: Image.Image, paper: Floats, edits: Edits | None, keep_pale: bool) -> Contrast:
    planes = [np.asarray(plane) for plane in image.split()]
    valid = np.ones(planes[0].shape, bool)
    if edits is not None:
        valid = edits.shown()
        planes = [np.where(valid, p, np.uint8(v)) for p, v in zip(planes, paper, strict=True)]
    flat = find_coverage(planes, paper, keep_pale)
    window = slice(0, image.height), slice(0, image.width)
    light = Light(paper[None, None], 1, 0j, False, flat.pens, flat.pen_at, valid, flat.painted)
    return Contrast(flat.values, valid, window, light, flat)


def _photo(image: Image.Image, edits: Edits | None, whole_sheet: bool) -> Contrast:
    step = survey_step(image.size)
    small = image.reduce(step)
    shown = edits.shown(step) if edits else np.ones(small.size[::-1], bool)
    sheet = find_sheet(small)
    on_sheet = sheet.at_size(small.size) if sheet else np.ones_like(shown)
    if np.count_nonzero(on_sheet & shown) < np.count_nonzero(shown) * LEAST_SHOWN:
        on_sheet[:] = True
    paper = find_paper(small, step, on_sheet, shown)
    inked = None if whole_sheet or step == 1 else _inked(paper, edits)
    cells = inked or (slice(0, paper.sheet.shape[0]), slice(0, paper.sheet.shape[1]))
    values = paper.contrast(image, cells)
    top, left = cells[0].start * step, cells[1].start * step
    window = slice(top, top + values.shape[0]), slice(left, left + values.shape[1])
    valid = paper.sheet[cells].repeat(step, 0).repeat(step, 1)[: len(values), : values.shape[1]]
    if edits is not None:
        valid = valid & edits[window].shown()
    dark_pen = not any(polarity.inverted for polarity in paper.polarities)
    return Contrast(
        values, valid, window, Light(paper.color, step, 0j, dark_pen, shown=paper.sheet)
    )


def _inked(paper: Paper, edits: Edits | None) -> Window | None:
    """The part of the survey that holds ink."""
    survey = paper.contrast_survey()
    grain = measure_grain(survey, paper.sheet)
    survey -= grain.zero
    marks = survey[(survey > grain.floor) & paper.sheet]
    if not len(marks):
        return None
    least = max(CROP_SHARE * quantile(marks, marks**2, 0.5), grain.floor)
    inked = (survey > least) & paper.sheet
    if edits is not None:
        inked |= dilate(edits.added, paper.step)[:: paper.step, :: paper.step] > 0
    return bounds(inked, round(CROP_MARGIN * max(survey.shape)))
