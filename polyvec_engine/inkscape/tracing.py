"""Tracing the selected images of a document, in Inkscape's Python."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import inkex

from ..errors import TraceError
from .elements import clips_on, touch_up
from .engine import run_engine
from .layer import Document
from .links import image_data
from .request import PlacedImage, Request, Task
from .scene import HREF, KNOWS_PLAIN_HREF, Node, Scene, href
from .selection import LABEL, handle, name_of, select

ABSREF = "{http://sodipodi.sourceforge.net/DTD/sodipodi-0.dtd}absref"


def trace_document(
    source: bytes,
    ids: Sequence[str],
    link_folders: Sequence[Path],
    task: Task,
    *,
    for_inkscape: bool,
) -> tuple[str | None, list[str]]:
    """The new document, if any image was traced, and a sentence for each image that was not."""
    document = Document(source, forgiving=for_inkscape)
    scene = Scene(inkex.load_svg(document.readable_copy()).getroot())
    selection = select(scene, ids)
    placed, failures = {}, []
    for image in selection.images:
        try:
            placed[image] = _place(image, scene, link_folders)
        except TraceError as error:
            failures.append(f"{name_of(image)}: {error}")
    if not placed:
        return None, failures

    touch_ups = [touch_up(node) for node in selection.touch_ups]
    reply = run_engine(Request(list(placed.values()), touch_ups, task, scene.millimetre))
    if reply.refusal:
        return None, [*failures, reply.refusal]
    causes = dict(zip(placed, reply.failures))  # noqa: B905 (Python 3.8)
    failures += [f"{name_of(image)}: {cause}" for image, cause in causes.items() if cause]
    if reply.layer is None:
        return None, failures

    document.add_layer(reply.layer)
    for image, cause in causes.items():
        if reply.hide_images and not cause:
            document.hide(handle(image))
    if for_inkscape:
        mend_links(document, link_folders)
    return document.to_xml(), failures


def mend_links(document: Document, link_folders: Sequence[Path]) -> None:
    home = link_folders[1] if len(link_folders) > 1 else None  # an unsaved document has none
    document.mend_links(link_folders[0], home, HREF if KNOWS_PLAIN_HREF else HREF[:1])


def _place(image: Node, scene: Scene, link_folders: Sequence[Path]) -> PlacedImage:
    attributes = image.element.attrib
    data, file = image_data(href(image.element), attributes.get(ABSREF, ""), link_folders)
    return PlacedImage(
        data=data,
        matrix=image.matrix,
        x=image.length("x") or 0,
        y=image.length("y") or 0,
        width=image.length("width"),
        height=image.length("height"),
        preserve_aspect_ratio=attributes.get("preserveAspectRatio", ""),
        clips=clips_on(image, scene),
        name=handle(image).get(LABEL) or Path(file).name or handle(image).get("id") or "",
        file=file,
    )
