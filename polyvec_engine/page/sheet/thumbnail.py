"""A thumbnail of a photo, and where it looks like paper with lines on it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import centre_weights, closing, dilate, erode, soften
from ...geometry.pieces import Pieces

SIDE = 400  # px
LINE_RADIUS, WALL_RADIUS = 2, 8  # px; half the widths of writing, and of the broadest strokes
BLACK = 24  # levels added before any ratio, so that the noise of a dark area is no contrast
CALM = 0.09  # of the light, by which paper varies within three pixels
LEAST_INK = 0.04  # of the light
FIRM = 0.4  # of the pen's contrast
FULL_PEN = 0.5  # of the light; a paler pen is firm beside a black one too
DEEP = 0.35  # of the sheet's light, that an outline takes from the darker of its sides
BOLD = 0.5  # the same for a mark of any width, as the logarithm of a ratio
SHADOW_LIGHT = 0.22  # of the sheet's light that is left in the deepest shadow
SHADOW_TINT = 0.25  # by which a shadow or a second lamp shifts the balance of the channels
BLANK = 0.25  # what plain ground counts without lines on it, against 1 more with them
FEW_WORDS = 0.015  # of a sheet lie beside lines, when it has only a few words on it
DARK_PEN_FAVOUR = 3  # most pens are darker than their paper


@dataclass(frozen=True, eq=False)
class Scene:
    """Levels are logarithms, as channels by rows by columns, with the pen dark."""

    seen: Floats
    ground: Floats  # the same without any strokes
    deep: Mask  # thin marks that are as dark as an outline
    bold: Mask  # marks of any width that are far darker than both their sides
    ink: Mask  # the marks as firm as the pen's
    busy: Mask  # the areas that they crowd
    plain: Mask  # even ground, with or without writing
    tinted: Mask  # of another colour than the sheet and no lighter,
    dark: Mask  # or darker than any shadow on it
    other: Mask  # even areas behind an edge, whose colour differs even a little
    paper: Mask  # plain, and neither
    main: Mask  # the largest even part of the sheet
    seed: complex  # a point on the sheet


@dataclass(frozen=True, eq=False)
class Candidate:
    """The even region that best passes for a sheet, under one polarity."""

    planes: Plane
    closed: Plane
    calm: Mask
    region: Mask
    weights: Floats
    score: float


def look_at(image: Image.Image) -> Scene | None:
    """None if nothing in the picture is even."""
    shrink = max(max(image.size) / SIDE, 1)
    size = max(round(image.width / shrink), 1), max(round(image.height / shrink), 1)
    small = image.resize(size, Image.Resampling.BOX, reducing_gap=2)
    planes = np.array([np.asarray(plane) for plane in small.split()])
    best = _candidate(planes)
    if best.region.mean() < 0.5 or np.median(planes[:, ::4, ::4]) < 128:
        light = _candidate(~planes)
        best = best if DARK_PEN_FAVOUR * best.score >= light.score else light
    return _scene(best) if best.score else None


def _logs(planes: Plane) -> Floats:
    return np.log(planes + np.float32(BLACK), dtype=np.float32)


def _candidate(planes: Plane) -> Candidate:
    """Plain ground and narrow lines explain a sheet. It is near the middle, and seldom dim."""
    closed = np.array([closing(plane, LINE_RADIUS) for plane in planes])
    varies = np.max([_logs(dilate(plane, 1)) - _logs(erode(plane, 1)) for plane in closed], axis=0)
    calm = varies < CALM
    regions = Pieces.of(erode(calm, 1))
    green = planes[len(planes) // 2]  # JPEG smears a pen's colour least in it
    lines = _logs(closing(green, WALL_RADIUS)) - _logs(green) > 2 * LEAST_INK
    weights = centre_weights(calm) * (closed.min(axis=0) + np.float32(BLACK))
    if not regions.count:
        return Candidate(planes, closed, calm, calm, weights, 0.0)
    bare = 1 - regions.mean(regions.values(lines))
    drawn = np.minimum(regions.mean(regions.values(dilate(lines, 3))) / FEW_WORDS, 1)
    scores = regions.total(regions.values(weights)) * bare**2 * (BLANK + drawn)
    region = regions.mask(np.arange(regions.count) == scores.argmax())
    return Candidate(planes, closed, calm, region, weights * region * (1 + 9 * lines), scores.max())


def _scene(best: Candidate) -> Scene:
    seen, closed = _logs(best.planes), _logs(best.closed)
    ground = _logs(np.array([closing(soften(plane), WALL_RADIUS) for plane in best.planes]))
    walled = _logs(np.array([closing(plane, WALL_RADIUS) for plane in best.planes]))
    paper = np.median(closed.reshape(len(closed), -1)[:, np.flatnonzero(best.region)[::7]], axis=1)
    light, green = closed - paper[:, None, None], len(closed) // 2
    shares = 1 - np.exp(seen[green] - ground[green])
    grain, pen = np.quantile(shares[best.region], (0.4, 0.997))
    ink = shares > max(FIRM * min(pen, FULL_PEN), LEAST_INK + 2 * grain)
    tinted = (np.ptp(light, axis=0) > SHADOW_TINT) & (light.mean(axis=0) < 0)
    dark = light.mean(axis=0) < np.log(SHADOW_LIGHT)
    regions = Pieces.of(erode(best.calm, 1) & ~best.region)
    tints = np.array([regions.mean(regions.values(plane)) for plane in light])
    rows, columns = (best.weights.sum(axis=axis) for axis in (1, 0))
    x, y = (along @ (np.arange(len(along)) + 0.5) / along.sum() for along in (columns, rows))
    return Scene(
        seen,
        ground,
        deep=np.exp(closed[green]) - np.exp(seen[green]) > DEEP * np.exp(paper[green]),
        bold=(walled - seen).max(axis=0) > BOLD,
        ink=ink,
        busy=closing(ink, WALL_RADIUS),
        plain=best.calm,
        tinted=tinted,
        dark=dark,
        other=regions.mask((np.ptp(tints, axis=0) > SHADOW_TINT / 2) & (tints.max(axis=0) < 0)),
        paper=best.calm & ~tinted & ~dark,
        main=best.region,
        seed=complex(x, y),
    )
