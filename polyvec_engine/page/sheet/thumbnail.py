"""A thumbnail of a photo, and where it looks like paper with lines on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import centre_weights, clear_rim, closing, dilate, erode, frame, soften
from ...geometry.pieces import Pieces
from ..levels import FLARE, logs

SIDE = 400  # px
LINE_RADIUS, WALL_RADIUS = 2, 8  # px; half the widths of writing, and of the broadest strokes
FAT_RADIUS = 20  # px; the same in a picture so small that a few strokes fill it,
FILLED = 0.25  # which they do from this share on
CALM = 0.09  # of the light, by which paper varies within three pixels
PEN_SHARE = 0.4  # of the pen's darkness, that a line reaches and grain or a ruling does not
DARK_PEN_FAVOUR = 3  # most pens are darker than their paper
SHADOW_LIGHT = 0.22  # of the sheet's light that is left in the deepest shadow
SHADOW_TINT = 0.25  # by which a shadow or a second lamp shifts the balance of the channels


@dataclass(frozen=True, eq=False)
class Scene:
    """Levels are logarithms, as channels by rows by columns, with the pen dark."""

    seen: Floats
    ground: Floats  # the same without any strokes, and with the channels last
    ink: Mask  # the marks as firm as the pen's
    outlines: Mask  # the marks that are too dark for the shadow under a sheet's edge
    unlike: Mask  # of another colour than the sheet, or darker than any shadow on it
    paper: Mask  # even ground that is not unlike the sheet, with or without writing
    main: Mask  # the largest even part of the sheet
    seed: complex  # a point on the sheet

    @cached_property
    def busy(self) -> Mask:
        """The areas that marks crowd."""
        return closing(self.ink, WALL_RADIUS)

    @cached_property
    def within(self) -> Mask:
        """All but the picture's border, where nothing shows an edge's outer side."""
        within = np.ones_like(self.ink)
        clear_rim(within)
        return within


def look_at(image: Image.Image) -> Scene | None:
    """None if nothing in the picture is even, or nothing is broader than a stroke."""
    shrink = max(max(image.size) / SIDE, 1)
    size = max(round(image.width / shrink), 1), max(round(image.height / shrink), 1)
    small = image.resize(size, Image.Resampling.BOX, reducing_gap=2)
    planes = np.array([np.asarray(plane) for plane in small.split()])
    if fat_strokes(planes[len(planes) // 2]):
        return None
    calm, weights = _likeliest_sheet(planes)
    if np.mean(weights > 0) < 0.5 or np.median(planes[:, ::4, ::4]) < 128:
        light_pen = _likeliest_sheet(~planes)
        if light_pen[1].sum() > DARK_PEN_FAVOUR * weights.sum():
            scene = _scene(~planes, *light_pen)  # but dark paint may have darker outlines
            return replace(scene, outlines=scene.outlines | _scene(planes, *light_pen).outlines)
    return _scene(planes, calm, weights) if weights.any() else None


def fat_strokes(plane: Plane) -> int:
    """1 if light strokes fill much of a thumbnail, -1 if dark ones do, and else 0.

    They are no narrower than the paper between them, but only the paper runs all around.
    """
    pale = soften(plane) > (int(plane.min()) + int(plane.max())) // 2
    for sign, marks in ((1, pale), (-1, ~pale)):
        if marks.mean() > FILLED and not frame(marks).any():
            is_sheet = erode(closing(marks, LINE_RADIUS), FAT_RADIUS).any()
            return 0 if is_sheet else sign
    return 0


def _closed(planes: Plane, radius: int) -> Plane:
    return np.array([closing(plane, radius) for plane in planes])


def _likeliest_sheet(planes: Plane) -> tuple[Mask, Floats]:
    """The even ground, and a weight for each pixel of the part of it that best passes for a sheet.

    A sheet is large, light, near the middle, and mostly bare but for some lines.
    """
    closed = _closed(planes, LINE_RADIUS)
    calm = np.max([logs(dilate(x, 1)) - logs(erode(x, 1)) for x in closed], axis=0) < CALM
    regions = Pieces.of(erode(calm, 1))
    green = planes[len(planes) // 2]  # JPEG smears a pen's colour least in it
    lines = logs(closing(green, WALL_RADIUS)) - logs(green) > CALM
    bare = 1 - regions.mean(regions.values(lines))
    worth = bare**2 * (1 + regions.total(regions.values(dilate(lines, 3)))) ** 0.25
    weights = (
        regions.values(centre_weights(calm) * (closed.min(axis=0) + np.float32(FLARE)))
        * worth[regions.owner]
    )
    totals, plane = regions.total(weights), np.zeros(calm.shape)
    plane.ravel()[regions.pixels] = weights * (totals == totals.max(initial=0))[regions.owner]
    return calm, plane


def _scene(planes: Plane, calm: Mask, weights: Floats) -> Scene:
    seen, closed, main = logs(planes), logs(_closed(planes, LINE_RADIUS)), weights > 0
    ground = logs(_closed(np.array([soften(plane) for plane in planes]), WALL_RADIUS))
    light = closed - np.median(closed[:, main][:, ::7], axis=1)[:, None, None]
    shares = 1 - np.exp(seen - ground)[len(planes) // 2]
    grain, pen = np.quantile(shares[main], (0.4, 0.997))
    ink = shares > max(PEN_SHARE * min(pen, 0.5), CALM / 2 + 2 * grain)
    green = planes[len(planes) // 2]
    outlines = (shares > PEN_SHARE) & (logs(closing(green, WALL_RADIUS)) - logs(green) > PEN_SHARE)
    unlike = (np.ptp(light, axis=0) > SHADOW_TINT) & (light.mean(axis=0) < 0)
    unlike |= light.mean(axis=0) < np.log(SHADOW_LIGHT)
    paper = calm & ~unlike
    others = Pieces.of(erode(calm, 1) & ~main)  # behind an edge, a slighter tint tells a thumb
    tints = np.array([others.mean(others.values(plane)) for plane in light])
    is_other = (np.ptp(tints, axis=0) > SHADOW_TINT / 2) & (tints.max(axis=0) < 0)
    unlike |= dilate(others.mask(is_other), 2 * LINE_RADIUS)
    weights = weights * (1 + 9 * ink)  # the seed lies amid the drawing
    rows, columns = (weights.sum(axis=axis) for axis in (1, 0))
    x, y = (along @ (np.arange(len(along)) + 0.5) / along.sum() for along in (columns, rows))
    return Scene(seen, np.dstack(list(ground)), ink, outlines, unlike, paper, main, complex(x, y))
