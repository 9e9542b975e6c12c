"""Each dash as a path, for programs that ignore a dash pattern and would burn the line solid."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..geometry.arrays import Floats
from ..geometry.shapes import Stroke, dash_spans
from .portions import between, sampled

STEP = 1.0  # px between the points by which a curve is measured
SHORTEST = 0.02  # widths; a dot has this length, since some programs drop a path that has none
ALIKE = 2.0  # the ratio within which the dashes of a hand are meant to be the same


def as_marks(strokes: Sequence[Stroke]) -> list[Stroke]:
    return [mark for each in strokes for mark in (_marks(each) if sum(each.dashes) else [each])]


def _marks(stroke: Stroke) -> list[Stroke]:
    line, places = sampled([stroke.curve], STEP)
    length, least = float(line.lengths[0]), SHORTEST * stroke.width
    spans = np.array([*dash_spans(stroke.dashes, stroke.dash_offset, length)]).reshape(-1, 2)
    if len(stroke.dashes) >= 2 * len(spans) > 4:  # The pattern never repeats, so a hand drew it.
        spans = _evened(spans, length if stroke.closed else 0)
    spans[:, 0] = spans[:, 0].clip(None, length - least)
    spans[:, 1] = spans[:, 1].clip(spans[:, 0] + least)
    spans = np.interp(spans, line.along - line.along[0], places)
    return [between(stroke, start, stop) for start, stop in spans.tolist()]


def _evened(spans: Floats, lap: float) -> Floats:
    """As many marks at equal steps. `lap` is the length of a ring, or 0."""
    marks, count = spans[:, 1] - spans[:, 0], len(spans)
    if np.quantile(marks, 0.75) > ALIKE * np.quantile(marks, 0.25):
        return spans
    if lap:
        starts = np.arange(count) * lap / count
    else:
        starts = np.linspace(spans[0, 0], spans[-1, 1] - marks.mean(), count)
    return starts[:, None] + [0, marks.mean()]
