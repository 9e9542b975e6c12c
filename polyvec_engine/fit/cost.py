"""The one cost that decides every move: squared error in the pixels, and a price for each stroke.

A move is made if it takes more off the error than it adds in prices. Both are areas, in pixels of
the canvas. The price grows with the error that this drawing has anyway along a well-placed line, so
that grain and fuzz buy no strokes.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, unit
from ..geometry.lines import NONE, Lines
from ..geometry.patches import find_patches
from ..geometry.sampling import darkness_at
from .canvas import Canvas
from .painting import Painting

PRICE = 0.12  # square widths: about the smallest blot that shows
LEAST_PRICE = 1.0  # px²: nor does a smaller one, however fine the pen
ROUGHNESS = (1.5, 11.0)  # widths of line whose usual error is added: if clean, and in grain
FLANK = 0.8  # of the darkness in its middle, that even a thin line has under those rails
_RAILS = np.array([-0.33j, 0, 0.33j])[:, None, None]  # widths beside a way, that its pen covers


@dataclass(frozen=True, eq=False)
class Account:
    """What the painted strokes gain and cost, segment by segment."""

    painting: Painting
    canvas: Canvas

    @property
    def lines(self) -> Lines:
        return self.painting.lines

    @cached_property
    def spans(self) -> Floats:
        """The length of each segment."""
        spans = np.abs(np.diff(self.lines.points, append=0)) * self.canvas.zoom
        spans[self.lines.last] = 0
        return spans

    @cached_property
    def error(self) -> Floats:
        """Of each pair, with each pixel counted once."""
        return self.painting.error * self.painting.leads

    @cached_property
    def errors(self) -> Floats:
        return self.painting.total(self.error**2)

    @cached_property
    def usual_error(self) -> float:
        """For each pixel of line."""
        real = self.spans > 0
        return float(np.median(self.errors[real] / self.spans[real])) if real.any() else 0.0

    @cached_property
    def price(self) -> float:
        width = self.canvas.ink.width * self.canvas.zoom
        return (
            max(PRICE * width**2, LEAST_PRICE)
            + ROUGHNESS[self.canvas.grainy] * width * self.usual_error
        )

    @cached_property
    def crossed(self) -> Mask:
        """For each segment, whether it shares some of its ink with another stroke."""
        painting, footprint = self.painting, self.painting.footprint
        firm = painting.cover[footprint.shared] > 0.7
        both = firm & (np.bincount(footprint.group, firm)[footprint.group] > 1)
        return np.bincount(footprint.segment[footprint.shared[both]], minlength=len(self.spans)) > 0

    def prices(self, widths: Floats) -> Floats:
        """Beside a broad pen, only a larger blot shows. `widths` are in working pixels."""
        return self.price * np.maximum(widths / self.canvas.ink.width, 1)

    def harm(self, paths: Points, widths: Floats, levels: Floats) -> Floats:
        """The error of painting along each column of `paths`, with a pen as dark as its level."""
        steps, middles = np.diff(paths, axis=0), (paths[1:] + paths[:-1]) / 2
        seen = darkness_at(self.canvas.ink.darkness, middles + _RAILS * unit(steps) * widths)
        paper = (levels - seen / FLANK).clip(0)
        return ((paper**2).mean(axis=0) * np.abs(steps)).sum(axis=0) * widths * self.canvas.zoom**2

    def level_at(self, ends: Indices) -> Floats:
        """How dark the line really is at these points: a thin one is paler than its pen."""
        seen = self.lines.mean(self.seen)
        return np.minimum(seen[self.lines.owner[ends]], self.painting.levels[ends])

    @cached_property
    def seen(self) -> Floats:
        """The darkness of the image at each point."""
        return darkness_at(self.canvas.ink.darkness, self.lines.points)

    @cached_property
    def worth(self) -> tuple[Floats, Indices]:
        """By how much each segment lowers the error; and pairs of lines that overlap."""
        painting, footprint = self.painting, self.painting.footprint
        gains, shared = (footprint.seen**2 - painting.error**2) * painting.leads, footprint.shared
        overlaps = np.zeros((0, 2), np.intp)
        if len(shared):
            owner, leads = self.lines.owner[footprint.segment[shared]], painting.leads[shared]
            others = painting.cover[shared] * painting.level[shared]
            others = others.clip(0) * (owner != owner[footprint.best(leads)])
            second, lead = footprint.best(others)[leads], shared[leads]
            gains[lead] = (footprint.seen[lead] - others[second]) ** 2 - painting.error[lead] ** 2
            overlaps = np.column_stack([owner[leads], owner[second]])[others[second] > 0.5]
        return painting.total(gains), overlaps

    @cached_property
    def _inked_pairs(self) -> Indices:
        """For each of the canvas's inked pixels, a pair of the footprint, or NONE."""
        canvas, pixel = self.canvas, self.painting.footprint.pixel
        canvas.scratch[canvas.inked] = NONE
        canvas.scratch[pixel] = np.arange(len(pixel), dtype=np.int32)
        return canvas.scratch.take(canvas.inked).astype(np.intp)

    def unpainted(self) -> Floats:
        """The error at each of the canvas's inked pixels."""
        seen, pairs = self.canvas.inked_darkness, self._inked_pairs
        return np.where(pairs == NONE, seen, np.append(self.painting.error, 0)[pairs])

    @cached_property
    def faults(self) -> tuple[Indices, Floats]:
        """The pixels of the canvas where ink is lost or invented, and how much."""
        lost, invented = self.unpainted(), self.error < 0
        pixels = np.append(self.canvas.inked[lost > 0], self.painting.footprint.pixel[invented])
        return pixels, np.append(lost[lost > 0], -self.error[invented])

    def blots(self, visible: float) -> tuple[Indices, Floats, Indices]:
        """Those that are wrong by more than `visible`, once each; and the patch of each."""
        pixels, errors = self.faults
        wrong = errors > visible
        pixels, first = np.unique(pixels[wrong], return_index=True)
        patch = find_patches(pixels, self.canvas.darkness.shape[1])[1] if len(pixels) else pixels
        return pixels, errors[wrong][first], patch

    def beside(self, widths: float) -> Mask:
        """Which of those pixels lie within so many of a stroke's own widths from its edge."""
        painting = self.painting
        reach = widths * self.canvas.zoom * self.lines.widths[painting.footprint.segment]
        return np.append(painting.depth > -reach, False)[self._inked_pairs]
