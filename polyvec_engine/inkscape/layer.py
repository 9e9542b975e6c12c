"""The only changes made to the document: the new layer, hidden images, and links kept true."""

from __future__ import annotations

import copy
import io
import itertools
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from lxml import etree

from ..errors import TraceError
from ..output.markup import DECLARATION, INKSCAPE, LAYER_LABEL, SVG
from .links import rebased

LAYER_ID, EFFECT_ID = "polyvec-trace", "polyvec-width"
EFFECT, LABEL = f"{{{INKSCAPE}}}path-effect", f"{{{INKSCAPE}}}label"
PAINT = ("fill", "stroke")


class Document:
    """Parsed apart from inkex's tree, to which inkex 1.2 adds ids when it is merely read."""

    def __init__(self, source: bytes, forgiving: bool) -> None:
        """`forgiving` is for what Inkscape wrote. Of any other file, a guess could lose a part."""
        parser = etree.XMLParser(huge_tree=True, strip_cdata=False, recover=True)
        root = etree.fromstring(source, parser) if source.strip() else None
        faults = [each for each in parser.error_log if _spoils(each) and not forgiving]
        if faults and re.search(b"<(\\w+:)?svg", source):
            raise TraceError(
                f"The document is not well-formed XML (line {faults[0].line}, column "
                f"{faults[0].column}: {' '.join(faults[0].message.split())}); mend it there."
            )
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
        for group, name in zip(layer.iter(f"{{{SVG}}}g"), free_ids(LAYER_ID, taken)):  # noqa: B905 (3.8)
            group.set("id", name)
        layer.set(LABEL, self._next_label())
        effect_ids = free_ids(EFFECT_ID, taken)
        for own in list(layer.iter(f"{{{SVG}}}defs")):  # Each frame of a shot has its own.
            self._adopt_effects(own, effect_ids)
        if self.root.find(f".//{{{SVG}}}style") is not None:
            _outrank_style_sheets(layer)
        self.root.append(layer)

    def _next_label(self) -> str:
        labels = (group.get(LABEL, "") for group in self.root.iter(f"{{{SVG}}}g"))
        earlier = (re.fullmatch(LAYER_LABEL + r"(?: ([0-9]{1,9}))?", each) for each in labels)
        last = max((int(match[1] or 1) for match in earlier if match), default=0)
        return f"{LAYER_LABEL} {last + 1}" if last else LAYER_LABEL

    def _adopt_effects(self, own: etree._Element, names: Iterator[str]) -> None:
        """Move a layer's path effects to the document's <defs>, under ids that are free."""
        layer, renamed = own.getparent(), {}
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

    def mend_links(self, copy: Path, home: Path | None, attributes: Sequence[str]) -> None:
        """Inkscape has rewritten the first of `attributes` to lead from the folder `copy`.

        It never undoes that, but for the images in 1.2. Every version makes the absolute link of
        an image relative again; any other link must come back relative to the folder `home`.
        """
        for element in self.root.iter(etree.Element):
            name = next((each for each in attributes if each in element.attrib), None)
            if name:
                base = None if element.tag == f"{{{SVG}}}image" else home
                element.set(name, rebased(element.get(name), copy, base))

    def to_xml(self) -> str:
        return DECLARATION + etree.tostring(self.root.getroottree(), encoding="unicode") + "\n"


def _spoils(fault: etree._LogEntry) -> bool:
    return fault.level_name == "FATAL" or fault.type_name in (
        "NS_ERR_UNDEFINED_NAMESPACE",
        "NS_ERR_QNAME",
        "WAR_UNDECLARED_ENTITY",
    )


def free_ids(stem: str, taken: set[str]) -> Iterator[str]:
    names = (stem + (f"-{number}" if number > 1 else "") for number in itertools.count(1))
    return (name for name in names if name not in taken)


def _outrank_style_sheets(layer: etree._Element) -> None:
    """A rule such as `path { fill: red }` beats attributes, but not a style."""
    for element in layer.iterdescendants(*(f"{{{SVG}}}{tag}" for tag in ("g", "path", "circle"))):
        values = {**dict.fromkeys(element.getparent().attrib, "inherit"), **element.attrib}
        paint = [f"{name}:{value}" for name, value in values.items() if name.startswith(PAINT)]
        if paint:
            element.set("style", ";".join(paint))
