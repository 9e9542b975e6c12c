"""Lettering and small symbols, which are no geometry and stay as they were traced."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import as_xy, leaders
from ..geometry.patches import groups_of
from .carriers import Straight
from .parts import Part
from .precision import Precision
from .segments import is_exact, segment

LETTER = 15.0  # widths; even a thin draughting letter is no taller or broader
WORD = 4.0  # times that, which letters that touch each other may span
SPACE = 0.8  # of a letter's size, up to which the next one is in the same word
TALLER = 1.7  # times the largest sure letter of its word, that a plain one may be
NEIGHBOURS = 6  # figures among which the next letter is looked for
STRIDE = 2  # every other point shows as well which strokes touch


def split_lettering(parts: list[Part], precision: Precision) -> tuple[list[Part], list[Part]]:
    """The strokes of small figures that stand alone, and the segments of all others."""
    letters, segments = [], []
    for figure in _figures(parts):
        if _is_letter_sized(figure):
            plain = len(figure) == 1 and _plain_shapes(figure[0], precision)
            segments += plain or []
            letters += [] if plain else figure
            continue
        for part in figure:
            shapes = segment(part, precision)
            doubtful = _is_small(part) and not all(shape.carrier for shape in shapes)
            segments += [part] if doubtful else shapes
    return letters, segments


def writing(letters: list[Part], parts: list[Part]) -> set[int]:
    """The sources of the parts that are writing, among which `letters` are no plain shapes.

    An l, an o or a dot is writing if it stands in a word. A ring on its own may be a hole.
    """
    figures = [figure for figure in _figures(parts) if _is_letter_sized(figure)]
    if not figures or not letters:
        return set()
    spots = [as_xy(np.concatenate([part.points for part in figure])) for figure in figures]
    low, high = np.array([(xy.min(axis=0), xy.max(axis=0)) for xy in spots]).transpose(1, 0, 2)
    sizes, centres = (high - low).max(axis=1), (low + high) / 2
    one = np.arange(len(figures)).repeat(NEIGHBOURS)
    other = cKDTree(centres).query(centres, NEIGHBOURS)[1].ravel().clip(0, len(figures) - 1)
    across, along = np.sort(np.maximum(low[one] - high[other], low[other] - high[one])).T
    near = (across < 1) & (along < SPACE * np.maximum(sizes[one], sizes[other]))
    word = groups_of(np.column_stack([one, other])[near], len(figures))
    sources = {part.source for part in letters}
    is_open = np.array([not any(part.closed for part in figure) for figure in figures])
    sure = is_open & [figure[0].source in sources for figure in figures]
    heights = sizes * sure
    tallest = heights[leaders(heights, word)]
    written = sizes < TALLER * tallest[word]
    return {part.source for n in np.flatnonzero(written) for part in figures[n]}


def _is_letter_sized(figure: list[Part]) -> bool:
    width = float(np.median([part.width for part in figure]))
    points = np.concatenate([part.points for part in figure])
    short, long = sorted([np.ptp(points.real), np.ptp(points.imag)])
    return short < LETTER * width and long < WORD * LETTER * width and all(map(_is_small, figure))


def _is_small(part: Part) -> bool:
    return max(np.ptp(part.points.real), np.ptp(part.points.imag)) < LETTER * part.width


def _plain_shapes(part: Part, precision: Precision) -> list[Part]:
    """A short line, a small hole or a small square is geometry all the same, if it is exact."""
    shapes = segment(part, precision)
    exact = all(is_exact(shape, precision) for shape in shapes)
    sides = sum(isinstance(shape.carrier, Straight) for shape in shapes)
    return shapes if exact and (len(shapes) == 1 or part.closed and sides > 1) else []


def _figures(parts: list[Part]) -> list[list[Part]]:
    """Groups of strokes that touch."""
    if not parts:
        return []
    spots = [np.append(part.points[:-1:STRIDE], part.points[-1]) for part in parts]
    owner = np.repeat(np.arange(len(parts)), [len(each) for each in spots])
    tree = cKDTree(as_xy(np.concatenate(spots)), balanced_tree=False)
    touching = owner[tree.query_pairs(STRIDE, output_type="ndarray")]
    figures = defaultdict(list)
    for part, figure in zip(parts, groups_of(touching, len(parts)), strict=True):
        figures[figure].append(part)
    return list(figures.values())
