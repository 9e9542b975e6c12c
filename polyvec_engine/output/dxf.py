"""A drawing as DXF: in millimetres, y upwards, with the origin at the page's lower left."""

from __future__ import annotations

import cmath
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import TraceError
from ..geometry.shapes import Artwork, Fill, Stroke, dash_spans
from .edges import Edge, edges_of, portion
from .linetypes import Linetypes, backwards
from .path_data import whole_circle
from .pens import layers_of

VERSION = "R2004"  # the oldest with true colours
DECIMALS = 6  # of a millimetre
MILLIMETRES = 4  # as $INSUNITS
# The indexed colours, by which laser programs tell layers apart. 7 is black on white paper.
INDEXED = {1: "ff0000", 2: "ffff00", 3: "00ff00", 4: "00ffff", 5: "0000ff", 6: "ff00ff"}
INDEXED |= {7: "000000", 8: "808080", 9: "c0c0c0", 30: "ff7f00", 34: "994c00", 94: "009900"}
DOUBT_COLOR, REGION_COLOR = "#ff00ff", "#c0c0c0"
DASHED = "-dashed"  # ends the name of the layer for a pen's dashed lines
LETTERING = "-lettering"  # and that for its lettering
UNBROKEN_PATTERN = 128  # a polyline's flag: its dashes run on across its vertices


def document(drawing: Artwork) -> str:
    if not drawing.pixel_size:
        raise TraceError("DXF needs a real size, so trace with the option dpi or width")
    try:
        import ezdxf
    except ImportError as error:
        raise TraceError("writing DXF needs the library ezdxf; install it with pip") from error
    with _without_dates(ezdxf):
        file = ezdxf.new(VERSION, units=MILLIMETRES)
        _Writer(file, drawing, drawing.pixel_size).write()
        for kind in sorted(file.entitydb.dxf_types_in_use()):  # or they come in any order
            file.classes.add_class(kind)
        text = io.StringIO()
        file.write(text)
    return text.getvalue()


@contextmanager
def _without_dates(ezdxf: Any) -> Iterator[None]:
    """One image always gives the same file."""
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


class _Writer:
    def __init__(self, file: Any, drawing: Artwork, pixel: float) -> None:
        self.file, self.space, self.drawing, self.pixel = file, file.modelspace(), drawing, pixel
        self.linetypes = Linetypes()

    def write(self) -> None:
        self._set_page()
        for region in self.drawing.regions:
            self._add_fill(region, self._layer("Regions", REGION_COLOR))
        for paint in self.drawing.paints:
            self._add_fill(paint, self._layer(f"Paint-{paint.color[1:]}", paint.color))
        layers = layers_of(self.drawing)
        for each in layers:
            if not each.lettering:  # The pens have the first choice of the indexed colours.
                self._layer(f"{each.number}-{each.color[1:]}", each.color)
        for each in layers:
            name = f"{each.number}-{each.color[1:]}" + LETTERING * each.lettering
            layer = self._layer(name, each.color)
            for shape in each.shapes:
                if isinstance(shape, Fill):
                    self._add_fill(shape, layer)
                elif sum(shape.dashes) > 0:
                    self._add_dashed(shape, self._layer(layer + DASHED, each.color))
                else:
                    self._add_path(edges_of(shape), self._style(shape, layer), shape.closed)
        for name, pattern in self.linetypes.named.items():
            lengths = [self._mm(each) * (-1) ** at for at, each in enumerate(pattern)]
            self.file.linetypes.add(name, [sum(map(abs, lengths)), *lengths], description="Traced")
        for doubt in self.drawing.doubts if self.drawing.doubts_marked else ():
            layer = self._layer("Doubts", DOUBT_COLOR)
            self.file.layers.get(layer).dxf.plot = 0
            self.space.add_circle(self._xy(doubt.center), self._mm(doubt.radius), {"layer": layer})

    def _set_page(self) -> None:
        width, height = self._xy(self.drawing.width)
        self.space.reset_limits((0, 0), (width, height))
        self.space.reset_extents((0, 0, 0), (width, height, 0))
        self.file.header["$EXTMIN"], self.file.header["$EXTMAX"] = (0, 0, 0), (width, height, 0)
        self.file.set_modelspace_vport(max(width, height), (width / 2, height / 2))

    def _layer(self, name: str, color: str) -> str:
        if name not in self.file.layers:
            rgb = bytes.fromhex(color[1:])
            near = sorted(INDEXED, key=lambda each: math.dist(bytes.fromhex(INDEXED[each]), rgb))
            true = None if near[0] == 7 else int(color[1:], 16)  # black is lost on a dark screen
            apart = name.endswith((DASHED, LETTERING))
            taken = [layer.color for layer in self.file.layers] if apart else []
            index = next((each for each in near if each not in taken), near[-1])
            self.file.layers.add(name, color=index, true_color=true)
        return name

    def _add_fill(self, fill: Fill, layer: str) -> None:
        holes_first = self.drawing.order == "inside-first"
        for ring in sorted(fill.rings, key=lambda x: holes_first * (x.real.max() - x.real.min())):
            self._add_path(edges_of(Stroke(ring, 0)), {"layer": layer}, closed=True)

    def _add_dashed(self, stroke: Stroke, layer: str) -> None:
        """A linetype starts with its first mark, so the marks before that are drawn one by one."""
        edges, plain = edges_of(stroke), self._style(stroke, layer)
        length = sum(edge.length for edge in edges)
        pattern, offset = stroke.dashes * (1 + len(stroke.dashes) % 2), stroke.dash_offset
        if len(edges) == 1 and edges[0].sweep > 0:  # an ARC runs only the other way
            edges, (pattern, offset) = [edges[0].reversed()], backwards(pattern, offset, length)
        linetype = self.linetypes.find(pattern, stroke.width)
        start = -offset % sum(pattern) if linetype else length
        in_phase = min(start, sum(pattern) - start) <= stroke.width / 2  # as near as a cap reaches
        if linetype and (in_phase or whole_circle(stroke.arcs)):  # a CIRCLE has no start
            start = 0
        for span in dash_spans(pattern, offset, min(start, length)):
            self._add_path(portion(edges, *span), plain)
        if linetype and start < length:
            style = {**plain, "linetype": linetype[0], "ltscale": round(linetype[1], DECIMALS)}
            rest = portion(edges, start, length) if start else edges
            self._add_path(rest, style, closed=stroke.closed and not start)

    def _add_path(self, edges: list[Edge], style: dict[str, Any], closed: bool = False) -> None:
        first = edges[0]
        if len(edges) == 1 and first.sweep:
            self._add_arc(first, style)
        elif len({self._xy(point) for edge in edges for point in (edge.start, edge.end)}) == 1:
            self.space.add_point(self._xy(first.start), style)
        elif len(edges) == 1:
            self.space.add_line(self._xy(first.start), self._xy(first.end), style)
        else:
            parts = [part for edge in edges for part in edge.within_half_turns()]
            vertices = [(*self._xy(part.start), -math.tan(part.sweep / 4)) for part in parts]
            vertices += [] if closed else [(*self._xy(parts[-1].end), 0)]
            style = {**style, "flags": UNBROKEN_PATTERN if "linetype" in style else 0}
            self.space.add_lwpolyline(vertices, "xyb", close=closed, dxfattribs=style)

    def _add_arc(self, arc: Edge, style: dict[str, Any]) -> None:
        center, radius = self._xy(arc.center), self._mm(arc.radius)
        if abs(arc.sweep) > 2 * math.pi - 1e-6:
            self.space.add_circle(center, radius, style)
            return
        begin = -cmath.phase(arc.start - arc.center)  # y is turned over, and so is every angle
        low, high = (math.degrees(each) % 360 for each in sorted([begin, begin - arc.sweep]))
        self.space.add_arc(center, radius, low, high, dxfattribs=style)

    def _style(self, stroke: Stroke, layer: str) -> dict[str, Any]:
        return {"layer": layer, "lineweight": self._lineweight(stroke.width)}

    def _lineweight(self, width: float) -> int:
        from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS  # in hundredths of a millimetre

        return min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - 100 * self._mm(width)))

    def _xy(self, point: complex) -> tuple[float, float]:
        return self._mm(point.real), self._mm(self.drawing.height - point.imag)

    def _mm(self, pixels: float) -> float:
        return round(float(pixels) * self.pixel, DECIMALS)
