"""The bare paper under its uneven light, and the ink's contrast against it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import STRIP_PIXELS, Window, as_bytes, closing, dilate, erode, soften
from ...geometry.pieces import Pieces
from ..grain import measure_grain
from ..levels import FIRM, FLARE, LEAST_MARK
from ..planes import grey_of
from ..sheet.hough import BESIDE
from ..sheet.thumbnail import FAT_RADIUS, SIDE, WALL_RADIUS
from .polarity import Polarity, without_light_lines
from .wide import find_wide_ink

SURVEY_SIDE = 1400  # px; light changes slowly, so the paper is estimated at no more than this
COLOR_BLEED = 8  # px by which JPEG spreads a dark pen's colour


@dataclass(frozen=True, eq=False)
class Paper:
    """Small planes, each pixel of which covers `step` by `step` pixels of the picture."""

    step: int
    polarities: list[Polarity]
    levels: list[Plane]  # of the paper alone in each channel, with the pen dark
    seen: list[Plane]  # the same with the ink
    sheet: Mask  # where to look for ink: not the table, and not erased
    color: Plane  # the paper as the camera saw it: rows by columns by channels

    def contrast_survey(self) -> Floats:
        return _contrast(self.seen, self.levels, self.polarities)

    def contrast(self, image: Image.Image, window: Window) -> Floats:
        """The share of the paper's light that ink takes, at full size, in the image's `window`."""
        top, bottom, left, right = window[0].start, window[0].stop, window[1].start, window[1].stop
        levels = [Image.fromarray(level) for level in self.levels]
        result = np.empty((bottom - top, right - left), np.float32)
        rows = max(1, 4 * STRIP_PIXELS // (right - left))
        for start in range(top, bottom, rows):
            box = (left, start, right, min(start + rows, bottom))
            strip = image.crop(box)
            seen = _upright(_planes(strip, len(levels)), self.polarities)
            source = tuple(edge / self.step for edge in box)
            paper = [_enlarged(level, strip.size, source) for level in levels]
            result[start - top : box[3] - top] = _contrast(seen, paper, self.polarities)
        return result


def survey_step(size: tuple[int, ...]) -> int:
    return -(-max(size) // SURVEY_SIDE)


def find_paper(
    small: Image.Image, step: int, polarities: list[Polarity], around: Mask, sheet: Mask
) -> Paper:
    """From the survey, its pixels that are paper, and those of them that are not erased."""
    planes = _planes(small, len(small.getbands()))
    seen = _upright(planes, polarities)
    radius = max(round(WALL_RADIUS * max(small.size) / SIDE), FAT_RADIUS)
    near = dilate(around, BESIDE)  # a bright table must not pass for the paper beside a line
    levels = [
        soften(without_light_lines(plane, radius) if sides.two_sided else plane) * near
        for plane, sides in zip(seen, polarities, strict=True)
    ]
    levels = _under_wide_ink(seen, [closing(level, radius) for level in levels])
    # Blurring spread the light side of every sharp edge over its dark side: take that back.
    levels = [erode(level, 2) for level in levels]
    color = np.dstack(_upright(levels, polarities))
    paper = Paper(step, polarities, levels, seen, sheet, color)
    if len(levels) == 1 or len(set(polarities)) > 1 or polarities[0].two_sided:
        return paper
    grey = replace(paper, polarities=polarities[:1], levels=[grey_of(levels)], seen=[grey_of(seen)])
    return paper if _needs_color(paper, grey) else grey


def _needs_color(colored: Paper, grey: Paper) -> bool:
    """Is there a pen that luminance hardly shows? If not, it is sharper and three times cheaper."""
    sheet = colored.sheet
    full, plain = colored.contrast_survey(), grey.contrast_survey()
    grain = measure_grain(full, sheet)
    plain -= measure_grain(plain, sheet).zero
    full -= grain.zero
    least = max(grain.floor, FIRM**2 * float(plain.max()))
    bled = dilate(as_bytes(plain, 255), COLOR_BLEED) / np.float32(255)
    only_color = (full > bled + least) & sheet
    if only_color.any():  # a pen has edges, and the tint that JPEG leaves between lines has none
        only_color &= full - erode(full, 2) > least
    return bool(Pieces.of(only_color).axes()[0].max(initial=0) > LEAST_MARK)


def _under_wide_ink(seen: list[Plane], levels: list[Plane]) -> list[Plane]:
    """Carry the paper on under ink too wide for the closing."""
    height, width = seen[0].shape
    step = -(-max(height, width) // SIDE)
    beneath = find_wide_ink(*(np.array([p[::step, ::step] for p in x]) for x in (seen, levels)))
    if not beneath.any():
        return levels
    beneath = beneath.repeat(step, 1).repeat(step, 2)[:, :height, :width]
    return [np.maximum(x, dilate(under, step)) for x, under in zip(levels, beneath, strict=True)]


def _planes(image: Image.Image, count: int) -> list[Plane]:
    return [np.asarray(plane) for plane in (image.split() if count == 3 else [image.convert("L")])]


def _upright(planes: list[Plane], polarities: list[Polarity]) -> list[Plane]:
    return [polarity.upright(plane) for plane, polarity in zip(planes, polarities, strict=True)]


def _enlarged(image: Image.Image, size: tuple[int, int], box: tuple[float, ...]) -> Plane:
    left, top, right, bottom = box
    return np.asarray(image.resize(size, Image.Resampling.BILINEAR, (left, top, right, bottom)))


def _contrast(seen: list[Plane], paper: list[Plane], polarities: list[Polarity]) -> Floats:
    least = reduce(np.maximum, paper, np.full_like(paper[0], 2 * FLARE)) // 2
    shares = []
    for plane, level, polarity in zip(seen, paper, polarities, strict=True):
        share = (level.astype(np.int16) - plane).astype(np.float32)
        share /= np.maximum(level, least)  # a channel that the paper lacks is noisy
        shares.append(np.abs(share) if polarity.two_sided else share)
    if len(shares) == 1:
        return shares[0]
    return np.sqrt(sum(np.maximum(share, 0) ** 2 for share in shares) / len(shares))
