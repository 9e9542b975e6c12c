"""The statistics of bare paper: where its contrast lies, and how far it strays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..geometry.arrays import Floats, Mask
from .levels import BOLD

SAMPLES = 60_000  # pixels that tell the statistics
TILE, EMPTY_SHARE = 10, 0.15  # px; even a crowded sketch leaves this share of such tiles bare
CROWDED = 2.5  # times the grain of those tiles; a wider spread comes from ink
ABOVE_NOISE = 4.0  # standard deviations at which a pixel may be ink
LEAST_CONTRAST = 0.012  # three grey levels, which rounding and JPEG leave on any paper


@dataclass(frozen=True)
class Grain:
    zero: float  # the contrast of bare paper
    sigma: float
    ripple: float = 0.0  # the contrast that JPEG leaves beside the lines of digital art

    @property
    def floor(self) -> float:
        """The least contrast, above `zero`, that may be ink."""
        return max(ABOVE_NOISE * self.sigma, self.ripple, LEAST_CONTRAST)


def measure_grain(contrast: Floats, valid: Mask) -> Grain:
    step = int(np.sqrt(contrast.size / SAMPLES)) | 1  # odd, so as not to keep in step with JPEG
    values = np.sort(contrast[::step, ::step][valid[::step, ::step]])
    if len(values) < 2:
        return Grain(0.0, 0.0)
    values = values[values < values[len(values) // 6] + BOLD]
    low, middle, high = (float(values[int(share * len(values))]) for share in (0.16, 0.5, 0.75))
    sigma = max(middle - low, (high - middle) / 0.674)  # white may clip one side
    quiet = _quiet_grain(contrast, valid)
    if quiet is not None and sigma > CROWDED * quiet.sigma:
        return Grain(min(middle, quiet.zero + quiet.sigma), CROWDED * quiet.sigma)
    return Grain(middle, sigma)


def _quiet_grain(contrast: Floats, valid: Mask) -> Grain | None:
    """The grain of the emptiest tiles, which tells the paper of a sketch that covers the page."""
    step = TILE * (int(np.sqrt(contrast.size / SAMPLES)) + 1)
    if min(contrast.shape) < 3 * TILE:
        return None
    tiles = sliding_window_view(contrast, (TILE, TILE))[::step, ::step]
    tiles = tiles[sliding_window_view(valid, (TILE, TILE))[::step, ::step].all(axis=(2, 3))]
    if not len(tiles):
        return None
    means = tiles.mean(axis=(1, 2))
    emptiest = means <= np.quantile(means, EMPTY_SHARE)
    return Grain(float(means[emptiest].max()), float(np.median(tiles[emptiest].std(axis=(1, 2)))))
