"""Which images the user means, and which shapes are touch-ups."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import inkex

from ..errors import TraceError
from .scene import SHAPES, TEXTS, Node, Scene

LABEL = "{http://www.inkscape.org/namespaces/inkscape}label"


@dataclass(frozen=True)
class Selection:
    images: list[Node]
    touch_ups: list[Node]  # from the bottom up


def select(scene: Scene, ids: Sequence[str]) -> Selection:
    if not ids:
        return Selection([_only_image(scene)], [])
    images, touch_ups = [], []
    for element in _outermost(scene, ids):
        leaves = _shown(list(scene.leaves(scene.locate(element))))
        kinds = [leaf.tag for leaf in leaves]
        images += [leaf for leaf in leaves if leaf.tag == "image"]
        if "image" in kinds:  # what lies under the image in its own group is a background
            touch_ups += [leaf for leaf in leaves[kinds.index("image") :] if leaf.tag in SHAPES]
        else:
            touch_ups += [leaf for leaf in leaves if leaf.is_shown()]
    if not images:
        raise TraceError("The selection holds no image: select the image to trace, and try again.")
    if any(leaf.tag in TEXTS for leaf in touch_ups):
        raise TraceError(
            "Text cannot be a touch-up: select the image without it, or turn it into a path with "
            "Path > Object to Path."
        )
    return Selection(images, touch_ups)


def handle(image: Node) -> inkex.BaseElement:
    """What stands for an image on the canvas: itself, or the clone that shows it."""
    clones = [node.element for node in image.lineage() if node.tag == "use"]
    return clones[-1] if clones else image.element


def name_of(image: Node) -> str:
    attributes = handle(image).attrib
    name = attributes.get(LABEL) or attributes.get("id")
    return f'Image "{name}"' if name else "The image"


def _only_image(scene: Scene) -> Node:
    images = _shown(list(scene.leaves(scene.root, {"image"})))
    if not images:
        raise TraceError(
            "There is no image to trace: add one with File > Import, select it, and try again."
        )
    if len(images) > 1:
        raise TraceError(
            f"There are {len(images)} images here: select the ones to trace, and try again."
        )
    return images[0]


def _shown(leaves: list[Node]) -> list[Node]:
    """Hidden things count only where there is nothing else, as after "hide the image"."""
    return [leaf for leaf in leaves if leaf.is_shown()] or leaves


def _outermost(scene: Scene, ids: Sequence[str]) -> list[inkex.BaseElement]:
    """The selected elements from the bottom up, without those inside another."""
    if missing := [name for name in ids if name not in scene.by_id]:
        raise TraceError(f'Nothing has the id "{missing[0]}": select an image by its own id.')
    chosen = {scene.by_id[name] for name in ids}
    return [
        element
        for element in scene.root.element.iter()
        if element in chosen and chosen.isdisjoint(element.iterancestors())
    ]
