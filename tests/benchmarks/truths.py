"""A trace against the strokes, lines and arcs that were really drawn."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

import numpy as np
import svgelements

from .lines import Line, Lines, length, resample, to_segment, xy
from .traced import Traced

ON_PRIMITIVE = 0.6  # px


def against_strokes(truth: dict, traced: Traced) -> Counter:
    width = truth["stroke_width"]
    true = Lines([resample(np.array(stroke) @ [1, 1j]) for stroke in truth["strokes"]])
    output, near = Lines(traced.lines or [np.array([-99, -98j])]), width / 2 + 0.5
    to_traced, to_truth = output.distance(true.points), true.distance(output.points)
    whole = 0
    for line in true.lines:
        hits = output.tree.query_ball_point(xy(line[::5]), near)
        votes = Counter(owner for hit in hits for owner in set(output.owner[hit].tolist()))
        whole += length(line) * (max(votes.values(), default=0) >= 0.9 * len(hits))
    return Counter(
        true_paths=len(true.lines),
        true_length=sum(map(length, true.lines)),
        true_samples=len(true.points),
        samples=len(output.points),
        to_traced=np.minimum(to_traced, 4 * width).sum(),
        to_truth=np.minimum(to_truth, 4 * width).sum(),
        missed=(to_traced > near).sum(),
        stray=(to_truth > near).sum(),
        whole=whole,
    )


def against_primitives(truth: dict, svg: Path) -> Counter:
    """A true line must lie on one straight segment, and a true arc on arcs of one circle."""
    straights: list[tuple[complex, complex, bool]] = []
    circles: dict[tuple, list[Line]] = {}
    for shape in svgelements.SVG.parse(str(svg)).elements():
        if not isinstance(shape, svgelements.Shape):
            continue
        dashed = shape.values.get("stroke-dasharray", "none") != "none"
        for part in abs(svgelements.Path(shape)).segments():
            if isinstance(part, svgelements.Linear):
                straights.append((complex(*part.start), complex(*part.end), dashed))
            elif isinstance(part, svgelements.Arc) and abs(part.rx - part.ry) < 0.01:
                circle = (complex(*part.center), part.rx, dashed)
                same = (c for c in circles if max(abs(np.subtract(c, circle))) < 0.9)
                points = np.asarray(part.npoint(np.linspace(0, 1, 400))) @ [1, 1j]
                circles.setdefault(next(same, circle), []).append(points)
    sums: Counter = Counter()
    for primitive in truth["primitives"]:
        points, dashed = np.array(primitive["points"]) @ [1, 1j], primitive["dashed"]
        if primitive["kind"] == "line":
            gaps = [to_segment(points, a, b).max() for a, b, d in straights if d == dashed]
        else:
            arcs = [Lines(parts) for circle, parts in circles.items() if circle[2] == dashed]
            gaps = [arc.distance(points).max() for arc in arcs]
        kind = "dashed" if dashed else primitive["kind"]
        sums.update({kind: 1, f"{kind}_right": int(min(gaps, default=9) < ON_PRIMITIVE)})
    return sums
