"""Rows of short marks, each of which points at the next: where dashed lines may be."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import as_xy, dot, unit
from .parts import Part

LONGEST_MARK = 60.0  # widths
WIDEST_GAP = 8.0  # widths between the ends of two marks, or the length of the longer one
DOT = 2.0  # widths; a shorter mark does not show its direction
FACING = 0.85  # the cosine between a mark and the way to the next one
THROUGH = 0.75  # the cosine between the ways to a dot and on from it
GENTLE = 0.95  # of its length that a mark's ends lie apart; letters bend more
OTHER_PEN = 2.0  # the ratio of two widths; those of tiny marks are unsure
NEIGHBOURS = 6  # ends, among which one looks for the next mark
LEAST_MARKS = 3


def is_dot(part: Part) -> bool:
    return len(part.points) < DOT * part.width + 1


def find_rows(parts: list[Part]) -> list[list[int]]:
    """Each row's parts in order, the longest rows first. A closed row repeats its first mark."""
    marks = [index for index, part in enumerate(parts) if _is_mark(part)]
    if len(marks) < LEAST_MARKS:
        return []
    links: dict[int, list[tuple[int, complex]]] = {index: [] for index in marks}
    for one, other, way in _links([parts[index] for index in marks]):
        a, b = marks[one], marks[other]
        ends = (a, way), (b, -way)
        # A dash may bend between its two links, but a row runs straight on through a dot.
        if all(
            (w * old.conjugate()).real < -THROUGH * is_dot(parts[n])
            for n, w in ends
            for _, old in links[n]
        ):
            links[a].append((b, way))
            links[b].append((a, -way))
    rows, seen = [], set()
    for start in sorted(marks, key=lambda index: len(links[index])):
        row, at = [], start
        while at not in seen:
            seen.add(at)
            row.append(at)
            at = next((n for n, _ in links[at] if n not in seen), at)
        if len(row) >= LEAST_MARKS:
            rows.append(row + [start] * (len(links[start]) == 2))
    return sorted(rows, key=len, reverse=True)


def _is_mark(part: Part) -> bool:
    if part.closed or len(part.points) > LONGEST_MARK * part.width:
        return False
    return is_dot(part) or abs(part.points[-1] - part.points[0]) > GENTLE * part.length


def _links(marks: list[Part]) -> list[tuple[int, int, complex]]:
    """Marks that could follow each other, and the way between them; the likeliest first."""
    dots = np.array([is_dot(mark) for mark in marks])
    tips = np.array([mark.points[[0, -1]] for mark in marks])
    middles = np.array([mark.points[len(mark.points) // 2] for mark in marks])
    middles[dots] = tips[dots].mean(axis=1)
    tips[dots] = middles[dots, None]
    headings, lengths = unit(tips - middles[:, None]).ravel(), np.abs(tips[:, 1] - tips[:, 0])
    widths, tips = np.array([mark.width for mark in marks]), tips.ravel()
    gaps, near = cKDTree(as_xy(tips)).query(as_xy(tips), NEIGHBOURS)
    one, other, gaps = np.repeat(np.arange(len(tips)), NEIGHBOURS), near.ravel(), gaps.ravel()
    a, b, ways = one // 2, other // 2, unit(tips[other] - tips[one])
    facing = np.minimum(
        np.where(dots[a], 1, dot(headings[one], ways)),
        np.where(dots[b], 1, -dot(headings[other], ways)),
    )
    thin, thick = np.sort([widths[a], widths[b]], axis=0)
    fit = (a != b) & (facing > FACING) & (gaps > thin) & (thick < OTHER_PEN * thin)
    fit &= gaps < np.maximum(WIDEST_GAP * thick, np.maximum(lengths[a], lengths[b]))
    order = np.flatnonzero(fit)[np.argsort((gaps / facing.clip(0.1) ** 4)[fit])]
    found = zip(a[order].tolist(), b[order].tolist(), ways[order].tolist(), strict=True)
    return [link for link in found if marks[link[0]].color == marks[link[1]].color]
