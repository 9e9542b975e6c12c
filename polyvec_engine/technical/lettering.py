"""Lettering and small symbols, which are no geometry and stay as they were traced."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.spatial import cKDTree

from ..geometry.arrays import as_xy
from .carriers import Straight
from .parts import Part
from .precision import Precision
from .segments import is_exact, segment

LETTER = 15.0  # widths; even a thin draughting letter is no taller or broader
WORD = 4.0  # times that, which letters that touch each other may span
STRIDE = 2  # every other point shows as well which strokes touch


def split_lettering(parts: list[Part], precision: Precision) -> tuple[list[Part], list[Part]]:
    """The strokes of small figures that stand alone, and the segments of all others."""
    letters, segments = [], []
    for figure in _figures(parts):
        width = float(np.median([part.width for part in figure]))
        points = np.concatenate([part.points for part in figure])
        short, long = sorted([np.ptp(points.real), np.ptp(points.imag)])
        lettering = short < LETTER * width and long < WORD * LETTER * width
        if lettering and all(_is_small(part) for part in figure):
            plain = len(figure) == 1 and _plain_shapes(figure[0], precision)
            segments += plain or []
            letters += [] if plain else figure
            continue
        for part in figure:
            shapes = segment(part, precision)
            doubtful = _is_small(part) and not all(shape.carrier for shape in shapes)
            segments += [part] if doubtful else shapes
    return letters, segments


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
    one, other = owner[tree.query_pairs(STRIDE, output_type="ndarray")].T
    links = sparse.coo_matrix((np.ones(len(one), bool), (one, other)), (len(parts),) * 2)
    figures = defaultdict(list)
    for part, figure in zip(parts, connected_components(links, directed=False)[1], strict=True):
        figures[figure].append(part)
    return list(figures.values())
