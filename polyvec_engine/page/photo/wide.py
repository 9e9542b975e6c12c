"""Telling solid areas and fat strokes from shadows and paint.

Everything here works on thumbnails of channels by rows by columns: `seen` is the picture and
`paper` the same without its narrow lines.
"""

from __future__ import annotations

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import dilate, erode, frame, widen
from ...geometry.pieces import Pieces

EDGE_RADIUS = 2  # px within which an edge makes its step; a shadow's is spread wider
EDGE_STEP = 0.14  # of the light, for an edge to bound wide ink
SHARP_SHARE = 0.7  # of its whole depth that wide ink reaches within that radius
BORDER_SHARE = 0.25  # of its outline that wide ink may have on the picture's border
LINED_SHARE = 0.6  # a region with more line than this for its outline is drawn on, or outlined


def find_wide_ink(seen: Plane, paper: Plane) -> Plane:
    """The paper's levels beneath solid areas and fat strokes, and zero elsewhere."""
    radius = max(paper.shape[1:]) // 2
    beneath = np.zeros_like(paper)
    if _step(paper.max(axis=(1, 2)), paper.min(axis=(1, 2))) < EDGE_STEP:
        return beneath
    far = np.array([erode(dilate(plane, radius), radius) for plane in paper])
    sharp = _edges(paper) > EDGE_STEP
    areas, _ = ndimage.label(_dark_side(paper, far, sharp))
    for number, tight in enumerate(ndimage.find_objects(areas), 1):
        box = widen(tight, 3 * EDGE_RADIUS + 1, areas.shape)
        area, planes = areas[box] == number, (slice(None), *box)
        if not _runs_off(area) and _is_ink(area, paper[planes], seen[planes]):
            cover = dilate(area, EDGE_RADIUS)
            around = np.median(paper[planes][:, dilate(cover, 1) & ~cover], axis=1)
            beneath[planes][:, cover] = around[:, None]
    return beneath


def _dark_side(paper: Plane, far: Plane, sharp: Mask) -> Mask:
    """Regions darker than the distant paper, as sharp edges cut them out of any shadow."""
    high = np.array([dilate(plane, EDGE_RADIUS) for plane in paper])
    low = np.array([erode(plane, EDGE_RADIUS) for plane in paper])
    below_edge = sharp & (_step(high, paper) > _step(high, low) / 2)
    regions = Pieces.of(~sharp)
    beside = regions.values(dilate(sharp, 1))
    lower = regions.total(regions.values(dilate(below_edge, 1)) & beside)
    sunken = lower > regions.total(beside) / 2
    return below_edge | regions.mask(sunken) & (_step(far, paper) > EDGE_STEP)


def _runs_off(area: Mask) -> bool:
    """A table or a shadow goes on beyond the picture; only there does an area touch its box."""
    contact = np.count_nonzero(frame(area))
    return bool(contact > BORDER_SHARE * (contact + np.count_nonzero(area & ~erode(area, 1))))


def _is_ink(area: Mask, paper: Plane, seen: Plane) -> bool:
    cover = dilate(area, EDGE_RADIUS)
    outside, rim = dilate(cover, 1) & ~cover, area & ~erode(area, 1)
    if not outside.any():
        return False
    around = np.median(paper[:, outside], axis=1)
    own = np.quantile(paper[:, area], 0.25, axis=1)
    steps, depths = _edges(paper)[rim], _edges(paper, 3 * EDGE_RADIUS)[rim]
    sharp = np.mean(steps > SHARP_SHARE * depths) > 2 / 3
    darker = (own[:, None] - seen[:, cover]).max(axis=0) / max(around.max(), 1)
    drawn = np.count_nonzero(darker > EDGE_STEP)
    return bool(sharp and drawn < LINED_SHARE * np.count_nonzero(rim))


def _edges(paper: Plane, radius: int = EDGE_RADIUS) -> Floats:
    high = np.array([dilate(plane, radius) for plane in paper])
    return _step(high, np.array([erode(plane, radius) for plane in paper]))


def _step(high: Plane, low: Plane) -> Floats:
    """The greatest share of light that any channel loses."""
    return ((high.astype(np.float32) - low) / np.maximum(high.max(axis=0), 32)).max(axis=0)
