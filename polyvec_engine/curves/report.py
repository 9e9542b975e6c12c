"""How much of the ink the finished strokes explain, and where they do not."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..band.ink import Ink
from ..fit.canvas import Canvas
from ..fit.energy import Energy
from ..fit.footprint import Footprint
from ..fit.rendering import loss, paint
from ..fit.softness import first_softness
from ..geometry.arrays import Floats, first_maxima, point_sums
from ..geometry.lines import Lines
from ..geometry.patches import find_patches
from ..geometry.shapes import Doubt, Stroke
from . import cubic

VISIBLE = (0.4, 0.65)  # of the pen's darkness: less is a soft edge or grain, or a hard pixel's step
DOUBTFUL = 3.0  # prices of a stroke, that the error of a spot must exceed
BATCH = 300  # strokes that are painted together, which bounds the memory
_T = np.linspace(0, 1, 13)
_BASIS = cubic.basis(_T)


@dataclass(frozen=True)
class Report:
    explained: float = 1.0
    doubts: tuple[Doubt, ...] = ()  # the worst first


def report_on(strokes: list[Stroke], ink: Ink, bridged: bool = False) -> Report:
    """A doubt is a patch of lost or invented ink that would be worth a few strokes.

    If gaps were `bridged` on request, invented ink is no fault.
    """
    canvas, visible = Canvas.of(ink, varying=True), VISIBLE[ink.hard]
    unpainted, energy, faults = canvas.inked_darkness, Energy(canvas), []
    for start in range(0, len(strokes), BATCH):
        lines = _flattened(strokes[start : start + BATCH], ink)
        softness = first_softness(lines, canvas)
        painting = paint(lines, Footprint.of(lines, canvas, softness), canvas, softness)
        unpainted = np.minimum(unpainted, painting.unpainted(canvas))
        faults += [] if bridged else [painting.overpainted(visible)]
        energy = energy.measured_on(painting)
    faults.append((canvas.inked[unpainted > visible], unpainted[unpainted > visible]))
    pixels, residuals = map(np.concatenate, zip(*faults, strict=True))
    if not len(pixels):
        return Report()
    pixels, first = np.unique(pixels, return_index=True)
    errors, patch = np.abs(residuals[first]), find_patches(pixels, canvas.darkness.shape[1])[1]
    amount = canvas.inked_darkness.sum() + np.count_nonzero(ink.solid) * canvas.zoom**2
    points, sizes = ink.to_image(canvas.points(pixels)), np.bincount(patch)
    centers = point_sums(patch, points) / sizes
    spread: Floats = np.abs(points - centers[patch])[np.argsort(patch, kind="stable")]
    radii = spread[first_maxima(spread, sizes)] + 2 * ink.width / ink.scale
    costs = np.bincount(patch, loss(errors))
    worst = np.argsort(-costs, kind="stable")[: np.count_nonzero(costs > DOUBTFUL * energy.price)]
    doubts = tuple(map(Doubt, centers[worst].tolist(), radii[worst].tolist()))
    return Report(max(1 - float(errors.sum() / max(amount, 1)), 0.0), doubts)


def _flattened(strokes: list[Stroke], ink: Ink) -> Lines:
    """In working pixels."""
    controls, _, owner = cubic.of_curves([stroke.curve for stroke in strokes])
    counts = len(_T) * np.bincount(owner)
    widths = np.repeat([stroke.width * ink.scale for stroke in strokes], counts)
    lines = Lines(ink.from_image((controls.T @ _BASIS).ravel()), counts, counts < 0, widths)
    for stroke, own in zip(strokes, lines.split(widths), strict=True):
        if stroke.widths:
            places = np.add.outer(np.arange(len(own) // len(_T)), _T).ravel()
            own[:] = ink.scale * np.interp(places, *np.transpose(stroke.widths))
    return lines.resampled(np.maximum(lines.mean(lines.widths) / 2, 1))
