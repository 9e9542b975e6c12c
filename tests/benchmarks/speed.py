"""Time our command beside autotrace, on ordinary drawings and on cases that test scaling."""

from __future__ import annotations

import argparse
import json
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

from . import workloads
from .peer import otsu
from .runs import OURS, PEER, ROOT, command, images_in
from .table import markdown

GENERATED_DRAWINGS = 10
SCALING = {
    "mesh": (workloads.mesh, "png"),
    "photo": (workloads.photo, "jpg"),
    "scan": (workloads.scan, "jpg"),
    "stippling": (workloads.stippling, "png"),
    "handwriting": (workloads.handwriting, "png"),
}
CASES = ("drawings", "tiled", *SCALING)
DEFAULT_BASE = "dracolion"  # the drawing of the paper by which the scaling targets are set
PEER_PATIENCE = 120  # s for one run; autotrace can take many minutes on a noisy image
UNEVENLY_LIT = "photo"  # Otsu's threshold takes its shadow for ink, so it is no input for the peer


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Result:
    name: str
    images: list[Path]
    ours: Cost
    peer: Cost | None
    paths: int


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        drawings = images_in(arguments.folder) if arguments.folder else _generated(folder)
        base = next((image for image in drawings if image.stem == arguments.base), drawings[0])
        cases = {name: _inputs(name, drawings, base, folder) for name in arguments.cases}
        results = [
            _race(name, images, folder / "traced" / name, arguments.repeats)
            for name, images in ({base.stem: [base]} | cases).items()
        ]
        print(f"{_machine()}; best of {arguments.repeats}.\n")
        print(markdown([_row(result, results[0]) for result in results]) + "\n")
        print(markdown([_stage_row(result) for result in results]))
    return 0


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, metavar="FOLDER", help="default: ten generated drawings")
    add("--cases", nargs="+", choices=CASES, default=CASES, help="default: all")
    add("--base", default=DEFAULT_BASE, help="the drawing to tile and to compare the cases with")
    add("--repeats", type=int, default=3, help="runs of which the fastest counts (default 3)")
    return parser.parse_args(argv)


def _generated(folder: Path) -> list[Path]:
    files = [folder / f"sheet-{seed}.png" for seed in range(GENERATED_DRAWINGS)]
    for seed, file in enumerate(files):
        workloads.drawing(seed).save(file)
    return files


def _inputs(case: str, drawings: list[Path], base: Path, folder: Path) -> list[Path]:
    if case == "drawings":
        return drawings
    make, suffix = SCALING.get(case, (lambda: workloads.tiled(Image.open(base)), "png"))
    file = folder / f"{case}.{suffix}"
    make().save(file, quality=90)
    return [file]


def _race(name: str, images: list[Path], out: Path, repeats: int) -> Result:
    """The tracers take turns, so that a change in the machine's load touches both."""
    print(f"timing {name}", file=sys.stderr)
    ours: list[Cost | None] = []
    peers: list[Cost | None] = []
    for _ in range(repeats):
        ours.append(measure(command(OURS, images, out / "ours", jobs=1)))
        if None not in peers and name != UNEVENLY_LIT:
            peers.append(measure(command(PEER, images, out / "peer"), PEER_PATIENCE))
    best = _fastest(ours)
    if best is None:
        raise SystemExit(f"{OURS} failed on {name}")
    paths = sum(svg.read_text().count("<path") for svg in (out / "ours").glob("*.svg"))
    return Result(name, images, best, _fastest(peers), paths)


def _fastest(costs: list[Cost | None]) -> Cost | None:
    if not costs or None in costs:
        return None
    return min(filter(None, costs), key=lambda cost: cost.seconds)


def measure(program: list[str], patience: float = 0) -> Cost | None:
    """The cost of a whole process; None if it fails, or outlasts `patience` seconds (0: none)."""
    launcher = [sys.executable, str(Path(__file__).with_name("measure.py")), str(patience)]
    done = subprocess.run([*launcher, *program], cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        return None
    seconds, peak_bytes = done.stdout.split()
    return Cost(float(seconds), int(peak_bytes))


def _row(result: Result, base: Result) -> dict[str, str]:
    ours, peer = result.ours, result.peer
    greys = [Image.open(image).convert("L") for image in result.images]
    expected = f" for {len(workloads.hatch_lines())} lines" if result.name == "mesh" else ""
    return {
        "input": result.name + (f" ({len(greys)})" if len(greys) > 1 else ""),
        "megapixels": f"{sum(grey.width * grey.height for grey in greys) / 1e6:.1f}",
        "dark px": "" if result.name == UNEVENLY_LIT else f"{sum(map(_dark_pixels, greys)):,}",
        "paths": f"{result.paths:,}{expected}",
        "time s": f"{ours.seconds:.2f}",
        f"× {base.name}": f"{ours.seconds / base.ours.seconds:.1f}",
        "peak MB": f"{ours.peak_bytes / 1e6:.0f}",
        "autotrace s": f"{peer.seconds:.2f}" if peer else "",
        "× autotrace": f"{ours.seconds / peer.seconds:.2f}" if peer else "",
        "autotrace MB": f"{peer.peak_bytes / 1e6:.0f}" if peer else "",
    }


def _dark_pixels(grey: Image.Image) -> int:
    return sum(grey.histogram()[: otsu(grey) + 1])


def _stage_row(result: Result) -> dict[str, str]:
    program = [sys.executable, "-m", "tests.benchmarks.stages", *map(str, result.images)]
    seconds = json.loads(subprocess.check_output(program, cwd=ROOT))
    return {"seconds in": result.name} | {stage: f"{own:.2f}" for stage, own in seconds.items()}


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.processor() or platform.machine()
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}"
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, {versions}"


if __name__ == "__main__":
    raise SystemExit(main())
