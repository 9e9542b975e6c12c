"""Running the tracers on a folder of drawings, and scoring what they write."""

from __future__ import annotations

import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from .score import score

ROOT = Path(__file__).resolve().parents[2]  # the commands run here, so they trace with this tree
OURS, PEER = "PolyVector Trace", "autotrace"


def images_in(folder: Path) -> list[Path]:
    images = sorted(f for f in folder.resolve().glob("*") if f.suffix in (".png", ".jpg"))
    if not images:
        raise SystemExit(f"no .png or .jpg in {folder}")
    return images


def command(tracer: str, images: Sequence[Path], out_dir: Path, jobs: int = 0) -> list[str]:
    """`jobs` is for our tracer, whose default is all cores; autotrace uses one."""
    files = [str(image) for image in images]
    if tracer == PEER:
        return [sys.executable, "-m", "tests.benchmarks.peer", str(out_dir), *files]
    limit = ["--jobs", str(jobs)] if jobs else []
    return [sys.executable, "-m", "polyvec_engine", *files, "--out-dir", str(out_dir), *limit]


def trace_and_score(
    tracer: str, images: Sequence[Path], out_dir: Path, jobs: int = 0, pictures: bool = False
) -> list[Counter]:
    """The sums of each drawing. One that the tracer gives up on counts as failed."""
    out_dir = out_dir.resolve()
    for image in images:
        (out_dir / f"{image.stem}.svg").unlink(missing_ok=True)
    subprocess.run(command(tracer, images, out_dir, jobs), cwd=ROOT, check=False)
    one = partial(score, traced_dir=out_dir, pictures=out_dir / "pictures" if pictures else None)
    with ProcessPoolExecutor(jobs or None) as pool:
        return list(pool.map(one, images))
