"""A drawing as DXF: in millimetres, y upwards, with the origin at the page's lower left."""

from __future__ import annotations

import cmath
import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..errors import TraceError
from ..geometry.shapes import Arc, Artwork, Fill, Stroke
from .path_data import arc_ends, whole_circle
from .pens import by_pen
from .polylines import flattened

VERSION = "R2004"  # the oldest with true colours
DECIMALS = 6  # of a millimetre
MILLIMETRES = 4  # as $INSUNITS
# The indexed colours, by which laser programs tell layers apart. 7 is black on white paper.
INDEXED = {1: "ff0000", 2: "ffff00", 3: "00ff00", 4: "00ffff", 5: "0000ff", 6: "ff00ff"}
INDEXED |= {7: "000000", 8: "808080", 9: "c0c0c0", 30: "ff7f00", 34: "994c00", 94: "009900"}
DOUBT_COLOR = "#ff00ff"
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
        self.linetypes: dict[tuple[float, ...], str] = {}

    def write(self) -> None:
        self._set_page()
        for paint in self.drawing.paints:
            self._add_fill(paint, self._layer(f"Paint-{paint.color[1:]}", paint.color))
        for number, (color, shapes) in enumerate(by_pen(self.drawing).items(), start=1):
            layer = self._layer(f"{number}-{color[1:]}", color)
            for shape in shapes:
                if isinstance(shape, Fill):
                    self._add_fill(shape, layer)
                else:
                    self._add_stroke(shape, layer)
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
            index = min(INDEXED, key=lambda each: math.dist(bytes.fromhex(INDEXED[each]), rgb))
            true = None if index == 7 else int(color[1:], 16)  # true black is lost on a dark screen
            self.file.layers.add(name, color=index, true_color=true)
        return name

    def _add_fill(self, fill: Fill, layer: str) -> None:
        for ring in fill.rings:
            vertices = self._vertices(Stroke(ring, 0, closed=True))
            self.space.add_lwpolyline(vertices, "xyb", close=True, dxfattribs={"layer": layer})

    def _add_stroke(self, stroke: Stroke, layer: str) -> None:
        style: dict[str, Any] = {"layer": layer, "lineweight": self._lineweight(stroke.width)}
        if stroke.dashes:
            style["linetype"] = self._linetype(stroke.dashes)
        arcs, vertices = stroke.arcs, self._vertices(stroke)
        if circle := whole_circle(arcs):
            self.space.add_circle(self._xy(circle.center), self._mm(circle.radius), style)
        elif len(arcs) == 1 and 3 * (arcs[0].stop - arcs[0].start) + 1 == len(stroke.curve):
            self._add_arc(arcs[0], complex(stroke.curve[0]), style)
        elif len({vertex[:2] for vertex in vertices}) == 1:
            self.space.add_point(vertices[0][:2], style)
        elif len(vertices) == 2 and not stroke.closed:
            self.space.add_line(vertices[0][:2], vertices[1][:2], style)
        else:
            style["flags"] = UNBROKEN_PATTERN if stroke.dashes else 0
            self.space.add_lwpolyline(vertices, "xyb", close=stroke.closed, dxfattribs=style)

    def _add_arc(self, arc: Arc, start: complex, style: dict[str, Any]) -> None:
        begin = -cmath.phase(start - arc.center)  # y is turned over, and so is every angle
        low, high = (math.degrees(each) % 360 for each in sorted([begin, begin - arc.sweep]))
        self.space.add_arc(self._xy(arc.center), self._mm(arc.radius), low, high, dxfattribs=style)

    def _vertices(self, stroke: Stroke) -> list[tuple[float, float, float]]:
        """Each with the bulge of the segment that it starts."""
        curve, done = stroke.curve, 0
        found: list[tuple[complex, float]] = []
        for arc in stroke.arcs:
            found += [(each, 0) for each in flattened(curve[3 * done : 3 * arc.start + 1])[:-1]]
            starts = [curve[3 * arc.start], *arc_ends(arc, curve, math.pi + 1e-3)[:-1]]
            found += [(each, -math.tan(arc.sweep / len(starts) / 4)) for each in starts]
            done = arc.stop
        found += [(each, 0) for each in flattened(curve[3 * done :])]
        return [(*self._xy(at), bulge) for at, bulge in (found[:-1] if stroke.closed else found)]

    def _linetype(self, dashes: tuple[float, ...]) -> str:
        dashes *= 1 + len(dashes) % 2
        pattern = tuple(self._mm(each) * (-1) ** at for at, each in enumerate(dashes))
        if pattern not in self.linetypes:
            self.linetypes[pattern] = name = f"DASHES{len(self.linetypes) + 1}"
            self.file.linetypes.add(name, [self._mm(sum(dashes)), *pattern], description="Traced")
        return self.linetypes[pattern]

    def _lineweight(self, width: float) -> int:
        from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS  # in hundredths of a millimetre

        return min(VALID_DXF_LINEWEIGHTS, key=lambda each: abs(each - 100 * self._mm(width)))

    def _xy(self, point: complex) -> tuple[float, float]:
        return self._mm(point.real), self._mm(self.drawing.height - point.imag)

    def _mm(self, pixels: float) -> float:
        return round(float(pixels) * self.pixel, DECIMALS)
