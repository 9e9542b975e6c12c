"""What passes between the two interpreters, as JSON. Every `matrix` leads to the document root."""

from __future__ import annotations

import base64
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from .geometry import Affine, Box

WORKER_ARGUMENT = "--serve-extension"  # makes the frozen program the worker, not the command
ERASER = "#ffffff"


@dataclass(frozen=True)
class Shape:
    """Chains of cubic Béziers, as in `drawing`, each as the numbers x, y, x, y and so on."""

    curves: list[list[float]]
    matrix: Affine
    fill: str | None = None
    even_odd: bool = False
    stroke: str | None = None
    stroke_width: float = 1
    cap: str = "butt"
    within: Sequence[list[Shape]] = ()  # a shape of a clip can be clipped in turn

    @classmethod
    def of_box(cls, box: Box, matrix: Affine) -> Shape:
        x, y, right, bottom = box.x, box.y, box.x + box.width, box.y + box.height
        corners = [(x, y), (right, y), (right, bottom), (x, bottom), (x, y)]
        curve = [number for corner in corners for number in 3 * corner][2:-2]
        return cls([curve], matrix)


@dataclass(frozen=True)
class Clip:
    """Only what lies inside one of `shapes` is seen.

    With `bounds`, the shapes are in shares of the bounding box of those and the image, taken in
    the user space `matrix`. Only the worker knows the size of an image that states none.
    """

    shapes: list[Shape]
    matrix: Affine
    bounds: list[Shape] | None = None


@dataclass(frozen=True)
class PlacedImage:
    data: bytes
    matrix: Affine
    x: float
    y: float
    width: float | None
    height: float | None
    preserve_aspect_ratio: str
    clips: list[Clip]
    name: str = ""  # its label, or else the name of its file, or else its id
    file: str = ""  # if it is linked


@dataclass(frozen=True)
class Task:
    """What the user has asked for. With `window`, the rest is still to be chosen there."""

    preset: str
    settings: dict[str, Any]
    hide_images: bool = False
    window: bool = False
    shot: bool = False  # whether the images are the frames of one


@dataclass(frozen=True)
class Request:
    images: list[PlacedImage]
    touch_ups: list[Shape]  # from the bottom up
    task: Task
    millimetre: float  # in the document's user units

    def to_json(self) -> bytes:
        return json.dumps(
            asdict(self), default=lambda data: base64.b64encode(data).decode()
        ).encode()

    @classmethod
    def from_json(cls, text: bytes) -> Request:
        values = json.loads(text, object_hook=_revive)
        return cls(**{**values, "task": Task(**values["task"])})


@dataclass(frozen=True)
class Reply:
    layer: str | None  # XML; None if no image could be traced, or the user cancelled
    failures: list[str | None]  # the cause for each image, or None where it was traced
    hide_images: bool = False
    refusal: str | None = None  # a cause that lies in no single image

    def to_json(self) -> bytes:
        return json.dumps(asdict(self)).encode()

    @classmethod
    def from_json(cls, text: bytes) -> Reply:
        return cls(**json.loads(text))


def _revive(values: dict[str, Any]) -> Any:
    if "matrix" not in values:
        return values
    values["matrix"] = Affine(*values["matrix"])
    if "data" in values:
        return PlacedImage(**{**values, "data": base64.b64decode(values["data"])})
    return Shape(**values) if "curves" in values else Clip(**values)
