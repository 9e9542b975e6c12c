"""The middle of a mask, as lines from fork to fork."""

from __future__ import annotations

import numpy as np

from .arrays import Mask
from .lines import Lines
from .morphology import dilate
from .nearest import spread
from .pieces import Pieces
from .sampling import centers_of, pixels_at
from .splicing import splice

TOGETHER = 3  # px around each piece; those that then touch share a box


def skeleton(mask: Mask) -> Lines:
    """Nothing may lie on the mask's rim. Each line is as wide as the area that is nearest to it."""
    thin, row = _thinned(mask).ravel(), mask.shape[1]
    pixels = np.flatnonzero(thin)
    steps = [pixels[thin[pixels + way], None] + [0, way] for way in (1, row)]
    for side in (1, -1):  # a diagonal step counts only where no two straight ones lead
        direct = thin[pixels + row + side] & ~thin[pixels + row] & ~thin[pixels + side]
        steps.append(pixels[direct, None] + [0, row + side])
    ends = np.concatenate(steps).ravel()
    if not len(ends):
        return Lines.of([], 0)
    order = np.argsort(ends, kind="stable")
    _, first, counts = np.unique(ends[order], return_index=True, return_counts=True)
    pairs = order[first[counts == 2][:, None] + np.arange(2)]
    count = len(ends) // 2
    lines = Lines(centers_of(ends, row), np.full(count, 2), np.zeros(count, bool), 1.0 + 0 * ends)
    lines = splice(lines, pairs, np.zeros(len(pairs), bool))[0]
    owners, inked = np.zeros(mask.size, np.int32), np.flatnonzero(mask)
    owners[pixels_at(mask, lines.points)] = lines.owner + 1
    spread(owners, inked[~thin[inked]], row)
    areas, lines = np.bincount(owners[inked], minlength=len(lines) + 1)[1:], lines.eased().eased()
    return lines.moved(lines.points, np.maximum(areas / (lines.lengths + 1), 1)[lines.owner])


def _thinned(mask: Mask) -> Mask:
    """Box by box, since thinning passes over all of its image again and again."""
    from skimage.morphology import skeletonize

    thin = np.zeros(mask.shape, bool)
    for box, own in Pieces.of(dilate(mask, TOGETHER)).windows(0):
        thin[box] |= skeletonize(mask[box] & own)
    return thin
