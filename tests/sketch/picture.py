"""Draws the pictures of docs/sketches.md and docs/technical.md: python -m tests.sketch.picture"""

import numpy as np
from PIL import Image

from polyvec_engine import Options, trace
from tests.drawings import arc, bezier, circle, heading, line, polyline, render, rounded_rectangle
from tests.programs import ROOT
from tests.sketch.common import overdrawn, points_of
from tests.technical.common import dashed, exact, one_bit, straights

SIZE = (520, 400)
BOAT = [
    line(60 + 285j, 460 + 275j),
    bezier(60 + 285j, 130 + 390j, 400 + 385j, 460 + 275j),
    line(255 + 280j, 250 + 30j),
    bezier(250 + 45j, 350 + 100j, 400 + 170j, 420 + 245j),
    line(420 + 245j, 255 + 250j),
    bezier(250 + 95j, 200 + 140j, 130 + 180j, 95 + 252j),
    line(95 + 252j, 253 + 250j),
]
TIDY = [circle(200 + 320j, 11), circle(300 + 318j, 11), polyline(250 + 30j, 195 + 42j, 250 + 56j)]
BLUE, GREEN, RED = (0, 114, 178), (0, 158, 115), (213, 94, 0)


def side_by_side(name, *panels):
    sheet = Image.new("RGB", (SIZE[0] * len(panels), SIZE[1]))
    for column, panel in enumerate(panels):
        sheet.paste(panel, (SIZE[0] * column, 0))
    sheet.quantize(64).save(ROOT / "docs/images" / name, optimize=True)


def sketch():
    random = np.random.default_rng(2)
    dabs = [dab for stroke in BOAT for dab in overdrawn(stroke, random, breadth=7, dab=130)]
    before = render(dabs + TIDY, SIZE, 2.2, ink=70)
    strokes = trace(before, Options.from_preset("sketch")).strokes
    after = render([points_of(s)[::5] for s in strokes], SIZE, [s.width for s in strokes])
    side_by_side("sketch.png", before, after)


def plan():
    hub = 200 + 200j
    solid = [rounded_rectangle(30 + 30j, 490 + 370j, 36), circle(hub, 35), circle(hub, 60)]
    solid += [arc(420 + 120j, 24, 180, 360), arc(420 + 280j, 24, 0, 180)]
    solid += [line(x + 120j, x + 280j) for x in (396, 444)]
    marks = dashed(circle(hub, 100), (11, 7))
    marks += [x for arm in (135, 135j) for x in dashed(line(hub - arm, hub + arm), (24, 7, 1, 7))]
    drawn = [260 + 200j + (each - 260 - 200j) * heading(1.5) for each in solid + marks]
    before = one_bit(drawn, [3.5] * len(solid) + [2.2] * len(marks), SIZE, seed=0)
    layers = {BLUE: [], GREEN: [], RED: []}
    strokes = exact(before)
    for stroke in strokes:
        if stroke.dashes:
            layers[RED] += dashed(points_of(stroke), stroke.dashes, stroke.dash_offset)
        else:
            layers[BLUE] += [np.array(ends) for ends in straights(stroke)]
            for each in stroke.arcs:
                start = np.angle(stroke.curve[3 * each.start] - each.center, deg=True)
                stop = start + np.degrees(each.sweep)
                layers[GREEN].append(arc(each.center, each.radius, start, stop))
    painted = [render(own, SIZE, 2.5, ink=ink, paper=[255] * 3) for ink, own in layers.items()]
    after = Image.fromarray(np.min([np.asarray(each) for each in painted], axis=0))
    side_by_side("technical.png", Image.fromarray(np.uint8(255 - 255 * before)), after)


if __name__ == "__main__":
    sketch()
    plan()
