"""The order of the strokes in a file: pen by pen, and each pen by the chosen route."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby

from ..geometry.shapes import Stroke, gauge
from .travel import least_travel


def order_strokes(
    strokes: Sequence[Stroke],
    order: str = "travel",
    right_to_left: bool = False,
    grouped: bool = False,
) -> tuple[Stroke, ...]:
    """Lettering comes first, since it has a layer of its own. Lighter pens precede darker ones.

    If they are `grouped`, the least travel is that of each weight in turn.
    """
    colors = sorted({x.color for x in strokes}, key=lambda x: (-sum(bytes.fromhex(x[1:])), x))
    pens: dict[tuple[bool, str], list[Stroke]] = defaultdict(list)
    for stroke in strokes:
        pens[stroke.lettering, stroke.color].append(stroke)
    if order == "inside-first":
        from .inside_first import inner_pens_first, inside_first

        colors = inner_pens_first([x for x in strokes if not x.lettering], colors)
        routes = {pen: inside_first(own) for pen, own in pens.items()}
    elif order == "hand":
        from .hand_order import hand_order

        routes = {pen: hand_order(own, right_to_left) for pen, own in pens.items()}
    elif grouped:
        routes = {pen: _weight_by_weight(own) for pen, own in pens.items()}
    else:
        routes = {pen: least_travel(own) for pen, own in pens.items()}
    layers = [(lettering, color) for lettering in (True, False) for color in colors]
    return tuple(stroke for layer in layers for stroke in routes.get(layer, ()))


def reordered(strokes: Sequence[Stroke], order: str, grouped: bool = False) -> tuple[Stroke, ...]:
    """For ordered strokes that were moved, or whose pens were merged. Writing keeps its order."""
    return tuple(strokes) if order == "hand" else order_strokes(strokes, order, grouped=grouped)


def _weight_by_weight(strokes: list[Stroke]) -> list[Stroke]:
    groups = groupby(sorted(strokes, key=gauge), gauge)
    return [stroke for _, group in groups for stroke in least_travel(list(group))]
