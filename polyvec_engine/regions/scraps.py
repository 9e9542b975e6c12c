"""Leaving out the specks and scraps that enclose nothing."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..curves import cubic
from ..errors import TraceError
from ..geometry.arrays import Points
from ..geometry.shapes import Fill, Stroke
from .area_map import map_areas

_WEIGHTS = cubic.basis(np.linspace(0, 1, 9))


def without_scraps(
    strokes: Sequence[Stroke], fills: Sequence[Fill], size: tuple[int, int], least: float
) -> tuple[list[Stroke], list[Fill]]:
    """Without those shorter than `least`, unless they lie between two areas.

    A dot is as long as it is wide, and a solid area half as long as its outline.
    """
    lengths = [max(_length(stroke.curve), stroke.width) for stroke in strokes]
    lengths += [max(map(_length, fill.rings)) / 2 for fill in fills]
    kept = np.append(np.array(lengths) >= least, True)  # the last stands for links and the border
    if not kept.all():
        areas = map_areas(strokes, fills, size)
        kept[areas.source[areas.area[::2] != areas.area[1::2]]] = True
    if not kept[:-1].any():
        raise TraceError(f"every mark is shorter than {least:g} px; lower the min length")
    return (
        [stroke for number, stroke in enumerate(strokes) if kept[number]],
        [fill for number, fill in enumerate(fills, len(strokes)) if kept[number]],
    )


def _length(curve: Points) -> float:
    controls = np.column_stack([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]])
    return float(np.abs(np.diff(controls @ _WEIGHTS)).sum())
