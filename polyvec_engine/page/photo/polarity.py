"""Whether the pen is darker or lighter than the paper, for each colour channel on its own.

Lines that differ from the paper only in hue are darker in one channel and lighter in another.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import centre_weights, closing, erode, frame, opening

SURVEY_SIDE = 400  # px
MEDIAN_CELLS = 72  # samples across the picture, for its usual level
MEDIAN_REACH, MEDIAN_STEP = 12, 4  # samples: a median over a third of the picture, now and then
PAPER_RANK = 0.55  # above the true median, so that dense dark hatching stays ink
LINE_RADII = (3, 10, 30)  # px; half the widths of the features that vote
WHITE_MARGIN = 12  # levels; nothing can be drawn lighter on paper this close to the lightest pixel
FAINT_CHANNEL = 0.05  # a channel with this share of the votes just follows the others
HALO = 0.3  # of a line's contrast, that a camera's sharpening may put on its other side
SECOND_PEN_LEVELS = (12, 35)  # a pen of the other polarity stands out by more, within these
SECOND_PEN_SHARE = 0.1  # and marks this many pixels for each one of the first
SECOND_PEN_VOTES = 0.005  # and has this share of its votes


@dataclass(frozen=True)
class Polarity:
    inverted: bool = False  # the main pen is lighter than the paper
    two_sided: bool = False  # and another pen lies on the paper's other side

    def upright(self, plane: Plane) -> Plane:
        """`plane` with the main pen dark."""
        return ~plane if self.inverted else plane


def find_polarities(planes: list[Plane], shown: Mask) -> list[Polarity]:
    step = -(-max(shown.shape) // SURVEY_SIDE)
    shown = shown[::step, ::step]
    small = [np.asarray(Image.fromarray(plane).reduce(step)) for plane in planes]
    if shown.any() and not shown.all():  # the table has no vote
        inner = erode(shown, 1)
        small = [np.where(inner, p, np.uint8(np.median(p[shown][::5]))) for p in small]
    if all(_white_margin(plane) for plane in small):
        return [Polarity()] * len(planes)
    weights = centre_weights(shown)
    votes = np.array([_votes(plane, weights) for plane in small])
    overall = votes.sum(axis=0)
    polarities = []
    for own, plane in zip(votes, small, strict=True):
        dark, light = own if own.sum() > FAINT_CHANNEL * overall.sum() else overall
        both = min(own) > SECOND_PEN_VOTES * max(own) and _has_both_sides(plane)
        polarities.append(Polarity(bool(light > dark), bool(both)))
    return polarities


def _has_both_sides(plane: Plane) -> bool:
    """Even, mid-toned paper from edge to edge, with lines both lighter and darker than it."""
    offsets = plane - np.median(plane)
    far = np.abs(offsets) > np.clip(HALO * np.abs(offsets).max(), *SECOND_PEN_LEVELS)
    if frame(far).mean() > 0.1 or erode(far, max(plane.shape) // 30).any():
        return False
    fewer, more = sorted(np.count_nonzero(far & side) for side in (offsets > 0, offsets < 0))
    return bool(fewer > max(SECOND_PEN_SHARE * more, max(plane.shape) / 4))


def without_light_lines(plane: Plane, radius: int) -> Plane:
    return np.minimum(plane, np.maximum(opening(plane, radius), _usual_level(plane)))


def _white_margin(plane: Plane) -> bool:
    """Light paper shows along the border, however dense the ink within."""
    margin = np.quantile(frame(plane), 0.8)
    return bool(margin >= max(int(plane.max()) - WHITE_MARGIN, 200))


def _votes(plane: Plane, weights: Floats) -> tuple[float, float]:
    """For dark lines and for light ones. Narrow features count most: paper is rarely narrow."""
    usual = _usual_level(plane)
    dark, light = (
        sum(_weight(_darker(side, level, radius), weights) / radius**2 for radius in LINE_RADII)
        for side, level in ((plane, usual), (~plane, ~usual))
    )
    return dark, light


def _darker(plane: Plane, usual: Plane, radius: int) -> Plane:
    """By how much narrow features are darker than both their sides and the usual level."""
    # The erosion leaves out what merely juts from a broad area, such as the corner of a sheet.
    around = np.minimum(erode(closing(plane, radius), radius), usual)
    return np.maximum(around, plane) - plane


def _usual_level(plane: Plane) -> Plane:
    image = Image.fromarray(plane)
    cells = np.asarray(image.resize((MEDIAN_CELLS,) * 2, Image.Resampling.NEAREST))
    patches = sliding_window_view(np.pad(cells, MEDIAN_REACH, "reflect"), (2 * MEDIAN_REACH,) * 2)
    patches = patches[::MEDIAN_STEP, ::MEDIAN_STEP].reshape(-1, 4 * MEDIAN_REACH**2)
    usual = np.sort(patches, kind="stable")[:, int(PAPER_RANK * patches.shape[1])]
    usual = usual.reshape(MEDIAN_CELLS // MEDIAN_STEP + 1, -1)
    return np.asarray(Image.fromarray(usual).resize(image.size, Image.Resampling.BILINEAR))


def _weight(marks: Plane, weights: Floats) -> float:
    """Cubes, so that a little ink outvotes much grain."""
    return float(np.bincount(marks.ravel(), weights.ravel(), 256) @ np.arange(256.0) ** 3)
