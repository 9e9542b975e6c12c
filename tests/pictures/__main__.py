"""Each subject beside its trace, for its page of the manual and for the README's gallery."""

from dataclasses import replace

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from polyvec_engine import Options, trace
from tests.drawings import arc, render
from tests.pictures import subjects
from tests.pictures.subjects import SIZE
from tests.programs import ROOT
from tests.technical.common import dashed, straights
from tests.traces import points_of, shown

BLUE, GREEN, RED = (0, 114, 178), (0, 158, 115), (213, 94, 0)
ZOOM = 3  # Pillow draws without antialiasing, so paths are drawn large and reduced
CAPTION = 44  # px


def as_painted(drawing):
    return Image.fromarray(np.uint8(shown(drawing)))


def as_paths(drawing, under=None):
    """Each path in a colour of its own, with its nodes."""
    size = SIZE[0] * ZOOM, SIZE[1] * ZOOM
    canvas = under.resize(size) if under else Image.new("RGB", size, "white")
    pen = ImageDraw.Draw(canvas)
    for index, stroke in enumerate(drawing.strokes):
        color = f"hsl({index * 137 % 360},80%,40%)"
        pen.line(
            [(p.real, p.imag) for p in ZOOM * points_of(stroke)[::3]], color, 2 * ZOOM, "curve"
        )
        for node in ZOOM * stroke.curve[::3]:
            pen.circle((node.real, node.imag), 2.7 * ZOOM, "white", color, ZOOM + 1)
    return canvas.reduce(ZOOM)


def with_spines(drawing):
    return as_paths(drawing, as_painted(drawing).point(lambda level: 190 + level * 65 // 255))


def with_paint(drawing):
    return as_paths(drawing, as_painted(replace(drawing, strokes=())))


def as_shapes(drawing):
    """Straight segments in blue, arcs in green and dashes in orange."""
    layers = {BLUE: [], GREEN: [], RED: []}
    for stroke in drawing.strokes:
        if stroke.dashes:
            layers[RED] += dashed(points_of(stroke), stroke.dashes, stroke.dash_offset)
            continue
        layers[BLUE] += [np.array(ends) for ends in straights(stroke)]
        for each in stroke.arcs:
            start = np.angle(stroke.curve[3 * each.start] - each.center, deg=True)
            stop = start + np.degrees(each.sweep)
            layers[GREEN].append(arc(each.center, each.radius, start, stop))
    painted = [render(own, SIZE, 2.5, ink=ink, paper=[255] * 3) for ink, own in layers.items()]
    return Image.fromarray(np.min([np.asarray(each) for each in painted], axis=0))


# The caption in the gallery, the file of its own if it has one, and how it is traced and shown.
JOBS = [
    ("Line art", None, subjects.line_art, Options(), as_paths),
    ("Rough sketch", "sketch", subjects.sketch, Options.from_preset("sketch"), as_painted),
    ("Brush", "brush", subjects.brush, Options.from_preset("brush"), with_spines),
    ("Flat colours", "paint", subjects.painted, Options(paint=True), with_paint),
    ("Plan", "technical", subjects.plan, Options.from_preset("technical"), as_shapes),
    ("Plotter", None, subjects.stencil, Options.from_preset("plotter"), as_paths),
]


def save(image, name):
    few = image.quantize(128, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
    few.save(ROOT / "docs/images" / f"{name}.png", optimize=True)


def main():
    width, height = 2 * SIZE[0] + CAPTION, SIZE[1] + CAPTION
    gallery = Image.new("RGB", (2 * width - CAPTION, 3 * height), "white")
    for index, (caption, name, subject, options, show) in enumerate(JOBS):
        before, pair = subject(), Image.new("RGB", (2 * SIZE[0], SIZE[1]))
        pair.paste(before)
        pair.paste(show(trace(before, options)), (SIZE[0], 0))
        if name:
            save(pair, name)
        left, top = index % 2 * width, index // 2 * height
        gallery.paste(pair, (left, top + CAPTION))
        font = ImageFont.load_default(30)
        ImageDraw.Draw(gallery).text((left + 8, top + 6), caption, "black", font)
    save(gallery, "gallery")


main()
