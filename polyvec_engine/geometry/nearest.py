"""The nearest marked pixel, at a cost that grows with the pixels that ask, not with the image."""

from __future__ import annotations

import numpy as np

from .arrays import Indices, Mask


def spread(numbers: Indices, pixels: Indices, row: int) -> None:
    """In a flattened plane, give each of `pixels` the number above 0 that reaches it first."""
    steps = np.array([[1], [row], [-1], [-row]])
    while (found := numbers.take(pixels + steps, mode="clip").max(axis=0, initial=0)).any():
        numbers[pixels] = found
        pixels = pixels.compress(found == 0)


def nearest(marks: Mask, pixels: Indices, reach: int) -> tuple[Indices, Indices]:
    """For each of `pixels`, the nearest mark and the steps to it; -1 if it takes over `reach`.

    Pixels are places in the flattened mask, and none may lie on its rim. The way to a mark leads
    over `pixels` only.
    """
    flat, row = marks.ravel(), marks.shape[1]
    sides, corners = [1, -1, row, -row], [row + 1, -row - 1, row - 1, 1 - row]
    source = np.zeros(marks.size, np.int32)  # of the pixels that have been reached
    known = flat.copy()
    source[pixels] = pixels
    steps = np.where(flat[pixels], 0, -1)
    left = np.flatnonzero(steps)
    for step in range(1, reach + 1):
        waiting, reached = pixels[left], []
        for offset in sides + corners:
            hit = known[waiting + offset]
            via = waiting[hit] + offset
            source[waiting[hit]] = np.where(flat[via], via, source[via])
            reached.append(left[hit])
            waiting, left = waiting[~hit], left[~hit]
        new = np.concatenate(reached)
        steps[new], known[pixels[new]] = step, True
        if not len(new) or not len(left):
            break
    return np.where(steps < 0, -1, source[pixels]), steps
