"""The curves along which two colours meet with no stroke between them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..curves.finish import finish_curves
from ..geometry.arrays import Plane, Points, as_xy
from ..geometry.lines import Lines
from ..geometry.morphology import erode
from ..geometry.sampling import value_at
from ..geometry.shapes import Stroke
from ..geometry.splicing import splice
from ..geometry.trees import tree_of
from ..geometry.turns import with_outline_corners
from ..options import Options
from ..regions.network import Network, flatten_strokes
from .colors import Colors
from .regions import HALF_INK

TOLERANCE, HIDDEN_TOLERANCE = 0.5, 1.5  # px, for a seam that shows and for one under solid ink
SPACING = 1.5  # px between the points of a stroke that are searched
NEAREST = 6  # of those points, among which a broad stroke is found beside a fine one


def find_seams(
    shades: Plane, strokes: Sequence[Stroke], colors: Colors, options: Options
) -> list[Stroke]:
    """In image pixels, and with no width. One that meets a stroke ends on its middle."""
    cracks, step = _cracks(shades), colors.step
    network = flatten_strokes(strokes, SPACING * step)[0] if strokes else None
    cracks = cracks[np.isnan(_under(cracks.mean(axis=1) * step, network, 0))]
    if not len(cracks):
        return []
    lines = with_outline_corners(_chained(cracks).eased()).eased().resampled(1.0)
    inked = erode(colors.darkness > HALF_INK, 1)
    hidden = np.logical_and.reduceat(value_at(inked, lines.points), lines.first)
    nothing = np.zeros((1, 1), bool)
    grid = Ink(nothing, nothing, nothing, colors.width, 1 / step, 0j)
    seams: list[Stroke] = []
    for chosen, least in ((~hidden, TOLERANCE), (hidden, HIDDEN_TOLERANCE)):
        tolerance = min(max(options.tolerance, least * step), 100)
        if len(own := lines.select(chosen)):
            curves = finish_curves(own, grid, replace(options, tolerance=tolerance))
            stops = np.where(
                own.open_ends, _under(own.points[own.ends] * step, network, step), np.nan
            )
            seams += map(_landed, curves, stops[::2], stops[1::2])
    return seams


def _cracks(shades: Plane) -> Points:
    """A row with the two ends of each side between pixels that differ."""
    beside, below = (np.argwhere(np.diff(shades, axis=axis)) @ [1j, 1] for axis in (1, 0))
    return np.vstack([beside[:, None] + [1, 1 + 1j], below[:, None] + [1j, 1 + 1j]])


def _under(points: Points, strokes: Network | None, margin: float) -> Points:
    """The middle of a stroke that lies over each point or within `margin` of it, or else NaN."""
    if strokes is None or not len(points):
        return np.full(len(points), np.nan, complex)
    reach = strokes.radii.max() + margin
    gaps, near = tree_of(strokes.points).query(as_xy(points), NEAREST, distance_upper_bound=reach)
    over = gaps < np.append(strokes.radii, 0)[near] + margin
    first = near[np.arange(len(near)), over.argmax(axis=1)]
    return np.where(over.any(axis=1), strokes.spots.take(first, mode="clip"), np.nan)


def _landed(curve: Points, start: complex, stop: complex) -> Stroke:
    """With a straight segment from `start`, and one to `stop`, unless they are NaN."""
    before = [] if np.isnan(start) else [start, start, curve[0]]
    after = [] if np.isnan(stop) else [curve[-1], stop, stop]
    return Stroke(np.concatenate([before, curve, after]), 0)


def _chained(cracks: Points) -> Lines:
    """From each spot where a seam ends or forks to the next."""
    counts = np.full(len(cracks), 2)
    pieces = Lines(cracks.ravel(), counts, counts < 0, np.full(cracks.size, 4.0))
    _, node, degree = np.unique(pieces.points, return_inverse=True, return_counts=True)
    order = np.argsort(node, kind="stable")
    pairs = order[degree[node[order]] == 2].reshape(-1, 2)
    return splice(pieces, pairs, np.zeros(len(pairs), bool))[0]
