"""Drawings of our own, one for each kind of job, each on a page of SIZE."""

import numpy as np
from PIL import Image

from tests.drawings import (
    arc,
    area,
    bezier,
    blend,
    circle,
    coverage,
    heading,
    join,
    layered,
    line,
    polygon,
    polyline,
    render,
    rounded_rectangle,
    swelling,
)
from tests.sketch.common import overdrawn
from tests.styles import pencil
from tests.technical.common import dashed, one_bit

SIZE = (520, 400)


def sailing_boat():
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


def seascape():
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


def line_art():
    return pencil([28 + 0.75 * stroke for stroke in seascape()], SIZE, 3.0).image


def sketch():
    boat = [
        line(60 + 285j, 460 + 275j),
        bezier(60 + 285j, 130 + 390j, 400 + 385j, 460 + 275j),
        line(255 + 280j, 250 + 30j),
        bezier(250 + 45j, 350 + 100j, 400 + 170j, 420 + 245j),
        line(420 + 245j, 255 + 250j),
        bezier(250 + 95j, 200 + 140j, 130 + 180j, 95 + 252j),
        line(95 + 252j, 253 + 250j),
    ]
    tidy = [circle(200 + 320j, 11), circle(300 + 318j, 11)]
    tidy.append(polyline(250 + 30j, 195 + 42j, 250 + 56j))
    random = np.random.default_rng(2)
    dabs = [dab for stroke in boat for dab in overdrawn(stroke, random, breadth=7, dab=130)]
    return render(dabs + tidy, SIZE, 2.2, ink=70)


def brush():
    """Reeds at the water."""
    reeds = [
        (bezier(150 + 320j, 150 + 220j, 120 + 120j, 40 + 70j), (4, 12, 9, 1.5)),
        (bezier(195 + 325j, 185 + 200j, 195 + 110j, 245 + 25j), (5, 13, 8, 1.5)),
        (bezier(235 + 320j, 250 + 200j, 310 + 120j, 420 + 130j), (3, 9, 14, 6, 1.5)),
        (bezier(285 + 325j, 300 + 270j, 350 + 215j, 440 + 215j), (3, 11, 7, 1.5)),
        (bezier(340 + 310j, 350 + 200j, 340 + 110j, 320 + 45j), (3, 4, 10, 1.5)),
        (bezier(50 + 355j, 170 + 325j, 280 + 385j, 470 + 340j), (1.5, 8, 11, 5, 1.5)),
        (bezier(410 + 65j, 430 + 35j, 470 + 35j, 490 + 70j), (1.5, 8, 1.5)),
    ]
    return blend(np.max([swelling(*reed, SIZE) for reed in reeds], axis=0), 15, 255)


def painted():
    wave = bezier(20 + 310j, 180 + 270j, 340 + 350j, 500 + 300j)
    keel = bezier(440 + 250j, 400 + 370j, 170 + 370j, 130 + 250j)
    shapes = {
        (255, 214, 90): circle(100 + 90j, 44),
        (90, 160, 220): join(wave, polyline(500 + 300j, 500 + 380j, 20 + 380j, 20 + 310j)),
        (205, 75, 60): join(line(130 + 250j, 440 + 250j), keel),
        (250, 235, 205): polygon(275 + 60j, 275 + 225j, 150 + 225j),
        (110, 185, 120): polygon(305 + 85j, 410 + 225j, 305 + 225j),
    }
    layers = []
    for color, outline in shapes.items():
        layers += [(area(outline, SIZE), color), (coverage([outline], SIZE, 4), (20, 20, 20))]
    mast = coverage([line(290 + 30j, 290 + 250j), circle(285 + 290j, 13)], SIZE, 4)
    return layered((255, 255, 255), *layers, (mast, (20, 20, 20)))


def plan():
    hub = 200 + 200j
    solid = [rounded_rectangle(30 + 30j, 490 + 370j, 36), circle(hub, 35), circle(hub, 60)]
    solid += [arc(420 + 120j, 24, 180, 360), arc(420 + 280j, 24, 0, 180)]
    solid += [line(x + 120j, x + 280j) for x in (396, 444)]
    marks = dashed(circle(hub, 100), (11, 7))
    marks += [x for arm in (135, 135j) for x in dashed(line(hub - arm, hub + arm), (24, 7, 1, 7))]
    drawn = [260 + 200j + (each - 260 - 200j) * heading(1.5) for each in solid + marks]
    copy = one_bit(drawn, [3.5] * len(solid) + [2.2] * len(marks), SIZE, seed=0)
    return Image.fromarray(np.uint8(255 - 255 * copy))


def stencil():
    """A cat's face, with solid ears, eyes and nose."""
    middle, sides = 260 + 225j, (-1, 1)
    solids = [middle + polygon(-22 + 25j, 22 + 25j, 52j)]
    solids += [circle(middle + 55 * x - 25j, 19) for x in sides]
    solids += [middle + polygon(50 * x - 122j, 135 * x - 195j, 118 * x - 58j) for x in sides]
    lines = [circle(middle, 132), *(arc(middle + 30 * x + 55j, 30, 0, 180) for x in sides)]
    lines += [
        middle + line(75 * x + 35j + y / 3, 215 * x + 35j + y) for x in sides for y in (-30j, 40j)
    ]
    return blend(np.max([coverage(lines, SIZE), *(area(x, SIZE) for x in solids)], axis=0), 0, 255)
