"""A picture of a scored trace."""

from __future__ import annotations

from pathlib import Path

from PIL import Image, ImageDraw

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
