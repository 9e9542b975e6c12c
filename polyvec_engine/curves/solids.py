"""Dots and solid areas as shapes: round marks of a pen, and outlines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..band.blobs import dot_pieces
from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points
from ..geometry.lines import Lines
from ..geometry.morphology import dilate
from ..geometry.pieces import Pieces
from ..geometry.shapes import Fill, Stroke
from ..geometry.turns import with_outline_corners
from ..options import Options
from .finish import finish_curves

DOT_LENGTH = 0.02  # of its width; some programs drop a path of no length
MIN_RING = 6  # px around; a smaller hole is a pinhole


@dataclass(frozen=True, eq=False)
class Solids:
    """Shapes in image pixels, and points on the ink of each, in working pixels, for its colour."""

    shapes: list[Stroke | Fill]
    samples: list[Points]

    def colored(self, colors: Sequence[str]) -> tuple[list[Stroke], list[Fill]]:
        shapes = [replace(s, color=color) for s, color in zip(self.shapes, colors, strict=True)]
        strokes = [shape for shape in shapes if isinstance(shape, Stroke)]
        return strokes, [shape for shape in shapes if isinstance(shape, Fill)]


def trace_solids(ink: Ink, options: Options) -> Solids:
    """Dots as very short strokes; areas as fills, or as closed strokes around them."""
    if not ink.solid.any():
        return Solids([], [])
    pieces = Pieces.of(ink.solid)
    is_dot = dot_pieces(pieces, ink.width, options.solids)
    dots = _dots(pieces.select(is_dot), ink, options)
    areas = _areas(pieces.select(~is_dot), ink, options)
    return Solids(dots.shapes + areas.shapes, dots.samples + areas.samples)


def _dots(pieces: Pieces, ink: Ink, options: Options) -> Solids:
    width, taken = pieces.shape[1], (ink.solid | ink.band).ravel()
    rim = (pieces.pixels + np.add.outer([-width, 0, width], [-1, 0, 1]).reshape(9, 1)).ravel()
    bare = np.flatnonzero(~taken.take(rim, mode="clip"))
    rim, first = np.unique(rim[bare], return_index=True)  # the dots' soft edges
    owner = np.append(pieces.owner, pieces.owner[bare[first] % len(pieces.owner)])
    marks = Pieces(pieces.shape, np.append(pieces.pixels, rim), owner, pieces.count)
    values, points = marks.values(ink.darkness), marks.points
    mass = np.maximum(marks.total(values), 1e-6)
    centres = (marks.total(values * points.real) + 1j * marks.total(values * points.imag)) / mass
    full = marks.total(values**3) / np.maximum(marks.total(values**2), 1e-6)  # its usual darkness
    full = np.maximum(full, np.minimum(marks.greatest(values), 1))
    widths = 2 * np.sqrt(mass / full / np.pi) / ink.scale
    along = DOT_LENGTH * np.array([-0.5, -0.5, 0.5, 0.5])
    shapes: list[Stroke | Fill] = [
        Stroke(centre + along * width, options.stroke_width or float(width))
        for centre, width in zip(ink.to_image(centres), widths, strict=True)
    ]
    return Solids(shapes, list(centres[:, None]))


def _areas(areas: Pieces, ink: Ink, options: Options) -> Solids:
    outlines, samples = [], []
    for box, area in areas.windows(2):
        corner = complex(box[1].start, box[0].start) + 0.5 + 0.5j
        outlines.append([ring + corner for ring in _rings(area, ink.band[box], ink.darkness[box])])
        rows, columns = np.nonzero(area)
        samples.append(columns + 1j * rows + corner)
    if not outlines:
        return Solids([], [])
    lines = Lines.joined([Lines.one(ring, ink.width, True) for rings in outlines for ring in rings])
    curves = iter(finish_curves(with_outline_corners(lines), ink, options))
    fills = [Fill(tuple(next(curves) for _ in rings)) for rings in outlines]
    if options.solids != "outline":
        return Solids(list(fills), samples)
    width = options.stroke_width or ink.width / ink.scale
    return Solids(
        [Stroke(ring, width, closed=True) for fill in fills for ring in fill.rings],
        [points for fill, points in zip(fills, samples, strict=True) for _ in fill.rings],
    )


def _rings(area: Mask, band: Mask, darkness: Floats) -> list[Points]:
    """Contours at half the area's darkness, straight across the lines that meet it."""
    from skimage.measure import find_contours

    cover = darkness / max(float(np.median(darkness[area])), 1e-6)
    outside = np.where(dilate(area, 1) & ~band, np.minimum(cover, 0.49), 0)
    cover = np.pad(np.where(area, np.clip(cover, 0.51, 1), outside), 1)
    contours = find_contours(cover, 0.5, fully_connected="high")
    rings = [_evenly(contour[:, 1] - 1 + 1j * (contour[:, 0] - 1)) for contour in contours]
    return [ring for ring in rings if len(ring) > MIN_RING] or rings


def _evenly(ring: Points) -> Points:
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(ring)))])
    return np.interp(np.linspace(0, along[-1], max(round(along[-1]), 4) + 1), along, ring)
