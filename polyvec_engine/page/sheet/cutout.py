"""The sheet as a mask: within its sides, and without what reaches in over them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from PIL import Image, ImageDraw
from scipy import ndimage

from ...geometry.arrays import Floats, Indices, Mask, Points
from ...geometry.morphology import closing, dilate, erode, frame, opening
from ...geometry.pieces import Pieces
from ...geometry.sampling import value_at
from ..levels import logs
from .hough import BESIDE, LEAST_LENGTH, STRETCH, find_lines, slopes
from .sides import Side, find_sides
from .thumbnail import CALM, LINE_RADIUS, WALL_RADIUS, Scene, look_at

BOW = 10  # px by which the edge of a curled sheet may leave a straight line
RUNS_OFF = 0.15  # of its outline that an area of the drawing may have on the sheet's rim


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
    if min(image.size) < 4 * BOW or _is_one_paper(image):
        return None
    scene = look_at(image)
    if scene is None or min(scene.ink.shape) < 4 * BESIDE:
        return None
    squares = slopes(scene.seen)
    sides = find_sides(scene, find_lines(scene, squares))
    own = sum(not side.is_border for side in sides)
    if own < 3 and np.ptp(frame(scene.ground), axis=0).max() < CALM:
        return None  # those sides are drawn: a sheet's own would part two grounds at the border
    mask = np.ones(scene.ink.shape, bool)
    for side in sides:
        if not side.is_border:
            mask &= _within(side, _follow(side, scene, squares), mask.shape)
    mask &= ~_things(scene, mask)
    if mask.all() or not mask.any():
        return None
    return Sheet(mask, np.array([x.start for x in sides]), own)


def _is_one_paper(image: Image.Image) -> bool:
    """As a clean scan is: bare all round, and with no step that could be a sheet's edge."""
    small = image.resize((100, 100), Image.Resampling.BOX, reducing_gap=2)
    for plane in map(np.asarray, small.split()):
        ground = logs(closing(plane, LINE_RADIUS))
        usual = np.median(ground)
        rim, inside = (np.abs(x - usual) > CALM / 2 for x in (logs(frame(plane)), ground))
        if frame(inside).any() or max(rim.mean(), inside.mean()) > LEAST_LENGTH / 2:
            return False
    return True


def _follow(side: Side, scene: Scene, squares: Points) -> Points:
    """The side's true course: along the most edge with paper inside it."""
    normal, offsets = side.line.normal, np.arange(-BOW, BOW + 1)
    along = side.points
    grid = along[:, None] + offsets * normal
    across = np.sqrt(np.maximum((value_at(squares, grid) / normal**2).real, 0))
    clear = np.median(across[:, BOW - 3 : BOW + 4].max(axis=1)) + 1e-6
    inner = 0.3 + 0.7 * np.min([value_at(scene.paper, grid - far * normal) for far in (3, 5, 7)], 0)
    worth = np.sqrt(np.minimum(across / clear, 1.5)) * inner - 0.4 * np.abs(offsets) / BOW
    path = ndimage.uniform_filter1d(worth, STRETCH, axis=0).argmax(axis=1)
    around = sliding_window_view(np.pad(path, STRETCH, "symmetric"), 2 * STRETCH + 1)
    path = np.median(around, axis=1).astype(int)
    outward = (path[:, None] + np.arange(-BESIDE, 1)).clip(0)
    profile = np.median(np.take_along_axis(across, outward, axis=1), axis=0)
    course = ndimage.minimum_filter1d(offsets[path], STRETCH) - 1.5
    return along + (course - BESIDE + innermost_edge(profile)) * normal


def innermost_edge(slopes: Floats) -> Indices:
    """Of profiles that run off the sheet. A thin shadow beside the sheet has a second edge."""
    crests = slopes == ndimage.maximum_filter1d(slopes, 3)
    return (crests & (slopes >= slopes.max(axis=-1, keepdims=True) / 3)).argmax(axis=-1)


def _within(side: Side, course: Points, shape: tuple[int, ...]) -> Mask:
    far, normal = 2 * max(shape), side.line.normal
    first, last = course[0] - 1j * far * normal, course[-1] + 1j * far * normal
    ring = np.array([first, *course, last, last + far * normal, first + far * normal]) - 0.5 - 0.5j
    canvas = Image.new("1", (shape[1], shape[0]), 1)
    ImageDraw.Draw(canvas).polygon(np.rint(ring.view(float)).tolist(), fill=0)
    return np.asarray(canvas)


def _things(scene: Scene, sheet: Mask) -> Mask:
    """A thumb, or the table beside a torn edge: no paper, in from outside, and with no outline."""
    unlike = opening(np.pad(~sheet | scene.unlike, 1), BESIDE)[1:-1, 1:-1]
    things = Pieces.of(unlike & sheet)
    contact = things.total(things.values(~erode(np.pad(sheet, 2), 2)[2:-2, 2:-2]))
    inner = things.values(dilate(sheet & ~unlike, 2))
    outlined = things.total(inner & things.values(dilate(scene.outlines, BESIDE)))
    edge = things.total(inner)
    found = things.mask((contact > RUNS_OFF * (contact + edge)) & (outlined <= 0.6 * edge))
    # The marks that come out from under a thing and end close by are its shadow, or its tip.
    marks = Pieces.of((scene.ink | scene.unlike) & sheet)
    close = marks.mean(marks.values(dilate(found, 2 * WALL_RADIUS))) == 1
    return dilate(found | marks.mask(close & (marks.total(marks.values(found)) > 0)), LINE_RADIUS)
