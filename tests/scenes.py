"""Seeded random drawings, as lists of true strokes on a page of `SIZE`."""

import numpy as np

from .drawings import arc, bezier, circle, heading, line, polygon, polyline, resample
from .drawings import rounded_rectangle as rounded

SIZE = (480, 480)
MARGIN = 16  # px of bare paper around the strokes
CLEARANCE = 24  # px between planted junctions, so that the image leaves each in no doubt
CELLS = 3  # a figure is a grid of this many motifs each way
PARALLEL_GAP = 8.0  # px between centres: 3 px of paper are left beside the widest pen


def tangle(seed):
    """Long curves that cross, with crossings down to 15°, triple crossings, stems and forks."""
    rng = np.random.default_rng(seed)
    bars = [_long_curve(rng) for _ in range(4)]
    strokes, taken = list(bars), []
    for plant in (_crossing, _stem, _fork) * 3 + (_shallow_crossing, _triple_crossing):
        for _ in range(50):
            bar = bars[rng.integers(len(bars))]
            at = rng.integers(CLEARANCE, len(bar) - CLEARANCE)
            tangent = bar[at + 1] - bar[at - 1]
            added = [bar[at] + tangent / abs(tangent) * stroke for stroke in plant(rng)]
            if _has_room(bar[at], added, [s for s in strokes if s is not bar], taken):
                strokes += added
                taken.append(bar[at])
                break
    return strokes


def _long_curve(rng):
    """From one side of the page to the other, without a tight turn."""
    across = np.linspace(-190, 190, 4) + 1j * rng.uniform(-110, 110, 4)
    curve = bezier(*across) * heading(rng.uniform(0, 180))
    return resample(curve + complex(*SIZE) / 2)


def _has_room(spot, added, others, taken):
    points = np.concatenate(added)
    on_page = all(
        values.min() >= MARGIN and values.max() <= size - MARGIN
        for values, size in zip((points.real, points.imag), SIZE, strict=True)
    )
    clear = np.abs(np.concatenate(others) - spot).min() > CLEARANCE
    return on_page and clear and all(np.abs(points - old).min() > CLEARANCE for old in taken)


# Each of these is planted at 0 on a bar that runs along the x axis.


def _through(rng, degrees):
    return line(-rng.uniform(45, 70), rng.uniform(45, 70)) * heading(degrees)


def _crossing(rng):
    return [_through(rng, rng.choice([-1, 1]) * rng.uniform(25, 90))]


def _shallow_crossing(rng):
    return [_through(rng, rng.choice([-1, 1]) * rng.uniform(15, 20))]


def _triple_crossing(rng):
    return [_through(rng, degrees + rng.uniform(-12, 12)) for degrees in (60, 120)]


def _branch(rng, degrees):
    """Leaves the bar at an angle, and bends a little further away from it."""
    length, bend = rng.uniform(35, 70), heading(rng.uniform(0, 20))
    stroke = bezier(0, length / 3, 2 * length / 3, length * bend) * heading(degrees)
    return [resample(rng.choice([-1, 1]) * (stroke.conj() if rng.random() < 0.5 else stroke))]


def _stem(rng):
    return _branch(rng, rng.uniform(65, 90))


def _fork(rng):
    return _branch(rng, rng.uniform(22, 45))


def figure(seed):
    """Rings, corners, spikes, close parallels and a loop, each turned at random in its own cell."""
    rng = np.random.default_rng(seed)
    motifs = [_rings, _wheel, _polygon, _star, _zigzag, _parallels, _window, _loop, _spiral]
    pitch = (min(SIZE) - 2 * MARGIN) / CELLS
    strokes = []
    for cell, index in enumerate(rng.permutation(len(motifs))):
        centre = (complex(*divmod(cell, CELLS)) + 0.5 + 0.5j) * pitch + MARGIN * (1 + 1j)
        turn = heading(rng.uniform(0, 360))
        strokes += [centre + turn * stroke for stroke in motifs[index](rng, 0.45 * pitch)]
    return strokes


# Each of these lies within `radius` of 0.


def _rings(rng, radius):
    outer = radius * rng.uniform(0.7, 1)
    return [circle(0, outer), circle(0, outer - PARALLEL_GAP), circle(0, rng.uniform(7, 20))]


def _wheel(rng, radius):
    hub, count = radius * rng.uniform(0.25, 0.4), rng.integers(3, 7)
    spokes = [line(hub, radius) * heading(360 * k / count) for k in range(count)]
    return [circle(0, radius), circle(0, hub), *spokes]


def _polygon(rng, radius):
    count = rng.integers(3, 6)
    return [
        polygon(*radius * heading((np.arange(count) + rng.uniform(0, 0.25, count)) * 360 / count))
    ]


def _star(rng, radius):
    count = rng.integers(4, 7)
    radii = np.tile([radius, radius * rng.uniform(0.3, 0.5)], count)
    return [polygon(*radii * heading(np.arange(2 * count) * 180 / count))]


def _zigzag(rng, radius):
    xs = np.linspace(-0.7, 0.7, 7)
    return [polyline(*radius * (xs + 1j * (-1) ** np.arange(7) * rng.uniform(0.2, 0.6, 7)))]


def _parallels(rng, radius):
    bend = radius * rng.uniform(1.2, 3)
    half = np.degrees(0.7 * radius / bend)
    return [arc(-bend, bend + PARALLEL_GAP * k, -half, half) for k in (-1, 0, 1)]


def _window(rng, radius):
    corner = radius * complex(0.75, rng.uniform(0.45, 0.7))
    panes = [line(-corner.real, corner.real), line(-1j * corner.imag, 1j * corner.imag)]
    return [rounded(-corner, corner, rng.uniform(8, 18)), *panes]


def _loop(rng, radius):
    t = np.linspace(-2.6, 2.6, 400)
    loop = 0.3 * t - rng.uniform(0.6, 0.8) * np.sin(t) + 0.6j * np.cos(t)
    return [resample(radius * loop)]


def _spiral(rng, radius):
    t = np.linspace(0.15, 1, 600)
    return [resample(radius * t * heading(360 * rng.uniform(2, 3) * t))]


SCENES = {"tangle": tangle, "figure": figure}
