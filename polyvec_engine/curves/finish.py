"""From centerlines to the curves that the user gets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..band.ink import Ink
from ..cores import ONE_CORE, Cores
from ..geometry.arrays import Indices, Mask, Points
from ..geometry.lines import NONE, Lines
from ..options import Options
from .bezier import DEFAULT_TOLERANCE, fit_curves
from .guided import Guide
from .smooth import smooth

FULL_WIDTH = 3.0  # px, from which a line gets the whole default tolerance


def finish_curves(
    lines: Lines,
    ink: Ink,
    options: Options,
    cores: Cores = ONE_CORE,
    node: Indices | None = None,
    guides: Sequence[Guide] = (),
) -> list[Points]:
    """Smoothed, fitted, and in the pixels of the image. `node` is that of each point, or NONE."""
    width = ink.width / max(ink.scale, 1)  # the image's own pixels limit what a thin line shows
    automatic = DEFAULT_TOLERANCE * max(ink.scale, 1) * min(width / FULL_WIDTH, 1) ** 0.5
    if not ink.noise:  # then a blur has evened out hard-edged pixels, whose steps are no shape
        automatic = max(automatic, ink.blur)
    tolerance = options.tolerance * ink.scale or automatic
    junction = np.zeros(len(lines.points), bool) if node is None else _junctions(lines, node)
    smoothed = smooth(lines, junction, options.smoothing, ink.roughness)
    guides = [replace(guide, curve=ink.from_image(guide.curve)) for guide in guides]
    curves = fit_curves(smoothed, junction, tolerance, options.polylines, cores, guides)
    return [ink.to_image(curve) for curve in curves]


def _junctions(lines: Lines, node: Indices) -> Mask:
    """The points at which an end or a corner meets another stroke. A crossing need not be held."""
    met = node != NONE
    met[lines.last[lines.closed]] = False
    members, ends = (
        np.bincount(node[met], x, node.max(initial=0) + 2) for x in (None, lines.corner[met])
    )
    return ((members > 1) & (ends > 0))[node]
