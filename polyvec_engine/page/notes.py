"""What to tell the user about the parts of a picture that are no lines."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ..geometry.morphology import closing, dilate, erode
from ..geometry.sampling import value_at
from ..options import Options
from .levels import BLACK
from .measure import Pen
from .model import Light

GLANCE = 200  # px across a thumbnail, in which lines are too thin to be areas
UNEVEN = 0.1  # of the light, by which paper under a shadow never varies within three such pixels
SCENE = 0.1  # of a picture so uneven shows things, and not marks on paper
DRAWN = 0.75  # the flow of edges, which those of things do not reach

TONE = "the tone and colour between the lines were left out; --paint traces them as flat shapes"
NO_DRAWING = (
    "this looks like a photograph or a painting, and only its line-like parts were traced; "
    "crop it to a drawing, or try --threshold"
)


def picture_notes(image: Image.Image, light: Light, pen: Pen, options: Options) -> tuple[str, ...]:
    """About what was left out of the opaque `image`."""
    if light.pen_at is None and not light.tone and pen.flow < DRAWN and _is_scene(image, light):
        return (NO_DRAWING,)
    return (TONE,) if light.painted and not options.paint else ()


def _is_scene(image: Image.Image, light: Light) -> bool:
    """Between the lines of a drawing lies even ground. Things have edges and shading all over."""
    if min(image.size) < GLANCE / 2:
        return False
    step = max(max(image.size) // GLANCE, 1)
    small = np.asarray(image.reduce(step).convert("L"))
    dark_lines = light.photographed or np.median(small) >= small.mean()
    ground = closing(small if dark_lines else ~small, 3)
    low = erode(ground, 1)
    uneven = (low > BLACK) & (low < (1 - UNEVEN) * dilate(ground, 1))
    shown = np.ones_like(uneven)
    if light.shown is not None:
        rows, columns = np.indices(small.shape) * step
        points = np.asarray((columns + 1j * rows) / light.step)
        shown = erode(value_at(light.shown, points), 3)
    return bool(np.count_nonzero(uneven & shown) > SCENE * np.count_nonzero(shown))
