"""The four sides of the sheet.

Every quadrilateral of edges and borders around the seed is a candidate. The best has the most
outline at which paper ends, and the least at which it does not. It must cut off no drawing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import Floats, Indices, Points
from ...geometry.morphology import dilate, erode, opening
from ...geometry.pieces import Pieces
from ...geometry.sampling import value_at
from ..levels import LEAST_MARK, NEARLY_ALL
from .hough import BESIDE, LEAST_LENGTH, STRETCH, UNSURE, Line
from .thumbnail import Scene

SURE = 0.6  # the mean vote of a side that is certain; a lone side needs half of it


@dataclass(frozen=True, eq=False)
class Side:
    line: Line
    start: complex
    stop: complex  # clockwise on the screen; either may lie outside the picture
    points: Points  # along its part in the picture

    @property
    def is_border(self) -> bool:
        return not self.line.votes.any()


def find_sides(scene: Scene, lines: list[Line]) -> list[Side]:
    """Where the sheet runs off the picture, the border is a side."""
    rings, corners, scores = _candidates(lines, scene.ink.shape)
    while True:  # the four borders always hold
        best = int(scores.argmax())
        ends = zip(rings[best], corners[best], np.roll(corners[best], -1), strict=True)
        sides = [Side(lines[k], a, b, _in_picture(a, b, scene)) for k, a, b in ends]
        false = rings[best][[not _holds(scene, side, sides) for side in sides]]
        if not len(false):
            return sides
        scores[np.isin(rings, false).sum(axis=1) == len(false)] = -np.inf


def _candidates(lines: list[Line], shape: tuple[int, ...]) -> tuple[Indices, Points, Floats]:
    """For each quadrilateral: its lines, their starting corners, and its score."""
    normals = np.array([line.normal for line in lines], complex)
    offsets = np.array([line.offset for line in lines])
    turns = normals / normals[:, None]
    follows = turns.imag > np.abs(turns.real)  # nearer to square than to parallel
    rings = np.arange(len(lines))[:, None]
    for _ in range(3):
        ring, after = np.nonzero(follows[rings[:, -1]] & (np.arange(len(lines)) > rings[:, :1]))
        rings = np.column_stack([rings[ring], after])
    rings = rings[follows[rings[:, -1], rings[:, 0]]]
    meets = (offsets - offsets[:, None] * turns.real) / np.where(follows | follows.T, turns.imag, 1)
    starts, stops = (meets[rings, np.roll(rings, way, axis=1)] for way in (1, -1))
    votes = np.array([line.votes for line in lines])
    reach = votes.shape[1] // 2
    first, last = ((ends + reach).clip(0, 2 * reach).astype(int) for ends in (starts, stops))
    sums, lengths = (
        x[rings, last] - x[rings, first] for x in (votes.cumsum(1), (votes != 0).cumsum(1))
    )
    is_certain = (sums > SURE * lengths).sum(axis=1, keepdims=True) >= 2  # then a hint will do
    shown = sums > np.where(is_certain, UNSURE, SURE / 2) * lengths
    shown &= lengths > LEAST_LENGTH / 2 * max(shape)
    corners = normals[rings] * (offsets[rings] + 1j * starts)
    kept = ((stops > starts) & (shown | (rings < 4))).all(axis=1)
    return rings[kept], corners[kept], sums[kept].sum(axis=1)


def _in_picture(start: complex, stop: complex, scene: Scene) -> Points:
    points = np.linspace(start, stop, int(abs(stop - start)) + 2)
    height, width = scene.ink.shape
    gaps = np.abs(points.view(float).reshape(-1, 2) / (width, height) - 0.5).max(axis=1)
    return points[gaps < 0.501]


def _holds(scene: Scene, side: Side, sides: list[Side]) -> bool:
    """Whether a side is the sheet's, and not a drawn frame, a fold or the edge of a shadow."""
    if side.is_border:
        return True
    bare = sum(not _is_drawn(scene, x) for x in sides if _mean_vote(x.line, x.points) > SURE)
    if _is_drawn(scene, side) and bare < 2:  # else it is the shadow under the sheet's edge
        return False
    inner = np.logical_and.reduce([_past(x, scene) < -BESIDE for x in sides if x is not side])
    beyond, before = (inner & (way * _past(side, scene) > BESIDE) for way in (1, -1))
    place = sides.index(side)
    cornered = _ends(sides[place - 1], side.start, 1) and _ends(sides[place - 3], side.stop, -1)
    bare_paper = scene.paper & ~scene.ink
    is_pale = np.count_nonzero(beyond & bare_paper) > np.count_nonzero(beyond & ~bare_paper)
    is_doubtful = is_pale and bare < 4 and not cornered
    # A broad area is a thumb over a sure side, and may be a drawn wall along a doubtful one.
    broad = dilate(opening(scene.unlike, BESIDE), BESIDE)
    marks = Pieces.of(scene.ink | scene.unlike if is_doubtful else scene.ink & ~broad)
    # A drawing runs onto the sheet, or else lies on bare paper and does not run off the picture.
    is_drawing = marks.total(marks.values(before)) > LEAST_MARK
    if is_doubtful:
        is_drawing |= marks.total(~marks.values(scene.within)) == 0
    cut_off = marks.values(beyond & dilate(erode(bare_paper, BESIDE), 2 * BESIDE))
    return bool(marks.total(cut_off)[is_drawing].sum() <= LEAST_MARK * (bare > 1))


def _ends(side: Side, corner: complex, way: int) -> bool:
    """Whether its edge stops at that corner, as it does not where a shadow meets it."""
    beyond = corner + way * 1j * side.line.normal * (STRETCH // 2 + np.arange(STRETCH))
    return not side.is_border and _mean_vote(side.line, beyond) < SURE


def _past(side: Side, scene: Scene) -> Floats:
    """How far off the sheet each pixel lies."""
    rows, columns = (np.arange(count, dtype=np.float32) + 0.5 for count in scene.ink.shape)
    normal = side.line.normal
    return (rows * normal.imag - side.line.offset)[:, None] + columns * normal.real


def _is_drawn(scene: Scene, side: Side) -> bool:
    strip = side.points + np.arange(-2, BESIDE)[:, None] * side.line.normal
    return bool(value_at(scene.outlines, strip).any(axis=0).mean() > NEARLY_ALL)


def _mean_vote(line: Line, points: Points) -> float:
    places = np.rint((points / line.normal).imag).astype(int) + len(line.votes) // 2
    return float(line.votes.take(places, mode="clip").sum() / max(len(places), 1))
