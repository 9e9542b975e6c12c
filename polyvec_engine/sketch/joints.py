"""Ends that belong together: a line goes on across a gap, or two lines make a corner."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..fit.centerline import FREE, Centerline
from ..geometry.arrays import Floats, Points, as_xy, disjoint_pairs
from .edit import chain, ending_at, heading, section, tail, turned

ONWARDS = np.cos(np.radians(42))  # between two ends that are one line; a sharper turn is a corner
ASIDE = 0.35  # of a gap's length, by which the line beyond it may lie to one side
CORNER_PRICE = 2.0  # widths of gap: of two partners, an end prefers the one straight ahead
SHORT = 0.25  # of its length, by which a line may have missed its mark
TRIM = 2.0  # times the slack: a hand overshoots by more than it falls short
MEET = 0.8  # px between the points of two lines that cross


@dataclass(frozen=True)
class Leeway:
    """How far ends may move, in working pixels."""

    gap: float  # of bare paper, which an end may cross
    slack: float  # by which a rough hand misses its mark, in any direction

    def for_length(self, length: float) -> Leeway:
        """A short line is drawn with more care."""
        return Leeway(self.gap, min(self.slack, SHORT * length))


@dataclass(frozen=True)
class Joint:
    cost: float
    cuts: tuple[int, int]  # the points that each end loses
    corner: complex | None = None


def join_ends(lines: list[Centerline], leeway: Leeway) -> list[Centerline]:
    """The two ends of line n are numbered 2n and 2n + 1; each joins at most one other."""
    ends = [end for end in range(2 * len(lines)) if not lines[end // 2].closed]
    if not ends:
        return lines
    tails = {end: tail(lines[end // 2], end % 2) for end in ends}
    widest = max(line.width for line in lines)
    tree = cKDTree(as_xy(np.array([tails[end][0] for end in ends])))
    found = []
    for a, b in sorted(tree.query_pairs(leeway.gap + 2 * TRIM * leeway.slack + widest + 1)):
        one, other = ends[a], ends[b]
        width = (lines[one // 2].width + lines[other // 2].width) / 2
        span = abs(tails[one][0] - tails[other][0])
        if one // 2 == other // 2 and len(lines[one // 2].points) < 3 * (span + width):
            continue
        landed = sum(lines[end // 2].hosts[end % 2] != FREE for end in (one, other))
        if leeway.slack < width and landed > (span < width):  # a careful hand meant them so
            continue
        own = leeway.for_length(min(len(tails[one]), len(tails[other])))
        if joint := _joint(tails[one], tails[other], width, own):
            found.append((one, other, joint))
    found.sort(key=lambda each: each[2].cost)
    lines, partners = list(lines), {}
    for place in disjoint_pairs([each[:2] for each in found]):
        one, other, joint = found[place]
        for end, partner, cut in zip((one, other), (other, one), joint.cuts, strict=True):
            lines[end // 2] = _shaped(lines[end // 2], end % 2, cut, joint.corner)
            partners[end] = partner, joint.corner is not None
    return _chains(lines, partners)


def _joint(one: Points, other: Points, width: float, leeway: Leeway) -> Joint | None:
    first, second = heading(one, width), heading(other, width)
    span = other[0] - one[0]
    reach = leeway.gap + leeway.slack + width + 1
    tips = heading(one, width / 2) * heading(other, width / 2).conjugate()  # on a tight bend
    if -(first * second.conjugate()).real > ONWARDS or abs(span) < width and -tips.real > ONWARDS:
        offset = span * np.conj(first - second) / abs(first - second)
        ahead, aside = offset.real, abs(offset.imag)
        if abs(span) > reach or aside > ASIDE * max(ahead, 0) + (width + leeway.slack) / 2:
            return None
        cut = round(max(4 * aside - ahead, 0) / 2)  # room for a gentle bridge
        cuts = min(cut, len(one) // 3), min(cut, len(other) // 3)
        return Joint(abs(span) + aside, cuts) if ahead + sum(cuts) > -1 else None
    price = CORNER_PRICE * width * (abs(span) > MEET)
    (a, along_a), (b, along_b) = (course(x, width, leeway.slack, reach) for x in (one, other))
    gaps = np.abs(a[:, None] - b)
    moves = np.abs(along_a)[:, None] + np.abs(along_b)
    at, to = np.unravel_index((gaps + 0.1 * moves).argmin(), gaps.shape)
    if gaps[at, to] < MEET and abs(span) <= reach + TRIM * leeway.slack:
        cuts = max(-int(along_a[at]), 0), max(-int(along_b[to]), 0)
        return Joint(price + moves[at, to], cuts, (a[at] + b[to]) / 2)
    if abs(span) < width + leeway.slack / 2:
        return Joint(price + 2 * abs(span), (0, 0), one[0] + span / 2)
    return None


def course(points: Points, width: float, back: float, ahead: float) -> tuple[Points, Floats]:
    """The spots at which a tail might end, and how far each lies beyond its present end."""
    behind = min(int(TRIM * back + min(back, width)), len(points) // 3)
    onwards = np.arange(1, int(ahead) + 1)
    spots = np.concatenate([points[behind::-1], points[0] + heading(points, width) * onwards])
    return spots, np.arange(-behind, len(onwards) + 1)


def _shaped(line: Centerline, end: int, cut: int, corner: complex | None) -> Centerline:
    if corner is not None:
        return ending_at(line, end, corner, cut)
    last = len(line.points) - 1
    cut = min(cut, last - 1)
    return section(line, 0, last - cut) if end else section(line, cut, last)


def _chains(lines: list[Centerline], partners: dict[int, tuple[int, bool]]) -> list[Centerline]:
    result, seen = [], set()
    loose = [end for end in range(2 * len(lines)) if end not in partners]
    for start in [*loose, *range(0, 2 * len(lines), 2)]:
        members, sharp, end = [], [], start
        while end // 2 not in seen:
            seen.add(end // 2)
            members.append(turned(lines[end // 2]) if end % 2 else lines[end // 2])
            if end ^ 1 in partners:
                end, corner = partners[end ^ 1]
                sharp.append(corner)
        if members:
            result.append(
                chain(members, sharp, len(sharp) == len(members)) if sharp else members[0]
            )
    return result
