"""Which line ends belong to one stroke: across forks, singularities and corners."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Floats, Indices, Mask, Points, dot
from ..raster.ink import Ink
from ..topology.sections import darkness_at, mask_at
from .corners import find_corners
from .lines import Lines, as_xy
from .tips import REACH, Tips, find_tips, nearest_other, stands_proud

SKEW = 1.2  # the cost of an S-bend, against a plain bend of the same angle
DISTANCE = 0.05  # the cost of each width bridged
STRAIGHT_ON = 0.9  # links that cost less run through a junction, and are made first
_ALONG = np.linspace(0, 1, 17)[:, None]


@dataclass(frozen=True, eq=False)
class Link:
    one: int
    other: int
    path: Points  # from end `one` to end `other`; only the vertex, if they meet in a corner

    @property
    def sharp(self) -> bool:
        return len(self.path) == 1


def find_links(lines: Lines, ink: Ink, *, through: bool) -> list[Link]:
    """The cheapest links that stay on the ink: those that run `through`, or else all others."""
    tips = find_tips(lines, ink.darkness)
    one, other = _candidates(lines, tips)
    cost = _cost(tips, one, other)
    if through:
        one, other, cost = (values[cost < STRAIGHT_ON] for values in (one, other, cost))
    if not len(one):
        return []
    levels = np.minimum(tips.levels[one], tips.levels[other])
    widths = (tips.widths[one] + tips.widths[other]) / 2

    vertices, sharp = find_corners(tips, one, other, ink.darkness)
    for end in (one, other):
        leg = tips.points[end] + _ALONG * (vertices - tips.points[end])
        sharp &= _on_ink(ink, leg, levels)
        if not through:
            sharp[sharp] = ~_retraces(lines, leg[:, sharp], widths[sharp])
    paths = _arcs(tips, one, other)
    gap = tips.points[other] - tips.points[one]
    ahead = np.minimum(dot(gap, tips.headings[one]), -dot(gap, tips.headings[other]))
    smooth = _on_ink(ink, paths, levels) & (ahead > -0.4 * widths)
    if not through:
        proud = stands_proud(lines, tips)
        overhang = np.zeros(len(one), bool)
        for end in (one, other):
            beyond = ((tips.caps[end] - vertices) / tips.headings[end]).real
            overhang |= proud[end] & (beyond > 0.6 * widths) & sharp
        sharp &= ~overhang
        smooth &= np.abs(gap) < 4.5 * widths
        smooth &= ~overhang & ~_on_third_stroke(lines, paths[len(_ALONG) // 2], one, other)
        cost = np.where(
            sharp,
            1
            + (np.abs(vertices - tips.points[one]) + np.abs(vertices - tips.points[other]))
            / widths
            * 0.2
            + 0.3 * np.abs(np.angle(-tips.headings[one] / tips.headings[other])),
            cost + 0.5,
        )

    else:
        smooth &= ~sharp
        sharp[:] = False
    links, used = [], set()
    for index in sorted(np.flatnonzero(sharp | smooth).tolist(), key=cost.__getitem__):
        pair = int(one[index]), int(other[index])
        if used.isdisjoint(pair):
            used.update(pair)
            links.append(
                Link(*pair, vertices[index : index + 1] if sharp[index] else paths[:, index])
            )
    return links


def _candidates(
    lines: Lines,
    tips: Tips,
) -> tuple[Indices, Indices]:
    """Pairs of open ends within reach of each other."""
    ends = np.flatnonzero(np.repeat(~lines.closed, 2))
    if not len(ends):
        return ends, ends
    places = as_xy(tips.points[ends])
    gaps, near = cKDTree(places).query(places, [*range(2, 14)])
    rows, columns = np.nonzero(gaps < (REACH + 2) * tips.widths[ends, None])
    one, other = np.unique(np.sort([ends[rows], ends[near[rows, columns]]], axis=0), axis=1)
    gap = tips.points[other] - tips.points[one]
    ring = (one // 2 != other // 2) | (lines.lengths[one // 2] > 1.3 * np.abs(gap))
    return one[ring], other[ring]


def _cost(tips: Tips, one: Indices, other: Indices) -> Floats:
    u, v = tips.headings[one], tips.headings[other]
    widths = (tips.widths[one] + tips.widths[other]) / 2
    gap = tips.points[other] - tips.points[one]
    chord = gap + (u - v) * widths / 2  # from a little behind each end, so that it is never nil
    leave, arrive = np.angle(chord * u.conj()), np.angle(-v * chord.conj())
    mismatch = np.abs(np.log(tips.widths[one] / tips.widths[other]))
    return (
        np.abs(leave + arrive)
        + SKEW * np.abs(leave - arrive)
        + DISTANCE * np.abs(gap) / widths
        + 0.3 * mismatch
    )


def _arcs(tips: Tips, one: Indices, other: Indices) -> Points:
    """For each pair a column: the cubic that leaves both ends along their headings."""
    p, q, u, v = tips.points[one], tips.points[other], tips.headings[one], tips.headings[other]
    handle = np.abs(q - p) / (3 * np.cos(np.angle(-v * u.conj()) / 4) ** 2)
    t, s = _ALONG, 1 - _ALONG
    return s**3 * p + 3 * s * s * t * (p + handle * u) + 3 * s * t * t * (q + handle * v) + t**3 * q


def _on_ink(ink: Ink, paths: Points, levels: Floats) -> Mask:
    return (mask_at(ink.band, paths) | (darkness_at(ink.darkness, paths) > levels)).all(axis=0)


def _on_third_stroke(lines: Lines, points: Points, one: Indices, other: Indices) -> Mask:
    near, gaps = nearest_other(lines, points, one)
    foreign = (lines.owner[near] != other // 2) | (np.abs(near - lines.ends[other]) > 10)
    return foreign & (gaps < lines.widths[near] / 2)


def _retraces(lines: Lines, paths: Points, widths: Floats) -> Mask:
    """Whether each path runs along a line that is already there."""
    gaps, near = lines.nearest(paths[1:], 1, lines.widths.max())
    steps = np.diff(paths, axis=0)
    along = np.abs(dot(steps, lines.tangents[near[..., 0]])) * (gaps[..., 0] < widths / 2)
    return along.sum(axis=0) > RETRACE * widths


RETRACE = 2.0
