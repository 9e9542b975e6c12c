"""What to tell the user about a picture and its trace: the likely cause, and the setting to try."""

from __future__ import annotations

import numpy as np
from PIL import Image

from ..geometry.morphology import closing, dilate, erode
from ..geometry.sampling import value_at
from ..options import Options
from ..page.alpha import flatten
from ..page.levels import BLACK
from ..page.measure import SMOOTH_FLOW
from ..page.model import ImageModel, Light
from .ink import Ink

POOR = 0.85  # of the ink explained; ordinary drawings stay well above it
CROWDED = 0.2  # of the inked box under the band, from which strokes run into each other
GLANCE = 200  # px across a thumbnail, in which lines are too thin to be areas
UNEVEN = 0.1  # of the light, by which paper under a shadow never varies within three such pixels
SCENE = 0.1  # of a picture so uneven shows things, and not marks on paper

TONE = "the tone and colour between the lines were left out; --paint traces them as flat shapes"
NO_DRAWING = (
    "this looks like a photograph or a painting, and only its line-like parts were traced; "
    "crop it to a drawing, or try --threshold"
)


def picture_notes(image: Image.Image, model: ImageModel, options: Options) -> tuple[str, ...]:
    """About what was left out of `image`."""
    light, is_smooth = model.light, model.pen.flow > SMOOTH_FLOW
    if light.pen_at is None and not (light.tone or is_smooth) and _is_scene(image, light):
        return (NO_DRAWING,)
    return (TONE,) if light.painted and not options.paint else ()


def _is_scene(image: Image.Image, light: Light) -> bool:
    """Between the lines of a drawing lies even ground. Things have edges and shading all over."""
    if min(image.size) < GLANCE / 2:
        return False
    step = max(max(image.size) // GLANCE, 1)
    small = np.asarray(flatten(image)[0].reduce(step).convert("L"))
    dark_lines = light.photographed or np.median(small) >= small.mean()
    ground = closing(small if dark_lines else ~small, 3)
    low = erode(ground, 1)
    uneven = (low > BLACK) & (low < (1 - UNEVEN) * dilate(ground, 1))
    shown = np.ones_like(uneven)
    if light.shown is not None:
        rows, columns = np.indices(small.shape) * step
        points = np.asarray((columns + 1j * rows - light.origin) / light.step)
        shown = erode(value_at(light.shown, points), 3)
    return bool(np.count_nonzero(uneven & shown) > SCENE * np.count_nonzero(shown))


def poor_trace_notes(explained: float, ink: Ink, options: Options) -> tuple[str, ...]:
    """One line, if the trace is badly off."""
    if explained >= POOR:
        return ()
    if ink.noise and not options.merge and ink.band.mean() > CROWDED:
        cause, cure = "its strokes may be overdrawn or shaded", "--preset sketch"
    elif ink.width / ink.scale < 2:
        cause, cure = "its details may be too small for its pixels", "a larger image"
    elif not options.varying_width:
        cause, cure = "its lines may swell and taper", "--preset brush"
    else:
        cause, cure = "smudges or faint marks may count as ink", "--threshold"
    return (
        f"the trace explains only {100 * explained:.0f} % of the ink, since {cause}; "
        f"try {cure}, and --mark-doubts to see where",
    )
