"""The only changes made to the document: the new layer, and hiding the traced images."""

from __future__ import annotations

import copy
import io
import itertools
import re
from collections.abc import Iterator

from lxml import etree

from ..errors import TraceError
from ..output.markup import DECLARATION, INKSCAPE, SVG

LAYER_ID, EFFECT_ID = "polyvec-trace", "polyvec-width"
EFFECT = f"{{{INKSCAPE}}}path-effect"
PAINT = ("fill", "stroke")


class Document:
    """Parsed apart from inkex's tree, to which inkex 1.2 adds ids when it is merely read."""

    def __init__(self, source: bytes) -> None:
        parser = etree.XMLParser(huge_tree=True, strip_cdata=False, recover=True)
        root = etree.fromstring(source, parser) if source.strip() else None
        if root is None or root.tag not in (f"{{{SVG}}}svg", "svg"):
            raise TraceError("The input is no SVG document; trace image files with polyvec-trace.")
        self.root = root

    def readable_copy(self) -> io.BytesIO:
        """For inkex, which complains of slips in XML and fails on elements with no namespace."""
        root = copy.deepcopy(self.root)
        for element in root.iter("{}*"):
            element.tag = f"{{{SVG}}}{element.tag.rpartition(':')[2]}"
        return io.BytesIO(etree.tostring(root))

    def add_layer(self, xml: str) -> None:
        """On top of everything, and directly under the root, whose user space it is drawn in."""
        layer = etree.fromstring(xml, etree.XMLParser(huge_tree=True))
        taken = set(self.root.xpath("//@id"))
        for group, name in zip(layer.iter(f"{{{SVG}}}g"), _free_ids(LAYER_ID, taken), strict=False):
            group.set("id", name)
        self._adopt_effects(layer, _free_ids(EFFECT_ID, taken))
        if self.root.find(f".//{{{SVG}}}style") is not None:
            _outrank_style_sheets(layer)
        self.root.append(layer)

    def _adopt_effects(self, layer: etree._Element, names: Iterator[str]) -> None:
        """Move the layer's path effects to the document's <defs>, under ids that are free."""
        own = layer.find(f"{{{SVG}}}defs")
        if own is None:
            return
        renamed = {}
        for effect in own:
            name = next(names)
            renamed["#" + effect.get("id")] = "#" + name
            effect.set("id", name)
        for path in layer.iterfind(f".//*[@{EFFECT}]"):
            path.set(EFFECT, renamed[path.get(EFFECT)])
        layer.remove(own)
        defs = self.root.find(own.tag)
        if defs is None:
            self.root.append(own)
        else:
            defs.extend(own)

    def hide(self, twin: etree._Element) -> None:
        """Hide the element that stands where `twin` stands in its own parse of the source."""
        element = self.root
        for node in reversed([twin, *twin.iterancestors()][:-1]):
            element = element[node.getparent().index(node)]
        style = re.sub(r"(^|;)\s*display\s*:[^;]*", "", element.get("style", "")).strip("; ")
        element.set("style", f"{style};display:none".lstrip(";"))

    def to_xml(self) -> str:
        return DECLARATION + etree.tostring(self.root.getroottree(), encoding="unicode") + "\n"


def _free_ids(stem: str, taken: set[str]) -> Iterator[str]:
    names = (stem + (f"-{number}" if number > 1 else "") for number in itertools.count(1))
    return (name for name in names if name not in taken)


def _outrank_style_sheets(layer: etree._Element) -> None:
    """A rule such as `path { fill: red }` beats attributes, but not a style."""
    for path in layer.iter(f"{{{SVG}}}path", f"{{{SVG}}}circle"):
        paint = [f"{name}:{value}" for name, value in path.items() if name.startswith(PAINT)]
        path.set("style", ";".join(paint))
