"""Time our command beside the last release and autotrace, and against itself."""

from __future__ import annotations

import argparse
import compileall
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
from .runs import OURS, PEER, RELEASE, ROOT, command, images_in, install_release
from .table import markdown

GENERATED_DRAWINGS = 10
GENERATED = {
    "mesh": (workloads.mesh, "png"),
    "photo": (workloads.photo, "jpg"),
    "scan": (workloads.scan, "jpg"),
    "stippling": (workloads.stippling, "png"),
    "handwriting": (workloads.handwriting, "png"),
}
RACES = ("example", "base", "drawings", "real", "page", "tiled", *GENERATED)
CASES = (*RACES, "presets", "growth", "screens", "shot", "window")
PRESETS = (
    "--preset sketch",
    "--preset brush",
    "--preset technical --dpi 300",
    "--paint",
    "--regions",
)
GROWTH = {
    "lettering": (workloads.lettering, ""),
    "hatching": (workloads.hatching, ""),
    "dashes": (workloads.dashes, "--preset technical --dpi 300"),
}
SHOT_LENGTHS = 10, 100
IN_WINDOW = ("drawings", "real", "page")
DEFAULT_BASE = "dracolion"  # the drawing of the paper that is tiled
PEER_PATIENCE = 120  # s for one run; autotrace can take many minutes on a noisy image
UNEVENLY_LIT = ("photo", "page")  # Otsu's threshold takes a shadow for ink: no input for autotrace


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Runner:
    program: list[str]
    home: Path = ROOT
    patience: float = 0


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    compileall.compile_dir(ROOT / "polyvec_engine", quiet=1)  # as pip does, and as the peers are
    with tempfile.TemporaryDirectory() as scratch:
        folder, cases, repeats = Path(scratch), arguments.cases, arguments.repeats
        drawings = images_in(arguments.folder) if arguments.folder else _generated(folder)
        inputs = {x: _inputs(x, drawings, arguments, folder) for x in cases if x in RACES}
        inputs = {name: images for name, images in inputs.items() if images}
        homes = {
            peer: install_release(folder / peer) if peer == RELEASE else ROOT
            for peer in arguments.peers
        }
        tables = [
            [_against_peers(*case, homes, folder, repeats) for case in inputs.items()],
            [_stage_row(*case) for case in inputs.items()],
            _presets(drawings, folder, repeats) if "presets" in cases else [],
            [_growth(name, folder, repeats) for name in GROWTH if "growth" in cases],
            [_screened(x, folder, repeats) for x in workloads.SCREENS if "screens" in cases],
            _shots(folder, repeats) if "shot" in cases else [],
            [_window(x, drawings, arguments, folder) for x in IN_WINDOW if "window" in cases],
        ]
        tables = [list(filter(None, table)) for table in tables]
    print(f"{_machine()}; best of {repeats}.", *map(markdown, filter(None, tables)), sep="\n\n")
    return 0


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.speed", description=__doc__)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, metavar="FOLDER", help="default: ten generated drawings")
    add("--real", type=Path, metavar="FOLDER", help="real files, for the case of that name")
    add("--page", type=Path, metavar="IMAGE", help="one large image, traced on all cores")
    add("--cases", nargs="+", choices=CASES, default=CASES, help="default: all")
    add("--peers", nargs="*", choices=(RELEASE, PEER), default=(RELEASE, PEER))
    add("--base", default=DEFAULT_BASE, help="the drawing to tile (or else the first)")
    add("--repeats", type=int, default=3, help="runs of which the fastest counts (default 3)")
    return parser.parse_args(argv)


def _generated(folder: Path) -> list[Path]:
    files = [folder / f"sheet-{seed}.png" for seed in range(GENERATED_DRAWINGS)]
    for seed, file in enumerate(files):
        workloads.drawing(seed).save(file)
    return files


def _inputs(case: str, drawings: list[Path], given: argparse.Namespace, folder: Path) -> list[Path]:
    base = next((image for image in drawings if image.stem == given.base), drawings[0])
    files = {
        "base": [base],
        "example": [ROOT / "docs/images/example.png"],
        "drawings": drawings,
        "real": images_in(given.real) if given.real else [],
        "page": [given.page.resolve()] if given.page else [],
    }
    if case in files:
        return files[case]
    make, suffix = GENERATED.get(case, (lambda: workloads.tiled(Image.open(base)), "png"))
    file = folder / f"{case}.{suffix}"
    make().save(file, quality=90)
    return [file]


def _against_peers(
    name: str, images: list[Path], homes: dict[str, Path], folder: Path, repeats: int
) -> dict[str, str]:
    jobs = 0 if name == "page" else 1
    runners = {
        tracer: Runner(
            command(tracer, images, folder / "out", jobs), home, PEER_PATIENCE * (tracer == PEER)
        )
        for tracer, home in ({OURS: ROOT} | homes).items()
        if tracer != PEER or name not in UNEVENLY_LIT
    }
    costs = _race(name, runners, repeats)
    ours = costs.pop(OURS)
    row = {
        "input": name + (f" ({len(images)})" if len(images) > 1 else ""),
        "megapixels": f"{sum(np.prod(Image.open(image).size) for image in images) / 1e6:.1f}",
        "time s": f"{ours.seconds:.2f}",
        "peak MB": f"{ours.peak_bytes / 1e6:.0f}",
    }
    for peer, cost in costs.items():
        row[f"× {peer}"] = f"{ours.seconds / cost.seconds:.2f}"
        row[f"{peer} MB"] = f"{cost.peak_bytes / 1e6:.0f}"
    return row


def _presets(images: list[Path], folder: Path, repeats: int) -> list[dict[str, str]]:
    runners = {flags: _ours(images, flags, folder) for flags in ("", *PRESETS)}
    costs = _race("presets", runners, repeats)
    return [
        {"flags": f"`{flags}`", "× default": f"{costs[flags].seconds / costs[''].seconds:.2f}"}
        for flags in PRESETS
    ]


def _growth(name: str, folder: Path, repeats: int) -> dict[str, str]:
    make, flags = GROWTH[name]
    runners = {}
    for times in (1, 10):
        make(times).save(file := folder / f"{name}-{times}.png")
        runners[file.name] = _ours([file], flags, folder)
    once, tenfold = (cost.seconds for cost in _race(name, runners, repeats).values())
    return {"input": name, "time s": f"{once:.2f}", "× for ten times": f"{tenfold / once:.1f}"}


def _screened(kind: str, folder: Path, repeats: int) -> dict[str, str]:
    runners = {}
    for name, image in zip(("screened", "alone"), workloads.screened(kind), strict=True):
        image.save(file := folder / f"{name}.png")
        runners[name] = _ours([file], "", folder)
    page, alone = (cost.seconds for cost in _race(kind, runners, repeats).values())
    return {"screen": kind, "time s": f"{page:.2f}", "× its lines alone": f"{page / alone:.2f}"}


def _shots(folder: Path, repeats: int) -> list[dict[str, str]]:
    frames = [folder / f"frame-{number}.png" for number in range(max(SHOT_LENGTHS))]
    for number, file in enumerate(frames):
        workloads.frame(number).save(file)
    rows, film = [], ["--sequence", "--regions", "--jobs=1", "-o", str(folder / "shot.svg")]
    for count in SHOT_LENGTHS:
        program = [sys.executable, "-m", "polyvec_engine", *map(str, frames[:count]), *film]
        runners = {"shot": Runner(program), "alone": _ours(frames[:count], "--regions", folder)}
        shot, alone = _race(f"{count} frames", runners, repeats).values()
        row = {"frames": str(count), "time s": f"{shot.seconds:.2f}"}
        row["× each alone"] = f"{shot.seconds / alone.seconds:.2f}"
        rows.append(row | {"peak MB": f"{shot.peak_bytes / 1e6:.0f}"})
    return rows


def _ours(images: list[Path], flags: str, folder: Path) -> Runner:
    return Runner(command(OURS, images, folder / "out", 1, flags.split()))


def _race(name: str, runners: dict[str, Runner], repeats: int) -> dict[str, Cost]:
    """They take turns, so that a change in the machine's load touches all. A peer may drop out."""
    print(f"timing {name}", file=sys.stderr)
    costs: dict[str, list[Cost]] = {label: [] for label in runners}
    for label in list(runners) * repeats:
        if label not in costs:
            continue
        runner = runners[label]
        if cost := measure(runner.program, runner.patience, runner.home):
            costs[label].append(cost)
        elif label in (PEER, RELEASE):
            del costs[label]
        else:
            raise SystemExit(f"{OURS} failed on {name}")
    return {label: min(own) for label, own in costs.items()}


def measure(program: list[str], patience: float = 0, home: Path = ROOT) -> Cost | None:
    """The cost of a whole process; None if it fails, or outlasts `patience` seconds (0: none)."""
    launcher = [sys.executable, str(Path(__file__).with_name("measure.py")), str(patience)]
    done = subprocess.run([*launcher, *program], cwd=home, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        return None
    seconds, peak_bytes = done.stdout.split()
    return Cost(float(seconds), int(peak_bytes))


def _stage_row(name: str, images: list[Path]) -> dict[str, str]:
    program = [sys.executable, "-m", "tests.benchmarks.stages", *map(str, images)]
    seconds = json.loads(subprocess.check_output(program, cwd=ROOT))
    total = sum(seconds.values())
    return {"% in": name} | {stage: f"{100 * own / total:.0f}" for stage, own in seconds.items()}


def _window(
    case: str, drawings: list[Path], given: argparse.Namespace, folder: Path
) -> dict[str, str]:
    if not (images := _inputs(case, drawings, given, folder)):
        return {}
    program = [sys.executable, "-m", "tests.benchmarks.retuning", str(given.repeats), *images]
    seconds = json.loads(subprocess.check_output(program, cwd=ROOT))
    first = seconds.pop("first")
    ratios = {f"× for {name}": f"{own / first:.2f}" for name, own in seconds.items()}
    return {"in the window": case, "first trace s": f"{first:.2f}"} | ratios


def _machine() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    processor = models[0] if models else platform.processor() or platform.machine()
    versions = f"Python {platform.python_version()}, NumPy {np.__version__}"
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}, {versions}"


if __name__ == "__main__":
    raise SystemExit(main())
