"""What the frame field adds: our traces, beside those that start from a plain skeleton."""

from __future__ import annotations

import argparse
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from unittest import mock

from polyvec_engine import method, trace
from polyvec_engine.fit.loop import fit_graph
from polyvec_engine.geometry.skeleton import skeleton
from polyvec_engine.graph.stroke_graph import StrokeGraph

from . import judge, score
from .runs import images_in
from .table import markdown

SHOWN = ("junctions%", "corner%", "whole%", "same%", "steady%", "flaws/1000px", "paths%")


def from_skeleton(options, start, ink):
    """Takes the place of the field, the topology and the first strokes."""
    return fit_graph(StrokeGraph.of(skeleton(ink.band).resampled()), ink, None, options), ()


def without_term(graph, ink, field, options):
    """The field proposes the strokes, but has no say in the pairing."""
    return fit_graph(graph, ink, None, options)


VARIANTS = {
    "field": ("fit_graph", fit_graph),
    "field, but not in the pairing": ("fit_graph", without_term),
    "skeleton": ("fit_afresh", from_skeleton),
}


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.skeleton", description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path, metavar="FOLDER")
    rows = []
    for folder in parser.parse_args(argv).folders:
        for name, patch in VARIANTS.items():
            with tempfile.TemporaryDirectory() as out, mock.patch.object(method, *patch):
                row = _figures(folder, Path(out))
            cells = {figure: f"{row[figure]:g}" for figure in SHOWN if figure in row}
            rows.append({"drawings": folder.resolve().name, "start": name} | cells)
    print(markdown(rows))
    return 0


def _figures(folder: Path, out: Path) -> dict[str, float]:
    images = images_in(folder)
    for image in images:
        (out / f"{image.stem}.svg").write_text(trace(image).to_svg(), encoding="utf-8")
    if folder.resolve().name in judge.GOALS:
        return judge.figures(sum((judge.judge(x, out, False) for x in images), Counter()))
    return score.figures(sum((score.score(x, out) for x in images), Counter()))


if __name__ == "__main__":
    raise SystemExit(main())
