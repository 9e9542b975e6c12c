"""The figures of a trace. docs/benchmarks.md defines each.

A drawing is NAME.png or NAME.jpg and, where the true strokes are known, NAME.json. Its trace is
NAME.svg, whose page covers the image exactly. Unfilled shapes count as strokes, filled ones as
solid ink. The sums of several drawings add up, and `figures` turns them into shares and means.
"""

from __future__ import annotations

import json
import math
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw
from scipy import ndimage
from skimage.morphology import skeletonize

from .lines import Lines, length, resample, xy
from .picture import picture
from .spots import JUNCTIONS, KINDS, Feature, features, is_right, worst_gap
from .traced import Traced, filled, read_svg

TARGETS = Path(__file__).with_name("targets.json")


def against_truth(truth_file: Path, traced: Traced) -> tuple[Counter, list[Feature]]:
    data = json.loads(truth_file.read_text())
    width = data["stroke_width"]
    truth = Lines([resample(np.array(stroke) @ [1, 1j]) for stroke in data["strokes"]])
    spots = features(truth, width)
    sums = Counter(spot.kind for spot in spots)
    sums["true_length"] = sum(map(length, truth.lines))
    sums["true_samples"] = len(truth.points)
    sums["true_paths"] = len(truth.lines)
    cap = 4 * width
    if not traced.lines:
        sums.update(missed=len(truth.points), to_traced=cap * len(truth.points))
        return sums, spots
    output = Lines(traced.lines)
    to_traced, to_truth = output.distance(truth.points), truth.distance(output.points)
    sums.update(
        to_traced=np.minimum(to_traced, cap).sum(),
        to_truth=np.minimum(to_truth, cap).sum(),
        missed=int((to_traced > width / 2 + 0.5).sum()),
        stray=int((to_truth > width / 2 + 0.5).sum()),
        width_error=sum(
            len(line) * abs(got - width) / width
            for line, got in zip(traced.lines, traced.widths, strict=True)
        ),
    )
    joints = [spot for spot in spots if spot.kind != "end"]
    sums.update(joints=len(joints), joint_gap=sum(worst_gap(j, truth, output) for j in joints))
    wrong = [spot for spot in spots if not is_right(spot, output, width)]
    sums.update(f"{spot.kind}_wrong" for spot in wrong)
    return sums, wrong


def against_ink(image: Image.Image, traced: Traced) -> Counter:
    """For dark lines on even, light paper whose true strokes nobody knows."""
    grey = np.asarray(image.convert("L"), float)
    ink = grey < 0.65 * grey.max()
    blobs, _ = ndimage.label(ink, np.ones((3, 3)))
    rows, cols = np.nonzero(skeletonize(ink & (np.bincount(blobs.ravel()) >= 20)[blobs]))
    paper, count = ndimage.label(~ink)
    depth = ndimage.distance_transform_edt(~ink)
    labels = np.arange(1, count + 1)
    labels = labels[ndimage.maximum(depth, paper, labels) >= 3]
    sums = Counter(true_samples=len(rows), missed=len(rows), regions=len(labels))
    if not traced.lines:
        return sums
    output = Lines(traced.lines)
    reach = ndimage.distance_transform_edt(ink)[rows, cols] + 1.5
    solid = ndimage.binary_dilation(filled(traced, image.size, 2), iterations=2)
    far = output.distance(cols + 0.5 + 1j * (rows + 0.5)) > reach
    sums["missed"] = int((far & ~solid[2 * rows, 2 * cols]).sum())
    at = [output.points.imag - 0.5, output.points.real - 0.5]
    sums["stray"] = int((ndimage.map_coordinates(depth, at, order=1, mode="nearest") > 1.5).sum())
    canvas = Image.new("1", (2 * image.width, 2 * image.height))
    for line in traced.lines:
        ImageDraw.Draw(canvas).line((2 * xy(line)).ravel().tolist(), fill=1, width=2)
    faces, _ = ndimage.label(~(np.asarray(canvas) | solid))
    homes = Counter(faces[2 * r, 2 * c] for r, c in ndimage.maximum_position(depth, paper, labels))
    sums["sealed"] = len(homes.keys() - {0})
    sums["filled"], sums["ink"] = int(solid[::2, ::2].sum()), int(ink.sum())
    return sums


def figures(sums: Counter) -> dict[str, float]:
    def share(part: float, whole: float) -> float:
        return 100 * part / whole if whole else float("nan")

    row = {"cases": sums["cases"], "failed": sums["failed"]}
    if sums["true_length"]:
        total = sum(sums[kind] for kind in JUNCTIONS)
        row["junctions%"] = 100 - share(sum(sums[f"{k}_wrong"] for k in JUNCTIONS), total)
        row |= {f"{k}%": 100 - share(sums[f"{k}_wrong"], sums[k]) for k in KINDS}
        both_ways = share(sums["to_traced"], sums["true_samples"])
        both_ways += share(sums["to_truth"], sums["samples"])
        row["chamfer_px"] = both_ways / 200
        row["joint_px"] = share(sums["joint_gap"], sums["joints"]) / 100
        row["length%"] = share(sums["length"], sums["true_length"])
        row["paths%"] = share(sums["paths"], sums["true_paths"])
        row["width_err%"] = share(sums["width_error"], sums["samples"])
    else:
        row["sealed%"] = share(sums["sealed"], sums["regions"])
        row["filled%"] = share(sums["filled"], sums["ink"])
    row["missed%"] = share(sums["missed"], sums["true_samples"])
    row["stray%"] = share(sums["stray"], sums["samples"])
    row["paths"] = sums["paths"]
    row["nodes/100px"] = share(sums["nodes"], sums["length"])
    return {name: round(float(value), 3) for name, value in row.items()}


def shortfalls(row: dict[str, float], ranges: dict[str, list[float]]) -> list[str]:
    """The figures that lie outside their [low, high]. No drawing may fail."""
    return [
        f"{name} {row.get(name, math.nan):g} ({low}..{high})"
        for name, (low, high) in (ranges | {"failed": [0, 0]}).items()
        if not low <= row.get(name, math.nan) <= high
    ]


def score(image_file: Path, traced_dir: Path, pictures: Path | None = None) -> Counter:
    image = Image.open(image_file)
    svg = traced_dir / f"{image_file.stem}.svg"
    traced = read_svg(svg, image.width) if svg.exists() else Traced([], [], 0)
    wrong: list[Feature] = []
    if image_file.with_suffix(".json").exists():
        sums, wrong = against_truth(image_file.with_suffix(".json"), traced)
        if not traced.lines:
            sums.update(f"{spot.kind}_wrong" for spot in wrong)
    else:
        sums = against_ink(image, traced)
    sums.update(
        cases=1,
        failed=int(not traced.lines),
        paths=len(traced.lines),
        nodes=traced.nodes,
        samples=sum(map(len, traced.lines)),
        length=sum(map(length, traced.lines)),
    )
    if pictures:
        picture(image, traced, wrong, pictures / f"{image_file.stem}.png")
    return sums
