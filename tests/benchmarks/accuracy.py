"""Score our traces beside autotrace's, on generated drawings or on folders of drawings."""

from __future__ import annotations

import argparse
import json
import math
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..scenes import SCENES
from ..styles import STYLES, generate
from .runs import OURS, PEER, images_in, trace_and_score
from .score import TARGETS, figures, shortfalls
from .table import markdown


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    targets = json.loads(TARGETS.read_text()).get(arguments.targets, {})
    tables: dict[bool, list[dict[str, str]]] = {}  # by whether the true strokes are known
    short = []
    with tempfile.TemporaryDirectory() as scratch:
        out = arguments.out or Path(scratch)
        for folder in arguments.folders or _generated(arguments.styles, arguments.seeds, out):
            ours, our_rows = _scored(OURS, folder, out / "ours", arguments)
            _, peer_rows = _scored(PEER, folder, out / "autotrace", arguments)
            tables.setdefault("junctions%" in ours, []).extend(our_rows + peer_rows)
            name = folder.resolve().name
            short += [f"{name}: {miss}" for miss in shortfalls(ours, targets.get(name, {}))]
    print("\n\n".join(map(markdown, tables.values())))
    if short or arguments.targets:
        print("\nshort of the targets: " + ", ".join(short) if short else "\nall targets hold")
    return int(bool(short))


def _scored(
    tracer: str, folder: Path, out: Path, arguments: argparse.Namespace
) -> tuple[dict[str, float], list[dict[str, str]]]:
    """One tracer's figures for a folder, and its rows of the table."""
    name, images = folder.resolve().name, images_in(folder)
    sums = trace_and_score(tracer, images, out / name, arguments.jobs, bool(arguments.out))
    total = figures(sum(sums, Counter()))
    each = zip(images, sums, strict=True) if arguments.each else ()
    rows = [_row(image.stem, tracer, figures(own)) for image, own in each]
    return total, [*rows, _row(f"{name} ({len(images)})", tracer, total)]


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.accuracy", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="FOLDER", help="default: generated drawings")
    add("--styles", nargs="+", choices=STYLES, default=list(STYLES), help="of generated drawings")
    add("--seeds", type=int, default=6, help="generate a tangle and a figure for each (default 6)")
    add("--each", action="store_true", help="a row for every drawing too")
    add("--targets", choices=("first", "goal"), help="exit 1 short of these, by folder name")
    add("--out", type=Path, help="keep the traces here, and pictures with wrong spots ringed")
    add("--jobs", type=int, default=0, help="processes to use (default: all cores)")
    return parser.parse_args(argv)


def _generated(styles: Sequence[str], seeds: int, out: Path) -> list[Path]:
    folders = [out / "drawings" / style for style in styles]
    for folder in folders:
        folder.mkdir(parents=True, exist_ok=True)
        for scene in SCENES:
            for seed in range(seeds):
                generate(scene, seed, folder.name).save(folder, f"{scene}-{seed}")
    return folders


def _row(drawings: str, tracer: str, row: dict[str, float]) -> dict[str, str]:
    hidden = {"X%", "T%", "Y%", "cases"}
    hidden |= {"paths"} if "paths%" in row else set()
    hidden |= set() if row["failed"] else {"failed"}
    hidden |= {"width_err%"} if tracer == PEER else set()  # it measures no widths
    cells = {_heading(name): _cell(name, row[name]) for name in row if name not in hidden}
    return {"drawings": drawings, "tracer": tracer} | cells


def _heading(name: str) -> str:
    return name.replace("_", " ").replace("%", " %").replace("100px", "100 px")


def _cell(name: str, value: float) -> str:
    if math.isnan(value):
        return ""
    digits = {"chamfer_px": 3, "joint_px": 2, "missed%": 2, "stray%": 2, "paths": 0, "failed": 0}
    return f"{value:.{digits.get(name, 1)}f}"


if __name__ == "__main__":
    raise SystemExit(main())
