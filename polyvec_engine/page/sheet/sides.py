"""The four sides of the sheet.

Every quadrilateral of edges and borders around the seed is a candidate. The best has the most
outline that bounds paper, and the least that does not. It must not cut off any of the drawing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Indices, Mask, Plane, Points
from ...geometry.morphology import erode, frame
from ...geometry.sampling import value_at
from .hough import BESIDE, Line
from .thumbnail import WALL_RADIUS, Scene

CORNERS = (40, 140)  # degrees, under any perspective worth tracing
HINTED = -0.35  # mean vote of a side, for it to count beside two certain ones
SHOWN, SURE = 0.3, 0.5  # mean vote of a side, for it to count and for it to be certain
SHORT = 0.06  # of the picture; a shorter side cuts off next to nothing
OUTLINED = 0.85  # of a side that lies on a dark line, if it is an outline; a pattern has gaps
LEAST_INK = 12  # px of firm lines beyond a side, that are worth keeping
LEAST_SHEET = 0.05  # of the picture
PATTERN_MARKS = 4  # that run off the picture beyond a side
STRAY_MARKS = 8  # along the inside of all four sides, at most; squared paper has dozens
STRAY_SHARE = 0.08  # of that way, at most
PALE = 0.4  # of what lies beyond a side that must look like paper, for it to hold any drawing
NEXT_SHEET = 0.3  # of the sheet's area in such paper, which may then be a second sheet or panel
PLAIN_STEP = 0.1  # of the light; no ruled line has such different sides
PAST_CORNER = np.arange(12, 36)  # px
MAX_TRIES = 12


@dataclass(frozen=True, eq=False)
class Side:
    line: Line
    start: complex
    stop: complex  # clockwise on the screen; either may lie outside the picture
    points: Points  # along its part in the picture
    vote: float  # the mean; 0 on the picture's border

    @property
    def is_border(self) -> bool:
        return self.line.votes is None


def find_sides(scene: Scene, lines: list[Line]) -> list[Side]:
    """Where the sheet runs off the picture, the border is a side."""
    height, width = scene.ink.shape
    lines = [Line(-1j, 0), Line(1, width), Line(1j, height), Line(-1, 0), *lines]
    rings, corners, scores, means = _candidates(lines, scene.ink.shape)
    for attempt in range(MAX_TRIES + 1):
        best = int(scores.argmax()) if attempt < MAX_TRIES else int(rings.max(axis=1).argmin())
        ends = zip(rings[best], corners[best], np.roll(corners[best], -1), means[best], strict=True)
        sides = [Side(lines[k], a, b, _in_picture(a, b, scene), vote) for k, a, b, vote in ends]
        false = [
            k for k, side in zip(rings[best], sides, strict=True) if not _holds(scene, side, sides)
        ]
        if not false:
            break
        scores[np.isin(rings, false).sum(axis=1) == len(false)] = -np.inf
    return sides


def area(sides: list[Side]) -> float:
    return sum((side.start.conjugate() * side.stop).imag for side in sides) / 2


def _candidates(
    lines: list[Line], shape: tuple[int, ...]
) -> tuple[Indices, Points, Floats, Floats]:
    """For each quadrilateral: its lines, their starting corners, its score and their mean votes."""
    normals = np.array([line.normal for line in lines], complex)
    offsets = np.array([line.offset for line in lines])
    turns = normals / normals[:, None]
    follows = (np.angle(turns, deg=True) > CORNERS[0]) & (np.angle(turns, deg=True) < CORNERS[1])
    rings = np.arange(len(lines))[:, None]
    for _ in range(3):
        ring, after = np.nonzero(follows[rings[:, -1]] & (np.arange(len(lines)) > rings[:, :1]))
        rings = np.column_stack([rings[ring], after])
    rings = rings[follows[rings[:, -1], rings[:, 0]]]
    meets = (offsets - offsets[:, None] * turns.real) / np.where(
        np.abs(turns.imag) > 1e-6, turns.imag, 1
    )
    starts, stops = (
        meets[rings, np.roll(rings, 1, axis=1)],
        meets[rings, np.roll(rings, -1, axis=1)],
    )
    reach = int(np.hypot(shape[0], shape[1])) + 2
    votes = np.array([np.zeros(2 * reach + 1) if x.votes is None else x.votes for x in lines])
    first, last = ((ends + reach).clip(0, 2 * reach).astype(int) for ends in (starts, stops))
    sums, lengths = (
        x[rings, last] - x[rings, first] for x in (votes.cumsum(1), (votes != 0).cumsum(1))
    )
    means = sums / np.maximum(lengths, 1)
    least = np.where((means > SURE).sum(axis=1, keepdims=True) >= 2, HINTED, SHOWN)
    sound = (stops > starts) & ((rings < 4) | ((means > least) & (lengths > SHORT * max(shape))))
    corners = normals[rings] * (offsets[rings] + 1j * starts)
    areas = (corners.conj() * np.roll(corners, -1, axis=1)).imag.sum(axis=1) / 2
    kept = sound.all(axis=1) & (areas > LEAST_SHEET * np.prod(shape))
    return rings[kept], corners[kept], sums[kept].sum(axis=1), means[kept]


def _in_picture(start: complex, stop: complex, scene: Scene) -> Points:
    points = np.linspace(start, stop, int(abs(stop - start)) + 2)
    height, width = scene.ink.shape
    gaps = np.abs(points.view(float).reshape(-1, 2) / (width, height) - 0.5).max(axis=1)
    return points[gaps < 0.501]


def _holds(scene: Scene, side: Side, sides: list[Side]) -> bool:
    if side.is_border:
        return True
    bare = [each for each in sides if each.vote > SURE and not _is_outlined(scene, each)]
    if _is_outlined(scene, side) and len(bare) < 2:  # else it is the shadow under a sheet's side
        return False
    beyond = _beyond(side, sides, scene.ink.shape)
    paper = beyond & scene.paper & ~scene.ink
    beside = np.count_nonzero(paper) / area(sides)
    if beside < NEXT_SHEET and np.count_nonzero(paper) < PALE * np.count_nonzero(beyond):
        return True
    place = sides.index(side)
    before, after = sides[place - 1], sides[(place + 1) % 4]
    cornered = _ends(before, side.start, 1) and _ends(after, side.stop, -1) and len(bare) >= 2
    hidden = _marks(scene, paper, beyond, solids=not cornered)
    believed = len(bare) >= 2 or _step(scene, side) > PLAIN_STEP  # else a rule or a fold, perhaps
    if hidden <= LEAST_INK * believed:
        return True
    if cornered and _beside(scene.dark | scene.tinted, side, BESIDE, 2 * BESIDE).mean() > 1 - PALE:
        return bool(beside < NEXT_SHEET)
    # Lines on pale ground may be the table's, but then none of them runs onto the sheet.
    strips = [_beside(scene.ink, each, -BESIDE - 2, -BESIDE) for each in sides]
    stray = sum(map(_count, strips)) > STRAY_MARKS or np.hstack(strips).mean() > STRAY_SHARE
    if len(bare) < 2 or (stray and not (cornered and _step(scene, side) > PLAIN_STEP)):
        return False
    whole = not any(each.is_border for each in sides)
    leaving = _count(frame((scene.ink & beyond)[3:-3, 3:-3]))
    return cornered or whole or leaving >= PATTERN_MARKS


def _ends(side: Side, corner: complex, way: int) -> bool:
    """Whether its edge stops at that corner, as it does not where a shadow meets it."""
    votes = side.line.votes
    if votes is None:
        return False
    places = round((corner / side.line.normal).imag) + len(votes) // 2 + way * PAST_CORNER
    return bool(votes.take(places, mode="clip").mean() < SURE)


def _step(scene: Scene, side: Side) -> float:
    ground = np.moveaxis(scene.ground, 0, -1)
    off, on = (_beside(ground, side, far, far + 1) for far in (BESIDE, -BESIDE))
    return float(np.median(np.abs(off - on).max(axis=2)))


def _count(strip: Mask) -> int:
    """Of the marks along it."""
    marks = np.atleast_2d(strip).max(axis=0)
    return int(np.count_nonzero(marks[1:] & ~marks[:-1]))


def _beside(plane: Plane, side: Side, near: int, far: int) -> Plane:
    """A strip along the side, this far off the sheet, or on it if negative."""
    return value_at(plane, side.points + np.arange(near, far)[:, None] * side.line.normal)


def _is_outlined(scene: Scene, side: Side) -> bool:
    alone = _beside(scene.busy, side, 2 * WALL_RADIUS, 4 * WALL_RADIUS).mean() < 0.6
    lines = scene.bold if alone else scene.deep
    return bool(_beside(lines, side, -2, 4).any(axis=0).mean() > OUTLINED)


def _beyond(side: Side, sides: list[Side], shape: tuple[int, ...]) -> Mask:
    """What this side alone cuts off."""
    rows, columns = (np.arange(count, dtype=np.float32) + 0.5 for count in shape)
    beyond = np.ones(shape, bool)
    for each in sides:
        normal = each.line.normal
        past = (rows * normal.imag - each.line.offset)[:, None] + columns * normal.real
        beyond &= past > BESIDE if each is side else past < (0 if each.is_border else -BESIDE)
    return beyond


def _marks(scene: Scene, paper: Mask, beyond: Mask, solids: bool) -> int:
    """The pixels of what is drawn on the `paper` there, as under a shadow or in the next panel."""
    marks = scene.ink & erode(scene.paper, 2) | scene.dark & solids
    marks |= ndimage.binary_fill_holes(paper | ~beyond) & (scene.ink | scene.tinted & solids)
    return int(np.count_nonzero(marks & beyond))
