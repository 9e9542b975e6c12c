"""A first look at a picture: where its paper is, and what the light on it may hide."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Mask
from ..geometry.morphology import opening
from .levels import BLACK, EVEN, NEARLY_ALL, RIPPLE, WHITE
from .paper.lighting import survey_step
from .paper.palette import find_flat_paper, inner_frame
from .paper.polarity import Polarity, find_polarities
from .planes import thumbnail
from .sheet.cutout import find_sheet
from .touch_ups import Edits

LEAST_SHOWN = 0.04  # of what is not erased, for the sheet that was found to be the one meant
LEAST_TABLE = 0.15  # of a picture in even colours; less around the paper is a frame


@dataclass(frozen=True, eq=False)
class Survey:
    """Each pixel here covers `step` by `step` pixels of the picture."""

    small: Image.Image
    step: int
    around: Mask  # the paper, without the table
    sheet: Mask  # the part of it that is not erased
    color: Floats | None  # of the paper in each channel, if it is the same everywhere
    even_light: bool  # whether no shadow can lie on the picture

    @cached_property
    def polarities(self) -> list[Polarity]:
        return find_polarities([np.asarray(plane) for plane in self.small.split()], self.sheet)

    @property
    def dark_pen(self) -> bool:
        """Whether the ground is light, as it is under all tone. A dark screen has light specks."""
        if self.color is None:
            return self.even_light or not any(side.inverted for side in self.polarities)
        level = self.color.max()
        return bool(level >= 128 or np.asarray(thumbnail(self.small)).mean() >= level + 2 * BLACK)


def take_survey(image: Image.Image, edits: Edits | None) -> Survey:
    color = find_flat_paper(image)
    if color is not None and not _on_a_table(image, color):
        whole = np.ones(image.size[::-1], bool)
        return Survey(image, 1, whole, edits.shown() if edits else whole, color, True)
    step = survey_step(image.size)
    small = image.reduce(step)
    shown = edits.shown(step) if edits else np.ones(small.size[::-1], bool)
    sheet, lines = find_sheet(small), _pure_lines(image, small.size)
    around = sheet.at_size(small.size) if sheet else np.ones_like(shown)
    # Tone all over a drawing makes it look like a photo, and a part of it like a sheet.
    drawn = around[:0] if lines is None else around[lines & shown]
    is_tone = np.count_nonzero(drawn) < NEARLY_ALL * len(drawn)
    if is_tone or np.count_nonzero(around & shown) < np.count_nonzero(shown) * LEAST_SHOWN:
        around[:] = True
    return Survey(small, step, around, around & shown, None, lines is not None)


def _on_a_table(image: Image.Image, paper: Floats) -> bool:
    """A sheet can be overexposed to an even white, and a table can be an even black."""
    small = thumbnail(image)
    gaps = (np.abs(np.asarray(x) - level) for x, level in zip(small.split(), paper, strict=True))
    is_paper = np.all([gap <= RIPPLE for gap in gaps], axis=0)
    if paper.min() >= WHITE and np.median(inner_frame(is_paper)):
        return False
    sheet = find_sheet(image)
    if sheet is None or sheet.sides < 3 or sheet.mask.mean() > 1 - LEAST_TABLE:
        return False
    on_sheet = sheet.at_size(small.size)  # a checkerboard is the same on and off it
    return bool(abs(is_paper[on_sheet].mean() - is_paper[~on_sheet].mean()) > LEAST_TABLE)


def _pure_lines(image: Image.Image, size: tuple[int, int]) -> Mask | None:
    """The lines in the survey, if they are pure black: then their ground's grain is no camera's."""
    grey = np.asarray(image.resize(size, Image.Resampling.NEAREST).convert("L"))
    black = grey < BLACK
    if np.count_nonzero(grey <= EVEN) <= 0.4 * np.count_nonzero(black):
        return None
    lines = black & ~opening(black, max(max(size) // 100, 5))
    return lines if np.count_nonzero(lines) > np.count_nonzero(black) / 4 else None
