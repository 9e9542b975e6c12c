"""The second menu entry: another weight or colour for the selected strokes, with no new trace."""

from __future__ import annotations

import copy
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import inkex
from lxml import etree

from ..errors import TraceError
from ..output.markup import INKSCAPE, SVG
from .layer import EFFECT, EFFECT_ID, LABEL, Document, free_ids
from .scene import SHAPES

SPINE = f"{{{INKSCAPE}}}original-d"
NOT_INK = re.compile(r"Regions|\d+ Paint|Doubts|Stages")  # the labels of a trace's other layers
NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
ENGINES_PYTHON = 0x030A0000  # in an older one, outlines are left to Inkscape
OUTLINE_TOLERANCE = 0.005  # of the greatest width
INITIAL = {"fill": "black", "stroke": "none", "stroke-width": "1"}


def restyle(
    document: Document, ids: Sequence[str], weight: float, color: str, for_inkscape: bool
) -> None:
    """Plain strokes, brush strokes and solid ink change. An empty `color` leaves theirs."""
    selected = _selected(document.root, ids)
    tags = [f"{{{SVG}}}{tag}" for tag in SHAPES]
    shapes = [shape for shape in document.root.iter(*tags) if _is_ink(shape, selected)]
    if not shapes:
        raise TraceError("Select the strokes to restyle, or their group or layer, and try again.")
    plain = [shape for shape in shapes if _carrier(shape, "stroke")[1] != "none"]
    filled = [shape for shape in shapes if _carrier(shape, "stroke")[1] == "none"]
    if weight != 1:
        _change(plain, "stroke-width", lambda width: _times(width, weight), selected)
        for path, points in _widen_brushes(document.root, filled, weight):
            path.attrib.pop("d", None)  # Inkscape draws a missing outline anew
            if not for_inkscape and sys.hexversion >= ENGINES_PYTHON:
                path.set("d", _outline(path.get(SPINE, ""), points))
    if color:
        _change(plain, "stroke", lambda _: color, selected)
        _change(filled, "fill", lambda old: old if old == "none" else color, selected)


def _selected(root: etree._Element, ids: Sequence[str]) -> set[etree._Element]:
    """The elements of these ids, and all that they hold."""
    named = {element.get("id"): element for element in root.iter(etree.Element)}
    for name in ids:
        if name not in named:
            raise TraceError(f'Nothing has the id "{name}".')
    return {element for name in ids for element in named[name].iter(etree.Element)}


def _is_ink(shape: etree._Element, selected: set[etree._Element]) -> bool:
    return shape in selected and not any(
        each.tag == f"{{{SVG}}}defs" or NOT_INK.fullmatch(each.get(LABEL, ""))
        for each in shape.iterancestors()
    )


def _style(element: etree._Element) -> dict[str, str]:
    parts = (part.partition(":") for part in element.get("style", "").split(";"))
    return {name.strip(): value.strip() for name, colon, value in parts if colon}


def _carrier(shape: etree._Element, name: str) -> tuple[etree._Element, str]:
    """The shape or the group from which it has this property, and the value."""
    for element in (shape, *shape.iterancestors()):
        value = _style(element).get(name) or element.get(name, "inherit")
        if value != "inherit":
            return element, value
    return shape, INITIAL[name]


def _change(
    shapes: list[etree._Element],
    name: str,
    changed: Callable[[str], str],
    selected: set[etree._Element],
) -> None:
    """A group that carries the property keeps it, unless only some of its shapes are selected."""
    values = {}
    for shape in shapes:
        carrier, value = _carrier(shape, name)
        values[carrier if carrier in selected else shape] = changed(value)
    for element, value in values.items():
        style = _style(element)
        if name in element.attrib:
            element.set(name, value)
        if name in style or name not in element.attrib:
            element.set("style", ";".join(map(":".join, {**style, name: value}.items())))


def _times(length: str, weight: float) -> str:
    """The unit stays."""
    return re.sub(f"^{NUMBER}", lambda number: f"{float(number[0]) * weight:.6g}", length.strip())


def _widen_brushes(
    root: etree._Element, paths: list[etree._Element], weight: float
) -> Iterator[tuple[etree._Element, str]]:
    """Scales the handles of each PowerStroke among the paths, and yields it with them."""
    effects = {
        f"#{effect.get('id')}": effect
        for effect in root.iter(f"{{{INKSCAPE}}}path-effect")
        if effect.get("effect") == "powerstroke"
    }
    users = Counter(link for each in root.iter("{*}*") for link in each.get(EFFECT, "").split(";"))
    names = free_ids(EFFECT_ID, set(root.xpath("//@id")))
    for path in paths:
        links = path.get(EFFECT, "").split(";")
        for place, link in enumerate(links):
            if link not in effects:
                continue
            effect = effects[link]
            if users[link] > 1:  # a copy of the stroke may not be selected
                users[link] -= 1
                effect = copy.deepcopy(effect)
                effect.set("id", next(names))
                effects[link].addnext(effect)
                links[place] = "#" + effect.get("id")
                path.set(EFFECT, ";".join(links))
            handles = (each.partition(",") for each in effect.get("offset_points", "").split("|"))
            points = (f"{at.strip()},{_times(radius, weight)}" for at, _, radius in handles)
            effect.set("offset_points", " | ".join(points))
            yield path, effect.get("offset_points")


def _outline(spine: str, points: str) -> str:
    """The path data that other programs show for a brush stroke with these handles."""
    import numpy as np

    from ..geometry.shapes import Stroke
    from ..output.outline import outlines
    from ..output.path_data import PathData

    numbers = [float(number) for number in re.findall(NUMBER, points)]
    widths = tuple(sorted(zip(numbers[::2], 2 * np.abs(numbers[1::2]))))  # noqa: B905 (3.8)
    parts = inkex.Path(spine).to_superpath()
    if not parts or len(parts[0]) < 2 or not any(width for _, width in widths):
        return spine
    widest = max(width for _, width in widths)
    curve = (np.array(parts[0]) @ [1, 1j]).ravel()[1:-1]
    stroke = Stroke(curve, widest, spine.rstrip().endswith(("z", "Z")), widths=widths)
    (rings,), data = outlines([stroke], OUTLINE_TOLERANCE * widest), PathData(widest, 3)
    return " ".join(data.curve(ring, closed=True) for ring in rings)
