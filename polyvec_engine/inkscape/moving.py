"""A drawing under a transform. It goes into the points, which leaves plain paths to edit."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..curves.cubic import evaluate, powers, segments
from ..drawing import Drawing
from ..geometry.arrays import Floats, Points
from ..geometry.shapes import Arc, Doubt, Fill, Stroke
from ..output.outline import INSET, handles
from .geometry import Affine

EVEN = 1e-5  # of the scale; Inkscape rounds a transform about this much
STEPS = 8  # samples to a segment, for lengths and for the widths under an uneven stretch
WIDTH_ERROR = 0.03  # of a stroke's greatest width: less does not earn a handle


def moved(drawing: Drawing, matrix: Affine, one_width: bool = False) -> Drawing:
    """With `one_width`, strokes stay equally wide whichever way they are stretched."""

    def lines(each: tuple[Points, ...]) -> tuple[Points, ...]:
        return tuple(matrix(line) for line in each)

    def fills(each: tuple[Fill, ...]) -> tuple[Fill, ...]:
        return tuple(replace(fill, rings=lines(fill.rings)) for fill in each)

    most = _stretches(matrix)[1]
    return replace(
        drawing,
        strokes=tuple(_stroke(stroke, matrix, one_width) for stroke in drawing.strokes),
        fills=fills(drawing.fills),
        paints=fills(drawing.paints),
        regions=fills(drawing.regions),
        doubts=tuple(Doubt(matrix(each.center), each.radius * most) for each in drawing.doubts),
        stages=tuple(replace(stage, lines=lines(stage.lines)) for stage in drawing.stages),
    )


def _stretches(matrix: Affine) -> tuple[float, float]:
    """The least and the greatest factor on a length."""
    a, b, c, d, *_ = matrix
    turning, mirroring = abs(complex(a + d, b - c)) / 2, abs(complex(a - d, b + c)) / 2
    return abs(turning - mirroring), turning + mirroring


def _stroke(stroke: Stroke, matrix: Affine, one_width: bool) -> Stroke:
    least, most = _stretches(matrix)
    along = across = matrix.scale
    if most - least <= EVEN * most:
        widths = tuple((place, width * across) for place, width in stroke.widths)
        arcs = tuple(_arc(arc, matrix) for arc in stroke.arcs)
    else:  # a circle becomes an ellipse, for which the Béziers stand
        line = evaluate(powers(segments(stroke.curve)), np.linspace(0, 1, STEPS + 1)[:, None])[0]
        length = abs(np.diff(line, axis=0)).sum()
        if length > stroke.width:  # a dot has no direction
            along = float(abs(np.diff(matrix(line), axis=0)).sum() / length)
        if not one_width:
            across = matrix.scale**2 / along  # the stroke keeps its share of the ink
        widths, arcs = _stretched_widths(stroke, matrix) if stroke.widths else (), ()
    return replace(
        stroke,
        curve=matrix(stroke.curve),
        width=stroke.width * across,
        widths=widths,
        arcs=arcs,
        dashes=tuple(dash * along for dash in stroke.dashes),
        dash_offset=stroke.dash_offset * along,
    )


def _arc(arc: Arc, matrix: Affine) -> Arc:
    sweep = arc.sweep if matrix.determinant > 0 else -arc.sweep
    return replace(arc, center=matrix(arc.center), radius=arc.radius * matrix.scale, sweep=sweep)


def _stretched_widths(stroke: Stroke, matrix: Affine) -> tuple[tuple[float, float], ...]:
    """The width now depends on the direction too, so a turning stroke may need more handles."""
    own, widths = handles(stroke)
    places = np.union1d(own, np.arange(0, own[-1], 1 / STEPS))
    index = np.minimum(places, own[-1] - 1).astype(int)
    coefficients = powers(segments(stroke.curve))[:, index]
    heading = np.exp(
        1j * np.angle(evaluate(coefficients, (places - index).clip(INSET, 1 - INSET))[1])
    )
    widths = np.interp(places, own, widths) * matrix.scale**2
    widths /= abs(matrix._replace(e=0, f=0)(heading))
    kept = _needed(places, widths, np.isin(places, own))
    return tuple(zip(places[kept].tolist(), widths[kept].tolist(), strict=True))


def _needed(places: Floats, widths: Floats, kept: Floats) -> Floats:
    while True:
        error = abs(np.interp(places, places[kept], widths[kept]) - widths)
        if error.max() <= WIDTH_ERROR * widths.max():
            return kept
        kept[error.argmax()] = True
