"""Whether two strands are one line drawn twice, and the line that they then make."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import Floats, Indices, Mask, Points, as_xy, unit
from .strand import Strand, fair

ALIGNED = 0.8  # the cosine between strands that run together at a point
WIGGLE = 0.5  # the same where their ink has run together, and the trace wanders
PARALLEL = 0.88  # its mean over their whole overlap
FLANK = 1.3  # spreads from the middle of a bundle to its outer stroke
LIGHTEST = 0.75  # of a firm stroke's mass; a paler one is drawn in from no farther
SPLAY = 1.8  # reaches by which the free end of a stroke may stray from its bundle
SLENDER = 3.0  # an overlap is so many times longer than broad; an eyelid and its eye are not
WHOLE = 14.0  # and so is the whole bundle; a patch of hatching is not
CRUMB = 1.8  # widths; a shorter rest is a hook of the pencil, not a branch
TIGHT = 0.25  # of the reach, within which two lines that go on to part share a trunk
TRUNK = 22.0  # widths; lines that share less merely fork, and a crossing or a spike needs twice it
FUSED = 1.0  # widths; a line nearer to a bundle would only leave a sliver,
SLIVER = 4.0  # so each such width counts this many more towards the trunk
EASE = 3.0  # times a bundle's spread, over which its line takes up a stroke's pull
ALL_PAIRS = 20_000  # distances; for more, a tree is quicker
LOOK = 25  # widths beyond a fork that say which branch is the main one


@dataclass(frozen=True, eq=False)
class Overlap:
    """Points `start` up to `stop` of `other` lie beside `one`, and both run the same way."""

    one: Strand
    other: Strand
    start: int
    stop: int
    places: Floats  # of those points, as fractional indices of `one`


def find_overlap(one: Strand, other: Strand, reach: float) -> Overlap | None:
    """The stretch in which the two are the same line, if there is one. `one` is the longer.

    The paper between them counts for more the more ink the lighter one has: a stray stroke joins
    a bundle from afar, and two bundles stay two lines.
    """
    near = nearest(one.points, other.points)
    offsets = (other.points - one.points[near]) * one.tangents[near].conj()
    cosines = (other.tangents * one.tangents[near].conj()).real
    places, apart = near + offsets.real, np.abs(offsets.imag)
    spreads = one.spread[near] + other.spread
    heavier = np.maximum(one.mass[near], other.mass).clip(None, 1)
    lighter = np.maximum(np.minimum(one.mass[near], other.mass) / heavier, LIGHTEST)
    gaps = np.maximum(apart - FLANK * spreads, 0) * lighter / reach
    beside = (np.abs(offsets.real) < 1) & (gaps < SPLAY)
    beside &= np.abs(cosines) > np.where(apart < FUSED + spreads, WIGGLE, ALIGNED)
    start, stop = _best_run(beside, places, np.sign(cosines), SPLAY - gaps)
    if stop - start < 2:
        return None
    measures = np.stack([places, gaps, apart, spreads, lighter, np.abs(cosines)])
    if cosines[start] < 0:
        start, stop, other = len(other) - stop, len(other) - start, other[::-1]
        measures = measures[:, ::-1]
    places, gaps, apart, spreads = measures[:4]
    rests = np.array([[places[start], start], [len(one) - 1 - places[stop - 1], len(other) - stop]])
    rests -= CRUMB + 2 * (spreads + apart)[[start, stop - 1], None].clip(0, reach)
    rough = one.source is None or other.source is None
    start, stop = _trunk(gaps, apart < FUSED * rough, start, stop, rests > 0)
    if stop - start < 2 or not _is_one_line(measures[1:, start:stop], len(one)):
        return None
    return Overlap(one, other, start, stop, np.maximum.accumulate(places[start:stop]))


def _trunk(gaps: Floats, fused: Mask, start: int, stop: int, go_on: Mask) -> tuple[int, int]:
    """The run, less where it forks. `go_on` says, for each of its ends, which strands do so."""
    forks: Mask = np.all(go_on, axis=1)
    if not forks.any():
        return start, stop
    tight = start + np.flatnonzero(gaps[start:stop] < TIGHT)
    if not len(tight):
        return 0, 0
    start, stop = tight[0] if forks[0] else start, tight[-1] + 1 if forks[1] else stop
    spike = not go_on.any(axis=1).all()
    shared = stop - start + SLIVER * fused[start:stop].sum()
    return (start, stop) if shared >= TRUNK * (2 if spike or forks.all() else 1) else (0, 0)


def _is_one_line(measures: Floats, length: int) -> bool:
    gap, apart, spread, lighter, cosine = measures.mean(axis=1)
    weight = np.sqrt(lighter)
    slender = measures.shape[1] > SLENDER * weight * (apart - FLANK * spread / 2)
    slender &= length > WHOLE * weight * (apart + spread) or gap == 0
    return bool(gap <= 1 and slender and cosine > (ALIGNED if gap < 0.1 else PARALLEL))


def nearest(points: Points, targets: Points) -> Indices:
    """The nearest of `points` to each target."""
    if len(points) * len(targets) > ALL_PAIRS:
        return cKDTree(as_xy(points), balanced_tree=False).query(as_xy(targets))[1]
    return np.abs(targets[:, None] - points).argmin(axis=1)


def _best_run(beside: Mask, places: Floats, senses: Floats, merits: Floats) -> tuple[int, int]:
    goes_on = beside[1:] & beside[:-1] & (senses[1:] == senses[:-1])
    goes_on &= np.abs(places[1:] - places[:-1]) < 4
    runs = np.concatenate([[0], np.cumsum(~goes_on)])
    best = np.bincount(runs, merits * beside).argmax()
    start, stop = np.searchsorted(runs, [best, best + 1])
    return int(start), int(stop)


def zip_up(overlap: Overlap) -> list[Strand]:
    """The common line first, then the branches that leave it."""
    one, other = overlap.one, overlap.other
    first = int(np.clip(round(overlap.places[0]), 0, len(one) - 1))
    last = int(np.clip(round(overlap.places[-1]), first, len(one) - 1))
    own = slice(first, last + 1)
    at = np.interp(np.arange(first, last + 1), overlap.places, range(overlap.start, overlap.stop))
    points, tangents, mass, spread = (
        np.interp(at, np.arange(len(other)), values)
        for values in (other.points, other.tangents, other.mass, other.spread)
    )
    total = one.mass[own] + mass
    share = mass / total
    across = ((points - one.points[own]) * one.tangents[own].conj()).imag
    variance = (1 - share) * (one.spread[own] ** 2 + share * across**2) + share * spread**2
    middle = one.points[own] + 1j * one.tangents[own] * share * across
    heading = unit(one.tangents[own] + share * (tangents - one.tangents[own]))
    trunk = Strand(middle, total, np.sqrt(variance), one.width)
    parts, branches = [(trunk.points, heading, trunk.mass, trunk.spread)], []
    for side, rests in enumerate(
        [
            [(one, slice(0, first)), (other, slice(0, overlap.start))],
            [(one, slice(last + 1, None)), (other, slice(overlap.stop, None))],
        ]
    ):
        inwards = 1 if side else -1
        rests.sort(key=lambda rest: -_claim(rest[0], rest[1], inwards, heading[-side]))
        (main, kept), (minor, left) = rests
        part = (main.points[kept], main.tangents[kept], main.mass[kept], main.spread[kept])
        parts.insert(2 * side, part)
        if len(minor.points[left]) > CRUMB + 2 * trunk.spread[-side]:
            branches.append(minor[left])
    points, tangents, mass, spread = map(np.concatenate, zip(*parts, strict=True))
    if len(points) < 2:
        return [one]
    ease = 1 + EASE * np.maximum(spread, np.abs(across[[0, -1]]).max() / 2)
    return [Strand(fair(points, tangents, ease), mass, spread, one.width).evenly(), *branches]


def _claim(strand: Strand, rest: slice, outwards: int, heading: complex) -> float:
    """Of a branch, to carry the trunk on: it is long, heavy and straight ahead."""
    mass, tangents = (values[rest][::outwards][:LOOK] for values in (strand.mass, strand.tangents))
    return float(np.sqrt(mass) @ (1 + (tangents * np.conj(heading)).real) ** 2)
