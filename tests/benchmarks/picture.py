"""Pictures of a scored trace."""

from __future__ import annotations

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from .likeness import on_white
from .lines import xy
from .spots import Feature
from .traced import Traced, filled


def picture(image: Image.Image, traced: Traced, wrong: list[Feature], target: Path) -> None:
    """Each path in its own colour with its ends dotted; wrong spots ringed in red."""
    zoom = max(1, min(4, 2400 // max(image.size)))
    canvas = image.convert("RGB").resize((image.width * zoom, image.height * zoom))
    canvas = Image.blend(canvas, Image.new("RGB", canvas.size, "white"), 0.7)
    canvas.paste("grey", mask=Image.fromarray(filled(traced, image.size, zoom)))
    draw = ImageDraw.Draw(canvas)

    def box(point: complex, size: float) -> list[float]:
        x, y = point.real * zoom, point.imag * zoom
        return [x - size, y - size, x + size, y + size]

    for index, line in enumerate(traced.lines):
        colour = f"hsl({index * 137 % 360},90%,35%)"
        draw.line((zoom * xy(line)).ravel().tolist(), fill=colour, width=2)
        for end in (line[0], line[-1]):
            draw.ellipse(box(end, 3), fill=colour)
    for spot in wrong:
        ring = box(spot.centre, spot.radius * zoom)
        draw.ellipse(ring, outline="red", width=2)
        draw.text(ring[:2], spot.kind, fill="red")
    target.parent.mkdir(parents=True, exist_ok=True)
    canvas.save(target)


def flaws_picture(
    image: Image.Image, painted: Image.Image, flaws: np.ndarray, traced: Traced
) -> Image.Image:
    """The image; the trace as painted; its paths, over lost ink in blue and invented ink in red."""
    zoom = max(1, min(3, 1500 // image.width))
    size = (image.width * zoom, image.height * zoom)
    palette = np.uint8([(255, 255, 255), (255, 150, 150), (130, 180, 255)])
    paths = Image.fromarray(palette[flaws.astype(int)]).resize(size, Image.Resampling.NEAREST)
    draw = ImageDraw.Draw(paths)
    for index, line in enumerate(traced.lines):
        colour = f"hsl({index * 137 % 360},90%,30%)"
        draw.line((zoom * xy(line)).ravel().tolist(), fill=colour, width=2 if zoom > 1 else 1)
        for x, y in zoom * xy(line[[0, -1]]):
            draw.ellipse((x - 2, y - 2, x + 2, y + 2), fill=colour)
    sheet = Image.new("RGB", (3 * size[0], size[1]))
    for column, panel in enumerate((image, painted, paths)):
        sheet.paste(on_white(panel).resize(size), (column * size[0], 0))
    return sheet
