"""The inputs of the speed benchmark: ordinary drawings, and cases that test how cost grows."""

from __future__ import annotations

import numpy as np
from PIL import Image

from .. import tones
from ..drawings import bezier, coverage, heading, line, polygon, render, resample
from ..scenes import SIZE, figure, tangle
from ..styles import clean, pencil, photograph

SHEET = 2 * SIZE[0]  # px each way: four scenes, with some 12,000 px of line
TILES = (3, 4)  # across, down
MESH_SIDE, MESH_PITCH, MESH_WIDTH = 912, 12, 3.0  # px: about 400,000 dark pixels
PHOTO_SIZE = (4000, 3000)
SCAN_SIZE = (7016, 9921)  # A3 at 600 dpi
PAGE = (1200, 1200)  # for stippling and handwriting
# The least and the greatest darkness, the pitch in px, and the scale at which the page is saved.
SCREENS = {
    "light": (0.1, 0.4, 5, 1),
    "dark": (0.5, 0.7, 6, 1),
    "coarse": (0.2, 0.5, 9, 1),
    "graded": (0.05, 0.65, 5, 1),
    "moiré": (0.2, 0.5, 6, 0.45),
    "graded moiré": (0.05, 0.6, 7, 0.55),
}


def sheet_strokes(seed: int) -> list[np.ndarray]:
    scenes = [tangle(2 * seed), figure(seed), tangle(2 * seed + 1), tangle(1000 + seed)]
    corners = SIZE[0] * np.array([0, 1, 1j, 1 + 1j])
    return [s + corner for scene, corner in zip(scenes, corners, strict=True) for s in scene]


def drawing(seed: int) -> Image.Image:
    """Clean for an even seed, and in pencil for an odd one."""
    return (clean, pencil)[seed % 2](sheet_strokes(seed), (SHEET, SHEET), 3.5, seed).image


def frame(number: int) -> Image.Image:
    """Of a shot in pencil: the top of the figure swings, and its foot is held."""
    sway = 20 * np.sin(number / 3) / SIZE[1] ** 2
    strokes = [s + sway * (0.7 * SIZE[1] - s.imag).clip(0) ** 2 for s in figure(0)]
    return pencil(strokes, SIZE, 3.5, number).image


def screened(kind: str) -> tuple[Image.Image, Image.Image]:
    """Four panels that each have a screen behind their lines, and the same lines alone."""
    least, most, pitch, scale = SCREENS[kind]
    zoom, side = 1 / scale, round(SHEET / scale)
    square = polygon(0, 1, 1 + 1j, 1j)
    frames = [8 + 8j + SIZE[0] * at + (SIZE[0] - 16) * square for at in (0, 1, 1j, 1 + 1j)]
    lines = coverage([zoom * x for x in sheet_strokes(0) + frames], (side, side), 3 * zoom)
    panel, place = np.divmod((np.arange(side) + 0.5) * scale, SIZE[0])
    inside = np.abs(place - SIZE[0] / 2) < SIZE[0] / 2 - 8
    shares = place / SIZE[0] if "graded" in kind else (panel + 2 * panel[:, None]) / 3
    darkness = (least + (most - least) * shares) * np.outer(inside, inside)
    pages = tones.over(lines, tones.screen(darkness, pitch)), tones.over(lines, 1)
    page, alone = (x if scale == 1 else tones.shrunk(x, scale) for x in pages)
    return page, alone


def tiled(base: Image.Image) -> Image.Image:
    return Image.fromarray(np.tile(np.asarray(base.convert("L")), TILES[::-1]))


def hatch_lines() -> list[np.ndarray]:
    """Two families of lines at 70° to each other, each line crossing most of the other family."""
    count = MESH_SIDE // MESH_PITCH
    offsets = (np.arange(count) - (count - 1) / 2) * MESH_PITCH
    first, second = heading(10), heading(80)
    stretch = 1 / np.sin(np.radians(70))
    ends = np.array([-1, 1]) * (MESH_SIDE / 2 + MESH_PITCH)
    return [
        MESH_SIDE * (0.65 + 0.65j) + stretch * (offset * across + along * ends)
        for along, across in ((first, second), (second, first))
        for offset in offsets
    ]


def hatching(times: int) -> Image.Image:
    """One connected patch in three directions, with `times` as much line as the smallest."""
    radius = 170 * times**0.5
    offsets = np.arange(6 - radius, radius, 16)
    chords = 1j * offsets[:, None] + np.outer(np.sqrt(radius**2 - offsets**2), [-1, 1])
    lines = [(radius + 10) * (1 + 1j) + chords * heading(degrees) for degrees in (10, 55, 115)]
    return render(np.concatenate(lines), (int(2 * radius) + 20,) * 2, MESH_WIDTH)


def dashes(times: int) -> Image.Image:
    """Dashed lines of 40 marks each."""
    marks = [
        20 + 24 * k + 20j * (row + 1) + np.array([0, 15])
        for row in range(25 * times)
        for k in range(40)
    ]
    return render(marks, (1000, 500 * times + 40), MESH_WIDTH)


def lettering(times: int) -> Image.Image:
    page = np.asarray(handwriting((600, 600)))
    return Image.fromarray(np.tile(page, (times, 1)))


def mesh() -> Image.Image:
    side = int(1.3 * MESH_SIDE)
    return render(hatch_lines(), (side, side), MESH_WIDTH)


def photo() -> Image.Image:
    """A small drawing in the middle of a page that fills a phone's picture."""
    strokes = [resample(3 * stroke + 1280 + 780j, 4) for stroke in figure(0)]
    page = render(strokes, PHOTO_SIZE, 9, ink=(30, 40, 110), paper=(215, 205, 185), subsamples=1)
    return photograph(page, np.random.default_rng(0))


def scan() -> Image.Image:
    """A 0.5 mm pen over the whole of the page, on paper with a scanner's noise."""
    zoom = SCAN_SIZE[0] / SHEET
    strokes = [zoom * s for s in sheet_strokes(0) + [s + 1j * 870 for s in figure(1)]]
    levels = np.array(render(strokes, SCAN_SIZE, 12, ink=30, paper=236, subsamples=1))
    levels += np.random.default_rng(0).integers(0, 12, levels.shape, np.uint8)
    return Image.fromarray(levels)


def stippling() -> Image.Image:
    """Some 6,700 dots and flicks that do not touch."""
    rng = np.random.default_rng(0)
    steps = np.arange(28, PAGE[0] - 27, 14)
    spots = (steps + 1j * steps[:, None]).ravel()
    spots = spots + rng.uniform(-2, 2, (len(spots), 2)) @ [1, 1j]
    flicks = rng.choice([0, 0, 2.5], len(spots)) * heading(rng.uniform(0, 180, len(spots)))
    return render(np.column_stack([spots - flicks, spots + flicks]), PAGE, 3.5)


def handwriting(size: tuple[int, int] = PAGE) -> Image.Image:
    """Some 2,000 letters about 16 px tall, each a curl and often a bar."""
    rng = np.random.default_rng(0)
    strokes = []
    for y in range(30, size[1] - 40, 28):
        for x in range(20, size[0] - 30, 19):
            if rng.random() < 0.18:  # the space between words
                continue
            ends = rng.uniform(0, 12, 2) + [0, 16j]
            handles = rng.uniform(-10, 22, 2) + 1j * rng.uniform(-4, 20, 2)
            strokes.append(complex(x, y) + resample(bezier(ends[0], *handles, ends[1]), 2))
            if rng.random() < 0.4:
                strokes.append(complex(x, y + rng.uniform(4, 12)) + line(0, 12)[[0, -1]])
    return render(strokes, size, 2.0)
