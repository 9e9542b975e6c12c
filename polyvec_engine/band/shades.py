"""The colour of each shape's pen."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Floats, Indices, Points
from ..geometry.morphology import quantile
from ..geometry.sampling import value_at
from ..image.decode import Picture
from .ink import Ink

STRIP_ROWS = 128
SAMPLES = 16  # pixels read for each shape, unless all are shorter
FIRMEST = 0.25  # the share of them, farthest from the paper's colour, that shows the pen
OTHER_HUE = 24  # levels off the line from the paper through a pen, for a long stroke of another pen
SHORT = 30  # points; a shorter shape tells its colour less surely
NO_PAPER = 300.0  # the level of a transparent background: lighter than any pen
NEUTRAL = 6  # levels between the channels of a colour that is grey but for noise
MAX_PENS = 24
OTHER_SHADE = 1.45  # the gap between the strengths of two pens of one hue, as a ratio
SHADE_SHARE = 0.05  # of the hue's length on either side of that gap
OFF_PAPER = 0.25  # of the darkness claimed, that the picture shows where the ink is not a touch-up


def pen_colors(picture: Picture, ink: Ink, samples: Sequence[Points]) -> list[str]:
    """The "#rrggbb" of each shape, given points on its ink in working pixels.

    Give a stroke's dense centerline, and `curves.solids.Solids.samples` for dots and areas.
    """
    if not len(samples):
        return []
    counts = np.array([len(points) for points in samples])
    return ["#" + bytes(x).hex() for x in pen_levels(picture, ink, np.concatenate(samples), counts)]


def pen_levels(picture: Picture, ink: Ink, points: Points, counts: Indices) -> Indices:
    """The same as rows of three bytes, for shapes whose points lie end to end."""
    if ink.hidden is not None and not ink.noise:
        return np.tile(np.frombuffer(bytes.fromhex(ink.color[1:]), np.uint8), (len(counts), 1))
    weights, spots = counts.astype(float), points[_spread(counts)]
    if (exact := _exact_colors(picture, ink, ink.to_image(spots))) is not None:
        return _rounded(exact)
    paper, seen = _read_colors(picture, ink, ink.to_image(spots.ravel()))
    marks = _firmest((seen - paper).reshape(*spots.shape, 3))
    strengths = np.linalg.norm(marks, axis=1)
    hues = _spread_marks(picture, ink, spots) if _may_bleed(ink) else marks
    is_separated = ink.hidden is not None  # then all of its strokes have one hue
    pens = np.zeros(len(marks), np.intp) if is_separated else _by_hue(marks, weights)
    shown = np.abs(marks).max(axis=1) > OFF_PAPER * _claimed(marks, ink, spots, weights)
    pens[~shown] = np.bincount(pens, weights * shown).argmax()
    blank = np.median(paper, axis=0)
    colors = np.zeros((len(counts), 3))  # touch-ups on blank paper are black
    for pen in np.unique(pens[shown]):
        for members in _by_shade(np.flatnonzero(pens == pen), strengths, weights * shown):
            sure = members[shown[members]]
            colors[members] = blank + _pen_mark(hues[sure], strengths[sure], weights[sure])
    # No pressure makes a pale pen, such as the ruling's, this dark.
    strays = shown & (strengths > OTHER_SHADE * np.linalg.norm(colors - blank, axis=1))
    if strays.any():
        palette = np.array(sorted(set(map(tuple, colors.tolist()))))
        gaps = np.linalg.norm(blank + marks[strays, None] - palette, axis=2)
        colors[strays] = palette[gaps.argmin(axis=1)]
    return _rounded(colors)


def _exact_colors(picture: Picture, ink: Ink, spots: Points) -> Floats | None:
    """The pens that the reading of digital art found, unless their opacity may have misled it."""
    light = ink.light
    if light is None or light.pens is None or light.pen_at is None:
        return None
    if picture.image.mode.endswith("A"):
        pixels = _pixels(picture, spots[:: len(spots) // 50 + 1].ravel())
        if np.median(pixels[:, -1]) < 255:
            return None
    votes = value_at(light.pen_at, spots - light.origin)[..., None] == np.arange(len(light.pens))
    return light.pens[votes.sum(axis=1).argmax(axis=1)] * np.ones(3)


def _rounded(colors: Floats) -> Indices:
    grey = np.ptp(colors, axis=1) <= NEUTRAL
    colors[grey] = np.median(colors[grey], axis=1, keepdims=True)
    return np.rint(colors).clip(0, 255).astype(np.uint8)


def _spread(counts: Indices) -> Indices:
    """Places spread evenly over each of runs that lie end to end."""
    samples = min(SAMPLES, counts.max())
    offsets = np.outer(counts, np.arange(samples) + 0.5) / samples
    return offsets.astype(np.intp) + (np.cumsum(counts) - counts)[:, None]


def _pixels(picture: Picture, points: Points) -> Floats:
    """Strip by strip, since a copy of a large image would cost much memory."""
    width, height = picture.image.size
    columns = np.clip(points.real, 0, width - 1).astype(int)
    strips, rows = np.divmod(np.clip(points.imag, 0, height - 1).astype(int), STRIP_ROWS)
    pixels = np.empty((len(points), len(picture.image.getbands())))
    for strip in np.flatnonzero(np.bincount(strips)).tolist():
        own = np.flatnonzero(strips == strip)
        x, top = columns[own], strip * STRIP_ROWS
        part = picture.image.crop((int(x.min()), top, int(x.max()) + 1, top + STRIP_ROWS))
        pixels[own] = np.atleast_3d(np.asarray(part))[rows[own], x - x.min()]
    return pixels


def _read_colors(picture: Picture, ink: Ink, points: Points) -> tuple[Floats, Floats]:
    """The paper's colour and the picture's at `points`, in even light."""
    pixels = _pixels(picture, points)
    seen = np.broadcast_to(pixels[:, : 3 if pixels.shape[1] > 2 else 1], (len(points), 3))
    paper = np.full(seen.shape, 255.0) if ink.light is None else ink.light.paper_at(points)
    if picture.image.mode.endswith("A"):
        # Colour is stored apart from coverage, and even white must differ from the paper.
        if (paper == 255).all():
            paper = np.full(seen.shape, NO_PAPER)
        return paper, np.where(pixels[:, -1:] > 0, seen, paper)
    gains = 1 if ink.light is None else ink.light.gains(paper)
    return paper * gains, seen * gains


def _firmest(marks: Floats) -> Floats:
    """Each shape's colour less the paper's: firm, but not from where another pen crosses it."""
    order = np.argsort(np.linalg.norm(marks, axis=2), axis=1)
    chosen = order[:, -math.ceil(2 * FIRMEST * marks.shape[1]) :]
    return np.median(np.take_along_axis(marks, chosen[..., None], axis=1), axis=1)


def _may_bleed(ink: Ink) -> bool:
    """Whether the lines lie on bare paper, before a camera that blurs colour more than light."""
    return ink.light is not None and ink.light.photographed and not ink.light.painted


def _spread_marks(picture: Picture, ink: Ink, spots: Points) -> Floats:
    """Each shape's colour less the paper's, together with what has bled from it to either side."""
    steps = ink.width * np.arange(-1, 2)
    around = spots[..., None] + (steps + 1j * steps[:, None]).ravel()
    paper, seen = _read_colors(picture, ink, ink.to_image(around.ravel()))
    return np.median((seen - paper).reshape(*around.shape, 3).mean(axis=2), axis=1)


def _claimed(marks: Floats, ink: Ink, spots: Points, weights: Floats) -> Floats:
    """How far from the paper each shape's darkness says that it should be."""
    darkness = np.median(value_at(ink.darkness, spots), axis=1)
    return darkness * quantile(np.abs(marks).max(axis=1) / np.maximum(darkness, 0.1), weights, 0.8)


def _by_hue(marks: Floats, weights: Floats) -> Indices:
    """Pressure and coverage move a mark along its own ray, so pens are rays from the paper."""
    allowance = OTHER_HUE * np.sqrt(1 + SHORT / weights)
    distances = np.empty((0, len(marks)))
    left = np.ones(len(marks), bool)
    while left.any() and len(distances) < MAX_PENS:
        seed = np.argmax(weights * (np.linalg.norm(marks, axis=1) + 1) * left)
        alike = left & (_off_ray(marks, marks[seed]) < allowance)
        distance = _off_ray(marks, weights[alike] @ marks[alike])
        distances = np.vstack([distances, distance])
        left &= ~alike & (distance >= allowance)
    return distances.argmin(axis=0)


def _off_ray(marks: Floats, through: Floats) -> Floats:
    direction = through / max(float(np.linalg.norm(through)), 1e-9)
    return np.linalg.norm(marks - np.maximum(marks @ direction, 0)[:, None] * direction, axis=1)


def _by_shade(members: Indices, strengths: Floats, weights: Floats) -> list[Indices]:
    """Grey and black are two pens when no stroke lies between them."""
    long = members[weights[members] >= SHORT]
    long = long[np.argsort(strengths[long])]
    below = np.cumsum(weights[long])[:-1] / max(weights[long].sum(), 1)
    gaps = strengths[long[1:]] > OTHER_SHADE * strengths[long[:-1]]
    gaps &= (below > SHADE_SHARE) & (below < 1 - SHADE_SHARE)
    limits = (strengths[long[1:]] + strengths[long[:-1]])[gaps] / 2
    shades = np.where(
        weights[members] > 0, np.searchsorted(limits, strengths[members]), len(limits)
    )
    return [members[shades == shade] for shade in range(len(limits) + 1)]


def _pen_mark(hues: Floats, strengths: Floats, weights: Floats) -> Floats:
    """The mean hue, as strong as the firmer strokes."""
    mean = weights @ hues
    return mean / max(float(np.linalg.norm(mean)), 1e-9) * quantile(strengths, weights, 0.8)
