"""From a picture and its ink to the shapes of its paint."""

from __future__ import annotations

from ..band.ink import Ink
from ..geometry.shapes import Fill
from ..image.decode import Picture
from ..options import Options
from .colors import read_colors
from .outlines import outline_regions
from .regions import find_regions


def trace_paint(picture: Picture, ink: Ink, options: Options) -> tuple[Fill, ...]:
    """One shape for each region of one colour, in image pixels, from the bottom up."""
    colors = read_colors(picture, ink)
    return tuple(outline_regions(find_regions(colors), colors, options))
