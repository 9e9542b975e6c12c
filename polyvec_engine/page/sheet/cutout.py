"""The sheet as a mask: within its sides, and without what reaches in over them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage

from ...geometry.arrays import Mask, Points
from ...geometry.morphology import closing, dilate, erode, frame, opening
from ...geometry.pieces import Pieces
from ...geometry.sampling import value_at
from .hough import BESIDE, BOW, CLEAR_STEP, find_lines, slopes
from .sides import LEAST_INK, LEAST_SHEET, Side, find_sides
from .thumbnail import BLACK, LINE_RADIUS, Scene, look_at

LEAST_SIDE = 40  # px; a smaller picture shows no table
GLANCE = 100, 100  # px, which average the grain away
STRETCH = 4  # px along a side that are placed together
STIFFNESS = 0.25  # of a clear edge's worth in one stretch, for a step sideways
STRAIGHTNESS = 0.04  # the same for each pixel off the straight line
MARGIN = 1.5  # px inside the sheet's edge, where it casts or catches a thin shadow
RUNS_OFF = 0.25  # of its outline that solid ink may have on the sheet's rim
DRAWN = 0.6  # of a thing that is ink, or of its edge that is outlined, if it is drawn
LEAST_THING = 0.0008  # of the picture
THING_RADIUS = 3  # px; half the width of the narrowest thing that is not a stroke


@dataclass(frozen=True, eq=False)
class Sheet:
    """In the pixels of a thumbnail."""

    mask: Mask
    corners: Points  # four, clockwise
    sides: int  # how many of its own show; the picture's borders stand for the others

    def at_size(self, size: tuple[int, int]) -> Mask:
        levels = Image.fromarray(self.mask.astype(np.uint8) * 255)
        return np.asarray(levels.resize(size, Image.Resampling.BILINEAR)) > 127


def find_sheet(image: Image.Image) -> Sheet | None:
    """None if the whole picture is paper, or none of it."""
    scene = None if min(image.size) < LEAST_SIDE or _is_one_paper(image) else look_at(image)
    if scene is None or min(scene.ink.shape) < 4 * BESIDE:
        return None
    squares = slopes(scene.seen)
    sides = find_sides(scene, find_lines(scene, squares))
    mask = np.ones(scene.ink.shape, bool)
    for side in sides:
        if not side.is_border:
            mask &= _within(side, _follow(side, scene, squares), mask.shape)
    for unlike, reach in (dilate(scene.other, 1), 2 * THING_RADIUS), (scene.tinted | scene.dark, 2):
        if unlike.any() and (things := dilate(_things(scene, mask, unlike), reach)).any():
            mask &= ~(things | _shadows_of(things, scene))
    if mask.all() or not mask.any():
        return None
    return Sheet(mask, np.array([x.start for x in sides]), sum(not x.is_border for x in sides))


def _is_one_paper(image: Image.Image) -> bool:
    """As a clean scan is: bare all round, and with no step that could be a sheet's edge."""
    small = image.resize(GLANCE, Image.Resampling.BOX, reducing_gap=2)
    for plane in map(np.asarray, small.split()):
        ground = closing(plane, LINE_RADIUS)
        usual = np.median(ground)
        step = CLEAR_STEP * (usual + BLACK)
        rim, inside = (np.abs(levels - usual) > step for levels in (frame(plane), ground))
        if rim.any() or inside.mean() > LEAST_SHEET:
            return False
    return True


def _follow(side: Side, scene: Scene, squares: Points) -> Points:
    """The side's true course: the smooth path along the most edge with paper inside it."""
    normal, offsets = side.line.normal, np.arange(-BOW, BOW + 1)
    count = max(len(side.points) // STRETCH, 2)
    along = np.linspace(side.points[0], side.points[-1], count * STRETCH)
    grid = along[:, None] + offsets * normal
    across = np.sqrt(np.maximum((value_at(squares, grid) / normal**2).real, 0))
    clear = np.median(across[:, BOW - 3 : BOW + 4].max(axis=1)) + 1e-6
    inner = 0.3 + 0.7 * np.min([value_at(scene.paper, grid - far * normal) for far in (3, 5, 7)], 0)
    worth = np.sqrt(np.minimum(across / clear, 1.5)) * inner - STRAIGHTNESS * np.abs(offsets)
    worth = worth.reshape(count, STRETCH, -1).mean(axis=1)
    bending = STIFFNESS * np.subtract.outer(offsets, offsets) ** 2
    for k in range(1, count):
        worth[k] += (worth[k - 1] - bending).max(axis=1)
    path = [int(worth[-1].argmax())]
    for row in worth[-2::-1]:
        path.append(int((row - bending[path[-1]]).argmax()))
    # A thin shadow beside the sheet has two edges, and the inner one is the sheet's.
    inward = (np.repeat(path[::-1], STRETCH)[:, None] - np.arange(BESIDE + 1)).clip(0)
    profile = np.median(np.take_along_axis(across, inward, axis=1), axis=0)
    crests = np.flatnonzero((profile[1:] > profile[:-1]) & (profile[1:] > profile.max() / 3)) + 1
    course = ndimage.minimum_filter1d(offsets[path[::-1]], 3) - MARGIN - crests.max(initial=0)
    return along.reshape(count, STRETCH).mean(axis=1) + course * normal


def _within(side: Side, course: Points, shape: tuple[int, ...]) -> Mask:
    far, normal = 2 * max(shape), side.line.normal
    first, last = course[0] - 1j * far * normal, course[-1] + 1j * far * normal
    ring = np.array([first, *course, last, last + far * normal, first + far * normal]) - 0.5 - 0.5j
    canvas = Image.new("1", (shape[1], shape[0]), 1)
    ImageDraw.Draw(canvas).polygon(np.rint(ring.view(float)).tolist(), fill=0)
    return np.asarray(canvas)


def _shadows_of(things: Mask, scene: Scene) -> Mask:
    """The marks that come out from under a thing and end close by: its shadow, or its tip."""
    marks = Pieces.of((scene.ink | scene.tinted) & ~things)
    under = marks.total(marks.values(dilate(things, 1))) > 0
    close = marks.mean(marks.values(dilate(things, 3 * THING_RADIUS))) == 1
    return dilate(marks.mask(under & close), THING_RADIUS)


def _things(scene: Scene, sheet: Mask, unlike: Mask) -> Mask:
    """A thumb, or the table beside a torn edge: no paper, not drawn on, and in from outside."""
    unlike = opening(np.pad(~sheet | unlike, 1), THING_RADIUS)[1:-1, 1:-1]
    things = Pieces.of(unlike & sheet)
    rim = ~erode(np.pad(sheet, 2), 2)[2:-2, 2:-2]
    inner = things.values(dilate(sheet & ~unlike, 2))
    contact, edge = things.total(things.values(rim)), things.total(inner)
    colored = things.mean(~things.values(scene.dark)) > 0.5
    reaches = contact > np.where(colored, RUNS_OFF / 3, RUNS_OFF) * (contact + edge)
    reaches &= things.areas > LEAST_THING * sheet.size
    lines = things.total(
        things.values(scene.ink & ~opening(scene.ink, 2) & erode(scene.plain & unlike, 3))
    )
    drawn = (lines > LEAST_INK) & (things.mean(things.values(scene.plain)) > 0.8)
    outlined = (
        things.total(inner & things.values(dilate(scene.deep | scene.bold & scene.dark, 4)))
        > DRAWN * edge
    )
    stroke = things.mean(things.values(scene.ink)) > DRAWN
    return things.mask(reaches & ~drawn & ~outlined & ~stroke)
