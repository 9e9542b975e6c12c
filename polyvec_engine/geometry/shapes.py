"""What a trace consists of, in the pixels of the upright image.

A curve is a chain of cubic Béziers: 3n + 1 complex points (x + iy), node, handle, handle, node and
so on. A segment whose handles lie on their own nodes is a straight line. A closed curve ends on
its first node. A place on a curve is a segment's index plus the Bézier parameter within it, or on
a straight line the share of its length.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

if TYPE_CHECKING:  # the command limits BLAS threads, which it must do before NumPy is imported
    from .arrays import Points


@dataclass(frozen=True)
class Arc:
    """The segments of a curve from `start` up to `stop`, which stand for one circular arc."""

    start: int
    stop: int
    center: complex
    radius: float
    sweep: float  # radians, positive from +x towards +y; a whole circle has ±2π


@dataclass(frozen=True, eq=False)
class Stroke:
    """One pen stroke. A dot is a very short stroke as wide as the dot.

    Between two of `widths` the width changes evenly with the place, as in Inkscape's PowerStroke,
    and it is measured along the normal. It stays level beyond the outer two, or wraps round a ring.
    """

    curve: Points
    width: float
    closed: bool = False
    color: str = "#000000"
    widths: tuple[tuple[float, float], ...] = ()  # (place, width), ascending; empty if even
    arcs: tuple[Arc, ...] = ()  # ascending
    dashes: tuple[float, ...] = ()  # as SVG's stroke-dasharray: mark, gap, mark, gap
    dash_offset: float = 0.0  # as SVG's stroke-dashoffset
    cap: str = "round"  # or "butt"
    join: str = "round"  # or "miter"
    lettering: bool = False  # whether it is part of the writing on a plan
    name: str = ""  # in a shot: the same in each frame into which it carries over


@dataclass(frozen=True, eq=False)
class Fill:
    """A solid area: closed curves, filled by the even-odd rule."""

    rings: tuple[Points, ...]
    color: str = "#000000"
    name: str = ""  # of a region in a shot: the same in each frame into which it carries over


@dataclass(frozen=True)
class Doubt:
    """A disc in which the trace, painted, visibly differs from the image."""

    center: complex
    radius: float


@dataclass(frozen=True, eq=False)
class Stage:
    """A picture of one step of the method, as polylines."""

    name: str
    lines: tuple[Points, ...]


@dataclass(frozen=True, eq=False)
class Artwork:
    """Everything that was found in an image of `width` by `height` pixels."""

    width: int
    height: int
    strokes: tuple[Stroke, ...] = ()
    fills: tuple[Fill, ...] = ()
    stages: tuple[Stage, ...] = ()
    paints: tuple[Fill, ...] = ()  # flat colours under the strokes, from the bottom up
    explained: float = 1.0  # the share of the ink that the trace accounts for
    doubts: tuple[Doubt, ...] = ()  # where it does not, worst first
    doubts_marked: bool = False  # whether a file shows them, as rings
    pixel_size: float | None = None  # in millimetres, if the page has a real size
    notes: tuple[str, ...] = ()  # sentences for the user
    regions: tuple[Fill, ...] = ()  # the areas that the lines enclose, the largest first
    order: str = "travel"  # the setting by which the strokes were ordered
    grouped: bool = False  # whether the strokes of each weight follow one another, as a group


def joined_stages(several: Iterable[Sequence[Stage]]) -> tuple[Stage, ...]:
    """One picture for each name."""
    lines: dict[str, list[Points]] = {}
    for stage in (stage for stages in several for stage in stages):
        lines.setdefault(stage.name, []).extend(stage.lines)
    return tuple(Stage(name, tuple(own)) for name, own in lines.items())


def gauge(stroke: Stroke) -> float:
    """The width by which strokes are grouped. All that swell and taper have 0."""
    return 0.0 if stroke.widths else float(f"{stroke.width:.4g}")


def heavier(stroke: Stroke, weight: float) -> Stroke:
    """So many times as wide, all along."""
    widths = tuple((place, width * weight) for place, width in stroke.widths)
    return replace(stroke, width=stroke.width * weight, widths=widths)


def reverse(stroke: Stroke) -> Stroke:
    """The same marks, drawn from the other end. Dashes would shift, so such a stroke stays."""
    if stroke.dashes:
        return stroke
    count = len(stroke.curve) // 3
    return replace(
        stroke,
        curve=stroke.curve[::-1],
        widths=tuple((count - place, width) for place, width in stroke.widths[::-1]),
        arcs=tuple(
            replace(arc, start=count - arc.stop, stop=count - arc.start, sweep=-arc.sweep)
            for arc in stroke.arcs[::-1]
        ),
    )


def dash_spans(
    pattern: tuple[float, ...], offset: float, length: float
) -> Iterator[tuple[float, float]]:
    """Where each mark starts and stops, along a line of that length."""
    pattern *= 1 + len(pattern) % 2
    start = -(offset % sum(pattern))
    for mark, gap in itertools.cycle(zip(pattern[::2], pattern[1::2])):  # noqa: B905 (Python 3.8)
        if start >= length - 1e-9:
            return
        if length and (start >= 0 or start + mark > 0):
            yield max(start, 0), min(start + mark, length)
        start += mark + gap
