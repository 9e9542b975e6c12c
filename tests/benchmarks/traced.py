"""The lines and solid areas of a traced SVG, read independently of the tracer that made it."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import svgelements
from PIL import Image, ImageDraw

from .lines import Line, resample, xy


@dataclass
class Traced:
    lines: list[Line]
    widths: list[float]
    nodes: int
    fills: list[list[Line]] = field(default_factory=list)  # the even-odd rings of each shape
    names: list[tuple[str | None, int]] = field(default_factory=list)  # with counts of segments


def read_svg(path: Path, image_width: float | None = None) -> Traced:
    svg = svgelements.SVG.parse(str(path))
    scale = image_width / svg.width if image_width else 1.0
    traced = Traced([], [], 0)
    for shape in svg.elements():
        if not isinstance(shape, svgelements.Shape):
            continue
        lines, counts = [], []
        for subpath in abs(svgelements.Path(shape)).as_subpaths():
            parts = []
            for segment in subpath:
                if isinstance(segment, svgelements.Move):
                    continue
                curved = not isinstance(segment, svgelements.Linear)
                points = np.asarray(segment.npoint(np.linspace(0, 1, 96 if curved else 2)))
                parts.append((points[:, 0] + 1j * points[:, 1]) * scale)
            if parts:
                lines.append(resample(np.concatenate(parts)))
                counts.append(len(parts))
        if shape.fill.value is None:
            traced.lines += lines
            traced.widths += [float(shape.implicit_stroke_width or 1) * scale] * len(lines)
            traced.nodes += sum(counts) + len(counts)
            traced.names += [(shape.values.get("data-stroke"), count) for count in counts]
        else:
            traced.fills.append(lines)
    return traced


def filled(traced: Traced, size: tuple[int, int], zoom: int) -> np.ndarray:
    solid = np.zeros((size[1] * zoom, size[0] * zoom), bool)
    for rings in traced.fills:
        shape = np.zeros_like(solid)
        for ring in rings:
            canvas = Image.new("1", solid.shape[::-1])
            ImageDraw.Draw(canvas).polygon((zoom * xy(ring)).ravel().tolist(), fill=1)
            shape ^= np.asarray(canvas)
        solid |= shape
    return solid
