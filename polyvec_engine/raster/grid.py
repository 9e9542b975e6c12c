"""The working pixels: one uniform scale at which the typical line is about four pixels wide."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from PIL import Image

from ..arrays import Floats
from .filters import Window
from .measure import Pen

WORKING_WIDTH = 3.75  # px; the paper's constants suit 3 to 6
USABLE_WIDTHS = (2.6, 5.5)  # px; resampling these would cost more sharpness than it gains
THINNEST = 2.0  # px that the thin lines of a mixed drawing keep
MAX_ENLARGEMENT = 3.0  # nothing is thinner than about a pixel
MAX_PIXELS = 30e6  # in the working image, unless its lines would get too thin
MAX_LINE_PIXELS = 1.5e6  # the same for the pixels on lines
MARGIN = 6  # working px of bare paper around the ink


@dataclass(frozen=True)
class Grid:
    shape: tuple[int, int]
    scale: float  # working pixels for each pixel of the source
    origin: complex  # of the top-left corner, in the source

    def resample(self, source: Floats) -> Floats:
        """`source`, which is zero beyond its edges, on this grid."""
        left, top = self.origin.real, self.origin.imag
        height, width = self.shape[0] / self.scale, self.shape[1] / self.scale
        x, y = math.floor(left), math.floor(top)
        columns, rows = math.ceil(left + width) - x + 1, math.ceil(top + height) - y + 1
        part = source[max(y, 0) : y + rows, max(x, 0) : x + columns]
        padded = np.zeros((rows, columns), np.float32)
        padded[max(-y, 0) :, max(-x, 0) :][: part.shape[0], : part.shape[1]] = part
        if self.scale == 1:
            return padded[: self.shape[0], : self.shape[1]].copy()
        # Pillow's box filter shifts lines by up to half a source pixel; Hamming is as sharp.
        kernel = Image.Resampling.BICUBIC if self.scale > 0.5 else Image.Resampling.HAMMING
        box = (left - x, top - y, left - x + width, top - y + height)
        return np.array(Image.fromarray(padded).resize(self.shape[::-1], kernel, box))


def choose_grid(pen: Pen, inked: Window) -> Grid:
    """Centred on the ink, so that a turned or mirrored picture gets the same pixels."""
    rows, columns = inked
    height, width = rows.stop - rows.start, columns.stop - columns.start
    scale = _scale(pen, height * width)
    shape = (math.ceil(height * scale) + 2 * MARGIN, math.ceil(width * scale) + 2 * MARGIN)
    centre = complex(columns.start + width / 2, rows.start + height / 2)
    return Grid(shape, scale, centre - complex(shape[1], shape[0]) / (2 * scale))


def _scale(pen: Pen, area: int) -> float:
    usable = USABLE_WIDTHS[0] <= pen.width <= USABLE_WIDTHS[1]
    scale = 1.0 if usable else WORKING_WIDTH / pen.width
    if pen.thin * scale < 0.8 * THINNEST:
        scale = THINNEST / pen.thin
    affordable = math.sqrt(min(MAX_PIXELS / area, MAX_LINE_PIXELS / (pen.length * pen.width + 1)))
    scale = min(scale, MAX_ENLARGEMENT, max(affordable, min(1.0, USABLE_WIDTHS[0] / pen.width)))
    return 1.0 if abs(scale - 1) < 0.1 else scale
