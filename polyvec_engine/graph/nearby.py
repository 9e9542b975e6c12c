"""The searches for what lies near an end. Each asks for a few neighbours, which bounds its work."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, cross, distinct, first_maxima
from ..geometry.lines import Lines
from ..geometry.trees import roughly_near, tree_of

PARTNERS = 9  # nearest ends that each end is tried with
CANDIDATES = 12  # nearest points among which to look for another stroke: more than OWN holds
OWN = 2.5  # widths of a line behind a point that do not count as another stroke
OWN_POINTS = 4  # and points, which on a hairline are farther apart than it is wide
CORE = 0.6  # of a disc's radius; a line that stays farther from the centre only grazes it

Zone = Callable[[Points], Mask]  # whether each point lies in it


def everywhere(points: Points) -> Mask:
    return np.ones(len(points), bool)


def around(spots: Points, reach: float) -> Zone:
    tree, likely = tree_of(spots), roughly_near(spots, reach)

    def holds(points: Points) -> Mask:
        inside = likely(points)
        inside[inside] = tree.query(as_xy(points[inside]), distance_upper_bound=reach)[0] < reach
        return inside

    return holds


def nearby_pairs(points: Points) -> tuple[Indices, Indices]:
    """Each point with each of its nearest few, once."""
    count, own = len(points), np.arange(len(points))[:, None]
    near = tree_of(points).query(as_xy(points), PARTNERS + 1)[1]
    pairs = (np.minimum(own, near) * count + np.maximum(own, near))[(near < count) & (near != own)]
    return np.divmod(distinct(pairs), max(count, 1))


def same_stretch(lines: Lines, points: Indices, others: Indices) -> Indices:
    """Whether each point lies on the other's line, within a short way of it."""
    way, line = np.abs(lines.along[points] - lines.along[others]), lines.owner[others]
    way = np.minimum(way, np.where(lines.closed, lines.lengths, np.inf)[line] - way)
    near = (way < OWN * lines.widths[others]) | (np.abs(points - others) <= OWN_POINTS)
    return near & (lines.owner[points] == line)


def nearest_other(
    lines: Lines, spots: Points, own: Indices, within: float = np.inf
) -> tuple[Indices, Floats]:
    """The point nearest to each spot that is off the stretch round `own`; and its line's distance.

    That is inf if there is none. It is much quicker if only lines `within` so many widths matter.
    """
    reach = (within + 0.3) * lines.broad_width  # a line passes between its points
    gaps, near = lines.nearest(spots, CANDIDATES if within > 0.5 else CANDIDATES // 2, reach)
    gaps[same_stretch(lines, near, own[:, None])] = np.inf
    best = (gaps - lines.widths[near] / 2).argmin(axis=-1)[..., None]
    gaps, near = (np.take_along_axis(values, best, -1)[..., 0] for values in (gaps, near))
    return near, np.where(np.isfinite(gaps), np.abs(spots - lines.foot(spots, near)), np.inf)


def approaches(lines: Lines, reach: float, zone: Zone = everywhere) -> Indices:
    """Two rows of points: where two stretches come nearest to each other, if within `reach`."""
    inside = np.flatnonzero(zone(lines.points))
    pairs = inside[tree_of(lines.points[inside]).query_pairs(reach, output_type="ndarray").T]
    one, other = pairs[:, pairs[1] - pairs[0] > OWN_POINTS]
    steps = np.array([np.arange(len(lines.points)), *lines.adjacent])
    nearest = np.abs(lines.points[one] - lines.points[steps[:, other]]).argmin(axis=0) == 0
    one, other = one[nearest], other[nearest]
    spots = lines.points[steps[:, one]]
    nearest = np.abs(spots - lines.foot(spots, other)).argmin(axis=0) == 0
    return np.array([one, other])[:, nearest & ~same_stretch(lines, one, other)]


def passages(lines: Lines, centres: Points, radius: float) -> Indices:
    """Each run of points that goes through the core of a disc.

    The four rows are its disc, its first point, the point nearest to the centre, and its last.
    """
    if not len(centres):
        return np.zeros((4, 0), np.intp)
    near = tree_of(centres).sparse_distance_matrix(lines.tree, radius, output_type="ndarray")
    disc, point = np.divmod(np.sort(near["i"] * len(lines.points) + near["j"]), len(lines.points))
    gaps = np.abs(lines.points[point] - centres[disc])
    onward = (np.diff(disc) == 0) & (np.diff(point) == 1) & (np.diff(lines.owner[point]) == 0)
    first = np.flatnonzero(np.append(True, ~onward))
    counts = np.diff(first, append=len(point))
    middle = first_maxima(-gaps, counts)
    runs = np.array([disc[first], point[first], point[middle], point[first + counts - 1]])
    return runs[:, (counts > 2) & (gaps[middle] < CORE * radius)]


def crossings(lines: Lines, zone: Zone = everywhere) -> tuple[Indices, Points]:
    """Where segments cross: two rows with the nearer point of each, and the spots."""
    inside = zone(lines.points)
    starts = np.flatnonzero((inside | inside[lines.adjacent[1]]) & (lines.spans > 0))
    origins, spans = lines.points[starts], lines.points[starts + 1] - lines.points[starts]
    reach = np.quantile(lines.spans[starts], 0.9) if len(starts) else 0
    one, other = tree_of(origins + spans / 2).query_pairs(reach, output_type="ndarray").T
    apart = starts[other] - starts[one] > 1
    one, other = one[apart], other[apart]
    sine, gap = cross(spans[one], spans[other]), origins[other] - origins[one]
    shares = np.array([cross(gap, spans[other]), cross(gap, spans[one])]) * sine / (sine**2 + 1e-12)
    inside = (np.abs(shares - 0.5) < 0.5 - 1e-6).all(axis=0)
    points = starts[np.array([one, other])] + (shares > 0.5)
    return points[:, inside], (origins[one] + shares[0] * spans[one])[inside]
