"""A drawing as SVG: a page of its own for the command, or one layer for an open document."""

from __future__ import annotations

import itertools
from operator import itemgetter

from lxml import etree

from ..geometry.shapes import Artwork, Fill, Stroke, gauge
from .markup import DECLARATION, INKSCAPE, LAYER_LABEL, SVG
from .outline import outlines
from .path_data import PathData, whole_circle
from .pens import by_pen, layers_of
from .power_stroke import EFFECT, for_inkscape

NAMESPACES = {None: SVG, "inkscape": INKSCAPE}

PIXEL_DECIMALS = 3  # a thousandth of a pixel keeps even short handles in line
OUTLINE_DECIMALS, OUTLINE_TOLERANCE = 2, 0.04  # px; an outline is only looked at, never edited
DOUBT_COLOR, DOUBT_WIDTH = "#ff00ff", 1.5  # px; no pen has this colour
STAGE_COLORS = ("#56b4e9", "#e69f00", "#009e73", "#d55e00", "#cc79a7")  # apart for all eyes
STAGE_WIDTH = 0.2  # px: fine enough to tell the lines inside one stroke apart
GROUP_STYLE = ("fill", "stroke", "stroke-width", "stroke-linecap", "stroke-linejoin")
LINES_PER_STAGE_PATH = 500  # XML readers refuse very long attributes


def document(drawing: Artwork) -> str:
    """Pens are top-level layers, which is where vpype and plotter drivers look for them."""
    root = page(drawing)
    _Writer(drawing, root, pixel=1.0).write(pen_layers=True)
    return DECLARATION + etree.tostring(root, encoding="unicode", pretty_print=True)


def page(drawing: Artwork) -> etree._Element:
    """A document with nothing on its page."""
    size = {"width": str(drawing.width), "height": str(drawing.height)}
    if drawing.pixel_size:
        size = {name: f"{int(side) * drawing.pixel_size:.7g}mm" for name, side in size.items()}
    size["viewBox"] = f"0 0 {drawing.width} {drawing.height}"
    return etree.Element(f"{{{SVG}}}svg", size, nsmap=NAMESPACES)


def frame_layer(drawing: Artwork, label: str, name: str) -> etree._Element:
    """A layer with the id `name`, which also starts each id within it."""
    root = _layer(None, label)
    root.set("id", name)
    _Writer(drawing, root, pixel=1.0, prefix=f"{name}-").write(pen_layers=True)
    return root


def layer(drawing: Artwork, pixel: float) -> str:
    """One layer, with sublayers if there are several pens. `pixel` is a pixel's size in it."""
    root = _layer(None, LAYER_LABEL)
    colored = bool(drawing.paints or drawing.regions)
    _Writer(drawing, root, pixel).write(pen_layers=len(layers_of(drawing)) > 1 or colored)
    for note in drawing.notes:  # a message would open a dialog, which hangs an unattended run
        _layer(root, f"Note: {note}")
    return etree.tostring(root, encoding="unicode", pretty_print=True)


def _layer(parent: etree._Element | None, label: str) -> etree._Element:
    attributes = {f"{{{INKSCAPE}}}groupmode": "layer", f"{{{INKSCAPE}}}label": label}
    group = etree.Element(f"{{{SVG}}}g", attributes, nsmap=NAMESPACES)
    if parent is not None:
        parent.append(group)
    return group


def _add(parent: etree._Element, tag: str, attributes: dict[str, str]) -> etree._Element:
    return etree.SubElement(parent, f"{{{SVG}}}{tag}", attributes)


def _named(kind: str, shape: Stroke | Fill) -> dict[str, str]:
    return {f"data-{kind}": shape.name} if shape.name else {}


def _lift_style(group: etree._Element, label: str) -> None:
    """The group takes the style of its first stroke, and each keeps only what differs from that."""
    style = {name: value for name, value in group[0].items() if name in GROUP_STYLE}
    group.attrib.update({f"{{{INKSCAPE}}}label": label, **style})
    for shape, (name, value) in itertools.product(group, style.items()):
        # Simple readers of SVG know a stroke by its own fill.
        if shape.get(name) == value and (name, value) != ("fill", "none"):
            del shape.attrib[name]


class _Writer:
    """Writes a drawing into `root`, with the precision that suits the size of a pixel."""

    def __init__(
        self, drawing: Artwork, root: etree._Element, pixel: float, prefix: str = ""
    ) -> None:
        self.drawing, self.root, self.pixel, self.prefix = drawing, root, pixel, prefix
        self.data, self.coarse = PathData(pixel, PIXEL_DECIMALS), PathData(pixel, OUTLINE_DECIMALS)
        brushed = [stroke for stroke in drawing.strokes if stroke.widths]
        self.outlines = dict(
            zip(brushed, outlines(brushed, OUTLINE_TOLERANCE * pixel), strict=True)
        )
        self.defs = _add(root, "defs", {}) if brushed else root
        self.effect_ids = (f"{prefix}width-{number}" for number in itertools.count(1))

    def write(self, pen_layers: bool) -> None:
        pens = by_pen(self.drawing)
        if self.drawing.regions:
            group = _layer(self.root, "Regions")
            # Without a number, vpype would add it to the first pen.
            group.set("id", f"{self.prefix}regions-{len(pens) + 2}")
            for region in self.drawing.regions:
                self._add_fill(group, region)
        if self.drawing.paints:  # plotter tools read a layer's leading number
            group = _layer(self.root, f"{len(pens) + 1} Paint")
            for paint in self.drawing.paints:
                self._add_fill(group, paint)
        for each in layers_of(self.drawing):
            label = f"{each.number} {each.color}"
            if each.lettering:  # Its number follows those of the paint and the regions.
                label = f"{len(pens) + 2 + each.number} Lettering"
            group = _layer(self.root, label) if pen_layers else self.root
            self._add_shapes(group, each.shapes)
        if self.drawing.doubts_marked and self.drawing.doubts:
            self._add_doubts(_layer(self.root, "Doubts"))
        if self.drawing.stages:
            self._add_stages(_layer(self.root, "Stages"))

    def _add_shapes(self, layer: etree._Element, shapes: list[Stroke | Fill]) -> None:
        """A layer with one weight is its own group."""
        weights = [None if isinstance(shape, Fill) else gauge(shape) for shape in shapes]
        grouped = self.drawing.grouped and len({*weights} - {None}) > 1
        for width, run in itertools.groupby(zip(weights, shapes, strict=True), itemgetter(0)):
            parent = _add(layer, "g", {}) if grouped and width is not None else layer
            for _, shape in run:
                if isinstance(shape, Fill):
                    self._add_fill(parent, shape)
                elif shape.widths:
                    self._add_power_stroke(parent, shape)
                else:
                    self._add_stroke(parent, shape)
            if parent is not layer:
                _lift_style(parent, f"Width {self.data.number(width)}" if width else "Brush")

    def _add_fill(self, parent: etree._Element, fill: Fill) -> None:
        data = " ".join(self.data.curve(ring, closed=True) for ring in fill.rings)
        paint = {"fill": fill.color, "fill-rule": "evenodd", "stroke": "none"}
        _add(parent, "path", {"d": data, **paint, **_named("region", fill)})

    def _add_stroke(self, parent: etree._Element, stroke: Stroke) -> None:
        paint = self._pen(stroke.color, stroke.width, stroke.cap, stroke.join) | _named(
            "stroke", stroke
        )
        circle = whole_circle(stroke.arcs)
        if stroke.dashes:
            paint["stroke-dasharray"] = " ".join(map(self.data.number, stroke.dashes))
            if stroke.dash_offset:
                paint["stroke-dashoffset"] = self.data.number(stroke.dash_offset)
        if circle and not stroke.dashes:  # a <circle> cannot say where its dashes start
            _add(parent, "circle", {**self._circle(circle.center, circle.radius), **paint})
        else:
            data = self.data.curve(stroke.curve, stroke.closed, stroke.arcs)
            _add(parent, "path", {"d": data, **paint})

    def _add_power_stroke(self, parent: etree._Element, stroke: Stroke) -> None:
        spine = for_inkscape(stroke)
        points = " | ".join(f"{at:.9g},{self.data.number(w / 2)}" for at, w in spine.widths)
        effect = {"id": next(self.effect_ids), **EFFECT, "offset_points": points}
        etree.SubElement(self.defs, f"{{{INKSCAPE}}}path-effect", effect)
        path = {
            "d": " ".join(self.coarse.curve(ring, closed=True) for ring in self.outlines[stroke]),
            "fill": stroke.color,
            "fill-rule": "nonzero",
            "stroke": "none",
            f"{{{INKSCAPE}}}path-effect": "#" + effect["id"],
            f"{{{INKSCAPE}}}original-d": self.data.curve(spine.curve, spine.closed),
        }
        _add(parent, "path", path | _named("stroke", stroke))

    def _add_doubts(self, parent: etree._Element) -> None:
        paint = self._pen(DOUBT_COLOR, DOUBT_WIDTH * self.pixel)
        for doubt in self.drawing.doubts:
            _add(parent, "circle", {**self._circle(doubt.center, doubt.radius), **paint})

    def _add_stages(self, parent: etree._Element) -> None:
        for stage, color in zip(self.drawing.stages, itertools.cycle(STAGE_COLORS)):
            group, paint = _layer(parent, stage.name), self._pen(color, STAGE_WIDTH * self.pixel)
            lines = [self.data.polyline(line) for line in stage.lines if len(line) > 1]
            for start in range(0, len(lines), LINES_PER_STAGE_PATH):
                data = " ".join(lines[start : start + LINES_PER_STAGE_PATH])
                _add(group, "path", {"d": data, **paint})

    def _circle(self, center: complex, radius: float) -> dict[str, str]:
        numbers = {"cx": center.real, "cy": center.imag, "r": radius}
        return {name: self.data.number(value) for name, value in numbers.items()}

    def _pen(self, color: str, width: float, cap: str = "round", join: str = "round") -> dict:
        paint = {"fill": "none", "stroke": color, "stroke-width": self.data.number(width)}
        return {**paint, "stroke-linecap": cap, "stroke-linejoin": join}
