"""Four traces, with the order of their paths and the travel between them."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from polyvec_engine import Options, trace
from tests.drawings import arc, area, bezier, circle, coverage, join, line, polygon, to_image
from tests.programs import ROOT
from tests.technical.common import dashed
from tests.traces import points_of

SIZE = (360, 260)
ZOOM = 4  # Pillow draws without antialiasing, so paths are drawn large and reduced
CAPTION = 24  # px


def leaf():
    stalk, tip = 60 + 130j, 330 + 130j
    sides = [bezier(stalk, 130 + 130j + up, 250 + 130j + up, tip) for up in (-130j, 130j)]
    ends = [side[len(side) * n // 20] for n in (8, 12, 16) for side in sides]
    veins = [line(end.real - 50 + 130j, end) for end in ends]
    return coverage([line(25 + 130j, tip), *sides, *veins], SIZE, 3)


def word():
    def bowl(x, top):
        return join(arc(x + 150j, 26, -50, -360), line(x + 26 + 150j, x + 26 + 1j * top))

    d, a = (
        join(bowl(x, y), line(x + 26 + 1j * y, x + 26 + 180j)) for x, y in ((55, 70), (135, 126))
    )
    m = [line(250 + 120j, 250 + 180j)]
    for x in (250, 290):
        m += [line(x + 180j, x + 145j), arc(x + 20 + 145j, 20, 180, 360)]
        m += [line(x + 40 + 145j, x + 40 + 180j)]
    t = [line(205 + 85j, 205 + 180j), line(183 + 118j, 227 + 116j)]
    return coverage([d, a, *t, join(*m)], SIZE, 3.5)


def plate():
    holes = [circle(70 + y, 20) for y in (75j, 185j)]
    outline = polygon(25 + 25j, 335 + 25j, 335 + 235j, 25 + 235j)
    fold = dashed(line(130 + 40j, 130 + 220j), (18, 9))
    lines = coverage([outline, *holes, *fold], SIZE, 3)
    return np.maximum(lines, area(circle(235 + 130j, 55), SIZE))


MACHINE = {"solids": "hatch", "hatch_spacing": 9, "dashes": "marks"}
PANELS = [
    ("Least travel", leaf, Options()),
    ("As written", word, Options.from_preset("handwriting")),
    ("Unbroken", leaf, Options(continuous=True)),
    ("Inside first", plate, Options.from_preset("technical", **MACHINE)),
]


def panel(caption, drawing):
    """Each path drifts a little, so that a second pass shows beside the first."""
    canvas = Image.new("RGB", (SIZE[0] * ZOOM, (SIZE[1] + CAPTION) * ZOOM), "white")
    pen, lines = ImageDraw.Draw(canvas), [points_of(x)[::5] for x in drawing.strokes]
    pen.text((8 * ZOOM, 4 * ZOOM), caption, "black", ImageFont.load_default(18 * ZOOM))
    drift = 5 + 4j if caption in ("As written", "Unbroken") else 0
    lines = [ZOOM * (x + 1j * CAPTION + np.linspace(0, drift, len(x))) for x in lines]
    for one, other in zip(lines, lines[1:], strict=False):
        pen.line([one[-1].real, one[-1].imag, other[0].real, other[0].imag], "#bbb", ZOOM)
    hues = iter(np.linspace(230, 0, sum(map(len, lines))))
    for points in lines:
        for start, stop in zip(points, np.append(points[1:], points[-1]), strict=True):
            color = f"hsl({next(hues):.0f},85%,40%)"
            pen.line([start.real, start.imag, stop.real, stop.imag], color, 2 * ZOOM)
        pen.circle((points[0].real, points[0].imag), 3 * ZOOM, "black")
    return canvas.reduce(ZOOM // 2)


def main():
    panels = [
        np.asarray(panel(caption, trace(to_image(255 - 255.0 * ink()), options)))
        for caption, ink, options in PANELS
    ]
    chart = Image.fromarray(np.vstack([np.hstack(panels[:2]), np.hstack(panels[2:])]))
    few = chart.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    few.save(ROOT / "docs/images/routes.png", optimize=True)


if __name__ == "__main__":
    main()
