"""Running the tracers on a folder of drawings, and scoring what they write."""

from __future__ import annotations

import compileall
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .score import score

ROOT = Path(__file__).resolve().parents[2]  # the commands run here, so they trace with this tree
OURS, PEER, RELEASE = "PolyVector Trace", "autotrace", "ad6e81a"


def images_in(folder: Path) -> list[Path]:
    images = sorted(f for f in folder.resolve().glob("*") if f.suffix in (".png", ".jpg"))
    if not images:
        raise SystemExit(f"no .png or .jpg in {folder}")
    return images


def command(
    tracer: str, images: Sequence[Path], out_dir: Path, jobs: int = 0, flags: Sequence[str] = ()
) -> list[str]:
    """`jobs` is for our tracer, whose default is all cores; autotrace uses one."""
    files = [str(image) for image in images]
    if tracer == PEER:
        return [sys.executable, "-m", "tests.benchmarks.peer", str(out_dir), *files]
    limit = ["--jobs", str(jobs)] if jobs else []
    return [
        sys.executable,
        "-m",
        "polyvec_engine",
        *files,
        "--out-dir",
        str(out_dir),
        *limit,
        *flags,
    ]


def install_release(folder: Path) -> Path:
    """The last release, from this repository's history. `command` runs it from that folder."""
    done = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=False)
    if done.returncode:
        raise SystemExit(f"this clone lacks the commit {RELEASE}; leave it out with --peers")
    folder.mkdir()
    subprocess.run(["tar", "-x"], input=done.stdout, cwd=folder, check=True)
    compileall.compile_dir(folder, quiet=1)
    return folder


def run_tracer(
    tracer: str, images: Sequence[Path], out_dir: Path, jobs: int = 0, flags: Sequence[str] = ()
) -> None:
    for image in images:
        (out_dir / f"{image.stem}.svg").unlink(missing_ok=True)
    subprocess.run(command(tracer, images, out_dir.resolve(), jobs, flags), cwd=ROOT, check=False)


def trace_and_score(
    tracer: str, images: Sequence[Path], out_dir: Path, jobs: int = 0, pictures: bool = False
) -> list[Counter]:
    """The sums of each drawing. One that the tracer gives up on counts as failed."""
    run_tracer(tracer, images, out_dir, jobs)
    one = partial(score, traced_dir=out_dir, pictures=out_dir / "pictures" if pictures else None)
    with ProcessPoolExecutor(jobs or None) as pool:
        return list(pool.map(one, images))
