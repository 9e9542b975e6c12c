"""The curves along which two colours meet with no stroke between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import ndimage

from ..band.ink import Ink
from ..curves.finish import finish_curves
from ..geometry.arrays import Mask, Plane, Points, angle, as_xy
from ..geometry.lines import Lines
from ..geometry.morphology import erode
from ..geometry.sampling import value_at
from ..geometry.shapes import Stroke
from ..geometry.splicing import splice
from ..geometry.trees import tree_of
from ..options import Options
from ..regions.network import flatten_strokes
from .colors import Colors
from .regions import HALF_INK

TOLERANCE, HIDDEN_TOLERANCE = 0.5, 1.5  # px, for a seam that shows and for one under solid ink
CORNER_REACH, CORNER_TURN = 3, np.radians(55)  # points on either side, and the turn between them
SPACING = 1.5  # px between the points of a stroke that are searched
NEAREST = 6  # of those points, among which a broad stroke is found beside a fine one


def find_seams(
    shades: Plane, strokes: Sequence[Stroke], colors: Colors, options: Options
) -> list[Stroke]:
    """In image pixels, and with no width. Each stops at the edge of the strokes that it meets."""
    cracks = _cracks(shades)
    cracks = cracks[~_covered(cracks.mean(axis=1), strokes, colors.step)]
    if not len(cracks):
        return []
    lines = _with_corners(_chained(cracks).eased()).eased().resampled(1.0)
    inked = erode(colors.darkness > HALF_INK, 1)
    hidden = np.logical_and.reduceat(value_at(inked, lines.points), lines.first)
    nothing = np.zeros((1, 1), bool)
    grid, curves = Ink(nothing, nothing, nothing, colors.width, 1 / colors.step, 0j), []
    for chosen, least in ((~hidden, TOLERANCE), (hidden, HIDDEN_TOLERANCE)):
        tolerance = min(max(options.tolerance, least * colors.step), 100)
        if chosen.any():
            curves += finish_curves(
                lines.select(chosen), grid, replace(options, tolerance=tolerance)
            )
    return [Stroke(curve, 0) for curve in curves]


def _cracks(shades: Plane) -> Points:
    """A row with the two ends of each side between pixels that differ."""
    beside, below = (np.argwhere(np.diff(shades, axis=axis)) @ [1j, 1] for axis in (1, 0))
    return np.vstack([beside[:, None] + [1, 1 + 1j], below[:, None] + [1j, 1 + 1j]])


def _covered(points: Points, strokes: Sequence[Stroke], step: int) -> Mask:
    """Whether a stroke lies over each point of a plane, whose pixels are `step` wide."""
    if not strokes or not len(points):
        return np.zeros(len(points), bool)
    network = flatten_strokes(strokes, SPACING * step)[0]
    gaps, near = tree_of(network.points).query(
        as_xy(points * step), NEAREST, distance_upper_bound=network.radii.max()
    )
    return (gaps < np.append(network.radii, 0)[near]).any(axis=1)


def _chained(cracks: Points) -> Lines:
    """From each spot where a seam ends or forks to the next."""
    counts = np.full(len(cracks), 2)
    pieces = Lines(cracks.ravel(), counts, counts < 0, np.full(cracks.size, 4.0))
    _, node, degree = np.unique(pieces.points, return_inverse=True, return_counts=True)
    order = np.argsort(node, kind="stable")
    pairs = order[degree[node[order]] == 2].reshape(-1, 2)
    return splice(pieces, pairs, np.zeros(len(pairs), bool))[0]


def _with_corners(lines: Lines) -> Lines:
    behind, ahead = (lines.step(way * CORNER_REACH) for way in (-1, 1))
    turn = np.abs(angle(lines.points - lines.points[behind], lines.points[ahead] - lines.points))
    peaks = ndimage.maximum_filter1d(turn, 2 * CORNER_REACH + 1)
    sharp = (turn > CORNER_TURN) & (turn == peaks) & (turn > np.roll(turn, 1))
    sharp &= lines.counts[lines.owner] > 8 * CORNER_REACH  # a smaller ring is round
    sharp &= ~lines.corner[behind] & ~lines.corner[ahead]
    return replace(lines, corner=lines.corner | sharp)
