"""Telling solid areas and fat strokes from shadows and paint."""

from __future__ import annotations

import numpy as np

from ...geometry.arrays import Plane
from ...geometry.morphology import dilate, erode
from ...geometry.pieces import Pieces
from ..levels import logs
from ..sheet.thumbnail import CALM

WALLED = 0.7  # of its outline; a table or a shadow runs off the picture instead


def find_wide_ink(seen: Plane, paper: Plane) -> Plane:
    """The paper's levels beneath solid areas and fat strokes, and zero elsewhere.

    Both are thumbnails of channels by rows by columns, and `paper` is `seen` without its lines.
    Wide ink lies below a sharp edge all round, and nothing is drawn on it or around it.
    """
    high, low, far = (
        np.array([pick(plane, reach) for plane in paper])
        for pick, reach in ((dilate, 2), (erode, 2), (dilate, 6))
    )
    level = logs(paper)
    rise, whole = ((logs(x) - level).max(axis=0) for x in (high, far))
    fall = (level - logs(low)).max(axis=0)
    below = (rise > fall) & (rise + fall > CALM)
    regions = Pieces.of(below | (rise + fall <= CALM), corners=False)
    rim = regions.values(~erode(np.pad(regions.mask(regions.areas > 0), 1), 1)[1:-1, 1:-1])
    walled = rim & regions.values(below & (rise > WALLED * whole))
    drawn = regions.values((low - seen.astype(np.int16)).max(axis=0) > CALM * paper.max())
    is_ink = regions.total(walled) > WALLED * regions.total(rim)
    is_ink &= regions.total(drawn) < regions.total(rim)
    beneath = np.zeros_like(paper)
    for plane, around in zip(beneath, high, strict=True):
        levels = regions.total(regions.values(around) * walled) / regions.total(walled).clip(1)
        plane.ravel()[regions.pixels] = (levels * is_ink)[regions.owner]
    return np.array([dilate(plane, 2) for plane in beneath])
