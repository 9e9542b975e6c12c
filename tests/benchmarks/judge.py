"""Does the trace look like the drawing, everywhere? docs/benchmarks.md defines each figure."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import tempfile
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import groupby
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from .intent import against_gestures, against_motion, against_regions, clutter, take_regions
from .likeness import (
    against_ink,
    against_sheet,
    darkness,
    in_pixels,
    on_white,
    paint,
    write_spines,
)
from .lines import length
from .picture import flaws_picture
from .runs import OURS, images_in, run_tracer
from .score import against_ink as against_image
from .score import shortfalls
from .table import markdown
from .traced import read_svg
from .truths import against_primitives, against_strokes

GOALS = json.loads(Path(__file__).with_name("goals.json").read_text())
ANY_FOLDER = ("likeness%", "flaws/1000px", "wrecked", "filled%", "paths", "nodes/100px")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parse(argv)
    rows, short = [], []
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.sets or [""]:
            goal = GOALS.get(name, {"flags": arguments.flags, "ranges": {}})
            label, shown = name or arguments.folder.resolve().name, goal["ranges"] or ANY_FOLDER
            out, pictures = (arguments.out or Path(scratch)) / label, bool(arguments.out)
            folder = arguments.folder / goal.get("folder", name)
            each = trace_and_judge(folder, goal.get("flags", ""), out, arguments.jobs, pictures)
            total = figures(sum(each.values(), Counter()))
            short += [f"{label}: {miss}" for miss in shortfalls(total, goal["ranges"])]
            rows += [_row(stem, figures(each[stem]), shown) for stem in each if arguments.each]
            rows.append(_row(f"{label} ({len(each)})", total, shown))
    print(markdown(rows))
    if short or arguments.sets:
        print("\nshort of the goals: " + ", ".join(short) if short else "\nall goals hold")
    return int(bool(short))


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.judge", description=__doc__)
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="of images; with --sets, of their folders")
    add("--sets", nargs="+", choices=GOALS, help="hold these to goals.json, with its flags")
    add("--flags", default="", help='for the tracer, as in --flags="--preset brush"')
    add("--each", action="store_true", help="a row for every drawing too")
    add("--out", type=Path, help="keep the traces here, and pictures of lost and invented ink")
    add("--jobs", type=int, default=0, help="processes to use (default: all cores)")
    return parser.parse_args(argv)


def _row(drawings: str, row: dict[str, float], shown: Sequence[str]) -> dict[str, str]:
    return {"drawings": drawings} | {name: f"{row[name]:g}" for name in shown if name in row}


def trace_and_judge(
    folder: Path, flags: str, out: Path, jobs: int = 0, pictures: bool = False
) -> dict[str, Counter]:
    """The sums of each drawing, by its name."""
    images = images_in(folder)
    if "--sequence" in flags:  # a shot is the files whose names agree up to the last hyphen
        shots = [list(own) for _, own in groupby(images, lambda x: x.stem.rpartition("-")[0])]
        work = partial(run_tracer, OURS, out_dir=out, jobs=1, flags=shlex.split(flags))
        with ThreadPoolExecutor(jobs or os.cpu_count()) as threads:
            list(threads.map(work, shots))
    else:
        run_tracer(OURS, images, out, jobs, shlex.split(flags))
    with ProcessPoolExecutor(jobs or None) as pool:
        sums = pool.map(partial(judge, out=out, pictures=pictures), images)
        return {image.stem: own for image, own in zip(images, sums, strict=True)}


def judge(file: Path, out: Path, pictures: bool) -> Counter:
    image, svg = ImageOps.exif_transpose(Image.open(file)), out / f"{file.stem}.svg"
    if not svg.exists():
        return Counter(cases=1, failed=1)
    labels = file.with_suffix(".json")
    truth = json.loads(labels.read_text()) if labels.exists() else {}
    root, spines = in_pixels(svg, image.size), svg.with_suffix(".spines")
    regions = take_regions(root, spines)
    painted = paint(root)
    write_spines(root, spines)
    traced, flaws = read_svg(spines), np.zeros(image.size[::-1])
    sums = Counter(cases=1, paths=len(traced.lines), nodes=traced.nodes)
    sums.update(clutter(root, traced), length=sum(map(length, traced.lines)))
    if truth.get("sealed"):
        faces = against_image(Image.fromarray(np.asarray(image.convert("RGB")).min(axis=2)), traced)
        sums.update(sealed=faces["sealed"], enclosed=faces["regions"])
    if "writing" in truth:
        sums.update(against_sheet(truth, image, painted))
    elif truth.get("regions"):
        closed = darkness(Image.open(file.parent / "ink" / file.name))
        sums.update(against_regions(closed, regions, painted, traced))
    elif not truth.get("intended"):
        pure = file.parent / "ink" / f"{file.stem}.png"
        ink = darkness(Image.open(pure) if pure.exists() else image)
        ink_sums, flaws = against_ink(ink, darkness(painted))
        sums.update(ink_sums)
        for node in root.iter():
            node.attrib.update(stroke="none", style=node.get("style", "") + ";stroke:none")
        sums.update(filled=darkness(paint(root)).sum())
        flat = file.parent / "flat" / file.name  # each tone as the grey that it stands for
        meant = Image.open(flat) if flat.exists() else image
        error = np.abs(np.int16(on_white(meant)) - np.int16(on_white(painted))).max(axis=2)
        sums.update(off_colour=(error > 40).sum(), coloured=(darkness(meant) > 0.05).sum())
    if "strokes" in truth:
        sums.update(against_strokes(truth, traced))
    if truth.get("ordered"):
        sums.update(against_gestures(truth, traced))
    if "follows" in truth and (earlier := out / f"{truth['follows']}.svg").exists():
        before = json.loads(labels.with_stem(truth["follows"]).read_text())
        sums.update(against_motion(before, truth, read_svg(earlier), traced))
    if "primitives" in truth:
        sums.update(against_primitives(truth, spines))
    if pictures:
        flaws_picture(image, painted, flaws, traced).save(svg.with_suffix(".png"))
    spines.unlink()
    return sums


def figures(sums: Counter) -> dict[str, float]:
    shares = {
        "likeness%": (100, "likeness", "inks"),
        "flaws/1000px": (1000, "flaws", "spine"),
        "filled%": (100, "filled", "ink"),
        "off_colour%": (100, "off_colour", "coloured"),
        "missed%": (100, "missed", "true_samples"),
        "stray%": (100, "stray", "samples"),
        "whole%": (100, "whole", "true_length"),
        "length%": (100, "length", "true_length"),
        "paths%": (100, "paths", "true_paths"),
        "lines%": (100, "line_right", "line"),
        "arcs%": (100, "arc_right", "arc"),
        "dashed%": (100, "dashed_right", "dashed"),
        "junk%": (100, "junk", "photos"),
        "kept%": (100, "kept", "photos"),
        "nodes/100px": (100, "nodes", "length"),
        "handles/100px": (100, "handles", "length"),
        "stubs/1000px": (1000, "stubs", "length"),
        "widths": (1, "widths", "cases"),
        "sealed%": (100, "sealed", "enclosed"),
        "same%": (100, "same", "gestures"),
        "written%": (100, "written", "gestures"),
        "in_order%": (100, "in_order", "steps"),
        "regions%": (100, "regions", "true_regions"),
        "shapes%": (100, "shapes", "true_regions"),
        "on_stroke%": (100, "on_stroke", "border"),
        "steady%": (100, "steady", "moving"),
        "carried%": (100, "carried", "moving"),
    }
    row = {name: k * sums[a] / sums[b] for name, (k, a, b) in shares.items() if sums[b]}
    if sums["true_samples"]:
        both_ways = sums["to_traced"] / sums["true_samples"] + sums["to_truth"] / sums["samples"]
        row["chamfer_px"] = both_ways / 2
    row |= {name: sums[name] for name in ("paths", "wrecked", "failed")}
    return {name: round(float(value), 3) for name, value in row.items()}


if __name__ == "__main__":
    raise SystemExit(main())
