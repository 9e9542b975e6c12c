"""How much of the ink the strokes explain, and where they do not."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry.shapes import Doubt
from ..options import Options
from .cost import Account

VISIBLE = 0.4  # of the pen's darkness: a smaller error is a soft edge, or grain
POOR = 0.85  # explained; ordinary drawings stay well above it


@dataclass(frozen=True)
class Verdict:
    """Amounts are areas of full ink, in pixels of the canvas. The verdicts of parts add up."""

    amount: float = 0.0
    wrong: float = 0.0  # lost or invented
    spots: tuple[tuple[float, Doubt], ...] = ()  # each with its cost

    def __add__(self, other: Verdict) -> Verdict:
        return Verdict(
            self.amount + other.amount, self.wrong + other.wrong, self.spots + other.spots
        )

    @property
    def explained(self) -> float:
        return max(1 - self.wrong / max(self.amount, 1), 0.0)

    @property
    def doubts(self) -> tuple[Doubt, ...]:
        return tuple(doubt for _, doubt in sorted(self.spots, key=lambda spot: -spot[0]))

    def advice(self, options: Options) -> tuple[str, ...]:
        """One line, if the trace is badly off."""
        if self.explained >= POOR:
            return ()
        cure = (
            "--threshold"
            if options.varying_width
            else "--preset brush, --preset sketch or --threshold"
        )
        return (
            f"the trace explains only {100 * self.explained:.0f} % of the ink; try {cure}, "
            "and --mark-doubts to see where",
        )


def judge(account: Account) -> Verdict:
    """A doubt is a patch of lost or invented ink that is worth more than a stroke."""
    canvas, ink = account.canvas, account.canvas.ink
    pixels, error, patch = account.blots(VISIBLE)
    amount = canvas.inked_darkness.sum() + np.count_nonzero(ink.solid) * canvas.zoom**2
    if not len(pixels):
        return Verdict(float(amount))
    points = ink.to_image(canvas.points(pixels))
    costs, sizes = np.bincount(patch, error**2), np.bincount(patch)
    centers = (np.bincount(patch, points.real) + 1j * np.bincount(patch, points.imag)) / sizes
    radii = np.zeros(len(sizes))
    np.maximum.at(radii, patch, np.abs(points - centers[patch]) + 2 * ink.width / ink.scale)
    bad = costs > 2 * account.price
    doubts = map(Doubt, centers[bad].tolist(), radii[bad].tolist())
    spots = tuple(zip(costs[bad].tolist(), doubts, strict=True))
    return Verdict(float(amount), float(error.sum()), spots)
