"""A drawing as SVG: a page of its own for the command, or one layer for an open document."""

from __future__ import annotations

import itertools
from collections import defaultdict
from typing import TYPE_CHECKING

from lxml import etree

from ..geometry.shapes import Artwork, Fill, Stage, Stroke

if TYPE_CHECKING:
    from ..geometry.arrays import Points

SVG = "http://www.w3.org/2000/svg"
INKSCAPE = "http://www.inkscape.org/namespaces/inkscape"
NAMESPACES = {None: SVG, "inkscape": INKSCAPE}
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

LAYER_LABEL = "PolyVector Trace"
PIXEL_DECIMALS = 3  # a thousandth of a pixel keeps even short handles in line
STAGE_COLORS = ("#56b4e9", "#e69f00", "#009e73", "#d55e00", "#cc79a7")  # apart for all eyes
STAGE_WIDTH = 0.2  # px: fine enough to tell the lines inside one stroke apart
LINES_PER_STAGE_PATH = 500  # XML readers refuse very long attributes


def document(drawing: Artwork) -> str:
    """Pens are top-level layers, which is where vpype and plotter drivers look for them."""
    width, height = str(drawing.width), str(drawing.height)
    page = {"width": width, "height": height, "viewBox": f"0 0 {width} {height}"}
    root = etree.Element(f"{{{SVG}}}svg", page, nsmap=NAMESPACES)
    writer = _Writer(pixel=1.0)
    writer.add_pens(root, drawing)
    writer.add_stages(root, drawing.stages)
    text = etree.tostring(root, encoding="unicode", pretty_print=True)
    return DECLARATION + text


def layer(drawing: Artwork, pixel: float) -> str:
    """One layer, with sublayers if there are several pens. `pixel` is a pixel's size in it."""
    root = _layer(None, LAYER_LABEL)
    writer = _Writer(pixel)
    pens = _pens(drawing)
    if len(pens) > 1:
        writer.add_pens(root, drawing)
    else:
        for shape in itertools.chain(*pens.values()):
            writer.add_shape(root, shape)
    writer.add_stages(root, drawing.stages)
    return etree.tostring(root, encoding="unicode", pretty_print=True)


def _pens(drawing: Artwork) -> dict[str, list[Stroke | Fill]]:
    pens: dict[str, list[Stroke | Fill]] = defaultdict(list)
    shapes: list[Stroke | Fill] = [*drawing.strokes, *drawing.fills]
    for shape in shapes:
        pens[shape.color].append(shape)
    return pens


def _layer(parent: etree._Element | None, label: str) -> etree._Element:
    attributes = {f"{{{INKSCAPE}}}groupmode": "layer", f"{{{INKSCAPE}}}label": label}
    group = etree.Element(f"{{{SVG}}}g", attributes, nsmap=NAMESPACES)
    if parent is not None:
        parent.append(group)
    return group


class _Writer:
    """Writes shapes with the precision that suits the size of a pixel."""

    def __init__(self, pixel: float) -> None:
        self.pixel = pixel
        extra = next(digits for digits in itertools.count() if pixel * 10**digits >= 1)
        self.format = f".{PIXEL_DECIMALS + extra}f"

    def add_pens(self, parent: etree._Element, drawing: Artwork) -> None:
        for number, (color, shapes) in enumerate(_pens(drawing).items(), start=1):
            group = _layer(parent, f"{number} {color}")  # plotter tools read the leading number
            for shape in shapes:
                self.add_shape(group, shape)

    def add_shape(self, parent: etree._Element, shape: Stroke | Fill) -> None:
        if isinstance(shape, Stroke):
            self._add_line(parent, self._curve(shape.curve, shape.closed), shape.color, shape.width)
            return
        data = " ".join(self._curve(ring, closed=True) for ring in shape.rings)
        paint = {"fill": shape.color, "fill-rule": "evenodd", "stroke": "none"}
        etree.SubElement(parent, f"{{{SVG}}}path", {"d": data, **paint})

    def add_stages(self, parent: etree._Element, stages: tuple[Stage, ...]) -> None:
        if not stages:
            return
        folder = _layer(parent, "Stages")
        for stage, color in zip(stages, itertools.cycle(STAGE_COLORS)):
            group = _layer(folder, stage.name)
            lines = [self._polyline(line) for line in stage.lines if len(line) > 1]
            for start in range(0, len(lines), LINES_PER_STAGE_PATH):
                data = " ".join(lines[start : start + LINES_PER_STAGE_PATH])
                self._add_line(group, data, color, STAGE_WIDTH * self.pixel)

    def _add_line(self, parent: etree._Element, data: str, color: str, width: float) -> None:
        paint = {"fill": "none", "stroke": color, "stroke-width": self._number(width)}
        rounded = {"stroke-linecap": "round", "stroke-linejoin": "round"}
        etree.SubElement(parent, f"{{{SVG}}}path", {"d": data, **paint, **rounded})

    def _curve(self, curve: Points, closed: bool) -> str:
        points = [self._point(point) for point in curve.tolist()]
        steps = [f"M {points[0]}"]
        for at in range(1, len(points), 3):
            start, leaving, arriving, end = points[at - 1 : at + 3]
            straight = leaving == start and arriving == end
            steps.append(f"L {end}" if straight else f"C {leaving} {arriving} {end}")
        if closed and len(steps) > 2 and steps[-1].startswith("L"):
            steps.pop()  # Z draws that line
        return " ".join([*steps, "Z"] if closed else steps)

    def _polyline(self, line: Points) -> str:
        first, *rest = map(self._point, line.tolist())
        return f"M {first} L {' '.join(rest)}"

    def _point(self, point: complex) -> str:
        return f"{self._number(point.real)},{self._number(point.imag)}"

    def _number(self, value: float) -> str:
        text = format(value, self.format).rstrip("0").rstrip(".")
        return "0" if text == "-0" else text
