"""Refusing an image with too much line to trace, before it has cost much time or memory."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ..errors import TraceError
from ..options import Options
from ..page.measure import Pen
from ..page.paper.palette import find_flat_paper
from ..page.reading import read_page
from .working import USABLE_WIDTHS

TOO_DETAILED = "the image has too much detail for a line drawing, so trace a part of it"
MAX_BAND = 3_000_000  # px; several times a page of dense hatching, and about a minute's work
MARGIN = 1.5  # times that limit, which an estimate must exceed to be believed
TILES, TILE = 7, 96  # along each side of a sample, and px across each


def check_sample(image: Image.Image) -> None:
    """Judges large digital art by a few tiles, since reading all of its colours is costly."""
    area = image.width * image.height
    if area < 2 * MARGIN * MAX_BAND or min(image.size) < TILE or find_flat_paper(image) is None:
        return
    sample = Image.new(image.mode, (TILES * TILE, TILES * TILE))
    for row, column in np.ndindex(TILES, TILES):
        left = (image.width - TILE) * (2 * column + 1) // (2 * TILES)
        top = (image.height - TILE) * (2 * row + 1) // (2 * TILES)
        sample.paste(image.crop((left, top, left + TILE, top + TILE)), (column * TILE, row * TILE))
    if (model := read_page(sample, Options(), None, lambda pen: pen)) and model.light.tone is None:
        check_pen(model.pen, share=model.darkness.size / area)


def check_pen(pen: Pen, share: float = 1.0) -> None:
    """Estimates the band at the smallest working scale. `pen` drew that `share` of the image."""
    scale = min(1.0, USABLE_WIDTHS[0] / pen.width)
    if pen.length * pen.width * scale**2 / share > MARGIN * MAX_BAND:
        raise TraceError(TOO_DETAILED)
