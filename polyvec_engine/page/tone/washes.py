"""Lines over tone that has no period: a wash, pencil shading, or a screen too fine to resolve.

Ink multiplies what lies under it, so a line's coverage is the share of the tone's light that it
takes. Tone changes at lines, so it is averaged within the areas that they enclose.
"""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from ...geometry.arrays import Floats, Mask, Plane
from ...geometry.morphology import closing, dilate, erode, opening, soften
from ...geometry.pieces import Pieces
from ..levels import BLACK, BOLD, FAINT, LEAST_MARK, LONG, SOLID, WHITE
from ..measure import typical_width
from .along import best_along, carried_along

STAIN = 0.003  # of the ink, that tone must weigh by its squared darkness; less is dirt
STEP = 0.8  # of the light on one side of an outline that tone leaves on the other, at most
OUTLINES = 0.3  # of all line has such sides; shading makes 0.38 or more, a table or a shadow 0.24
UNBROKEN = 20  # widths, for which most lines of a pen stay dark
ABOVE_TEXTURE = 3  # times the usual depth of the texture's pits, that a line reaches


def line_width(light: Plane) -> float:
    """Of the lines that are as dark as the pen, in px."""
    dark = light < BLACK
    return max(typical_width(dark.astype(np.float32), dark), 2.0)


def solid_ink(light: Plane, radius: int) -> Mask:
    """Black that is broader than any texture, and must stay dark when tone is lifted."""
    return opening(soften(light) < BLACK, radius)


def has_wash(light: Plane, valid: Mask, may_be_flat: bool) -> bool:
    """Whether firm lines lie on broad tone, in a picture that has no shadows."""
    soft = soften(light)
    middle = (light > BLACK) & (soft < WHITE) & valid
    if not erode(middle, 4).any():
        return False
    width, rest = line_width(light), Pieces.of(~middle)
    middle |= rest.mask(rest.areas < LEAST_MARK)  # the paper's tooth leaves white and black specks
    tone = erode(middle, round(width) + 4)
    if may_be_flat:  # a texture has light specks all over it, and flat paint has none
        tone &= opening(closing(tone & (light - opening(light, 1) > 3), 3), 5)
    weight = np.sum((1 - soft[tone] / 255) ** 2)
    is_broad = tone.sum() > (4 * width) ** 2 and weight > STAIN * np.sum(light < BLACK)
    return bool(is_broad) and _is_firm(light, width)


def ends_at_lines(light: Plane, valid: Mask) -> bool:
    """Whether firm lines part broad tones, or tone ends on bare paper. A shadow fades out."""
    if not erode((light > BLACK) & (light < WHITE) & valid, 4).any():
        return False
    dark = (1 - light / np.float32(128)).clip(0)  # with the soft edges that a lens gives the lines
    step = max(round(typical_width(dark, light < 2 * BLACK) / 1.5), 2)
    small, darkest = (
        np.asarray(Image.fromarray(x).reduce(step))
        for x in (light * valid, erode(light, step // 2))
    )
    beyond = np.pad(soften(small), 7, constant_values=255)  # or a frame on the border would be tone
    ground = opening(closing(beyond, 7)[7:-7, 7:-7], 2)
    low, high = erode(ground, 2), dilate(ground, 2)
    inside = erode(valid[::step, ::step], 10) & (low > BLACK)
    lines = (darkest < 2 * BLACK / 255 * low) & inside  # or dark shading would pass for lines
    edges = (low < STEP * high) & (lines | (inside & (high > WHITE)))
    is_parted = np.count_nonzero(edges) > OUTLINES * max(int(lines.sum()), 500)
    return bool(is_parted) and _is_firm(light, line_width(light))


def _is_firm(light: Plane, width: float) -> bool:
    """Pencil lines are no darker than pencil shading, and cannot be told from it so."""
    firm = (Pieces.of(light < level) for level in (BLACK, 2 * BLACK))
    return any(x.areas[x.axes()[0] > UNBROKEN * width].sum() > x.areas.sum() / 2 for x in firm)


def lift_wash(light: Plane) -> Floats:
    """The coverage of the lines. Ink is 0 in `light`, and paper is 255."""
    width = line_width(light)
    radius, seen = round(width) + 2, light.astype(np.float32)
    solid = solid_ink(light, max(radius // 2, 2))
    top = closing(soften(light), radius)
    # Tight lettering has pits as deep as the roughest texture, but it lies on bare paper.
    enough = np.where(_on_bare_paper(light, radius), np.float32(BOLD), np.float32(SOLID))
    ground, lines = top.astype(np.float32), solid
    for _ in range(2):
        # Crowded lines make pits too, so the second round leaves out those that the first found.
        pits = _usual(top - np.minimum(top, light), ~dilate(lines, 2), 4 * radius)
        pits = np.minimum(pits, np.float32(2) * ~top)  # pale tone has no deep ones
        room = np.minimum(ground, top).clip(BLACK)  # the averaging blurs an edge that has no line
        depth = (1 - seen / room).clip(0)
        least = (ABOVE_TEXTURE * pits / room).clip(FAINT, enough)
        along = best_along(depth, LONG * width + 1)
        lines = _lines(depth, along, least, width) | solid
        ground = even_out(light, ~dilate(lines, 1), width)
    depth = np.maximum(1 - seen / np.maximum(ground, BLACK), solid * (1 - seen / 255))
    near = dilate(lines, max(round(width / 3), 1)) & (depth > 0)
    # Where the texture could be as deep as a pixel, it is no darker than the line around it.
    doubtful = np.flatnonzero(near & (least > FAINT) & (depth < np.minimum(2 * least, SOLID)))
    carried = carried_along(depth, np.ones_like(depth), lines * depth, doubtful, 2.5 * width)
    depth.ravel()[doubtful] = np.minimum(depth, carried).take(doubtful)
    return depth.clip(0, 1) * near


def _on_bare_paper(light: Plane, radius: int) -> Mask:
    """Where white shows between the marks, and not only in specks as it does through shading."""
    white = Pieces.of(light > WHITE)
    return closing(white.mask(white.areas > LEAST_MARK), round(1.5 * radius))


def _lines(depth: Floats, along: Floats, least: Floats, width: float) -> Mask:
    """What stands out from the texture, and lies on a line that does so on average."""
    sure = along > least
    plain = least <= FAINT  # where there is no texture, a dot or a dash needs no length
    marks = Pieces.of((depth > least) & (dilate(sure, round(width)) | plain))
    long = marks.total(marks.values(sure)) > 1.5 * width**2
    return marks.mask(long | (marks.mean(marks.values(plain)) > 0.5))


def _usual(plane: Plane, counted: Mask, side: int) -> Floats:
    """The median of what is `counted` in each square, or in one beside it if that is greater."""
    height, width = plane.shape
    padded = np.pad(
        np.where(counted, plane, np.int16(-1)),
        ((0, -height % side), (0, -width % side)),
        "symmetric",
    )
    squares = padded.reshape(len(padded) // side, side, -1, side)[:, ::2, :, ::2].swapaxes(1, 2)
    ordered = np.sort(squares.reshape(*squares.shape[:2], -1))
    missing, count = (ordered < 0).sum(axis=2, keepdims=True), ordered.shape[2]
    middles = np.take_along_axis(ordered, (missing + count - 1) // 2, axis=2)
    medians = dilate((middles * (missing < 0.8 * count))[..., 0].astype(np.float32), 1)
    return medians.repeat(side, 0).repeat(side, 1)[:height, :width]


def even_out(plane: Plane, free: Mask, width: float) -> Floats:
    """`plane` blurred within `free`, and carried from there to the middle of what is not."""
    step = max(round(width / 2), 2)
    levels = np.asarray(Image.fromarray(plane).reduce(step), np.float32)
    open_cells = np.asarray(Image.fromarray(free * np.uint8(255)).reduce(step)) == 255
    if not open_cells.any():
        return np.full(plane.shape, 255, np.float32)
    total, weight = levels * open_cells, open_cells.astype(np.float32)
    for _ in range(round(2 * (width / step) ** 2)):  # to a standard deviation of one width
        total, weight = soften(total) * open_cells, soften(weight) * open_cells
    source = ndimage.distance_transform_edt(
        ~open_cells, return_distances=False, return_indices=True
    )
    means = (total / np.maximum(weight, 1e-30))[tuple(source)]
    return means.repeat(step, 0).repeat(step, 1)[: plane.shape[0], : plane.shape[1]]
