"""Keeping some pens and leaving out the others."""

from __future__ import annotations

from dataclasses import replace
from functools import reduce

import numpy as np

from ..errors import TraceError
from ..geometry.arrays import Floats
from ..image.decode import Picture
from ..options import Options
from .ink import Ink
from .separation import split_by_pen

STRENGTH = 0.25  # radians of hue that count as much as one colour being e times as strong
ALIKE = 0.3  # in those terms; the only pen of a drawing is dropped only if it is so near


def choose_pens(ink: Ink, picture: Picture, options: Options) -> Ink:
    """The ink of the pens that `only_color` and `drop_color` leave, joined again."""
    pens = split_by_pen(ink, picture, options)
    names = ", ".join(pen.color for pen in pens)
    paper = np.median(ink.light.paper, axis=(0, 1)) if ink.light else np.full(3, 255)

    def gaps(color: str) -> Floats:
        return np.array([_gap(color, pen.color, paper) for pen in pens])

    kept = {int(gaps(color).argmin()) for color in options.only_color.split()}
    kept = kept or set(range(len(pens)))
    if len(pens) == 1 and all(gaps(color)[0] > ALIKE for color in options.drop_color.split()):
        note = f"the only pen is {names}, so none was left out; --threshold drops paler lines"
        return replace(ink, notes=(*ink.notes, note))
    kept -= {int(gaps(color).argmin()) for color in options.drop_color.split()}
    if not kept:
        raise TraceError(f"the chosen colours leave no pen to trace; the drawing has {names}")
    chosen = tuple(pens[place] for place in sorted(kept))
    return replace(reduce(_joined, chosen), pens=chosen)


def _gap(one: str, other: str, paper: Floats) -> float:
    """Mostly by hue, since "blue" must find a pale blue pencil rather than black ink."""
    u, v = (paper - np.array(list(bytes.fromhex(color[1:]))) + 0.01 for color in (one, other))
    lengths = np.linalg.norm(u), np.linalg.norm(v)
    angle = np.arccos(np.clip(u @ v / (lengths[0] * lengths[1]), -1, 1))
    return float(np.hypot(angle, STRENGTH * np.log(lengths[0] / lengths[1])))


def _joined(one: Ink, other: Ink) -> Ink:
    solid = one.solid | other.solid
    return replace(
        one,
        darkness=np.minimum(one.darkness + other.darkness, np.maximum(one.darkness, 1)),
        band=(one.band | other.band) & ~solid,
        solid=solid,
        hidden=None,
        original=one.original and other.original and _joined(one.original, other.original),
    )
