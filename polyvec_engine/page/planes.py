"""The planes of a picture, also rid of the ripples that JPEG leaves beside edges."""

from __future__ import annotations

from dataclasses import dataclass
from functools import reduce

import numpy as np
from PIL import Image

from ..geometry.arrays import Floats, Indices, Plane
from ..geometry.morphology import Window, dilate, erode
from ..geometry.sweeps import extended
from .levels import EVEN
from .sheet.thumbnail import SIDE

EDGE_REACH = 3  # px from the even part of an area into its outline; the planes have such a margin
EDGE = 56  # levels between neighbours; no ripple is as steep
RIPPLED = 0.06  # of the pixels near edges ripple slightly in a JPEG; fine lines make fewer do so
CHROMA_RIPPLE = 2  # times the ripple in lightness, that JPEG leaves in one channel


@dataclass(frozen=True, eq=False)
class Canvas:
    planes: list[Plane]  # one for each channel, with a margin of paper
    grey: Plane
    paper: Floats  # its level in each channel
    away: Plane  # levels from the paper, to hold against `tolerance`
    tolerance: int  # levels of lightness that mean nothing
    color_tolerance: int  # the same in one channel

    @classmethod
    def of(cls, planes: list[Plane], paper: Floats) -> Canvas:
        grey = grey_of(planes)
        ripple = _ripple(grey)
        if rippled := ripple > 0 and len(planes) > 1:
            planes = _smoothed(planes, grey, 2 * ripple)
        levels = paper.astype(np.uint8)
        planes = [
            np.pad(plane, EDGE_REACH, constant_values=level)
            for plane, level in zip(planes, levels, strict=True)
        ]
        away = reduce(np.maximum, map(_gap, planes, levels))
        tolerance = min(max(ripple, EVEN), int(away.max()) // 4)
        grey = grey_of(planes)
        if not rippled:
            return cls(planes, grey, paper, away, tolerance, tolerance)
        away = np.maximum(away // CHROMA_RIPPLE, _gap(grey, grey[0, 0]))
        return cls(planes, grey, paper, away, tolerance, CHROMA_RIPPLE * tolerance)

    def colors(self, pixels: Indices) -> Floats:
        """Channels by pixels."""
        return np.array([plane.ravel()[pixels] for plane in self.planes], np.float32)

    def spread(self) -> Plane:
        """How much each pixel's 3 by 3 neighbourhood varies, in the levels of `tolerance`."""
        spreads = [dilate(plane, 1) - erode(plane, 1) for plane in self.planes]
        if self.color_tolerance == self.tolerance:
            return reduce(np.maximum, spreads)
        in_color = reduce(np.maximum, spreads) // CHROMA_RIPPLE
        return np.maximum(in_color, dilate(self.grey, 1) - erode(self.grey, 1))


def fewest_channels(image: Image.Image) -> Image.Image:
    """Grey if all three channels are the same. For most colour, a sample is enough to tell."""
    if image.mode != "RGB":
        return image
    for each in (thumbnail(image), image):
        red = each.getchannel("R")
        if any(each.getchannel(name).tobytes() != red.tobytes() for name in "GB"):
            return image
    return red


def crop(image: Image.Image, window: Window) -> Image.Image:
    rows, columns = window
    size = (columns.stop - columns.start, rows.stop - rows.start)
    if size == image.size:
        return image
    part = Image.new(image.mode, size)  # Image.crop would warn of a large one
    part.paste(image, (-columns.start, -rows.start))
    return part


def thumbnail(image: Image.Image) -> Image.Image:
    return image.resize((min(image.width, SIDE), min(image.height, SIDE)), Image.Resampling.NEAREST)


def inner(plane: Plane) -> Plane:
    """A plane of the canvas without its margin."""
    return plane[EDGE_REACH:-EDGE_REACH, EDGE_REACH:-EDGE_REACH]


def run_on(plane: Plane) -> Plane:
    """A plane of the canvas in which what lies along the border runs on into the margin."""
    return extended(inner(plane), EDGE_REACH)


def _gap(plane: Plane, level: np.uint8) -> Plane:
    return np.maximum(plane, level) - np.minimum(plane, level)


def grey_of(planes: list[Plane]) -> Plane:
    if len(planes) == 1:
        return planes[0]
    return np.asarray(Image.merge("RGB", [Image.fromarray(x) for x in planes]).convert("L"))


def _ripple(grey: Plane) -> int:
    """How far pixels near an edge lie above both their neighbours, or below both."""
    steps: Plane = np.diff(grey[:: len(grey) // 150 + 1].astype(np.int16), axis=1)
    sizes = np.abs(steps)
    edges = np.pad(sizes > EDGE, ((0, 0), (4, 4)))
    beside = (edges[:, :-8] | edges[:, 8:]) & ~edges[:, 4:-4]
    ripple = np.maximum(sizes[:, 1:], sizes[:, :-1]) * (steps[:, 1:] * steps[:, :-1] < 0)
    ripple = ripple[beside[:, 1:] & (ripple < EDGE)]
    slight = np.count_nonzero((ripple > 1) & (ripple < EDGE / 3))
    return int(np.quantile(ripple[ripple > 0], 0.8)) if slight > RIPPLED * len(ripple) else 0


def _smoothed(planes: list[Plane], grey: Plane, limit: int) -> list[Plane]:
    """Each pixel mixed with those of its neighbours that are within `limit` as light."""
    levels = np.array(planes, np.int16) * 4
    guide = grey.astype(np.int16)
    for far in (1, 2):
        for near, other in (
            (np.s_[..., far:], np.s_[..., :-far]),
            (np.s_[..., far:, :], np.s_[..., :-far, :]),
        ):
            flow = (levels[near] - levels[other] + 2) >> 2
            flow *= np.abs(guide[near] - guide[other]) <= limit
            levels[near] -= flow
            levels[other] += flow
    return list(((levels + 2) >> 2).clip(0, 255).astype(np.uint8))
