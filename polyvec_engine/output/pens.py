"""The pens of a drawing, and the same pens for several: no two scans measure one quite alike."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ..geometry.arrays import Floats, Points
from ..geometry.shapes import Artwork, Fill, Stroke

Work = TypeVar("Work", bound=Artwork)

SAME_PEN = 30  # in RGB levels; colours this close look alike in a thin line
SAME_PAINT = 10  # likewise, in a flat area
SAME_WIDTH = 0.15  # either side of a pen's width, as a share; drafting pens are 0.4 apart


def by_pen(drawing: Artwork) -> dict[str, list[Stroke | Fill]]:
    """The strokes and solid areas of each colour, in drawing order."""
    found: dict[str, list[Stroke | Fill]] = defaultdict(list)
    shapes: list[Stroke | Fill] = [*drawing.strokes, *drawing.fills]
    for shape in shapes:
        found[shape.color].append(shape)
    return found


@dataclass(frozen=True, eq=False)
class Layer:
    number: int  # of its pen, from 1
    color: str
    lettering: bool
    shapes: list[Stroke | Fill]


def layers_of(drawing: Artwork) -> list[Layer]:
    """In the order of the work. What a cut would let fall out is engraved before it."""
    pens = by_pen(drawing)
    cutting = dict.fromkeys(stroke.color for stroke in drawing.strokes if not stroke.lettering)
    layers = []
    for number, color in enumerate({**cutting, **pens}, start=1):
        letters = [x for x in pens[color] if isinstance(x, Stroke) and x.lettering]
        rest = [x for x in pens[color] if not (isinstance(x, Stroke) and x.lettering)]
        if drawing.order == "inside-first":
            rest.sort(key=lambda shape: isinstance(shape, Stroke))
        layers += [Layer(number, color, True, list(letters)), Layer(number, color, False, rest)]
    return sorted((x for x in layers if x.shapes), key=lambda layer: not layer.lettering)


def with_shared_colors(drawings: Sequence[Work]) -> list[Work]:
    """Each colour becomes the most used one that looks like it. Strokes then need ordering anew."""
    if len(drawings) < 2:
        return list(drawings)
    inked = [pen for drawing in drawings for pen in by_pen(drawing).values()]
    pens = _palette((shape for pen in inked for shape in pen), SAME_PEN)
    paints = _palette((paint for each in drawings for paint in each.paints), SAME_PAINT)
    return [
        replace(
            drawing,
            strokes=tuple(replace(each, color=pens[each.color]) for each in drawing.strokes),
            fills=tuple(replace(each, color=pens[each.color]) for each in drawing.fills),
            paints=tuple(replace(each, color=paints[each.color]) for each in drawing.paints),
        )
        for drawing in drawings
    ]


def with_shared_widths(drawings: Sequence[Work]) -> list[Work]:
    """Each even stroke takes the nearest of the few widths that its colour has in all drawings."""
    if len(drawings) < 2:
        return list(drawings)
    by_color: dict[str, list[Stroke]] = defaultdict(list)
    for stroke in (each for drawing in drawings for each in drawing.strokes if not each.widths):
        by_color[stroke.color].append(stroke)
    shared: dict[Stroke, float] = {}
    for strokes in by_color.values():
        widths = np.array([stroke.width for stroke in strokes])
        weights = np.array([_length(stroke.curve) + stroke.width for stroke in strokes])
        pens = _usual_widths(widths, weights)
        nearest = abs(np.log(widths[:, None] / pens)).argmin(axis=1)
        shared.update(zip(strokes, pens[nearest].tolist(), strict=True))
    return [
        replace(each, strokes=tuple(replace(x, width=shared.get(x, x.width)) for x in each.strokes))
        for each in drawings
    ]


def _palette(shapes: Iterable[Stroke | Fill], reach: float) -> dict[str, str]:
    use: dict[str, float] = defaultdict(float)
    for shape in shapes:
        use[shape.color] += sum(
            map(_length, shape.rings if isinstance(shape, Fill) else [shape.curve])
        )
    palette: dict[str, str] = {}
    for color in sorted(use, key=lambda each: -use[each]):
        known = ((apart(color, each), each) for each in set(palette.values()))
        distance, nearest = min(known, default=(0, color))
        palette[color] = nearest if distance <= reach else color
    return palette


def _usual_widths(widths: Floats, weights: Floats) -> Floats:
    """The median of the span of widths that holds the most line, then the same of the rest."""
    order = np.argsort(widths)
    widths, weights, pens = widths[order], weights[order], []
    while len(widths):
        total = np.append(0, weights.cumsum())
        stops = np.searchsorted(widths, widths * (1 + SAME_WIDTH) ** 2, side="right")
        start = int((total[stops] - total[:-1]).argmax())
        pens.append(widths[np.searchsorted(total, (total[start] + total[stops[start]]) / 2) - 1])
        rest = abs(np.log(widths / pens[-1])) > math.log1p(SAME_WIDTH)
        widths, weights = widths[rest], weights[rest]
    return np.array(pens)


def apart(color: str, other: str) -> float:
    return math.dist(bytes.fromhex(color[1:]), bytes.fromhex(other[1:]))


def _length(curve: Points) -> float:
    return float(abs(np.diff(curve)).sum())
