"""What can be seen of an image, and moving its trace into the document."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PIL import Image

from ..drawing import Drawing
from ..errors import TraceError
from ..geometry.arrays import Mask
from ..geometry.shapes import joined_stages
from ..image.decode import ImageFile, Picture, squared
from ..options import Options
from ..output.pens import with_shared_colors
from ..routes.ordering import reordered
from .beside import beside, bounds
from .geometry import Affine, Box, fit
from .moving import EVEN, moved
from .painting import edits_picture, inside, outline_points
from .parameters import PLACEMENT
from .request import Clip, PlacedImage, Shape

TURNED_FORMATS = ("JPEG", "TIFF")  # Inkscape ignores the EXIF orientation of the others


@dataclass(frozen=True, eq=False)
class Subject:
    """What is to be traced of an image."""

    picture: Picture
    edits: Image.Image | None = None
    matrix: Affine = Affine()  # from its pixels to the document's user units
    name: str = ""
    file: str = ""  # if the picture is all of a file


@dataclass(frozen=True)
class Trace:
    drawing: Drawing  # in pixels
    matrix: Affine
    bounds: Box  # of the image, in the document

    @classmethod
    def of(cls, subject: Subject, drawing: Drawing) -> Trace:
        page = Box(0, 0, *subject.picture.image.size)
        return cls(drawing, subject.matrix, bounds(page, subject.matrix))


def options_in_document(preset: str, settings: dict[str, Any]) -> Options:
    """The size of the image on the page decides, and a paper size waits for the next photo."""
    unused = [*PLACEMENT, *([] if settings.get("straighten") else ["paper_size"])]
    return Options.from_preset(preset, **{**settings, **dict.fromkeys(unused, "")})


def subject_of(placed: PlacedImage, touch_ups: Sequence[Shape]) -> Subject:
    file = ImageFile(placed.data)
    shown = file.stored(0).upright() if file.format in TURNED_FORMATS else file.stored(0)
    box = _viewport(placed, shown.image)
    matrix = placed.matrix @ fit(Box(0, 0, *shown.image.size), box, placed.preserve_aspect_ratio)
    if min(box.width, box.height, matrix.scale) <= 0:
        raise TraceError("it has no width or no height; give it a size")
    image = squared(shown).image
    matrix @= Affine(a=shown.image.width / image.width, d=shown.image.height / image.height)

    frame = Shape.of_box(box, placed.matrix)
    regions = [_clip_shapes(clip, frame) for clip in placed.clips]
    if "slice" in placed.preserve_aspect_ratio:
        regions.append([frame])
    seen = None
    if regions:
        image, seen, corner = _crop(image, _seen(regions, matrix.inverse(), image.size))
        matrix @= corner
    edits = edits_picture(touch_ups, seen, matrix.inverse(), image.size)
    return Subject(Picture(image), edits, matrix, placed.name, "" if regions else placed.file)


def combine(traces: Sequence[Trace], options: Options, millimetre: float) -> tuple[Drawing, float]:
    """All images as one drawing in the document's user units, and the least size of a pixel."""
    matrices, one_width = _matrices(traces, options, millimetre), bool(options.stroke_width)
    drawings = with_shared_colors(
        [moved(x.drawing, matrix, one_width) for x, matrix in zip(traces, matrices, strict=True)]
    )
    strokes = tuple(stroke for drawing in drawings for stroke in drawing.strokes)
    a, b, c, d, *_ = matrices[0]
    if len(traces) > 1 or max(abs(b), abs(c), abs(a - d)) > EVEN * a:  # Other strokes are near now.
        strokes = reordered(strokes, drawings[0].order, drawings[0].grouped)
    whole = replace(
        drawings[0],
        strokes=strokes,
        fills=tuple(fill for drawing in drawings for fill in drawing.fills),
        paints=tuple(paint for drawing in drawings for paint in drawing.paints),
        regions=tuple(region for drawing in drawings for region in drawing.regions),
        doubts=tuple(doubt for drawing in drawings for doubt in drawing.doubts),
        notes=tuple(dict.fromkeys(note for drawing in drawings for note in drawing.notes)),
        stages=joined_stages(drawing.stages for drawing in drawings),
    )
    return whole, min(matrix.scale for matrix in matrices)


def _matrices(traces: Sequence[Trace], options: Options, millimetre: float) -> list[Affine]:
    taken, matrices = [trace.bounds for trace in traces], []
    for trace in traces:
        matrix, drawing = trace.matrix, trace.drawing
        if options.straighten:
            page = Box(0, 0, drawing.width, drawing.height)
            pixel = drawing.pixel_size * millimetre if drawing.pixel_size else matrix.scale
            matrix = beside(page, matrix, pixel, trace.bounds.y, taken)
            taken.append(bounds(page, matrix))
        matrices.append(matrix)
    return matrices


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
