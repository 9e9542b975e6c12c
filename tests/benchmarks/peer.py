"""Autotrace in centerline mode, as a command: python -m tests.benchmarks.peer OUT_DIR IMAGE...

It imports no more than it needs, because it is timed as a whole process.
"""

from __future__ import annotations

import sys
from pathlib import Path

import numpy as np
from autotrace import Bitmap, PolynomialDegree, Vector
from PIL import Image

OFFSET = (0.5, -1.0)  # px that bring autotrace's paths onto the centres of the lines


def otsu(grey: Image.Image) -> int:
    """The last level of the dark class. Importing scikit-image for it would slow the peer."""
    counts = np.array(grey.histogram(), float)
    dark, total = np.cumsum(counts), np.cumsum(counts * np.arange(256))
    spread = (total[-1] * dark - total * dark[-1]) ** 2 / np.maximum(dark * (dark[-1] - dark), 1)
    return int(spread.argmax())


def trace(image_file: Path) -> str:
    grey = Image.open(image_file).convert("L")
    level = otsu(grey)
    binary = grey.point(lambda value: 255 * (value > level)).convert("RGB")
    return _svg(Bitmap(np.array(binary)).trace(centerline=True, background_color=(255, 255, 255)))


def _svg(vector: Vector) -> str:
    def pair(point) -> str:  # autotrace's y grows upwards
        return f"{point.x + OFFSET[0]:.3f},{vector.height - point.y + OFFSET[1]:.3f}"

    def segment(spline) -> str:
        if spline.degree == PolynomialDegree.LINEAR:
            return "L" + pair(spline.points[3])
        return "C" + " ".join(map(pair, spline.points[1:]))

    paths = "".join(
        f'<path d="M{pair(path.splines[0].points[0])}{"".join(map(segment, path.splines))}"/>\n'
        for path in vector.paths
        if path.splines
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{vector.width}" height="{vector.height}">'
        f'<g fill="none" stroke="black">\n{paths}</g></svg>\n'
    )


def main() -> None:
    out_dir, *images = map(Path, sys.argv[1:])
    out_dir.mkdir(parents=True, exist_ok=True)
    for image in images:
        (out_dir / f"{image.stem}.svg").write_text(trace(image))


if __name__ == "__main__":
    Image.MAX_IMAGE_PIXELS = None
    main()
