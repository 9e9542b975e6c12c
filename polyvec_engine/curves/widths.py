"""The changing width of a brush stroke, as few handles along its finished curve."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.linalg.lapack import dptsv

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Points
from ..geometry.lines import Lines
from ..geometry.shapes import Stroke
from . import cubic
from .simplify import douglas_peucker

TOLERANCE = 0.09  # of the stroke's width, by which a width must be off to earn a handle
LEAST_TOLERANCE = 0.225  # image px
EVEN = 1.67  # tolerances between the widest and the narrowest, within which a stroke stays plain
FLAT = 1e4  # stretches the places, so that Douglas–Peucker measures widths alone
_T = np.linspace(0, 1, 13)


def with_widths(strokes: list[Stroke], lines: Lines, ink: Ink) -> list[Stroke]:
    """`strokes[n]` is the curve of `lines[n]`."""
    profiles, varying = [], []
    each = zip(
        strokes, lines.split(lines.points), lines.split(lines.widths / ink.scale), strict=True
    )
    for number, (stroke, points, widths) in enumerate(each):
        tolerance = max(TOLERANCE * stroke.width, LEAST_TOLERANCE)
        if np.ptp(widths) > EVEN * tolerance:
            places = _places(stroke.curve, ink.to_image(points), stroke.closed)
            order = np.argsort(places, kind="stable")
            profiles.append((FLAT * places + 1j * widths / tolerance)[order])
            varying.append((number, tolerance))
    if not profiles:
        return strokes
    packed, strokes = Lines.of(profiles, 0), list(strokes)
    kept = douglas_peucker(packed.points, packed.breaks, 1)
    fitted = packed.points.real[kept] + 1j * _best_widths(packed.points, kept)
    handles = np.split(fitted, np.searchsorted(kept, packed.first[1:]))
    for (number, tolerance), own in zip(varying, handles, strict=True):
        pairs = zip((own.real / FLAT).tolist(), (own.imag * tolerance).tolist(), strict=True)
        strokes[number] = replace(strokes[number], widths=tuple(pairs))
    return strokes


def _best_widths(profiles: Points, kept: Indices) -> Floats:
    """The widths at the `kept` points that fit all points best, by least squares.

    Douglas–Peucker keeps the extremes, so its chords would all err on one side.
    """
    places, widths = profiles.real, profiles.imag
    before = (np.searchsorted(kept, np.arange(len(places)), "right") - 1).clip(max=len(kept) - 2)
    start, stop = places[kept[before]], places[kept[before + 1]]
    share = (places - start) / np.where(stop > start, stop - start, np.inf)
    share[-1] = 1
    total = partial(np.bincount, minlength=len(kept))
    diagonal = total(before, (1 - share) ** 2) + total(before + 1, share**2)
    beside = total(before, share * (1 - share))[:-1]
    sums = total(before, (1 - share) * widths) + total(before + 1, share * widths)
    return dptsv(diagonal, beside, sums)[2].clip(widths[kept] / 2)


def _places(curve: Points, points: Points, closed: bool) -> Floats:
    """Where each point lies on the curve, by its share of the length. A ring may start anywhere."""
    controls = np.array([curve[:-1:3], curve[1::3], curve[2::3], curve[3::3]])
    is_line = (controls[0] == controls[1]) & (controls[2] == controls[3])
    controls = np.where(is_line, cubic.straight(controls[0], controls[3]), controls)
    samples = (controls.T @ cubic.basis(_T)).ravel()
    on_curve, along = (
        np.append(0, np.cumsum(np.abs(np.diff(v)) + 1e-9)) for v in (samples, points)
    )
    shares = along / along[-1]
    if closed:
        shares = (shares - shares[np.abs(points - curve[0]).argmin()]) % 1
    return np.interp(
        shares * on_curve[-1], on_curve, np.add.outer(np.arange(len(is_line)), _T).ravel()
    )
