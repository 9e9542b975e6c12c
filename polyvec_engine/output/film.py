"""A shot as one SVG: a layer for each frame, which a browser shows in turn."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO

from lxml import etree

from ..geometry.shapes import Artwork
from .markup import DECLARATION, SVG
from .svg import frame_layer, page

PIECE = 1 << 20  # characters that are read back at a time


class Film:
    """The layers wait in the file `spool`, so that memory does not grow with the shot."""

    def __init__(self, spool: IO[str], count: int, fps: float) -> None:
        self.spool, self.count, self.fps = spool, count, fps
        self.added = 0
        self.page: etree._Element | None = None

    def add(self, drawing: Artwork | None, label: str) -> None:
        """A frame without a drawing keeps its time, as an empty layer."""
        if drawing and self.page is None:
            self.page = page(drawing)
        layer = frame_layer(drawing or Artwork(0, 0), label, f"frame-{self.added + 1}")
        layer.set("style", "display:none" if self.added else "display:inline")
        timing = {
            "attributeName": "display",
            "values": "none;inline;none",
            "keyTimes": f"0;{self.added / self.count:.9f};{(self.added + 1) / self.count:.9f}",
            "calcMode": "discrete",
            "dur": f"{self.count / self.fps:.6f}s",
            "repeatCount": "indefinite",
        }
        layer.insert(0, etree.Element(f"{{{SVG}}}animate", timing))
        self.spool.write(etree.tostring(layer, encoding="unicode", pretty_print=True))
        self.added += 1

    def text(self) -> Iterator[str]:
        """The document, piece by piece. Some frame must have had a drawing."""
        assert self.page is not None
        yield DECLARATION + etree.tostring(self.page, encoding="unicode").replace("/>", ">\n")
        self.spool.seek(0)
        yield from iter(lambda: self.spool.read(PIECE), "")
        yield "</svg>\n"
