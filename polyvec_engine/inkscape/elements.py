"""Touch-ups and clips, as plain shapes for the worker."""

from __future__ import annotations

import copy
from collections.abc import Iterator
from dataclasses import replace

import inkex

from ..errors import TraceError
from .geometry import Affine, Box, length
from .request import ERASER, Clip, Shape
from .scene import HORIZONTAL, SHAPES, TEXTS, VERTICAL, Node, Scene, tag_of

WHITE_LEVEL = 235  # a white picked from scanned paper is seldom pure
UNKNOWN_PAINT = "#000000"  # gradients and patterns add ink like any colour that is not white


def touch_up(node: Node) -> Shape:
    style = node.style
    width = length(style.get("stroke-width"), node.whole("stroke-width"))
    return Shape(
        _curves(node),
        node.matrix,
        fill=_paint(node, "fill", default="black"),
        even_odd=style.get("fill-rule") == "evenodd",
        stroke=None if width == 0 else _paint(node, "stroke", default="none"),
        stroke_width=width or 1,
        cap=style.get("stroke-linecap", "butt"),
    )


def clips_on(image: Node, scene: Scene) -> list[Clip]:
    """The clips of an image, of the clones that show it and of all the groups around them."""
    return [clip for node in image.lineage() for clip in _clips(node, scene)]


def _clips(node: Node, scene: Scene, inside: tuple[inkex.BaseElement, ...] = ()) -> Iterator[Clip]:
    """The clip of `node`, if it has one. `inside` holds the clips that `node` is a part of."""
    clip_path = scene.referent(node.style.get("clip-path", ""))
    if clip_path is None or tag_of(clip_path) != "clipPath" or clip_path in inside:
        return
    relative = clip_path.attrib.get("clipPathUnits") == "objectBoundingBox"
    space = replace(
        scene.locate(clip_path), parent=None, matrix=Affine() if relative else node.matrix
    )
    space.style.pop("display", None)
    space.style.pop("clip-path", None)  # Inkscape ignores both on the clip itself
    parts = [part for part in scene.leaves(space, SHAPES | TEXTS) if part.is_shown()]
    shapes = [_clip_part(part, scene, (*inside, clip_path)) for part in parts]
    yield Clip(shapes, node.matrix, _outlines(node, scene) if relative else None)


def _clip_part(part: Node, scene: Scene, inside: tuple[inkex.BaseElement, ...]) -> Shape:
    if part.tag in TEXTS:
        raise TraceError("its clip holds text; turn that into a path with Path > Object to Path")
    clips = [clip for node in part.lineage() for clip in _clips(node, scene, inside)]
    return Shape(
        _curves(part),
        part.matrix,
        even_odd=part.style.get("clip-rule") == "evenodd",
        within=[clip.shapes for clip in clips if clip.bounds is None],
    )


def _outlines(node: Node, scene: Scene) -> list[Shape]:
    outlines = []
    for leaf in scene.leaves(node, SHAPES | {"image"}):
        if leaf.tag == "image":
            box = Box(*(leaf.length(name) or 0 for name in Box._fields))
            outlines.append(Shape.of_box(box, leaf.matrix))
        else:
            outlines.append(Shape(_curves(leaf), leaf.matrix))
    return outlines


def _curves(node: Node) -> list[list[float]]:
    element = copy.copy(node.element)
    for name in (HORIZONTAL | VERTICAL | {"r"}).intersection(element.attrib):
        element.attrib[name] = repr(node.length(name) or 0)  # inkex reads no percentages
    return [
        [float(number) for knot in subpath for point in knot for number in point][2:-2]
        for subpath in element.path.to_superpath()
        if len(subpath) > 1
    ]


def _paint(node: Node, name: str, default: str) -> str | None:
    """The colour of the fill or the stroke, if it can be seen."""
    value = node.style.get(name, default)
    if value.lower() == "currentcolor":
        value = node.style.get("color", "black")
    opacities = [
        node.style.get(f"{name}-opacity"),
        *(up.style.get("opacity") for up in node.lineage()),
    ]
    if value in ("none", "transparent") or any(length(each, 1) == 0 for each in opacities):
        return None
    try:
        levels = [int(level) for level in inkex.Color(value).to_rgb()][:3]
    except (ValueError, KeyError):
        return UNKNOWN_PAINT
    return ERASER if min(levels) >= WHITE_LEVEL else "#" + bytes(levels).hex()
