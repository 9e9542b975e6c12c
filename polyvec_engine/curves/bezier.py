"""From dense centerlines to as few lines and cubic Béziers as stay within a tolerance."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..cores import ONE_CORE, Cores
from ..geometry.arrays import Floats, Indices, Mask, Points, first_maxima, ranges
from ..geometry.lines import Lines
from ..geometry.splicing import cut
from .adjust import adjust, as_curves
from .guided import Guide, fit_guided
from .junctions import on_hosts
from .knots import CANDIDATE_TOLERANCE, Segments, choose_segments
from .simplify import douglas_peucker

DEFAULT_TOLERANCE = 0.34  # working px, an eleventh of a width; the mean error is a sixth of it
FINEST_TOLERANCE = 1e-3  # working px; the weights of the fit grow without bound below it
NEEDLESS = 0.1  # tolerances from the middle of its neighbours
BATCH_POINTS = 20_000  # fitted together: bounds memory, and keeps the arrays in the cache
SPLIT_ROUNDS = 10  # each shortens the segments that still miss; most drawings need two


def fit_curves(
    lines: Lines,
    junction: Mask,
    tolerance: float,
    polylines: bool = False,
    cores: Cores = ONE_CORE,
    guides: Sequence[Guide] = (),
) -> list[Points]:
    """One curve for each line, in the form that `geometry/shapes.py` describes.

    Curves are tangent-continuous except at corners, or all straight with `polylines`. Lines that
    meet in a `junction` still do. If one runs through, that can add its error to the others'.
    A line that one of the `guides` runs along gets its nodes, if they will do.
    """
    if not len(lines):
        return []
    tolerance, shared = max(tolerance, FINEST_TOLERANCE), np.unique(lines.points[junction])
    plain = _without_repeats(lines)
    guided = fit_guided(plain, guides, shared, tolerance, polylines) if guides else {}
    rest = plain.select(~np.isin(np.arange(len(lines)), list(guided)))
    batches = cores.map(partial(_fit_batch, shared, tolerance, polylines), list(_batches(rest)))
    fresh = (curve for batch in batches for curve in batch)
    curves = [guided[n] if n in guided else next(fresh) for n in range(len(lines))]
    through = junction & ~lines.corner
    spots, first = np.unique(lines.points[through], return_index=True)
    return on_hosts(curves, spots, lines.owner[through][first], tolerance)


def _fit_batch(shared: Points, tolerance: float, polylines: bool, lines: Lines) -> list[Points]:
    lines = _with_natural_seams(lines, tolerance)
    if polylines:
        return _fit_polylines(lines, tolerance)
    lines = _thinned(lines, tolerance)
    start, controls = _fit_splines(lines, choose_segments(lines, tolerance), shared, tolerance)
    return as_curves(controls, lines.owner[start])


def _thinned(lines: Lines, tolerance: float) -> Lines:
    """Without every other point, where that says nothing that its neighbours do not."""
    points, (before, after) = lines.points, lines.adjacent
    needed = np.abs((points[before] + points[after]) / 2 - points) > NEEDLESS * tolerance
    needed |= needed[before] | needed[after]
    even = (np.arange(len(points)) - lines.first[lines.owner]) % 2 == 0
    return lines.keeping(needed | even | lines.breaks | lines.breaks[before] | lines.breaks[after])


def _without_repeats(lines: Lines) -> Lines:
    """Drop points that repeat the one before. A line of a single point keeps it twice."""
    fresh = np.abs(np.diff(lines.points, prepend=0)) > 1e-9
    fresh[lines.first] = True
    starts = np.flatnonzero(fresh)
    counts = np.bincount(lines.owner[starts])
    copies = np.where(counts[lines.owner[starts]] == 1, 2, 1)
    flat = lines.closed & (counts < 4)  # a ring without area can only double back
    corner = np.logical_or.reduceat(lines.corner, starts) | flat[lines.owner[starts]]
    kept = lines.taken(np.repeat(starts, copies), np.maximum(counts, 2), lines.closed)
    return replace(kept, corner=np.repeat(corner, copies))


def _batches(lines: Lines) -> Iterator[Lines]:
    cuts = np.flatnonzero(np.diff(lines.first // BATCH_POINTS)) + 1
    for low, high in zip([0, *cuts], [*cuts, len(lines)], strict=True) if len(lines) else ():
        own = slice(lines.first[low], lines.last[high - 1] + 1)
        yield lines.taken(own, lines.counts[low:high], lines.closed[low:high])


def _with_natural_seams(lines: Lines, tolerance: float) -> Lines:
    """Start each ring where it needs a node anyway: at a corner, or after its flattest stretch."""
    rolled = lines.closed & ~lines.corner[lines.first]
    if not rolled.any():
        return lines
    rings = lines.select(rolled)
    kept = douglas_peucker(rings.points, rings.breaks, CANDIDATE_TOLERANCE * tolerance)
    merit = np.zeros(len(rings.points))
    merit[kept[1:]] = np.diff(rings.along[kept])
    merit[rings.first] = merit[rings.last] = 0
    merit[rings.corner] = np.inf
    shift = np.repeat(first_maxima(merit, rings.counts) - rings.first, rings.counts)
    counts = lines.counts[rolled]
    rank = (ranges(0 * counts, counts) + shift) % np.repeat(counts - 1, counts)
    order = np.arange(len(lines.points))
    order[rolled[lines.owner]] = np.repeat(lines.first[rolled], counts) + rank
    return lines.taken(order, lines.counts, lines.closed)


def _fit_polylines(lines: Lines, tolerance: float) -> list[Points]:
    kept = douglas_peucker(lines.points, lines.breaks, tolerance)
    vertices = np.split(lines.points[kept], np.searchsorted(kept, lines.first[1:]))
    return [np.repeat(own, 3)[1:-1] for own in vertices]


def _fit_splines(
    lines: Lines, segments: Segments, shared: Points, tolerance: float, rounds: int = SPLIT_ROUNDS
) -> tuple[Indices, Points]:
    """The first point and the controls of each segment, in order.

    Where the curve strays too far it is fitted again with more nodes, from corner to corner.
    """
    fit = adjust(lines, segments, shared, tolerance)
    misses = np.maximum.reduceat(fit.errors, segments.start) > (1 - NEEDLESS / 2) * tolerance
    misses &= fit.straight | (segments.stop - segments.start > 1)
    if not (rounds and misses.any()):
        return segments.start, fit.controls
    side = np.cumsum(lines.breaks[segments.start]) - 1
    again = np.bincount(side, misses) > 0
    sides, source = _sides(lines, segments, fit.controls, again)
    finer = _within(_split(segments, misses, fit.errors), source)
    start, controls = _fit_splines(sides, finer, sides.points[sides.ends], tolerance, rounds - 1)
    start = np.append(segments.start[~again[side]], source[start])
    order = np.argsort(start)
    return start[order], np.hstack([fit.controls[:, ~again[side]], controls])[:, order]


def _sides(
    lines: Lines, segments: Segments, controls: Points, chosen: Mask
) -> tuple[Lines, Indices]:
    """The `chosen` stretches from corner to corner, and where their points came from.

    Each corner is where the fit has put its node, so that the stretches beside it still meet.
    """
    knots, points = np.array([segments.start, segments.stop]), lines.points.copy()
    points[knots] = np.where(lines.corner[knots], controls[::3], points[knots])
    sides, source = cut(replace(lines, points=points), lines.corner)
    return sides.select(chosen), ranges(source[sides.first[chosen]], sides.counts[chosen])


def _split(segments: Segments, misses: Mask, errors: Floats) -> Segments:
    """Let the lines that miss bend, and cut the cubics that do near their worst point."""
    at = np.flatnonzero(misses & ~segments.straight)
    worst = first_maxima(errors, np.diff(segments.start, append=len(errors)))[at]
    start, stop = segments.start[at], segments.stop[at]
    margin = np.maximum((stop - start) // 4, 1)
    cut = worst.clip(start + margin, stop - margin)
    return Segments(
        np.insert(segments.start, at + 1, cut),
        np.insert(segments.stop, at, cut),
        np.insert(segments.straight & ~misses, at, False),
    )


def _within(segments: Segments, source: Indices) -> Segments:
    """Those of the segments that lie in the pieces whose points came from `source`."""
    start = np.searchsorted(source, segments.start, "right") - 1
    stop = start + segments.stop - segments.start
    own = (source[start] == segments.start) & (source.take(stop, mode="clip") == segments.stop)
    return Segments(start[own], stop[own], segments.straight[own])
