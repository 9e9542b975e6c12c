"""The working pixels: one uniform scale at which the typical line is a few pixels wide."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats
from ..geometry.morphology import Window
from ..page.measure import Pen

WORKING_WIDTH = 3.75  # px; the paper's constants suit 3 to 6
THRIFTY_WIDTH = 2.0  # px; a little less sure of junctions, for a third of the cost
MUCH_LINE = 11_000  # px of thin line, from which a drawing is enlarged less, down to that
USABLE_WIDTHS = (2.6, 7.0)  # px; resampling these would cost more sharpness than it gains
EASING = 1.1  # the ratio of widths over which resampling sets in
HAIRLINES = (1.2, 1.5)  # px; a line of one pixel measures up to the first, once it is resampled
THINNEST = 2.0  # px that the thin lines of a mixed drawing keep,
THIN_SHARE = 0.75  # but at most this share of the typical line's width, where that is thrifty
MAX_ENLARGEMENT = 3.0  # nothing is thinner than about a pixel
MAX_PIXELS = 30e6  # in the working image, unless its lines would get too thin
MAX_LINE_PIXELS = 1.5e6  # the same for the pixels on lines
STRIP_ROWS = 128  # resampled at a time, since Pillow makes several copies
MARGIN = 6  # working px of bare paper around the ink


@dataclass(frozen=True)
class Grid:
    shape: tuple[int, int]
    scale: float  # working pixels for each pixel of the source
    origin: complex  # of the top-left corner, in the source

    def resample(self, source: Floats) -> Floats:
        """`source`, which is zero beyond its edges, on this grid."""
        if self.scale == 1:
            return _cut(source, round(self.origin.imag), round(self.origin.real), self.shape)
        result = np.empty(self.shape, np.float32)
        for top in range(0, len(result), STRIP_ROWS):
            strip = result[top : top + STRIP_ROWS]
            strip[:] = self._strip(source, self.origin + 1j * top / self.scale, len(strip))
        return result

    def _strip(self, source: Floats, corner: complex, rows: int) -> Floats:
        height, width = rows / self.scale, self.shape[1] / self.scale
        reach = math.ceil(2 / min(self.scale, 1)) + 1  # of the kernel
        x, y = math.floor(corner.real) - reach, math.floor(corner.imag) - reach
        part = _cut(source, y, x, (math.ceil(height) + 2 * reach, math.ceil(width) + 2 * reach))
        left, top = corner.real - x, corner.imag - y
        # Pillow's box filter shifts lines by up to half a source pixel; Hamming is as sharp.
        kernel = Image.Resampling.BICUBIC if self.scale > 0.5 else Image.Resampling.HAMMING
        box = (left, top, left + width, top + height)
        return np.asarray(Image.fromarray(part).resize((self.shape[1], rows), kernel, box))


def _cut(source: Floats, top: int, left: int, shape: tuple[int, int]) -> Floats:
    part = source[max(top, 0) : max(top + shape[0], 0), max(left, 0) : max(left + shape[1], 0)]
    result = np.zeros(shape, np.float32)
    result[max(-top, 0) :, max(-left, 0) :][: part.shape[0], : part.shape[1]] = part
    return result


def choose_grid(pen: Pen, inked: Window) -> Grid:
    """Centred on the ink, so that a turned or mirrored picture gets the same pixels."""
    rows, columns = inked
    height, width = rows.stop - rows.start, columns.stop - columns.start
    scale = _scale(pen, height * width)
    shape = (math.ceil(height * scale) + 2 * MARGIN, math.ceil(width * scale) + 2 * MARGIN)
    centre = complex(columns.start + width / 2, rows.start + height / 2)
    return Grid(shape, scale, centre - complex(shape[1], shape[0]) / (2 * scale))


def _scale(pen: Pen, area: int) -> float:
    """It has no steep step, so two scans of one drawing get about the same."""
    narrow, broad = USABLE_WIDTHS
    width = max(WORKING_WIDTH * math.sqrt(MUCH_LINE / max(pen.length, MUCH_LINE)), THRIFTY_WIDTH)
    thinnest = min(THINNEST, THIN_SHARE * width)
    usual, thin = (min(x, float(np.interp(x, HAIRLINES, (1, x)))) for x in (pen.width, pen.thin))
    enlarged = max(width / usual, 1.0)
    limits: tuple[float, ...] = narrow, narrow * EASING, broad, broad * EASING
    scale = float(np.interp(pen.width, limits, (enlarged, 1, 1, WORKING_WIDTH / pen.width)))
    limits = 0.75 * thinnest, 0.9 * thinnest
    scale = float(np.interp(thin * scale, limits, (thinnest / thin, scale)))
    affordable = math.sqrt(min(MAX_PIXELS / area, MAX_LINE_PIXELS / (pen.length * pen.width + 1)))
    scale = min(scale, MAX_ENLARGEMENT, max(affordable, min(1.0, USABLE_WIDTHS[0] / pen.width)))
    return 1.0 if abs(scale - 1) < 0.1 else scale
