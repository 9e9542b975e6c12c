"""From the ordinary trace to exact geometry: the steps in order."""

from __future__ import annotations

from dataclasses import replace

from ..band.ink import Ink
from ..fit.centerline import Centerline
from ..geometry.shapes import Stroke
from ..options import Options
from .dashes import find_dashed
from .joints import find_joints, find_nodes, sharpen
from .parts import whole_parts
from .paths import chains, draw_parts, join
from .pens import with_pens
from .precision import measure_precision
from .regular import regularize
from .segments import segment
from .unite import unite


def exact_shapes(
    strokes: list[Stroke], lines: list[Centerline], ink: Ink, options: Options
) -> list[Stroke]:
    """`strokes[i]` is the ordinary curve of `lines[i]`; further ones are dots and outlines."""
    precision = measure_precision(lines, ink, options.tolerance)
    parts = [p for p in whole_parts(strokes, lines, ink) if not strokes[p.source].widths]
    taken = {part.source for part in parts}
    dashed, parts = find_dashed(parts, ink, precision)
    dots = [strokes[part.source] for part in parts if part.source >= len(lines)]
    parts = [x for part in parts if part.source < len(lines) for x in segment(part, precision)]
    parts = sharpen(unite(parts, ink, precision)) + dashed
    joints = find_joints(parts, precision)
    parts = regularize(parts, joints, precision)
    drawn = draw_parts(parts, find_nodes(parts, joints), ink, options)
    paths = with_pens([join(chain, parts, drawn) for chain in chains(parts, joints.partners)], ink)
    if options.stroke_width:
        paths = [replace(path, width=options.stroke_width) for path in paths]
    others = [stroke for index, stroke in enumerate(strokes) if index not in taken]
    return paths + dots + others
