"""Whether the pen is darker or lighter than the paper, for each colour channel on its own.

Lines that differ from the paper only in hue are darker in one channel and lighter in another.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageFilter

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import centre_weights, closing, erode, frame, opening
from ..levels import FIRM, FLARE, SECOND_PEN, WHITE
from ..sheet.thumbnail import FAT_RADIUS, LINE_RADIUS, SIDE, WALL_RADIUS, fat_strokes


@dataclass(frozen=True)
class Polarity:
    inverted: bool = False  # the main pen is lighter than the paper
    two_sided: bool = False  # and another pen lies on the paper's other side

    def upright(self, plane: Plane) -> Plane:
        """`plane` with the main pen dark."""
        return ~plane if self.inverted else plane


def find_polarities(planes: list[Plane], shown: Mask) -> list[Polarity]:
    step = -(-max(shown.shape) // SIDE)
    shown = shown[::step, ::step]
    small = [np.asarray(Image.fromarray(plane).reduce(step)) for plane in planes]
    if shown.any() and not shown.all():  # the table has no vote
        inner = erode(shown, 1)
        small = [np.where(inner, p, np.uint8(np.median(p[shown][::5]))) for p in small]
    # The lightest level is the paper if it shows along the border, however dense the ink within.
    if all(np.quantile(frame(x), 0.8) > max(x.max(), WHITE - FLARE) - FLARE / 2 for x in small):
        return [Polarity()] * len(planes)
    weights = centre_weights(shown)
    votes = np.array([_votes(plane, weights) for plane in small])
    # A channel with few of the marks just follows the others.
    votes[votes.sum(axis=1) < SECOND_PEN * votes.sum()] = votes.sum(axis=0)
    return [
        Polarity(bool(light > dark), _has_both_sides(plane))
        for (dark, light), plane in zip(votes, small, strict=True)
    ]


def _has_both_sides(plane: Plane) -> bool:
    """Even, mid-toned paper from edge to edge, with lines both lighter and darker than it."""
    offsets = plane - np.median(plane)
    far = np.abs(offsets) > max(FIRM * np.abs(offsets).max(), FLARE)
    if frame(far).mean() > 0.1 or erode(far, max(plane.shape) // 30).any():
        return False
    fewer, more = sorted(np.count_nonzero(far & side) for side in (offsets > 0, offsets < 0))
    return bool(fewer > max(SECOND_PEN * more, max(plane.shape) / 4))


def without_light_lines(plane: Plane, radius: int) -> Plane:
    return np.minimum(plane, np.maximum(opening(plane, radius), _usual_level(plane)))


def _votes(plane: Plane, weights: Floats) -> tuple[float, float]:
    """For dark lines and for light ones. Narrow features count most: paper is rarely narrow."""
    if fat := fat_strokes(plane):
        return float(fat < 0), float(fat > 0)
    usual, radii = _usual_level(plane), (LINE_RADIUS, WALL_RADIUS, FAT_RADIUS)
    dark, light = (
        sum(_weight(_darker(side, level, radius), weights) / radius**2 for radius in radii)
        for side, level in ((plane, usual), (~plane, ~usual))
    )
    return dark, light


def _darker(plane: Plane, usual: Plane, radius: int) -> Plane:
    """By how much narrow features are darker than both their sides and the usual level."""
    # The erosion leaves out what merely juts from a broad area, such as the corner of a sheet.
    around = np.minimum(erode(closing(plane, radius), radius), usual)
    return np.maximum(around, plane) - plane


def _usual_level(plane: Plane) -> Plane:
    """The median over a third of the picture."""
    image = Image.fromarray(plane)
    cells = image.resize((27, 27), Image.Resampling.NEAREST).filter(ImageFilter.MedianFilter(9))
    return np.asarray(cells.resize(image.size, Image.Resampling.BILINEAR))


def _weight(marks: Plane, weights: Floats) -> float:
    """Cubes, so that a little ink outvotes much grain."""
    return float(np.bincount(marks.ravel(), weights.ravel(), 256) @ np.arange(256.0) ** 3)
