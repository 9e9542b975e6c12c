"""Each textured tone as the one flat colour that it stands for."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..geometry.arrays import Floats, Mask, Plane
from ..geometry.morphology import erode
from ..geometry.pieces import Pieces
from ..page.levels import WHITE
from ..page.tone.washes import even_out

APART = 50  # levels between two tones in one area; the clouds of a wash differ by less
PLAINLY_APART = 90  # more than the blur of an edge differs from its tone, so even a strip counts
PALEST = 18  # levels between bare paper and the palest tone


def flatten_tones(seen: Plane, free: Mask, width: float) -> Plane:
    """`seen`, rows by columns by channels, with each tone averaged. Lines are not `free`.

    The texture must average out over a few times `width`.
    """
    smooth = np.dstack([even_out(plane, free, width) for plane in np.moveaxis(seen, 2, 0)])
    flat = seen.copy()
    for box, area in Pieces.of(free, corners=False).windows(1):
        for tone in _tones(smooth[box], area, round(width)):
            flat[box][tone] = np.rint(seen[box][tone].mean(axis=0))
    return flat


def _tones(smooth: Floats, area: Mask, reach: int) -> Iterator[Mask]:
    """The area whole, or in parts if it holds colours that are far apart, as a graded tone does."""
    colors = smooth[area]
    levels = colors[:, colors[:: len(colors) // 1000 + 1].std(axis=0).argmax()]
    limit = levels.mean()
    if np.ptp(levels) > PALEST:
        for _ in range(8):
            dark, light = levels[levels < limit].mean(), levels[levels >= limit].mean()
            limit = (dark + light) / 2
        darker = np.zeros_like(area)
        darker[area] = levels < limit
        parts = darker, area & ~darker
        apart = light - dark > (PALEST if light > WHITE else APART)
        # The blur of an edge between two tones is no third one.
        broad = (erode(part, reach).sum() > part.sum() / 5 for part in parts)
        if light - dark > PLAINLY_APART or apart and all(broad):
            for part in parts:
                yield from _tones(smooth, part, reach)
            return
    yield area
