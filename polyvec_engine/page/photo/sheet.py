"""Telling large regions apart: wide ink from shadow, and the sheet from the table.

Everything here works on thumbnails of channels by rows by columns: `seen` is the picture and
`paper` the same without its narrow lines.
"""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from ...geometry.arrays import Floats, Mask
from ...geometry.morphology import Pieces, Plane, centre_weights, dilate, erode, frame, widen

EDGE_RADIUS = 2  # px within which an edge makes its step; a shadow's is spread wider
EDGE_STEP = 0.14  # of the light, for an edge to bound wide ink
SHARP_SHARE = 0.7  # of its whole depth that wide ink reaches within that radius
BORDER_SHARE = 0.25  # of its outline that wide ink may have on the picture's border
LINED_SHARE = 0.6  # a region with more line than this for its outline is drawn on, or outlined
THIN_STRIP = 4  # px; a clean strip this thin along the border is a tightly cropped line
SHEET_STEP = 0.06  # of the light; the sheet's edge must be seen even against a glare on the table
MIN_REGION = 0.002  # of the picture, for a region to be judged on its own
SHADOW_LIGHT = 0.3  # of the sheet's light that is left in the deepest shadow with a sharp edge
SHADOW_TINT = 0.35  # how far a shadow can shift the balance of the channels
LEAST_GRAIN = 0.008  # two grey levels
TABLE_SHARE = 0.1  # of the picture's border that a table takes at least
SHEET_PART = 0.02  # of the picture; a smaller region like paper may be a glare on the table
SHEET_MARGIN = 1  # px inside the sheet's edge, where it casts or catches a thin shadow


def find_wide_ink(seen: Plane, paper: Plane) -> Plane:
    """The paper's levels beneath solid areas and fat strokes, and zero elsewhere."""
    radius = max(paper.shape[1:]) // 2
    beneath = np.zeros_like(paper)
    if _step(paper.max(axis=(1, 2)), paper.min(axis=(1, 2))) < EDGE_STEP:
        return beneath
    far = np.array([erode(dilate(plane, radius), radius) for plane in paper])
    sharp = _edges(paper) > EDGE_STEP
    areas, _ = ndimage.label(_dark_side(paper, far, sharp))
    clean = bool(np.ptp(np.quantile(_step(paper, seen), (0.2, 0.7))) == 0)
    for number, tight in enumerate(ndimage.find_objects(areas), 1):
        box = widen(tight, 3 * EDGE_RADIUS + 1, areas.shape)
        area, planes = areas[box] == number, (slice(None), *box)
        if not _runs_off(area, clean) and _is_ink(area, paper[planes], seen[planes]):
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


def _runs_off(area: Mask, clean: bool) -> bool:
    """A table or a shadow goes on beyond the picture; only there does an area touch its box."""
    contact = np.count_nonzero(frame(area))
    if clean and np.count_nonzero(area) < THIN_STRIP * contact:
        return False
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


def find_sheet(seen: Plane, paper: Plane, shown: Mask) -> Mask:
    """The main region of paper with its shadows and whatever it encloses."""
    everything = np.ones(shown.shape, bool)
    flat = erode(_edges(paper) < SHEET_STEP, 1)
    if flat.all() or not (flat & shown).any():
        return everything
    regions = Pieces.of(flat)
    main = _main_region(regions, paper, shown)
    unlike = _unlike_paper(regions, main, seen, paper)
    if not unlike.any():
        return everything
    parts = ~unlike & (regions.areas >= min(SHEET_PART * flat.size, regions.areas[main]))
    table = dilate(regions.mask(unlike), 3 * EDGE_RADIUS + 1)  # across the edge's own breadth
    sheet = ndimage.binary_fill_holes(_convex_hull(regions.mask(parts)) & ~table)
    return erode(sheet, SHEET_MARGIN) if frame(~sheet).mean() > TABLE_SHARE else everything


def _convex_hull(mask: Mask) -> Mask:
    from scipy.spatial import ConvexHull

    rows, columns = np.nonzero(mask & ~erode(np.pad(mask, 1), 1)[1:-1, 1:-1])
    corners = np.column_stack([columns, rows])
    if len(corners) < 4:
        return mask
    corners = corners[ConvexHull(corners, qhull_options="QJ").vertices]
    canvas = Image.new("1", mask.shape[::-1])
    ImageDraw.Draw(canvas).polygon(corners.ravel().tolist(), fill=1, outline=1)
    return mask | np.asarray(canvas)


def _unlike_paper(regions: Pieces, main: int, seen: Plane, paper: Plane) -> Mask:
    """The regions that are too dark, too tinted or too rough to be the main one in a shadow."""
    middle = slice(len(seen) // 2, len(seen) // 2 + 1)  # JPEG smears a pen's colour least in green
    grain = regions.values(_step(paper[middle], seen[middle]))
    colors = np.array([regions.mean(regions.values(plane)) for plane in paper]).T + 1
    main_grain = _roughness(grain[regions.owner == main])
    unlike = np.zeros(regions.count, bool)
    for other in np.flatnonzero(regions.areas >= MIN_REGION * paper[0].size):
        light = colors[other] / colors[main]
        tint = np.ptp(light) / light.mean()
        rough = _roughness(grain[regions.owner == other]) * min(light.mean(), 1)
        rougher = max(rough / (main_grain + LEAST_GRAIN) - 1, 0)
        unlike[other] = light.mean() < SHADOW_LIGHT or tint / SHADOW_TINT + rougher > 1
    return unlike


def _main_region(regions: Pieces, paper: Plane, shown: Mask) -> int:
    """The sheet is near the middle, and lighter than most tables."""
    score = centre_weights(shown) ** 2 * paper.mean(axis=0)
    return int(regions.total(regions.values(score)).argmax())


def _edges(paper: Plane, radius: int = EDGE_RADIUS) -> Floats:
    high = np.array([dilate(plane, radius) for plane in paper])
    return _step(high, np.array([erode(plane, radius) for plane in paper]))


def _step(high: Plane, low: Plane) -> Floats:
    """The greatest share of light that any channel loses."""
    return ((high.astype(np.float32) - low) / np.maximum(high.max(axis=0), 32)).max(axis=0)


def _roughness(grain: Floats) -> float:
    """Of the smoothest third alone: lines and their JPEG halos can cover most of a region."""
    low, high = np.quantile(grain, (0.05, 0.3))
    return 1.5 * float(high - low)
