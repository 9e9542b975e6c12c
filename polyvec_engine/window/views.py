"""The views of a trace, each painted over the dimmed image."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from PIL import Image

from ..curves.cubic import flattened
from ..drawing import Drawing
from ..geometry.arrays import Points
from ..geometry.shapes import Stroke
from ..image.decode import Picture
from ..output.pens import by_pen, layers_of
from ..output.svg import DOUBT_COLOR
from ..page.alpha import flatten
from ..routes.marks import as_marks
from .brushwork import Sheet
from .viewport import Viewport

DESK = "#8a8d91"  # round the image
WHITE: tuple[int, ...] = 255, 255, 255
DIMMED = 0.72  # of the way from the image to bare paper
LARGEST = 16_000_000  # px; a larger image is shown reduced
QUIET, DRAFT, TRAVEL = "#50555c", "#0072b2", "#e0301e"
LINE, END, ARROW = 1.8, 2.8, 5.0  # screen px: the width of a path, and the radii of its marks


@dataclass(frozen=True, eq=False)
class Backdrop:
    image: Image.Image
    size: complex  # before it was reduced
    paper: tuple[int, ...]

    @classmethod
    def of(cls, picture: Picture, touches: Picture | None = None) -> Backdrop:
        step = math.ceil(math.sqrt(picture.width * picture.height / LARGEST))
        image = flatten(picture.image)[0].reduce(step).convert("RGB")
        sample = np.asarray(image.resize((64, 64), Image.Resampling.NEAREST))
        if touches:
            over = touches.image.convert("RGBA").resize(image.size)
            image.paste(over, mask=over)
        paper = tuple(np.median(sample, axis=(0, 1)).astype(int).tolist())
        return cls(image, complex(picture.width, picture.height), paper)


@dataclass(frozen=True)
class Scene:
    """Two that are equal look the same."""

    backdrop: Backdrop | None
    drawing: Drawing | None
    draft: tuple[Points, ...] = field(compare=False)
    view: str
    drafted: int = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "drafted", len(self.draft))


def paint(scene: Scene, viewport: Viewport) -> Image.Image:
    sheet = Sheet(_ground(scene, viewport), viewport)
    if scene.drawing:
        VIEWS[scene.view].paint(sheet, scene.drawing)
    for line in scene.draft:
        sheet.line(line, DRAFT, 1)
    return sheet.finished()


def _ground(scene: Scene, viewport: Viewport) -> Image.Image:
    ground = Image.new("RGB", (int(viewport.size.real), int(viewport.size.imag)), DESK)
    if not (backdrop := scene.backdrop):
        return ground
    corners = viewport.to_screen(np.array([0, backdrop.size])).view(float).reshape(2, 2)
    (left, top), (right, bottom) = corners.round().clip(0, ground.size).astype(int).tolist()
    if left == right or top == bottom:
        return ground
    image, step = backdrop.image, backdrop.size.real / backdrop.image.width
    seen = np.array([viewport.to_image(x) / step for x in (left + 1j * top, right + 1j * bottom)])
    box = seen.view(float).clip(0, image.size * 2).tolist()
    how = Image.Resampling.NEAREST if viewport.zoom > 4 else Image.Resampling.BILINEAR
    part = image.resize((right - left, bottom - top), how, tuple(box), reducing_gap=2)
    if scene.view != "image":
        paper = WHITE
        if scene.view != "drawn":  # These views speak by colours of their own.
            part = part.convert("L").convert("RGB")
        elif scene.drawing and any(_is_lighter(x, backdrop.paper) for x in by_pen(scene.drawing)):
            paper = backdrop.paper
        part = Image.blend(part, Image.new("RGB", part.size, paper), DIMMED)
    ground.paste(part, (left, top))
    return ground


def _is_lighter(pen: str, paper: tuple[int, ...]) -> bool:
    """Chalk needs its dark ground."""
    return sum(bytes.fromhex(pen[1:])) > sum(paper)


def _as_drawn(sheet: Sheet, drawing: Drawing) -> None:
    for area in drawing.regions + drawing.paints:
        sheet.fill(area)
    for shape in (shape for layer in layers_of(drawing) for shape in layer.shapes):
        if isinstance(shape, Stroke):
            for mark in as_marks([shape]):
                sheet.stroke(mark)
        else:
            sheet.fill(shape)


def _paths(sheet: Sheet, drawing: Drawing) -> None:
    for number, fill in enumerate(drawing.fills):
        sheet.fill(fill, f"hsl({number * 137 % 360},60%,70%)")
    colors = [f"hsl({number * 137 % 360},85%,40%)" for number in range(len(drawing.strokes))]
    for stroke, color in zip(drawing.strokes, colors, strict=True):
        sheet.stroke(stroke, color, _mark_size(sheet, stroke) * LINE)
    for stroke, color in zip(drawing.strokes, colors, strict=True):
        for end in () if stroke.closed else stroke.curve[[0, -1]]:
            sheet.disc(end, _mark_size(sheet, stroke) * END, color)


def _regions(sheet: Sheet, drawing: Drawing) -> None:
    for region in drawing.regions:
        sheet.fill(region)
    _quietly(sheet, drawing)


def _doubts(sheet: Sheet, drawing: Drawing) -> None:
    _quietly(sheet, drawing)
    for doubt in drawing.doubts:
        radius = max(doubt.radius * sheet.viewport.zoom, 2 * END)
        sheet.disc(doubt.center, radius, None, DOUBT_COLOR)


def _route(sheet: Sheet, drawing: Drawing) -> None:
    for fill in drawing.fills:
        sheet.fill(fill, "#b8bcc2")
    strokes = [x for layer in layers_of(drawing) for x in layer.shapes if isinstance(x, Stroke)]
    for before, after in zip(strokes, strokes[1:], strict=False):
        sheet.line(np.array([before.curve[-1], after.curve[0]]), TRAVEL, 0.7)
    for number, stroke in enumerate(strokes):
        color, size = (
            f"hsl({130 + 150 * number // len(strokes)},85%,38%)",
            _mark_size(sheet, stroke),
        )
        sheet.stroke(stroke, color, size * LINE)
        if size == 1:
            last, tip = flattened(stroke.curve[-4:])[-2:]
            back = np.exp(1j * np.angle(last - tip)) * 2 * ARROW / sheet.viewport.zoom
            sheet.polygon(tip + back * np.array([0, 1 + 0.4j, 1 - 0.4j]), color)
    if strokes:
        sheet.disc(strokes[0].curve[0], ARROW + 1, "white", "#0f7a21")


def _quietly(sheet: Sheet, drawing: Drawing) -> None:
    for fill in drawing.fills:
        sheet.fill(fill, QUIET)
    for stroke in drawing.strokes:
        sheet.stroke(stroke, QUIET, 1.3)


def _mark_size(sheet: Sheet, stroke: Stroke) -> float:
    """On a whole page, marks of the full size would hide the lines."""
    return min(max(stroke.width * sheet.viewport.zoom / LINE, 0.5), 1)


@dataclass(frozen=True)
class View:
    label: str
    legend: str
    paint: Callable[[Sheet, Drawing], None]


VIEWS = {
    "drawn": View("As drawn", "What Apply inserts, over the dimmed image.", _as_drawn),
    "paths": View("Paths", "Each path has a colour of its own, and a dot at each end.", _paths),
    "regions": View("Regions", "The areas that Regions to colour inserts.", _regions),
    "doubts": View(
        "Doubts",
        "Rings mark where the trace differs from the image. A merged sketch is not checked.",
        _doubts,
    ),
    "route": View("Route", "The pen goes from green to violet, and is lifted along red.", _route),
    "image": View("Image", "The image alone.", lambda sheet, drawing: None),
}
