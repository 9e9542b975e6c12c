"""Fail when accuracy on the reference drawings drops below floors.json."""

from __future__ import annotations

import argparse
import json
import math
import tempfile
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..styles import STYLES
from . import judge
from .runs import OURS, images_in, trace_and_score
from .score import figures, shortfalls

FLOORS = Path(__file__).with_name("floors.json")
FOLDERS = (*STYLES, "paper", *judge.GOALS)
# How far each figure may worsen: a few spots, as when another NumPy rounds differently.
AT_LEAST = {
    "junctions%": 2.5,
    "corner%": 3.0,
    "end%": 1.5,
    "sealed%": 1.5,
    "likeness%": 0.4,
    "kept%": 0.3,
    "whole%": 3.0,
    "lines%": 2.0,
    "arcs%": 3.0,
    "dashed%": 5.0,
    "steady%": 3.0,
    "carried%": 3.0,
    "same%": 9.0,  # one doodle of twelve
    "written%": 2.0,
    "in_order%": 2.0,
    "regions%": 2.0,
    "on_stroke%": 1.0,
}
AT_MOST = {
    "chamfer_px": 0.005,
    "joint_px": 0.03,
    "missed%": 0.1,
    "stray%": 0.03,
    "flaws/1000px": 0.15,
    "wrecked": 0,
    "junk%": 0.1,
    "off_colour%": 0.1,
    "paths%": 3.0,
    "paths": 5.0,
    "width_err%": 0.5,
    "filled%": 1.0,
    "nodes/100px": 0.03,
    "handles/100px": 0.05,
    "stubs/1000px": 0.1,
    "widths": 1.0,
}
PROPORTIONAL_SLACK = 1.05  # on top of AT_MOST, whose figures grow with a drawing's scale
SHAPES_SLACK = 3.0
LENGTH_SLACK = 1.5  # either way: too short loses lines, too long draws them twice


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    floors = json.loads(arguments.floors.read_text()) if arguments.floors.exists() else {}
    dropped = False
    for name in arguments.only:
        with tempfile.TemporaryDirectory() as scratch:
            row = _measured(name, arguments.reference / "drawings", Path(scratch), arguments.jobs)
        if arguments.update:
            floors[name] = floors_for(row)
        short = shortfalls(row, floors[name]) if name in floors else ["no floors: use --update"]
        print(f"{name}: {', '.join(short) or 'holds'}", *[row] * arguments.update, flush=True)
        dropped |= bool(short)
    if arguments.update and not dropped:
        arguments.floors.write_text(_as_json(floors))
    return int(dropped)


def _measured(name: str, drawings: Path, out: Path, jobs: int) -> dict[str, float]:
    if name not in judge.GOALS:
        return figures(sum(trace_and_score(OURS, images_in(drawings / name), out, jobs), Counter()))
    goal = judge.GOALS[name]
    folder, flags = drawings / goal.get("folder", name), goal.get("flags", "")
    row = judge.figures(sum(judge.trace_and_judge(folder, flags, out, jobs).values(), Counter()))
    return {figure: row[figure] for figure in row if figure in (*goal["ranges"], "failed")}


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.floors", description=__doc__)
    add = parser.add_argument
    add("reference", type=Path, help="the folder that holds drawings/clean and the others")
    add("--update", action="store_true", help="rewrite the floors from the current figures")
    add("--only", nargs="+", choices=FOLDERS, default=FOLDERS, help="just these folders")
    add("--floors", type=Path, default=FLOORS, help="another file of floors")
    add("--jobs", type=int, default=0, help="processes to use (default: all cores)")
    return parser.parse_args(argv)


def floors_for(row: dict[str, float]) -> dict[str, list[float]]:
    """The range in which each figure must stay."""
    ranges = {}
    for name, value in row.items():
        if math.isnan(value):
            continue
        if name in AT_LEAST:
            ranges[name] = [value - AT_LEAST[name], 100]
        elif name in AT_MOST:
            ranges[name] = [0, value * PROPORTIONAL_SLACK + AT_MOST[name]]
        elif name == "shapes%":
            ranges[name] = [min(value, 100) - SHAPES_SLACK, max(value, 100) + SHAPES_SLACK]
        elif name == "length%":
            ranges[name] = [value - LENGTH_SLACK, max(value, 100) + LENGTH_SLACK]
    return {name: [round(limit, 3) for limit in limits] for name, limits in ranges.items()}


def _as_json(floors: dict[str, dict[str, list[float]]]) -> str:
    lines = [f'  "{name}": {json.dumps(ranges)}' for name, ranges in floors.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


if __name__ == "__main__":
    raise SystemExit(main())
