"""Gathering strands into bundles, the closest first, with a reach that grows as bundles do."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import Indices, angle, as_xy, dot
from .overlap import ALIGNED, FLANK, find_overlap, zip_up
from .refit import refit
from .strand import Strand, packed

TIDY_REACH = 1.6  # widths between lines that merge in a drawing that is drawn once throughout
ROUGH_REACH = 3.3  # widths added for each width of the drawing's mean spread
MOST_REACH = 3.4  # widths added at most; beyond that even a very rough hand means two lines
ROUNDS = (0.5, 0.75, 1, 1, 1, 1)  # of the reach: a stroke joins its nearest bundle
LAP = np.radians(330)  # the turn from which a line may come alongside itself


def merge_strands(strands: list[Strand], strength: float) -> tuple[list[Strand], float]:
    """The bundles, and the reach that their roughness added. A `strength` of 1 is the usual."""
    strokes = strands
    for share in ROUNDS:
        added = strength**0.8 * min(ROUGH_REACH * _roughness(strands), MOST_REACH)
        strands = _merge_round(strands, share * (TIDY_REACH * strength**1.5 + added))
    return refit(strands, strokes), added


def _roughness(strands: list[Strand]) -> float:
    return float(np.concatenate([s.spread * (s.source is None) for s in strands]).mean())


def _merge_round(strands: list[Strand], reach: float) -> list[Strand]:
    strands = [part for strand in strands for part in _zip_laps(strand, reach)]
    heirs, branches = list(range(len(strands))), []

    def heir(index: int) -> int:
        while heirs[index] != index:
            heirs[index] = index = heirs[heirs[index]]
        return index

    refused = set()
    for pair in _neighbours(strands, reach).tolist():
        long, short = sorted(map(heir, pair), key=lambda index: -len(strands[index]))
        one, other = strands[long], strands[short]
        if long == short or (one, other) in refused:
            continue
        if overlap := find_overlap(one, other, reach):
            trunk, *rest = zip_up(overlap)
            strands[long], *laps = _zip_laps(trunk, reach)
            heirs[short] = long
            branches += rest + laps
        else:
            refused.add((one, other))
    return [s for index, s in enumerate(strands) if heirs[index] == index] + branches


def _zip_laps(strand: Strand, reach: float) -> list[Strand]:
    """A line that goes round and on beside itself becomes one lap, whose ends then meet."""
    branches: list[Strand] = []
    if strand.source is not None and strand.points[0] == strand.points[-1]:
        return [strand]  # a ring that was drawn once
    while abs(angle(strand.tangents[:-1], strand.tangents[1:]).sum()) > LAP:
        turns = np.abs(np.cumsum(angle(strand.tangents[:-1], strand.tangents[1:])))
        half = max(int(np.argmax(turns > np.pi)), 2)
        overlap = find_overlap(strand[half:], strand[:half], reach) if half < len(turns) else None
        if overlap is None:
            break
        lap, *rest = zip_up(overlap)
        if len(lap) >= len(strand):
            break
        strand, branches = lap, branches + rest
    return [strand, *branches]


def _neighbours(strands: list[Strand], reach: float) -> Indices:
    """Pairs that run side by side somewhere, those that do so longest and closest first."""
    points, tangents, spread = packed(strands, "points", "tangents", "spread")
    owner = np.repeat(np.arange(len(strands)), [len(strand) for strand in strands])
    limits = reach + 2 * (FLANK + 0.5) * spread
    tree = cKDTree(as_xy(points))
    found = tree.query_ball_point(as_xy(points[::2]), limits[::2])
    one = np.repeat(np.arange(0, len(points), 2), [len(each) for each in found])
    other = np.concatenate(found).astype(int)
    fit = (owner[one] != owner[other]) & (np.abs(dot(tangents[one], tangents[other])) > ALIGNED)
    one, other = one[fit], other[fit]
    low, high = np.sort([owner[one], owner[other]], axis=0)
    keys, which = np.unique(low * len(strands) + high, return_inverse=True)
    closeness = np.bincount(which, 1 / (1 + np.abs(points[one] - points[other]) ** 2) ** 2)
    return np.column_stack(np.divmod(keys[np.argsort(-closeness)], len(strands)))
