"""Tracing what can be seen of an image, and moving the result into the document."""

from __future__ import annotations

import io
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from PIL import ExifTags, Image

from ..drawing import Drawing
from ..errors import TraceError
from ..geometry.arrays import Mask, Points
from ..geometry.shapes import Stage
from ..image.decode import decode
from ..options import Options
from ..output.ordering import order_strokes
from ..pipeline import run
from .geometry import Affine, Box, fit
from .moving import moved
from .painting import edits_picture, inside, outline_points
from .request import Clip, PlacedImage, Shape

Trace = tuple[Drawing, float]  # in the document's user units, and a pixel's size in them

SAME_PEN = 30  # in RGB levels; colours this close look alike in a thin line
PNG_OR_WEBP = (b"\x89PNG", b"RIFF")
ORIENTATION_MARKS = (b"eXIf", b"EXIF", b"exif", b"Orientation")  # to look costs a second decoding
TURN_BACK = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


def trace_in_place(placed: PlacedImage, touch_ups: Sequence[Shape], options: Options) -> Trace:
    image = _as_inkscape_shows(placed.data)
    box = _viewport(placed, image)
    matrix = placed.matrix @ fit(Box(0, 0, *image.size), box, placed.preserve_aspect_ratio)
    if min(box.width, box.height, matrix.scale) <= 0:
        raise TraceError("it has no width or no height; give it a size")

    frame = Shape.of_box(box, placed.matrix)
    regions = [_clip_shapes(clip, frame) for clip in placed.clips]
    if "slice" in placed.preserve_aspect_ratio:
        regions.append([frame])
    seen = None
    if regions:
        image, seen, corner = _crop(image, _seen(regions, matrix.inverse(), image.size))
        matrix @= corner
    edits = edits_picture(touch_ups, seen, matrix.inverse(), image.size)
    return moved(run(image, options, edits), matrix, bool(options.stroke_width)), matrix.scale


def combine(traces: Sequence[Trace]) -> Trace:
    """All images as one drawing, ordered anew since a transform changes what is near."""
    drawings = list(_with_shared_pens([drawing for drawing, _ in traces]))
    stages: dict[str, list[Points]] = defaultdict(list)
    for stage in (stage for drawing in drawings for stage in drawing.stages):
        stages[stage.name] += stage.lines
    whole = replace(
        drawings[0],
        strokes=order_strokes([stroke for drawing in drawings for stroke in drawing.strokes]),
        fills=tuple(fill for drawing in drawings for fill in drawing.fills),
        paints=tuple(paint for drawing in drawings for paint in drawing.paints),
        doubts=tuple(doubt for drawing in drawings for doubt in drawing.doubts),
        notes=tuple(dict.fromkeys(note for drawing in drawings for note in drawing.notes)),
        stages=tuple(Stage(name, tuple(lines)) for name, lines in stages.items()),
    )
    return whole, min(pixel for _, pixel in traces)


def _with_shared_pens(drawings: list[Drawing]) -> Iterator[Drawing]:
    """One pen never measures quite the same in two scans, and should still get one sublayer."""
    known: list[str] = []
    for drawing in drawings:
        colors = {each.color for each in drawing.strokes} | {each.color for each in drawing.fills}
        pens = {color: _nearest_pen(color, known) for color in colors}
        known += sorted(pens.values())
        yield replace(
            drawing,
            strokes=tuple(replace(each, color=pens[each.color]) for each in drawing.strokes),
            fills=tuple(replace(each, color=pens[each.color]) for each in drawing.fills),
        )


def _nearest_pen(color: str, known: list[str]) -> str:
    def distance(other: str) -> float:
        return math.dist(bytes.fromhex(color[1:]), bytes.fromhex(other[1:]))

    nearest = min(known, key=distance, default=color)
    return nearest if distance(nearest) <= SAME_PEN else color


def _as_inkscape_shows(data: bytes) -> Image.Image:
    """The engine turns any image upright by its EXIF; Inkscape turns only JPEG and TIFF."""
    image = decode(data).image
    image.info.clear()  # or the engine would find the orientation there, and turn it again
    if not data.startswith(PNG_OR_WEBP) or not any(mark in data for mark in ORIENTATION_MARKS):
        return image
    try:
        with Image.open(io.BytesIO(data)) as stored:
            turn = TURN_BACK.get(stored.getexif().get(ExifTags.Base.Orientation, 1))
    except Exception:  # nor could the engine read this damaged metadata
        return image
    return image if turn is None else image.transpose(turn)


def _viewport(placed: PlacedImage, image: Image.Image) -> Box:
    width = image.width if placed.width is None else placed.width
    height = image.height if placed.height is None else placed.height
    return Box(placed.x, placed.y, width, height)


def _clip_shapes(clip: Clip, frame: Shape) -> list[Shape]:
    if clip.bounds is None:
        return clip.shapes
    points = outline_points([frame, *clip.bounds], clip.matrix.inverse())
    bounds = Box(points.real.min(), points.imag.min(), np.ptp(points.real), np.ptp(points.imag))
    space = clip.matrix @ bounds.from_unit_square
    return [replace(shape, matrix=space @ shape.matrix) for shape in clip.shapes]


def _seen(regions: list[list[Shape]], to_pixels: Affine, size: tuple[int, int]) -> Mask:
    seen = inside(regions[0], to_pixels, size)
    for shapes in regions[1:]:
        seen &= inside(shapes, to_pixels, size)
    if not seen.any():
        raise TraceError("its clip hides all of it; move or release the clip")
    return seen


def _crop(image: Image.Image, seen: Mask) -> tuple[Image.Image, Mask, Affine]:
    """What is hidden must neither cost time nor sway the guesses at paper and pen."""
    top, bottom = np.flatnonzero(seen.any(axis=1))[[0, -1]].tolist()
    left, right = np.flatnonzero(seen.any(axis=0))[[0, -1]].tolist()
    part = image.crop((left, top, right + 1, bottom + 1))
    return part, seen[top : bottom + 1, left : right + 1], Affine(e=left, f=top)
