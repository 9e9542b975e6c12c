"""Taking a dot screen out from under the lines.

A screen repeats and a line does not, so the pixels a few periods away say what each pixel would be
without ink. Between the dots, ink shows directly. On a dot it cannot, and follows from its line.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Mask, Plane, Points
from ...geometry.morphology import Window, bounds, closing, dilate, erode, opening, widen
from ...geometry.pieces import Pieces
from ..levels import BLACK, LONG
from .along import best_along, carried_along, shifted
from .lattice import Screen
from .washes import solid_ink

REPEATS = 20  # that predict a pixel: two rings of dots around it
SPREAD = 6  # periods beyond the plain part of a screen, to which its narrow parts may reach
BLOCK = 512  # px at a time, so that the bare parts of a page cost little
ON_LINE = (0.3, 0.55)  # the mean of the ink along a segment beside a line, and within one
KEPT = (0.35, 0.8)  # of a fine line's darkness that a line has on bare paper, and on black


def lift_screen(light: Plane, screen: Screen) -> Plane:
    """`light` with the lines alone where `screen` lay. Ink is 0 and paper 255."""
    steps = screen.repeats(REPEATS)
    pitch = max(screen.pitch, abs(steps[3]))
    zone = screen.spotted(light.shape)
    for block, box, inner in _blocks(np.full_like(zone, not screen.spots), round(4 * pitch)):
        zone[block] = erode(screen.shows(light[box]), round(pitch / 3))[inner]
    zone, lifted = dilate(zone, round(SPREAD * pitch)), light.copy()
    for block, box, inner in _blocks(zone, round(4 * pitch)):
        lines = 255.5 - 255 * _ink(light[box], steps, pitch)[inner]
        np.copyto(lifted[block], lines.astype(np.uint8), where=zone[block])
    # A dot in a narrow place has too few repeats, and is known by its company.
    marks, beside = Pieces.of(lifted < 160), dilate(lifted // 2 > light // 2 + 32, round(3 * pitch))
    strays = (marks.areas < pitch**2 / 2) & (marks.mean(marks.values(beside)) > 0.5)
    lifted[dilate(marks.mask(strays), 1) & ~marks.mask(~strays)] = 255
    return lifted


def _blocks(wanted: Mask, margin: int) -> Iterator[tuple[Window, Window, Window]]:
    """Boxes that cover `wanted`, each also with a margin, and its place within that."""

    def moved(box: Window, down: int, across: int) -> Window:
        rows, columns = box
        return np.s_[
            rows.start + down : rows.stop + down, columns.start + across : columns.stop + across
        ]

    for top in range(0, wanted.shape[0], BLOCK):
        for left in range(0, wanted.shape[1], BLOCK):
            if tight := bounds(wanted[top : top + BLOCK, left : left + BLOCK]):
                block = moved(tight, top, left)
                box = widen(block, margin, wanted.shape)
                yield block, box, moved(block, -box[0].start, -box[1].start)


def _ink(light: Plane, steps: Points, pitch: float) -> Floats:
    """The coverage. The second round knows where the lines of the first part two tones."""
    seen, cell = light / np.float32(255), round(pitch / 2) + 1
    solid = solid_ink(light, cell)
    paper = dilate(erode(light > 127, cell, octagon=True), cell, octagon=True)
    lines = known = solid | _outlines(light, paper, cell)
    unlined = _merged_dots(light, paper, cell) & ~dilate(known, 2 * cell)
    hops = shifted(paper, steps.tolist(), round(abs(steps[-1])) + 1)
    beyond = [on_paper & unlined for on_paper in hops]
    low, high = ON_LINE
    level = np.full_like(light, 255)
    for _ in range(2):
        level = np.maximum(_predicted(light, lines, steps, beyond, level), light)
        sure = np.maximum(level / np.maximum(dilate(level, cell), np.float32(25)), known)
        direct = np.maximum(1 - (light + np.float32(0.3)) / (level + np.float32(0.3)), known)
        along = best_along(direct, 2 * pitch, sure**2)
        lines = (along > high) & (seen < 0.5) | known
    guide = np.minimum(((along - low) / (high - low)).clip(0), 1 - seen)
    near = np.flatnonzero(dilate(guide > 0.1, 1) & (sure < 0.99))
    carried = carried_along(direct, sure**2, guide, near, 1.5 * pitch)
    ink = np.minimum(sure * direct + (1 - sure) * carried, 1 - seen)
    firm = _firm(ink, lines & ~dilate(solid, 1), level, pitch)
    return ink * (firm | (erode(level, 2 * cell) > 230))


def _merged_dots(light: Plane, paper: Mask, cell: int) -> Mask:
    """A screen so dark that its edge, held against the paper beside it, would look like a line."""
    pierced = opening(closing((light > 127) & ~dilate(paper, 2), cell), cell + 2)
    return dilate(pierced & (ndimage.uniform_filter(light, 2 * cell - 1) < 128), cell)


def _outlines(light: Plane, paper: Mask, cell: int) -> Mask:
    """Unbroken ink along bare paper. The edge of a screen that has no outline is notched."""
    pale = light > 127
    first, second = (dilate(paper, reach, octagon=True) for reach in (1, 2))
    return second & (light < 2 * BLACK) & ~dilate(second & ~first & pale, round(LONG * cell))


def _firm(ink: Floats, lines: Mask, level: Plane, pitch: float) -> Mask:
    """What is left of the dots in a narrow place is paler and finer than the lines."""
    soft = ndimage.gaussian_filter(ink, pitch / 7, truncate=2)
    crests = soft[lines & (soft >= dilate(soft, 1))]
    tone = erode(ndimage.uniform_filter(level, round(pitch) | 1), round(pitch))
    share = np.linspace(*KEPT[::-1], 256, dtype=np.float32)[tone]
    fine = np.quantile(crests, 0.25) if len(crests) else 1
    marks = Pieces.of(soft > share * fine)
    firm = dilate(marks.mask(marks.areas > 1.5 * pitch), 1)
    return firm | dilate(_links((soft > KEPT[0] * fine) & ~firm, firm, pitch), 1)


def _links(pale: Mask, firm: Mask, pitch: float) -> Mask:
    """Short pale pieces that join two firm ones, as where a dark screen all but hides a line."""
    pieces, contacts = Pieces.of(pale), Pieces.of(pale & dilate(firm, 1))
    firsts = contacts.pixels[np.unique(contacts.owner, return_index=True)[1]]
    joins = np.bincount(pieces.owner_at(firsts), minlength=pieces.count) > 1
    return pieces.mask(joins & (pieces.axes()[0] < 2 * LONG * pitch))


def _predicted(
    light: Plane, lines: Mask, steps: Points, beyond: list[Mask], earlier: Plane
) -> Plane:
    """The median of each pixel's repeats, but for those under a line or behind one.

    `beyond` marks, for each step, the pixels that it takes off their screen.
    Where lines hem a pixel in, so that it has one repeat at most, the `earlier` level stands.
    """
    reach = round(abs(steps[-1])) + 1
    ways = [shifted(lines, (part * steps).tolist(), reach) for part in (0.3, 0.55, 0.8)]
    ways.append(shifted(dilate(lines, 1, octagon=True), steps.tolist(), reach))
    barred = [reduce(np.logical_or, way).view(np.uint8) for way in zip(*ways, beyond, strict=True)]
    views = shifted(light, steps.tolist(), reach)
    repeats = [view | bar * np.uint8(255) for view, bar in zip(views, barred, strict=True)]
    count = len(steps) - reduce(np.add, barred)
    rank = (np.maximum(count, 1) - 1) // 2
    # It is found bit by bit, which is several times quicker than sorting.
    level = np.zeros_like(light)
    for bit in (128, 64, 32, 16, 8, 4, 2, 1):
        trial = level + np.uint8(bit)
        below = sum((repeat < trial).view(np.uint8) for repeat in repeats)
        level += (below <= rank) * np.uint8(bit)
    return np.where(count > 1, level, earlier)
