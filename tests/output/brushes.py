"""Strokes of varying width, and two ways to paint them."""

import io

import numpy as np
import resvg_py
from PIL import Image

from polyvec_engine import Drawing, Stroke

KAPPA = 0.5523


def straight(*corners):
    return np.repeat(np.array(corners, complex), 3)[1:-1]


def circle(center, radius):
    quarter = np.array([1, 1 + KAPPA * 1j, KAPPA + 1j])
    return center + radius * np.append(np.outer(1j ** np.arange(4), quarter), 1)


WAVE = np.array([10 + 50j, 20 + 5j, 35 + 20j, 45 + 50j, 50 + 65j, 80 + 95j, 90 + 30j])
BRUSHES = {
    "taper": Stroke(WAVE, 6, widths=((0, 1), (0.8, 12), (1.3, 5), (2, 0.5))),
    "level ends": Stroke(WAVE, 6, widths=((0.4, 3), (1.5, 10))),
    "corners": Stroke(
        straight(10 + 80j, 30 + 15j, 50 + 80j, 90 + 70j), 6, widths=((0, 2), (3, 14))
    ),
    "ring": Stroke(circle(50 + 50j, 30), 6, True, widths=((0.5, 12), (2, 2), (3.2, 4))),
    "triangle": Stroke(
        straight(20 + 20j, 80 + 30j, 40 + 80j, 20 + 20j), 6, True, widths=((0, 10), (1.5, 3))
    ),
    "drop": Stroke(
        np.array([20 + 50j, 99 - 20j, 99 + 120j, 20 + 50j]), 6, True, widths=((0.1, 9), (0.6, 3))
    ),
    "half moon": Stroke(
        np.r_[circle(50 + 40j, 30)[:6], straight(20 + 40j, 80 + 40j)],
        6,
        True,
        widths=((0, 8), (0.5, 3), (2.5, 10)),
    ),
    "hairpin": Stroke(
        np.array([10 + 46j, 99 + 46j, 99 + 54j, 10 + 54j]), 9, widths=((0, 8), (1, 14))
    ),
}


def scribbles(side, cell=100, slip=0):
    """A page of `side` by `side` random strokes. With `slip`, a node of each is dragged."""
    random, strokes = np.random.default_rng(0), []
    for row, column in np.ndindex(side, side):
        count, closed = int(random.integers(2, 9)), random.random() < 0.25
        turns = np.linspace(0, 1 if closed else 0.8, count + 2) + random.random()
        arms = np.exp(2j * np.pi * turns) * cell * random.uniform(0.27, 0.35, count + 2)
        arms[-1] = arms[0] if closed else arms[-1]
        reach = 2j * np.pi / 3 * (turns[1] - turns[0])
        curve = np.outer(arms, [1 - reach, 1, 1 + reach]).ravel()[1:-1]
        curve[2:5] += slip
        places = np.sort(random.uniform(0, count + 1, random.integers(2, 12)))
        widths = tuple(zip(places, random.uniform(3, 7, len(places)), strict=True))
        center = cell * complex(column + 0.5, row + 0.5)
        strokes.append(Stroke(center + curve, 5, closed, widths=widths))
    return Drawing(side * cell, side * cell, tuple(strokes))


def painted(svg, zoom=4):
    """How much of each pixel an SVG covers, `zoom` times enlarged."""
    png = resvg_py.svg_to_bytes(svg_string=svg, zoom=zoom, dpi=96)
    return np.asarray(Image.open(io.BytesIO(bytes(png))).convert("RGBA"))[..., 3] / 255


def spine(stroke, steps=400):
    """Points along the centerline, and the radius at each."""
    t = np.linspace(0, 1, steps)
    points, places = [], []
    for index in range(len(stroke.curve) // 3):
        a, b, c, d = stroke.curve[3 * index : 3 * index + 4]
        bezier = a * (1 - t) ** 3 + 3 * t * (1 - t) * (b * (1 - t) + c * t) + d * t**3
        points.append(a + t * (d - a) if a == b and c == d else bezier)
        places.append(index + t)
    period = len(points) if stroke.closed else None
    widths = np.interp(np.concatenate(places), *np.transpose(stroke.widths), period=period)
    return np.concatenate(points), widths / 2
