"""The ink's contrast at the image's own resolution, where there is any."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import Window, bounds, dilate
from .coverage import Coverage, find_coverage
from .levels import BLACK, RIPPLE, WHITE
from .light import Light
from .paper.lighting import find_paper, survey_step
from .paper.palette import find_flat_paper, inner_frame
from .sheet.cutout import find_sheet
from .sheet.thumbnail import SIDE
from .tone.lift import Setting, Toned, lift_tone, pure_lines
from .touch_ups import Edits

LEAST_SHOWN = 0.04  # of what is not erased, for the sheet that was found to be the one meant
LEAST_TABLE = 0.15  # of a picture in even colours; less around the paper is a frame
ON_SHEET = 0.9  # of the lines lie on a true sheet


@dataclass(frozen=True, eq=False)
class Contrast:
    """A part of the image."""

    values: Floats  # the share of the paper's light that is missing
    valid: Mask  # on the sheet and not erased
    window: Window  # where it lies in the image
    light: Light
    flat: Coverage | None = None  # of a picture in even colours, whose values are exact


def find_contrast(
    image: Image.Image, edits: Edits | None, keep_tone: bool = False
) -> Contrast | None:
    """None if everything is erased. With `keep_tone`, the caller decides what is too pale."""
    if edits is None:
        return _contrast(image, None, keep_tone)
    if (clip := edits.extent()) is None:
        return None
    top, left = clip[0].start, clip[1].start
    part = _contrast(crop(image, clip), edits[clip], keep_tone)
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
    for each in (_sample(image), image):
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


def _sample(image: Image.Image) -> Image.Image:
    return image.resize((min(image.width, SIDE), min(image.height, SIDE)), Image.Resampling.NEAREST)


def _contrast(image: Image.Image, edits: Edits | None, keep_tone: bool) -> Contrast:
    paper = find_flat_paper(image)
    if paper is None or _on_a_table(image, paper):
        return _photo(image, edits, keep_tone)
    valid = edits.shown() if edits else np.ones(image.size[::-1], bool)
    # Tone darkens paper, so a dark ground has none. But a dark screen can pass for such a ground.
    is_dark = paper.max() < 128 and np.asarray(_sample(image)).mean() < paper.max() + 2 * BLACK
    if not (keep_tone or is_dark) and (toned := lift_tone(image, valid, Setting.FLAT)):
        return _toned(toned, valid, image.size, np.s_[0 : image.height, 0 : image.width])
    return _flat(image, paper, valid, keep_tone)


def _toned(toned: Toned, valid: Mask, size: tuple[int, int], window: Window) -> Contrast:
    shown = np.zeros(size[::-1], bool)
    shown[window] = valid
    light = Light(
        toned.paper[None, None], 1, 0j, False, shown=shown, painted=True, tone=toned.grain
    )
    return Contrast(toned.coverage, valid, window, light)


def _on_a_table(image: Image.Image, paper: Floats) -> bool:
    """A sheet can be overexposed to an even white, and a table can be an even black."""
    small = _sample(image)
    gaps = (np.abs(np.asarray(x) - level) for x, level in zip(small.split(), paper, strict=True))
    is_paper = np.all([gap <= RIPPLE for gap in gaps], axis=0)
    if paper.min() >= WHITE and np.median(inner_frame(is_paper)):
        return False
    sheet = find_sheet(image)
    if sheet is None or sheet.sides < 3 or sheet.mask.mean() > 1 - LEAST_TABLE:
        return False
    on_sheet = sheet.at_size(small.size)  # a checkerboard is the same on and off it
    return bool(abs(is_paper[on_sheet].mean() - is_paper[~on_sheet].mean()) > LEAST_TABLE)


def _flat(image: Image.Image, paper: Floats, valid: Mask, keep_pale: bool) -> Contrast:
    planes = [np.asarray(plane) for plane in image.split()]
    if not valid.all():
        planes = [np.where(valid, p, np.uint8(v)) for p, v in zip(planes, paper, strict=True)]
    flat = find_coverage(planes, paper, keep_pale)
    window = slice(0, image.height), slice(0, image.width)
    light = Light(paper[None, None], 1, 0j, False, flat.pens, flat.pen_at, valid, flat.painted)
    return Contrast(flat.values, valid, window, light, flat)


def _photo(image: Image.Image, edits: Edits | None, keep_tone: bool) -> Contrast:
    step = survey_step(image.size)
    small = image.reduce(step)
    shown = edits.shown(step) if edits else np.ones(small.size[::-1], bool)
    sheet = find_sheet(small)
    on_sheet = sheet.at_size(small.size) if sheet else np.ones_like(shown)
    if np.count_nonzero(on_sheet & shown) < np.count_nonzero(shown) * LEAST_SHOWN:
        on_sheet[:] = True
    # Tone all over a drawing makes it look like a photo, and a part of it like a sheet.
    lines = None if keep_tone else pure_lines(image, step)
    if lines is not None:
        is_true = np.sum(lines & on_sheet & shown) > ON_SHEET * np.sum(lines & shown)
        window, valid = _in_full(shown & (on_sheet | ~is_true), step, image.size, edits)
        if toned := lift_tone(crop(image, window), valid, Setting.PLAIN):
            return _toned(toned, valid, image.size, window)
    paper = find_paper(small, step, on_sheet, shown)
    window, valid = _in_full(paper.sheet, step, image.size, edits)
    dark_pen = not any(polarity.inverted for polarity in paper.polarities)
    may_be_toned = dark_pen and lines is None and not keep_tone
    if may_be_toned and (toned := lift_tone(crop(image, window), valid, Setting.SHADOWS)):
        return _toned(toned, valid, image.size, window)
    light = Light(paper.color, step, 0j, dark_pen, shown=paper.sheet)
    return Contrast(paper.contrast(image, window), valid, window, light)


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
