"""The few pens of a drawing."""

from __future__ import annotations

from collections import defaultdict

from ..band.ink import Ink
from ..curves.gauges import in_few_widths
from ..geometry.shapes import Stroke
from .caps import with_caps


def with_pens(strokes: list[Stroke], lettering: list[Stroke], ink: Ink) -> list[Stroke]:
    """All of them, in few widths. The `strokes` of each pen also share their caps and joins."""
    every, pens = in_few_widths(strokes + lettering, ink.width / ink.scale), defaultdict(list)
    for stroke in every[: len(strokes)]:
        pens[stroke.width, stroke.color].append(stroke)
    return [x for own in pens.values() for x in with_caps(own, ink)] + every[len(strokes) :]
