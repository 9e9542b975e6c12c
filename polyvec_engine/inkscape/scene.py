"""The document as Inkscape draws it: where each element lands, with its style.

inkex's `composed_transform` misses the x and y of a clone and the viewport of a nested <svg>, and
a clone has other ancestors than its original. So the tree is walked here, from the root down.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote

import inkex

from .geometry import UNITS, Affine, Box, fit, length, view_box

XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
# The first one wins. Inkscape reads a plain href since 1.3, and inkex is numbered like it.
KNOWS_PLAIN_HREF = not inkex.__version__.startswith(("1.0.", "1.1.", "1.2."))
HREF = ("href", XLINK_HREF) if KNOWS_PLAIN_HREF else (XLINK_HREF, "href")
CONTAINERS = {"svg", "g", "a", "switch", "symbol"}
SHAPES = {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}
TEXTS = {"text", "flowRoot"}
DRAWN = (CONTAINERS | SHAPES | TEXTS | {"image", "use"}) - {"symbol"}
NOT_INHERITED = {"display", "opacity", "clip-path"}
HORIZONTAL = {"x", "width", "cx", "rx", "x1", "x2"}
VERTICAL = {"y", "height", "cy", "ry", "y1", "y2"}
DEFAULT_PAGE = 100.0  # what Inkscape gives a root that states no size


@dataclass(frozen=True, eq=False)
class Node:
    """One appearance of an element. An element that is cloned has several."""

    element: inkex.BaseElement
    parent: Node | None
    matrix: Affine  # from its user space to the root's
    viewport: Box  # what its percentages refer to
    style: dict[str, str]

    @property
    def tag(self) -> str:
        return tag_of(self.element)

    def lineage(self) -> Iterator[Node]:
        """Itself, then its ancestors as drawn."""
        node: Node | None = self
        while node:
            yield node
            node = node.parent

    def length(self, name: str) -> float | None:
        return length(self.element.attrib.get(name), self.whole(name))

    def whole(self, name: str) -> float:
        """What 100 % is for the attribute `name`."""
        *_, width, height = self.viewport
        if name in HORIZONTAL | VERTICAL:
            return width if name in HORIZONTAL else height
        return math.hypot(width, height) / math.sqrt(2)

    def is_shown(self) -> bool:
        displayed = all(node.style.get("display") != "none" for node in self.lineage())
        return displayed and self.style.get("visibility", "visible") == "visible"


class Scene:
    def __init__(self, svg: inkex.SvgDocumentElement) -> None:
        self.by_id = {each.attrib["id"]: each for each in reversed(svg.xpath("//*[@id]"))}
        width, height = (length(svg.attrib.get(name), DEFAULT_PAGE) for name in ("width", "height"))
        page = Box(0, 0, width or DEFAULT_PAGE, height or DEFAULT_PAGE)
        viewport = view_box(svg.attrib.get("viewBox")) or page
        aspect = svg.attrib.get("preserveAspectRatio", "")
        stretch = fit(viewport, page, aspect).scale if width and height else 1
        self.millimetre = UNITS["mm"] / stretch  # in user units
        self.root = Node(svg, None, Affine(), viewport, _style(svg, {}))

    def locate(self, element: inkex.BaseElement) -> Node:
        """The element where it stands in the document, and not as a clone."""
        parent = element.getparent()
        return self.root if parent is None else enter(self.locate(parent), element)

    def leaves(self, node: Node, tags: set[str] = DRAWN) -> Iterator[Node]:
        """The images, shapes and texts in `node`, from the bottom up, hidden ones too."""
        if node.tag not in CONTAINERS | {"use", "clipPath"}:
            if node.tag in tags:
                yield node
            return
        for child in self._children(node):
            if tag_of(child) in tags | CONTAINERS | {"use"}:
                yield from self.leaves(enter(node, child), tags)

    def referent(self, reference: str) -> inkex.BaseElement | None:
        """The element that "#id" or "url(#id)" names."""
        name = re.sub(r"^url\(|\)$", "", reference.strip()).strip("'\" ")
        if not name.startswith("#"):
            return None
        return self.by_id.get(name[1:], self.by_id.get(unquote(name[1:])))

    def _children(self, node: Node) -> list[inkex.BaseElement]:
        if node.tag != "use":
            children = [child for child in node.element if tag_of(child) in DRAWN]
            return _chosen(children) if node.tag == "switch" else children
        original = self.referent(href(node.element))
        circular = any(each.element is original for each in node.lineage())
        return [] if original is None or circular else [original]


def enter(parent: Node, element: inkex.BaseElement) -> Node:
    matrix, viewport = _content_space(parent)
    return Node(
        element, parent, matrix @ transform(element), viewport, _style(element, parent.style)
    )


def transform(element: inkex.BaseElement) -> Affine:
    if tag_of(element) == "svg":  # Inkscape draws a nested <svg> as if it had none
        return Affine()
    try:
        return Affine(*inkex.Transform(element.attrib.get("transform")).to_hexad())
    except (ValueError, TypeError):  # Inkscape ignores a transform that it cannot read
        return Affine()


def tag_of(element: inkex.BaseElement) -> str:
    """Empty for comments and for elements that are not SVG."""
    tag = element.tag if isinstance(element.tag, str) else ""
    name = tag.replace(f"{{{inkex.NSS['svg']}}}", "")
    return "" if name.startswith("{") else name


def href(element: inkex.BaseElement) -> str:
    return next((element.attrib[name] for name in HREF if name in element.attrib), "")


def _content_space(node: Node) -> tuple[Affine, Box]:
    """The matrix and the viewport of a node's children."""
    if node.parent is None or node.tag not in ("use", "svg", "symbol"):
        return node.matrix, node.viewport
    x, y = node.length("x") or 0, node.length("y") or 0
    if node.tag == "use":
        return node.matrix @ Affine(e=x, f=y), node.viewport
    box = Box(x, y, _extent(node, node.parent, "width"), _extent(node, node.parent, "height"))
    if content := view_box(node.element.attrib.get("viewBox")):
        aspect = node.element.attrib.get("preserveAspectRatio", "")
        return node.matrix @ fit(content, box, aspect), content
    return node.matrix @ Affine(e=x, f=y), box


def _extent(node: Node, parent: Node, name: str) -> float:
    from_clone = parent.length(name) if parent.tag == "use" else None
    return from_clone or node.length(name) or node.whole(name)


def _chosen(branches: list[inkex.BaseElement]) -> list[inkex.BaseElement]:
    """The branch of a <switch> that is drawn."""
    return [each for each in branches if not each.attrib.get("requiredExtensions")][:1]


def _style(element: inkex.BaseElement, inherited: dict[str, str]) -> dict[str, str]:
    style = {name: value for name, value in inherited.items() if name not in NOT_INHERITED}
    cascaded = inkex.Style.cascaded_style(element)
    own = {name: str(cascaded[name]).strip() for name in cascaded}
    return {**style, **{name: value for name, value in own.items() if value != "inherit"}}
