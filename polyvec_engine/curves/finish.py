"""From centerlines to the curves that the user gets."""

from __future__ import annotations

from collections.abc import Sequence

from ..band.ink import Ink
from ..cores import ONE_CORE, Cores
from ..fit.centerline import Centerline
from ..geometry.arrays import Points
from ..options import Options
from .bezier import DEFAULT_TOLERANCE, fit_curves
from .smooth import smooth

FULL_WIDTH = 3.75  # px, from which a line gets the whole default tolerance


def finish_curves(
    lines: Sequence[Centerline], ink: Ink, options: Options, cores: Cores = ONE_CORE
) -> list[Points]:
    """Smoothed, fitted, and in the pixels of the image."""
    width = ink.width / max(ink.scale, 1)  # the image's own pixels limit what a thin line shows
    automatic = DEFAULT_TOLERANCE * max(ink.scale, 1) * min(width / FULL_WIDTH, 1) ** 0.5
    if not ink.noise:  # then a blur has evened out hard-edged pixels, whose steps are no shape
        automatic = max(automatic, ink.blur)
    tolerance = options.tolerance * ink.scale or automatic
    smoothed = smooth(lines, options.smoothing, grainy=bool(ink.noise or ink.blur))
    curves = fit_curves(smoothed, tolerance, options.polylines, cores)
    return [ink.to_image(curve) for curve in curves]
