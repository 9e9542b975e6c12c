"""The result of a trace, in the pixels of the upright image.

A curve is a chain of cubic Béziers: 3n + 1 complex points (x + iy), node, handle, handle, node and
so on. A segment whose handles lie on their own nodes is a straight line. A closed curve ends on
its first node.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the command limits BLAS threads, which it must do before NumPy is imported
    from .arrays import Points


@dataclass(frozen=True, eq=False)
class Stroke:
    """One pen stroke. A dot is a very short stroke as wide as the dot."""

    curve: Points
    width: float
    closed: bool = False
    color: str = "#000000"


@dataclass(frozen=True, eq=False)
class Fill:
    """A solid area: closed curves, filled by the even-odd rule."""

    rings: tuple[Points, ...]
    color: str = "#000000"


@dataclass(frozen=True, eq=False)
class Stage:
    """A picture of one step of the method, as polylines."""

    name: str
    lines: tuple[Points, ...]


@dataclass(frozen=True, eq=False)
class Drawing:
    """The strokes and solid areas found in an image of `width` by `height` pixels."""

    width: int
    height: int
    strokes: tuple[Stroke, ...] = ()
    fills: tuple[Fill, ...] = ()
    stages: tuple[Stage, ...] = ()

    def to_svg(self) -> str:
        """An SVG document whose page covers the image, with a layer for each pen."""
        from .svg import document

        return document(self)
