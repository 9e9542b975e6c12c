"""Crayon and paint inside the outlines of a photographed drawing, which are ground and not ink."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageFilter

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import bounds, closing, dilate, erode, opening
from ...geometry.pieces import Pieces
from ..contrast import Contrast
from ..measure import Pen

SURVEY_WIDTH = 2.5  # px that the pen has in the copy on which paint is looked for,
SURVEY_SIDE = 700  # unless that copy would be larger than this
BLACK = 24  # levels added before any ratio, so that the noise of dark ink is no colour
COLORED = 0.25  # by which paint shifts the balance of the channels; a shadow does so less
OUTLINED = 0.4  # of its rim that paint has beside the pen's lines
FIRM = 0.5  # of the pen's darkness, that a line on paint reaches and the crayon's streaks do not
DARK_PAINT = 0.2  # of the light; ground no lighter than this above the pen is solid ink
STRIP = 16  # rows of the survey


def remove_colouring(image: Image.Image, contrast: Contrast, pen: Pen) -> bool:
    """Measure lines against the paint that they lie on, in place. Returns whether there is any."""
    values, valid, (down, across) = contrast.values, contrast.valid, contrast.window
    step = max(round(pen.width / SURVEY_WIDTH), -(-max(values.shape) // SURVEY_SIDE), 1)
    survey = image.reduce(step, (across.start, down.start, across.stop, down.stop))
    small = np.array([np.asarray(plane) for plane in survey.split()], np.float32)
    darkness = _reduced(values, step) - pen.grain.zero
    found = _find_paint(small + BLACK, darkness, valid[::step, ::step], max(pen.width / step, 1.5))
    if found is None:
        return False
    paint, paper = found
    cells = bounds(paint, round(3 * pen.width / step) + 2)
    assert cells is not None
    rows, columns = window = tuple(slice(x.start * step, x.stop * step) for x in cells)
    part = values[window]
    left, top = across.start + columns.start, down.start + rows.start
    box = left, top, left + part.shape[1], top + len(part)
    zone = paint[cells].repeat(step, 0).repeat(step, 1)[: len(part), : part.shape[1]]
    lines, solid = _on_paint(image.crop(box), paper, pen)
    np.copyto(part, lines * pen.level + pen.grain.zero, where=zone & ~solid)
    return True


def _reduced(values: Floats, step: int) -> Floats:
    """Strip by strip, since Pillow copies what it is given."""
    strips = np.split(values, range(STRIP * step, len(values), STRIP * step))
    return np.vstack([np.asarray(Image.fromarray(strip).reduce(step)) for strip in strips])


def _find_paint(
    seen: Floats, darkness: Floats, valid: Mask, width: float
) -> tuple[Mask, Floats] | None:
    """Broad areas of another colour than the pen's, beside its lines; and the paper's colour."""
    radius = round(width)
    value = seen.max(axis=0)
    narrow = (closing(value, radius) - value) * valid * (darkness > 0)
    light = valid & (seen.min(axis=0) >= np.quantile(seen.min(axis=0)[valid][::7], 0.7))
    lines = narrow > FIRM * np.quantile(narrow[::2, ::2], 0.999)
    if not lines.any():
        return None
    colors = seen.reshape(len(seen), -1)
    paper, pen = (np.median(colors[:, np.flatnonzero(x)[::5]], axis=1) for x in (light, lines))
    tints = np.log(seen / paper[:, None, None])
    tints -= tints.mean(axis=0)
    own = np.log(pen / paper) - np.log(pen / paper).mean()
    along = (np.tensordot(own, tints, 1) / (own @ own + 1e-3)).clip(0, 2.5)
    colored = (np.ptp(tints - own[:, None, None] * along, axis=0) > COLORED) & valid
    if not erode(colored, max(radius // 2, 1)).any():
        return None
    broad = opening(closing(colored, max(radius // 2, 1)), radius)
    broad |= colored & dilate(broad, 2 * radius)
    areas = Pieces.of(broad)
    rim = areas.values(~erode(broad, 1))
    beside = areas.values(dilate(lines & ~colored, radius + 1))
    paint = areas.mask(areas.total(rim & beside) > OUTLINED * areas.total(rim))
    return (dilate(paint, radius), paper - BLACK) if paint.any() else None


def _on_paint(image: Image.Image, paper: Floats, pen: Pen) -> tuple[Floats, Mask]:
    """The coverage of lines against the paint beside them, and where the ink is solid."""
    soft = image.filter(ImageFilter.BoxBlur(pen.width / 10)) if pen.width > 5 else image
    gains = paper.min() / np.maximum(paper, 1)
    planes = [
        np.asarray(x.point(list(np.arange(256) * g)))
        for x, g in zip(soft.split(), gains, strict=True)
    ]
    value: Plane = np.maximum.reduce(planes)  # paint is light in some channel, and the pen in none
    radius = round(pen.width) + 1
    ground = closing(value, radius).astype(np.float32)
    black = float(np.quantile(value[::2, ::2], 0.01))
    room = ground - black
    lines = ((ground - value) / np.maximum(room, 1)).clip(0, 1.2)
    firm = dilate(lines > FIRM, max(round(pen.width / 4), 1))
    return lines * firm, room < DARK_PAINT * paper.min()
