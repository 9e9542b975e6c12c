"""A stroke of varying width as Inkscape's PowerStroke path effect."""

from __future__ import annotations

from bisect import bisect
from dataclasses import replace

import numpy as np

from ..curves.cubic import evaluate, powers
from ..geometry.arrays import Points, angle
from ..geometry.shapes import Stroke
from .outline import INSET, handles, segments

EFFECT = {
    "effect": "powerstroke",
    "lpeversion": "1",
    "is_visible": "true",
    "interpolator_type": "Linear",
    "start_linecap_type": "round",
    "end_linecap_type": "round",
    # Inkscape 1.2 can fail on the tiny ellipse of a round join at a slight kink, and then fills the
    # bare centerline. This join is nearly round.
    "linejoin_type": "spiro",
}
SMOOTH = 0.1  # radians; at a lesser turn a missing join does not show
PLACE_DECIMALS = 3  # Inkscape labours over a handle that is any nearer to a node


def for_inkscape(stroke: Stroke) -> Stroke:
    """The same marks, in a form that Inkscape draws as they are meant."""
    return _pinned(_reopened(stroke) if stroke.closed else stroke)


def _pinned(stroke: Stroke) -> Stroke:
    """The stroke with a handle on each node that lies in the first half of its spans.

    A span runs from one handle to the next. Inkscape finds a node inside a span twice, as the
    span's number plus a share, and the two results can differ in their last bit. For the far edge
    it subtracts both from the count of spans. In the first half that loses the bit, whereupon
    Inkscape gives up and fills the bare centerline. In the second half the subtraction is exact.
    """
    own = {round(float(place), PLACE_DECIMALS): width for place, width in stroke.widths}
    places, widths = handles(replace(stroke, widths=tuple(own.items())))
    ends = places.tolist()
    for node in range(1, len(stroke.curve) // 3):
        span = bisect(ends, node) - 1
        if 2 * span >= len(ends) - 1:
            break
        if node not in own:
            own[node] = float(np.interp(node, places, widths))
            ends.insert(span + 1, node)
    return replace(stroke, widths=tuple(sorted(own.items())))


def _reopened(stroke: Stroke) -> Stroke:
    """A ring that starts where it is smooth, and has a handle at both of its ends.

    Where a ring closes, Inkscape draws no join and only guesses at the width.
    """
    controls = segments(stroke.curve)
    leaving, arriving = evaluate(powers(controls), np.array([[INSET], [1 - INSET]]))[1]
    turns = abs(angle(np.roll(arriving, 1), leaving))
    if turns.min() > SMOOTH:
        longest = int(abs(np.diff(controls, axis=0)).sum(axis=0).argmax())
        stroke, start = _halved(stroke, longest), longest + 1
    else:
        start = int((turns <= SMOOTH).argmax())
    count = len(stroke.curve) // 3
    places, widths = np.array(stroke.widths).T
    rolled = dict(sorted(zip(((places - start) % count).tolist(), widths.tolist(), strict=True)))
    curve = np.r_[stroke.curve[3 * start : -1], stroke.curve[: 3 * start + 1]]
    stroke = replace(stroke, curve=curve, widths=tuple(rolled.items()), arcs=())
    return replace(stroke, widths=tuple(zip(*(x.tolist() for x in handles(stroke)), strict=True)))


def _halved(stroke: Stroke, index: int) -> Stroke:
    """With one more node, in the middle of a segment of a ring."""
    own, widths = np.array(stroke.widths).T
    places = np.union1d(own, [index, index + 1])  # the width now changes at another pace between
    widths = np.interp(places, *handles(stroke))
    places += (places - index).clip(0, 1)
    before, after = stroke.curve[: 3 * index], stroke.curve[3 * index + 4 :]
    curve = np.r_[before, _halves(stroke.curve[3 * index : 3 * index + 4]), after]
    return replace(stroke, curve=curve, widths=tuple(zip(places, widths, strict=True)))


def _halves(cubic: Points) -> list[complex]:
    a, b, c, d = cubic
    middle = (a + 3 * (b + c) + d) / 8
    if a == b and c == d:
        return [a, a, middle, middle, middle, d, d]
    return [a, (a + b) / 2, (a + 2 * b + c) / 4, middle, (b + 2 * c + d) / 4, (c + d) / 2, d]
