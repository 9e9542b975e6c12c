"""Which line ends belong to one stroke: across forks, singularities and corners."""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points, angle, dot
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at, value_at
from ..graph.arms import arcs_between, turning
from ..graph.nearby import nearby_pairs, nearest_other, same_stretch
from .joining import Links
from .probing import AnyTips, Tips, find_caps, find_tips, stands_proud
from .vertices import find_corners

# A link costs the angle that it turns, in radians, and these.
DISTANCE = 0.05  # for each width bridged
MISMATCH = 0.3  # for widths that differ by the factor e
RING = 0.3  # less, if it closes a ring, which may touch other lines on its way
STRAIGHT_ON = 0.9  # links that cost less run through a junction, and are made first

FADED = 0.3  # of its edge's darkness, to which a stroke that runs straight on may fade
# Lengths, in line widths.
LONGEST = 10  # link: a crossing at 15° hides about 8
LONGEST_TURN = 4.5  # link round a bend
SIDESTEP = 3.5  # between the spots at which two ends that turn into each other leave the ink
SLANT = 3  # times its own width, that a broad stroke hides of a thin one that crosses it
OFF_BAND = 1.5  # that a link may run over ink too faint for the band
OVERHANG = 0.6  # past a vertex: an arm that goes on farther is the bar of a T
RETRACE = 2.0  # that a corner's leg may run along another line

TANGENT = np.radians(140)  # of a ring, that a line which it touches may hide; an arch lacks more

_ALONG = np.linspace(0, 1, 25)[:, None]


def through_links(lines: Lines, ink: Ink) -> Links:
    """Links between ends that carry straight on into each other."""
    one, other = nearby_ends(lines, find_tips(lines, ink))
    costs = bending(lines, one, other)
    gentle = costs < STRAIGHT_ON
    one, other, costs = one[gentle], other[gentle], costs[gentle]
    arcs, smooth = find_arcs(one, other, ink, FADED)
    smooth[smooth] = ~_corners(one[smooth], other[smooth], ink)[1]
    return Links(np.column_stack([one.ends, other.ends]), arcs.T, smooth & False, costs)[smooth]


def turning_links(lines: Lines, ink: Ink) -> Links:
    """Links between ends that meet in a corner or a tight bend."""
    tips = find_caps(lines, ink)
    one, other = nearby_ends(lines, tips)
    slack = one.runs.clip(0) + other.runs.clip(0) + SIDESTEP * (one.widths + other.widths) / 2
    near = np.abs(other.points - one.points) < slack
    one, other = one[near], other[near]
    proud, widths = stands_proud(lines, tips), (one.widths + other.widths) / 2
    vertices, sharp = _corners(one, other, ink)
    overhang = np.zeros_like(sharp)
    for arm in (one, other):
        long = sharp & (np.abs(vertices - arm.points) > RETRACE * arm.widths)
        sharp[long] = ~_retraces(lines, arm[long], vertices[long])
        overhang |= proud[arm.ends] & (dot(arm.caps - vertices, arm.headings) > OVERHANG * widths)
    arcs, smooth = find_arcs(one, other, ink)
    smooth &= ~sharp & (np.abs(other.points - one.points) < LONGEST_TURN * widths)
    turns = np.abs(angle(one.headings, -other.headings))
    free = smooth & ((one.ends // 2 != other.ends // 2) | (turns > TANGENT))
    smooth[free] = ~_on_third(lines, arcs[len(arcs) // 2, free], one[free], other[free])

    # A corner that the pen fits is good evidence however far it turns, and best when it is near.
    legs = (np.abs(vertices - one.points) + np.abs(vertices - other.points)) / widths
    costs = np.where(sharp, 0.5 + 0.2 * legs + 0.3 * turns, bending(lines, one, other))
    paths = np.where(sharp, vertices, arcs).T
    return Links(np.column_stack([one.ends, other.ends]), paths, sharp, costs)[
        smooth | sharp & ~overhang
    ]


def nearby_ends(lines: Lines, tips: AnyTips) -> tuple[AnyTips, AnyTips]:
    """Pairs of open ends within reach of each other."""
    tips = tips[lines.open_ends[tips.ends]]
    one, other = (tips[side] for side in nearby_pairs(tips.points))
    spans = np.abs(other.points - one.points)
    # The two ends of one line close a ring only if the line has come round.
    curled = lines.lengths[one.ends // 2] > np.maximum(1.3 * spans, 2 * one.widths)
    possible = (one.ends // 2 != other.ends // 2) | curled
    far = possible & (spans > LONGEST * (one.widths + other.widths) / 2)
    possible[far] = _span(lines, one[far], other[far]) < LONGEST
    return one[possible], other[possible]


def _span(lines: Lines, one: Tips, other: Tips) -> Floats:
    """The distance between two ends in line widths, less what a broad stroke between them hides."""
    widths = (one.widths + other.widths) / 2
    spans = np.abs(other.points - one.points)
    if len(beside := lines.broad):
        most = LONGEST * widths + SLANT * (beside.widths.max() - 2 * widths)
        far = np.flatnonzero((spans > 4 * widths) & (spans < most))
        gaps, near = beside.nearest(
            (one.points[far] + other.points[far]) / 2, 1, beside.widths.max() / 2
        )
        between = beside.widths[near] * (gaps < beside.widths[near] / 2)
        spans[far] -= SLANT * (between - 2 * widths[far]).clip(0)
    return spans.clip(0) / widths


def bending(lines: Lines, one: Tips, other: Tips) -> Floats:
    return (
        turning(one, other)
        + DISTANCE * _span(lines, one, other)
        + MISMATCH * abs(np.log(one.widths / other.widths))
        - RING * (one.ends // 2 == other.ends // 2)
    )


def find_arcs(one: Tips, other: Tips, ink: Ink, faded: float = 1) -> tuple[Points, Mask]:
    """As columns, the cubics that leave both ends along their headings; and which are on ink."""
    p, q, u, v = one.points, other.points, one.headings, other.headings
    arcs = arcs_between(one, other)
    facing = np.minimum(dot(q - p, u), dot(p - q, v)) > -0.2 * (one.widths + other.widths)
    facing[facing] = _on_ink(ink, arcs[:, facing], one[facing], other[facing], faded)
    return arcs, facing


def _corners(one: Tips, other: Tips, ink: Ink) -> tuple[Points, Mask]:
    vertices, sharp = find_corners(one, other, ink)
    for starts in (one.points, other.points):
        legs = starts[sharp] + _ALONG * (vertices - starts)[sharp]
        sharp[sharp] = _on_ink(ink, legs, one[sharp], other[sharp])
    return vertices, sharp


def _on_ink(ink: Ink, paths: Points, one: Tips, other: Tips, faded: float = 1) -> Mask:
    banded = value_at(ink.band, paths)
    dark = darkness_at(ink.darkness, paths) > faded * np.minimum(one.levels, other.levels)
    faint = (np.abs(np.diff(paths, axis=0)) * ~banded[1:]).sum(axis=0)
    return (banded | dark).all(axis=0) & (faint < OFF_BAND * ink.width)


def _on_third(lines: Lines, points: Points, one: Tips, other: Tips) -> Mask:
    """Whether each point lies inside a stroke other than the two that are being linked."""
    near, gaps = nearest_other(lines, points, lines.ends[one.ends])
    return (gaps < lines.widths[near] / 2) & ~same_stretch(lines, near, lines.ends[other.ends])


def _retraces(lines: Lines, arms: Tips, vertices: Points) -> Mask:
    legs = arms.points + _ALONG[1:] * (vertices - arms.points)
    gaps, near = lines.nearest(legs, 1, arms.widths.max(initial=0) / 2)
    steps = (vertices - arms.points) * _ALONG[1]
    along = np.abs(dot(steps, lines.tangents[near])) * (gaps < arms.widths / 2)
    return along.sum(axis=0) > RETRACE * arms.widths
