"""What the shapes of a frame take over from those of the frame before."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from ..curves import cubic
from ..curves.guided import LEASH, Guide
from ..geometry.arrays import Mask, Points
from ..geometry.lines import Lines
from ..geometry.shapes import Fill, Stroke, reverse
from ..geometry.twins import find_twins
from .motion import Motion

KEPT_WIDTH = 0.12  # the share by which grain and pressure may seem to change a stroke's width


@dataclass(frozen=True, eq=False)
class Heritage:
    """The strokes of the frame before, and each of them moved with the drawing."""

    strokes: Sequence[Stroke]
    guides: list[Guide]
    motion: Motion
    width: float  # of the usual line

    @classmethod
    def of(cls, strokes: Sequence[Stroke], motion: Motion, width: float) -> Heritage:
        return cls(strokes, [_guide(stroke, motion) for stroke in strokes], motion, width)

    def held(self, strokes: Sequence[Stroke], graininess: float) -> list[Stroke]:
        """A held stroke is the earlier one itself. In grain, a moved one keeps its width."""
        strokes = list(strokes)
        for one, other, _ in self.twins(strokes) if graininess else ():
            if abs(strokes[other].width / self.strokes[one].width - 1) < KEPT_WIDTH * graininess:
                strokes[other] = replace(strokes[other], width=self.strokes[one].width)
        new = [x for x in strokes if _held(x.curve, self.motion).all()]
        old = [x for x, guide in zip(self.strokes, self.guides, strict=True) if guide.held.all()]
        for color in dict.fromkeys(stroke.color for stroke in new):
            before, now = ([x for x in each if x.color == color] for each in (old, new))
            kept, replaced = _on_same_ink(before, now, self.width)
            strokes = kept + [x for x in strokes if x not in replaced]
        return strokes

    def named(self, strokes: Sequence[Stroke]) -> list[Stroke]:
        """A stroke with the nodes of an earlier one has its name and its direction."""
        strokes = list(strokes)
        for one, other, opposed in self.twins(strokes):
            old, new = self.strokes[one], reverse(strokes[other]) if opposed else strokes[other]
            if len(new.curve) == len(old.curve) and not (opposed and new.dashes):
                strokes[other] = replace(new, name=old.name)
        return strokes

    def twins(self, strokes: Sequence[Stroke]) -> list[tuple[int, int, bool]]:
        return find_twins(_as_lines(self.guides), _as_lines(strokes), LEASH * self.width)


def with_new_names(strokes: Sequence[Stroke], names: Iterator[str]) -> tuple[Stroke, ...]:
    return tuple(x if x.name else replace(x, name=next(names)) for x in strokes)


def held_fills(
    fills: Sequence[Fill], earlier: Sequence[Fill], motion: Motion, width: float
) -> list[Fill]:
    """A fill whose whole outline is held has the earlier one's rings."""
    old, new = ([Stroke(fill.rings[0], 0, True) for fill in own] for own in (earlier, fills))
    fills = list(fills)
    for one, other, _ in Heritage.of(old, motion, width).twins(new):
        if all(_held(ring, motion).all() for ring in earlier[one].rings + fills[other].rings):
            fills[other] = replace(earlier[one], color=fills[other].color)
    return fills


def _on_same_ink(
    old: list[Stroke], new: list[Stroke], width: float
) -> tuple[list[Stroke], set[Stroke]]:
    """The most of both that cover each other, however they are joined up and cut apart."""
    if not old or not new:
        return [], set()
    lines = [_as_lines(own).resampled(width / 2) for own in (old, new)]
    kept = [np.ones(len(own), bool) for own in lines]
    while kept[0].any() and kept[1].any():
        gaps = [lines[1 - n].select(kept[1 - n]).nearest(lines[n].points)[0] for n in (0, 1)]
        covered = [np.maximum.reduceat(gaps[n], lines[n].first) < LEASH * width for n in (0, 1)]
        if all(covered[n][kept[n]].all() for n in (0, 1)):
            return list(compress(old, kept[0])), set(compress(new, kept[1]))
        kept = [kept[n] & covered[n] for n in (0, 1)]
    return [], set()


def _as_lines(strokes: Sequence[Stroke | Guide]) -> Lines:
    return cubic.as_lines([x.curve for x in strokes], [x.closed for x in strokes])


def _guide(stroke: Stroke, motion: Motion) -> Guide:
    """A held segment stays exactly as it is, with its nodes and the handles beyond them."""
    guide = Guide(stroke.curve, stroke.closed, _held(stroke.curve, motion))
    fixed = guide.pinned.repeat(3)[1:-1]
    return replace(guide, curve=np.where(fixed, stroke.curve, motion.moved(stroke.curve)))


def _held(curve: Points, motion: Motion) -> Mask:
    """For each segment."""
    controls = cubic.segments(curve)
    count = int(np.abs(np.diff(controls, axis=0)).max() * 3 / motion.cell) + 2
    samples = cubic.basis(np.linspace(0, 1, count))
    return np.logical_and.reduce(motion.held(controls.T @ samples), axis=1)
