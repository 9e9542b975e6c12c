"""Make the README's picture: a pencil drawing of our own, beside its traced paths and nodes."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from polyvec_engine import Drawing, trace
from polyvec_engine.curves.cubic import basis

from ..drawings import arc, bezier, circle, heading, join, line, polygon, polyline
from ..styles import pencil
from .lines import xy
from .runs import ROOT

SIZE = (640, 520)
ZOOM = 3  # Pillow draws without antialiasing, so the paths are drawn large and reduced
PATH_WIDTH, NODE_RADIUS = 2.0, 2.7  # px


def sailing_boat() -> list[np.ndarray]:
    deck = bezier(130 + 352j, 230 + 380j, 380 + 378j, 500 + 338j)
    keel = join(
        bezier(500 + 338j, 480 + 385j, 450 + 420j, 420 + 432j),
        bezier(420 + 432j, 350 + 440j, 250 + 440j, 185 + 430j),
        bezier(185 + 430j, 160 + 415j, 140 + 385j, 130 + 352j),
    )
    foot = deck[np.abs(deck.real - 310).argmin()]
    top = foot.real + 36j
    mainsail = join(
        bezier(top + 48j, top - 70 + 110j, 185 + 230j, 158 + 325j),
        bezier(158 + 325j, 210 + 335j, 260 + 334j, top + 290j),
    )
    jib = join(
        bezier(332 + 100j, 410 + 150j, 465 + 230j, 478 + 310j),
        bezier(478 + 310j, 430 + 305j, 380 + 312j, 334 + 330j),
        bezier(334 + 330j, 362 + 255j, 360 + 175j, 332 + 100j),
    )
    seams = [
        bezier(at, at + 25 + 12j, top.real - 25 + 1j * (at.imag + 14), top.real + 1j * at.imag + 8j)
        for at in (mainsail[np.abs(mainsail.imag - y).argmin()] for y in (180, 250))
    ]
    flag = polyline(top + 6j, top + 52 + 19j, top + 32j)
    portholes = [circle(x + 404j, 11) for x in (240, 310, 380)]
    return [join(deck, keel), line(top, foot), mainsail, jib, *seams, flag, *portholes]


def seascape() -> list[np.ndarray]:
    sun = [circle(95 + 100j, 34), *(95 + 100j + line(47, 68) * heading(36 * k) for k in range(10))]
    gulls = [
        at
        + size
        * join(bezier(-30 - 2j, -20 - 14j, -6 - 12j, 0), bezier(0, 6 - 14j, 20 - 18j, 31 - 8j))
        for at, size in ((520 + 85j, 1.2), (575 + 150j, 0.9))
    ]
    x = np.linspace(0, 1, 600)
    waves = [
        30 + 580 * x + 1j * (474 + 13 * np.sin(9 * np.pi * x + phase)) for phase in (0, 0.8 * np.pi)
    ]
    fish = [
        join(
            bezier(610 + 385j, 585 + 425j, 550 + 432j, 522 + 408j),
            bezier(522 + 408j, 545 + 380j, 585 + 385j, 612 + 425j),
            line(612 + 425j, 610 + 385j),
        )
    ]
    buoy = [polygon(42 + 425j, 92 + 425j, 67 + 365j), arc(67 + 350j, 15, 90, 450)]
    return [*sailing_boat(), *sun, *gulls, *waves, *fish, *buoy]


def paths_picture(drawing: Drawing) -> Image.Image:
    canvas = Image.new("RGB", (drawing.width * ZOOM, drawing.height * ZOOM), "white")
    pen = ImageDraw.Draw(canvas)
    weights = basis(np.linspace(0, 1, 48)).T
    colours = [f"hsl({index * 137 % 360},80%,40%)" for index in range(len(drawing.strokes))]
    for stroke, colour in zip(drawing.strokes, colours, strict=True):
        for start in range(0, len(stroke.curve) - 1, 3):
            points = ZOOM * xy(weights @ stroke.curve[start : start + 4])
            pen.line(points.ravel().tolist(), colour, round(PATH_WIDTH * ZOOM), "curve")
    for stroke, colour in zip(drawing.strokes, colours, strict=True):
        for node in stroke.curve[::3]:
            box = ZOOM * xy(node + NODE_RADIUS * np.array([-1 - 1j, 1 + 1j]))
            pen.ellipse(box.ravel().tolist(), "white", colour, ZOOM + 1)
    return canvas.reduce(ZOOM)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser("python -m tests.benchmarks.before_after", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "docs/images/before-after.png")
    output = parser.parse_args(argv).output
    before = pencil(seascape(), SIZE, 3.5).image
    both = Image.new("RGB", (2 * SIZE[0], SIZE[1]))
    both.paste(before)
    both.paste(paths_picture(trace(before)), (SIZE[0], 0))
    output.parent.mkdir(parents=True, exist_ok=True)
    both.save(output, optimize=True)


if __name__ == "__main__":
    main()
