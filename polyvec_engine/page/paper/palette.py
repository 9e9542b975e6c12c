"""Whether a picture is made of even colours, and which of them is the paper."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Indices, Mask, Plane
from ...geometry.morphology import bounds, frame
from ..grain import SAMPLES
from ..levels import BLACK, MAX_COLORS, RIPPLE, ROUNDING, WHITE

SPIKE = 0.7  # of the pixels near an even colour have that very colour; grain spreads them out
FLAT_SHARE = 0.5  # of the calm pixels in even colours; photos have none, digital art over 0.7
ROUGH = 0.015  # of the other calm pixels are rough in a photo, even where JPEG has smoothed it
# Paper is mostly white, even when paint or ink covers more of the picture. Black that lies all
# around the drawing is as likely.
WHITE_FAVOUR = 30


def find_flat_paper(image: Image.Image) -> Floats | None:
    """The paper's level in each channel, or None if the picture has a photo's grain."""
    before, here, after = _samples(image)
    step = np.maximum(np.abs(here - before), np.abs(after - here)).max(axis=0)
    calm = step <= RIPPLE
    if not calm.any():  # a tiny sprite, or noise
        few = len(_commonest(here.reshape(len(here), -1))) < MAX_COLORS
        return np.array(max(frame(here.T).tolist(), key=sum), np.float32) if few else None
    colors = _commonest(here[:, step == 0 if (step == 0).any() else calm])
    gaps = np.abs(here - colors[..., None, None]).max(axis=1)
    near = gaps <= RIPPLE
    is_even = _counts((gaps <= ROUNDING) & calm) > SPIKE * _counts(near & calm)
    judged = calm & _within_margin(here)
    shading = np.abs(before + after - 2 * here).max(axis=0)[judged & ~near[is_even].any(axis=0)]
    share = 1 - len(shading) / max(int(np.count_nonzero(judged)), 1)
    if share < FLAT_SHARE and np.mean(shading > 2 * ROUNDING) > ROUGH:
        return None
    if is_even.any():
        colors, near = colors[is_even], near[is_even]
    return colors[_plainest(colors, near, calm)].astype(np.float32)


def inner_frame(mask: Mask) -> Mask:
    """The values along the four sides, but within a drawn frame."""
    inset = min(mask.shape) // 32
    return frame(mask[inset : -inset or None, inset : -inset or None])


def _counts(masks: Mask) -> Indices:
    return np.array([np.count_nonzero(mask) for mask in masks])


def _samples(image: Image.Image) -> list[Plane]:
    """Three pixels in a slanting row at each spot, as channels by rows by columns."""
    span = 2 if min(image.size) > 2 else 0
    width, height = image.width - span, image.height - span
    stride = max(1.0, (width * height / SAMPLES) ** 0.5)
    size = max(1, int(width / stride)), max(1, int(height / stride))
    boxes = [(at, at, width + at, height + at) for at in (0, span // 2, span)]
    spots = [image.resize(size, Image.Resampling.NEAREST, box) for box in boxes]
    return [np.array([np.asarray(plane) for plane in spot.split()], np.int16) for spot in spots]


def _commonest(colors: Indices) -> Indices:
    codes = 256 ** np.arange(len(colors)) @ colors[:, ::3]
    _, first, counts = np.unique(codes, return_index=True, return_counts=True)
    return colors.T[3 * first[np.argsort(-counts, kind="stable")[:MAX_COLORS]]]


def _within_margin(colors: Plane) -> Mask:
    """An even margin around a photo does not make it digital art."""
    other = np.abs(colors - colors[:, :1, :1]).max(axis=0) > ROUNDING
    inside = np.zeros(other.shape, bool)
    inside[bounds(other) or np.s_[:, :]] = True
    return inside


def _plainest(colors: Indices, near: Mask, calm: Mask) -> int:
    """The colour with the most and broadest areas, which leaves the least to be called lines."""
    edges = _counts(near[:, 1:] != near[:, :-1]) + _counts(near[..., 1:] != near[..., :-1])
    favour = np.where(
        colors.min(axis=1) >= WHITE, WHITE_FAVOUR, 1 + (colors.mean(axis=1) / 70) ** 2
    )
    around = np.array([inner_frame(x) for x in near])
    favour += WHITE_FAVOUR * (colors.max(axis=1) <= BLACK) * around.mean(axis=1) ** 3
    return int(np.argmax(favour * _counts(near & calm) * _counts(near) / (edges + len(calm))))
