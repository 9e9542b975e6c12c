"""From the ordinary trace to exact geometry: the steps in order."""

from __future__ import annotations

from dataclasses import replace

from ..band.ink import Ink
from ..geometry.lines import Lines
from ..geometry.shapes import Stroke
from ..options import Options
from .dashes import find_dashed
from .joints import find_joints, find_nodes
from .lettering import split_lettering, writing
from .parts import whole_parts
from .paths import chains, draw_parts, join
from .precision import measure_precision
from .regular import regularize
from .unite import unite
from .weights import with_pens


def exact_shapes(strokes: list[Stroke], lines: Lines, ink: Ink, options: Options) -> list[Stroke]:
    """`strokes[i]` is the ordinary curve of `lines[i]`; further ones are dots and outlines."""
    precision = measure_precision(lines, ink, options.tolerance)
    parts = [p for p in whole_parts(strokes, lines, ink) if not strokes[p.source].widths]
    taken = {part.source for part in parts}
    kept = [stroke for index, stroke in enumerate(strokes) if index not in taken]
    dashed, parts = find_dashed(parts, ink, precision)
    letters, shapes = split_lettering([x for x in parts if x.source < len(lines)], precision)
    written = writing(letters, parts)
    strokes = [replace(x, lettering=number in written) for number, x in enumerate(strokes)]
    kept += [strokes[part.source] for part in parts if part.source >= len(lines)]
    whole = {part.source for part in letters if len(part.points) == lines.counts[part.source]}
    kept += [strokes[source] for source in sorted(whole)]
    parts = shapes + [part for part in letters if part.source not in whole]
    parts = unite(parts, ink, precision) + dashed
    joints = find_joints(parts, precision)
    parts = regularize(parts, joints, precision)
    drawn = draw_parts(parts, find_nodes(parts, joints, precision), ink, options)
    drawn = [
        replace(stroke, lettering=part.source in written and not part.dashes)
        for stroke, part in zip(drawn, parts, strict=True)
    ]
    paths = [join(chain, parts, drawn) for chain in chains(parts, joints.partners)]
    result = with_pens(paths, kept, ink)
    return [replace(stroke, width=options.stroke_width or stroke.width) for stroke in result]
