"""The time of each route on a written page, and on ten times that.

python -m tests.benchmarks.growth
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from polyvec_engine import Stroke, trace
from polyvec_engine.curves.cubic import flattened
from polyvec_engine.geometry.lines import Lines
from polyvec_engine.graph.stroke_graph import StrokeGraph
from polyvec_engine.routes.gestures import as_written
from polyvec_engine.routes.ordering import order_strokes
from polyvec_engine.routes.unbroken import unbroken
from tests.benchmarks.table import markdown
from tests.benchmarks.workloads import handwriting

SIDE, PEN, ROW = 600, 2.0, 28  # px: of the page, of its lines, and from one row to the next


def straight(*corners: complex) -> Stroke:
    return Stroke(np.array(corners).repeat(3)[1:-1], PEN, closed=corners[0] == corners[-1])


def routes(page: tuple[Stroke, ...], times: int) -> dict[str, Callable[[], object]]:
    strokes = [replace(x, curve=x.curve + 1j * SIDE * n) for n in range(times) for x in page]
    graph = StrokeGraph.of(Lines.of([flattened(x.curve) for x in strokes], PEN).resampled(1.0))
    corner = SIDE + 1j * SIDE * times
    frame = straight(0j, corner.real, corner, 1j * corner.imag, 0j)
    rules = [
        straight(1j * (SIDE * n + y), SIDE + 1j * (SIDE * n + y))
        for n in range(times)
        for y in range(38, SIDE - 30, ROW)
    ]
    return {
        "least travel": partial(order_strokes, strokes),
        "order of the hand": partial(order_strokes, strokes, "hand"),
        "gestures": partial(as_written, graph),
        "inside first, in a frame": partial(order_strokes, [*strokes, frame], "inside-first"),
        "unbroken": partial(unbroken, strokes, PEN),
        "unbroken, ruled into one piece": partial(unbroken, [*strokes, frame, *rules], PEN),
    }


def seconds(route: Callable[[], object]) -> float:
    start = time.process_time()
    route()
    return time.process_time() - start


def main() -> None:
    page = trace(handwriting((SIDE, SIDE))).strokes
    rows, tenfold = [], routes(page, 10)
    for name, route in routes(page, 1).items():
        once = min(seconds(route) for _ in range(2))
        ratio = seconds(tenfold[name]) / once
        rows.append({"Route": name, "Seconds": f"{once:.2f}", "× at ten times": f"{ratio:.1f}"})
    print(f"{len(page)} strokes\n\n{markdown(rows)}")


if __name__ == "__main__":
    main()
