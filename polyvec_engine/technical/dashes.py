"""Dashed, dotted and dash-dot lines: each becomes one part, in place of its marks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..band.ink import Ink
from ..geometry.arrays import Floats, Mask, Points, as_xy, unit
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at
from ..geometry.trees import tree_of
from ..graph.arms import arcs_between, arms_at
from ..sketch.strand import distances
from .carriers import Carrier, Circle, fit_circle, fit_straight
from .parts import CROWDED, Part
from .pattern import STEP, Pattern, in_marks, read_pattern
from .precision import Precision
from .rows import OTHER_PEN, find_rows, is_dot
from .unite import Finder, joined

ASIDE = 0.5  # widths, and a reach, by which a mark may lie off its line
LOST = 2.5  # steps from mark to mark that may lie hidden in other ink
SCRAP = 1.0  # px beyond a dash's edge, up to which a piece is painted by it
FREE_MARKS = 6  # fewer make no dashed curve, if it is neither straight nor round
ROUND_MARKS = 4  # any three lie on a circle


def find_dashed(parts: list[Part], ink: Ink, precision: Precision) -> tuple[list[Part], list[Part]]:
    """The dashed lines, and the parts that are none of their marks."""
    rows = find_rows(parts)
    if not rows:
        return [], parts
    pieces = [piece for part in parts for piece in _at_corners(part)]
    finder, others, left = Finder(pieces), Others(pieces), dict(enumerate(pieces))
    places = {piece: index for index, piece in left.items()}
    dashed = []
    for row in rows:
        members = [places[parts[n]] for n in row if places.get(parts[n]) in left]
        if len(members) < max(3, 0.8 * len(row)):
            continue
        marks = [pieces[n] for n in members]
        for line, own in _readings(marks, members, left, finder, precision):
            if found := _patterned(line, own, others, ink):
                dashed.append(found)
                for index in own:
                    left.pop(index, None)
                break
    for index in _scraps(dashed, left):
        del left[index]
    touched = {piece.source for index, piece in enumerate(pieces) if index not in left}
    rest = [piece for piece in left.values() if piece.source in touched]
    return dashed, [part for part in parts if part.source not in touched] + rest


def _scraps(dashed: list[Part], left: dict[int, Part]) -> list[int]:
    """Pieces that the dashes paint already: marks that the trace took round a crossing."""
    if not dashed or not left:
        return []
    marks = [x.points[in_marks(np.array(x.dashes), distances(x.points) + x.phase)] for x in dashed]
    pens = np.repeat([line.width for line in dashed], [len(points) for points in marks])
    spots, widths = [x.points for x in left.values()], np.array([x.width for x in left.values()])
    starts = np.cumsum([0, *map(len, spots[:-1])])
    gaps, near = tree_of(np.concatenate(marks)).query(as_xy(np.concatenate(spots)))
    painted = np.maximum.reduceat(gaps - pens[near] / 2, starts) < SCRAP
    same_pen = widths < OTHER_PEN * np.maximum.reduceat(pens[near], starts)
    return np.array(list(left))[painted & same_pen].tolist()


def _readings(
    marks: list[Part],
    members: list[int],
    left: dict[int, Part],
    finder: Finder,
    precision: Precision,
) -> Iterator[tuple[Part, list[int]]]:
    """The lines that a row may be part of, and the marks on each; the most complete first."""
    if line := _true_line(marks, precision):
        grown, own = _grown(line, members, left, finder, precision)
        if grown.closed:
            yield grown, own
        yield replace(grown, closed=False), own
        if len(own) > len(members):
            yield line, members
    elif len(marks) >= FREE_MARKS:
        yield _free_line(marks), members


def _at_corners(part: Part) -> list[Part]:
    cuts = sorted({0, len(part.points) - 1, *part.corners})
    return [part.cut(*span) for span in zip(cuts, cuts[1:], strict=False)] if cuts[2:] else [part]


class Others:
    """The points of all parts, to tell where other ink lies across a dashed line."""

    def __init__(self, parts: list[Part]) -> None:
        self.owner = np.repeat(np.arange(len(parts)), [len(part.points) for part in parts])
        self.radii = np.array([part.width / 2 for part in parts])
        points = np.concatenate([part.points for part in parts])
        self.tree = cKDTree(as_xy(points), balanced_tree=False)

    def gaps(self, spots: Points, own: list[int]) -> Floats:
        """From each spot to the edge of the nearest ink that is not its own."""
        gaps, near = self.tree.query(as_xy(spots), 16)
        owner = self.owner[near.clip(0, len(self.owner) - 1)]
        return np.where(np.isin(owner, own), np.inf, gaps - self.radii[owner]).min(axis=1)


def _true_line(marks: list[Part], precision: Precision) -> Part | None:
    points = np.concatenate([mark.points for mark in marks])
    weights = np.concatenate([mark.weights for mark in marks])
    middles = np.array([mark.points[len(mark.points) // 2] for mark in marks])
    carrier: Carrier = fit_straight(points, weights)
    if np.quantile(np.abs(carrier.offset(middles)), 0.7) > 1.5 * precision.reach:
        if len(marks) < ROUND_MARKS:
            return None
        carrier = fit_circle(points, weights)
    on_it = np.mean([_is_on(carrier, mark, precision) for mark in marks]) >= 0.75
    errors = np.abs(carrier.offset(middles))
    if on_it and np.median(errors) < precision.reach and errors.max() < marks[0].width:
        return joined(replace(marks[0], carrier=carrier), *marks[1:])
    return None


def _is_on(carrier: Carrier, mark: Part, precision: Precision) -> bool:
    offsets = np.abs(carrier.offset(mark.points))
    return bool(offsets.mean() < 1.5 * precision.reach + ASIDE * mark.width * is_dot(mark))


def _grown(
    line: Part, members: list[int], left: dict[int, Part], finder: Finder, precision: Precision
) -> tuple[Part, list[int]]:
    """With the marks beyond the crossings at which its row broke off."""
    assert line.carrier
    longest = max(len(left[index].points) for index in members)
    step = longest + float(np.abs(np.diff(line.carrier.place(line.points))).max())
    members, marks = list(dict.fromkeys(members)), [left[n] for n in dict.fromkeys(members)]
    while line.carrier:
        spots = np.append(line.points[:: int(step) + 1], line.points[-1])
        found = [
            index
            for index in finder.along(
                line.carrier, spots, LOST * step, line.width + precision.reach
            )
            if index not in members
            and (mark := left.get(index))
            and mark.color == line.color
            and len(mark.points) < 2 * step
            and mark.width < OTHER_PEN * line.width
            and _is_on(line.carrier, mark, precision)
        ]
        if not found:
            break
        members, marks = members + found, marks + [left[index] for index in found]
        line = joined(replace(marks[0], carrier=line.carrier), *marks[1:])
    ring = isinstance(line.carrier, Circle) and abs(line.sweep) > np.pi
    return replace(
        line, closed=ring and abs(line.points[0] - line.points[-1]) < LOST * step
    ), members


def _free_line(marks: list[Part]) -> Part:
    closed = marks[0] is marks[-1]
    marks = marks[: -1 if closed else None]
    middles = np.array([mark.points.mean() for mark in marks])
    ways = unit(np.roll(middles, -1) - np.roll(middles, 1) if closed else np.gradient(middles))
    lines = []
    for mark, middle, way in zip(marks, middles, ways, strict=True):
        points = middle + way * np.array([-0.05, 0.05]) if is_dot(mark) else mark.points
        lines.append(points if ((points[-1] - points[0]) / way).real > 0 else points[::-1])
    dashes, width = Lines.of(lines, marks[0].width), float(np.mean([mark.width for mark in marks]))
    arms, count = arms_at(dashes, dashes.ends, dashes.inwards), len(lines)
    gaps = arcs_between(
        arms[np.arange(1, 2 * count, 2)], arms[np.arange(1, count + 1) % count * 2]
    ).T
    pieces = [piece for pair in zip(lines, gaps[:, 1:-1], strict=True) for piece in pair]
    points = np.concatenate([*pieces, lines[0][:1]] if closed else pieces[:-1])
    points = Lines.one(points, width, closed).resampled(1.0).points
    weights = np.full(len(points), CROWDED)
    return Part(points, weights, width, marks[0].color, marks[0].source, None, closed)


def _patterned(line: Part, members: list[int], others: Others, ink: Ink) -> Part | None:
    """The line with its dashes, from end to end; nothing, if its marks keep no rhythm."""
    margin = 0 if line.closed else line.width
    spots = _course(line, margin)
    darkness = darkness_at(ink.darkness, spots)
    seen = others.gaps(spots, members) > 1
    if not seen.any():
        return None
    cover = (darkness / max(np.quantile(darkness[seen], 0.9), 1e-3)).clip(0, 1)
    pattern = read_pattern(cover, seen, line.width, line.closed)
    if pattern is None:
        return None
    if line.closed:
        start = pattern.start / STEP % len(spots)
        places = (start + np.linspace(0, len(spots), len(spots) // 2)) % len(spots)
        points = np.interp(places, np.arange(len(spots) + 1), np.append(spots, spots[0]))
        phase = 0.0
    else:
        first, last = _extent(line, pattern, cover, seen, margin)
        points = _course(line, first, last)
        points, phase = np.append(points[:-1:2], points[-1]), margin - first - pattern.start
    weights = np.ones(len(points))
    phase %= sum(pattern.dashes)
    return replace(line, points=points, weights=weights, dashes=pattern.dashes, phase=phase)


def _extent(line: Part, pattern: Pattern, cover: Floats, seen: Mask, margin: float) -> Floats:
    """How far the line goes on beyond each of its traced ends: to the edge of its ink."""
    inked = np.flatnonzero((cover > 0.5) & seen)
    hidden = np.array([not seen[: inked[0] + 1].all(), not seen[inked[-1] :].all()])
    bare = (np.array([inked[0], len(cover) - 1 - inked[-1]]) - 0.5) * STEP
    return np.where(hidden, 0, margin - bare)


def _course(line: Part, before: float, after: float | None = None) -> Points:
    """Spots about STEP apart along the line, from so far before its start to after its end."""
    after = before if after is None else after
    along = line.carrier.place(line.points) if line.carrier else distances(line.points)
    start, stop = along[0] - before, along[-1] + after
    if line.closed and isinstance(line.carrier, Circle):
        stop = start + line.carrier.lap
    places = np.append(np.arange(start, stop - STEP / 2, STEP), [] if line.closed else stop)
    if line.carrier:
        return line.carrier.at(places)
    heads = unit(line.points[[1, -1]] - line.points[[0, -2]])
    beyond = heads[0] * places.clip(None, 0) + heads[1] * (places - along[-1]).clip(0)
    return np.interp(places, along, line.points) + beyond
