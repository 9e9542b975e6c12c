"""The result of a trace. `geometry/shapes.py` describes its parts."""

from __future__ import annotations

from dataclasses import dataclass

from .geometry.shapes import Artwork


@dataclass(frozen=True, eq=False)
class Drawing(Artwork):
    """The strokes and solid areas found in an image of `width` by `height` pixels."""

    def to_svg(self) -> str:
        """An SVG document whose page covers the image, with a layer for each pen."""
        from .output.svg import document

        return document(self)

    def to_dxf(self) -> str:
        """A DXF file in millimetres, with a layer for each pen. It needs a `pixel_size`."""
        from .output.dxf import document

        return document(self)
