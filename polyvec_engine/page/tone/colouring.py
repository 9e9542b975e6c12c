"""Crayon and paint inside the outlines of a photographed drawing, which are tone and not ink."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageFilter

from ...geometry.arrays import Floats, Mask
from ...geometry.morphology import Window, bounds, closing, dilate, erode, opening
from ...geometry.pieces import Pieces
from ..levels import FLARE, RIPPLE, logs
from ..measure import RESOLVED, Pen
from ..sheet.thumbnail import PEN_SHARE, SHADOW_TINT, SIDE


def remove_colouring(
    image: Image.Image, window: Window, values: Floats, valid: Mask, pen: Pen
) -> bool:
    """Measure lines against the paint that they lie on, in place. Returns whether there is any."""
    if image.mode != "RGB":
        return False
    down, across = window
    step = max(round(pen.width / RESOLVED), -(-max(values.shape) // (2 * SIDE)))
    survey = image.reduce(step, (across.start, down.start, across.stop, down.stop))
    radius, shown = max(round(pen.width / step), 2), valid[::step, ::step]
    if not _has_broad_tint(survey, shown, radius):
        return False
    paint = _find_paint(logs(np.array([np.asarray(x) for x in survey.split()])), shown, radius)
    if paint is None or (cells := bounds(paint, 3 * radius)) is None:
        return False
    rows, columns = tuple(slice(x.start * step, x.stop * step) for x in cells)
    part = values[rows, columns]
    left, top = across.start + columns.start, down.start + rows.start
    zone = paint[cells].repeat(step, 0).repeat(step, 1)[: len(part), : part.shape[1]]
    lines = _on_paint(image.crop((left, top, left + part.shape[1], top + len(part))), pen)
    np.copyto(part, lines * pen.level + pen.grain.zero, where=zone)
    return True


def _has_broad_tint(survey: Image.Image, valid: Mask, radius: int) -> bool:
    """A quick test that spares most pictures the search for paint."""
    _, *chroma = map(np.asarray, survey.convert("YCbCr").split())
    tinted = [np.abs(x - np.int16(np.median(x[::5, ::5]))) > RIPPLE for x in chroma]
    return bool(erode((tinted[0] | tinted[1]) & valid, radius).any())


def _find_paint(seen: Floats, valid: Mask, radius: int) -> Mask | None:
    """Broad areas of another colour than the pen's, with its lines along much of their rim."""
    value = seen.max(axis=0)
    narrow = (closing(value, radius) - value) * valid
    deepest = np.quantile(narrow[::2, ::2], 0.999)
    if deepest < np.log(2):  # a pen that leaves half of any channel's light is lost on paint
        return None
    lines = narrow > PEN_SHARE * deepest
    light = valid & (value >= np.median(value[valid][::7]))
    paper, pen = (np.median(seen[:, x][:, ::5], axis=1) for x in (light, lines))
    tints = seen - paper[:, None, None]
    tints -= tints.mean(axis=0)
    own = pen - paper - np.mean(pen - paper)
    along = (np.tensordot(own, tints, 1) / (own @ own + 1e-3)).clip(0, 2.5)
    colored = (np.ptp(tints - own[:, None, None] * along, axis=0) > SHADOW_TINT) & valid
    if not erode(colored, radius).any():  # mere lines, however close
        return None
    broad = opening(closing(colored, radius // 2), radius)
    broad |= colored & dilate(broad, 2 * radius)
    areas = Pieces.of(broad)
    rim = areas.values(~erode(broad, 1))
    beside = areas.values(dilate(lines & ~colored, radius + 1))
    return dilate(areas.mask(areas.total(rim & beside) > PEN_SHARE * areas.total(rim)), radius)


def _on_paint(image: Image.Image, pen: Pen) -> Floats:
    """The coverage of lines against the paint beside them."""
    soft = image.filter(ImageFilter.BoxBlur(pen.width / 10))
    value = np.asarray(soft).max(axis=2)  # paint is light in some channel, and the pen in none
    ground = closing(value, round(pen.width) + 1).astype(np.float32)
    black = float(np.quantile(value[::2, ::2], 0.01))
    lines = ((ground - value) / np.maximum(ground - black, FLARE)).clip(0, 1.2)
    lines *= dilate(lines > 0.5, max(round(pen.width / 4), 1))  # a crayon's streaks are paler
    return np.maximum(lines, ground < black + FLARE)
