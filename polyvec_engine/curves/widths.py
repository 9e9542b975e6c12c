"""The changing width of a brush stroke, as the few handles that a hand would set.

The handles minimize the squared error of the width along the stroke, plus a price for each.
Dynamic programming finds their places, and least squares their widths.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.linalg.lapack import dptsv

from ..band.ink import Ink
from ..geometry.arrays import TINY, Floats, Indices, Points
from ..geometry.lines import Lines
from ..geometry.shapes import Stroke
from . import cubic

PRICE = 0.065  # of a handle, times the stroke's width and the square of the usual one
FINEST = 1.5  # px; a finer line pays as one of this width, since its swells are mostly noise
# Inkscape needs a handle on about half of the nodes anyway (see output/power_stroke.py).
ON_NODE = 0.5  # of the price
SPACING = 1.0  # widths between the places that are tried
LONGEST = 100  # of those places from one handle to the next, which bounds the work
_T = np.linspace(0, 1, 13)


def with_widths(strokes: list[Stroke], lines: Lines, ink: Ink) -> list[Stroke]:
    """`strokes[n]` is the curve of `lines[n]`."""
    points, widths = lines.split(ink.to_image(lines.points)), lines.split(lines.widths / ink.scale)
    usual = max(ink.width / ink.scale, FINEST)
    return [
        replace(stroke, widths=_handles(stroke, usual, *own))
        for stroke, *own in zip(strokes, points, widths, strict=True)
    ]


def _handles(
    stroke: Stroke, usual: float, points: Points, widths: Floats
) -> tuple[tuple[float, float], ...]:
    """None, if the stroke costs less as a plain one."""
    size, count = max(stroke.width, FINEST), len(stroke.curve) // 3
    step = np.abs(np.diff(points)).mean() + TINY
    price, plain = PRICE * size * usual**2 / step, widths.var() * len(widths)
    if plain <= price * 2:
        return ()
    places = _places(stroke.curve, points, stroke.closed)
    order = np.argsort(places, kind="stable")
    places, widths = places[order], widths[order]
    stride = max(round(SPACING * size / step), 1)
    tried = np.union1d(places[stride:-stride:stride].round(2), np.arange(count + 1))
    prices = price * np.where(tried % 1, 1, ON_NODE)
    prices[[0, -1]] = price
    chosen = _cheapest(places, widths, tried, prices)
    fitted = _best_widths(places, widths, tried[chosen])
    error = ((np.interp(places, tried[chosen], fitted) - widths) ** 2).sum()
    if error + prices[chosen].sum() >= plain:
        return ()
    return tuple(zip(tried[chosen].tolist(), fitted.tolist(), strict=True))


def _cheapest(places: Floats, widths: Floats, tried: Floats, prices: Floats) -> Indices:
    """Those of the `tried` places that get a handle, if each has the width that is seen there."""
    terms = [np.ones(len(places)), places, places**2, widths, places * widths, widths**2]
    sums = np.cumsum(np.pad(terms, ((0, 0), (1, 0))), axis=1)[:, np.searchsorted(places, tried)]
    seen, stops = np.interp(tried, places, widths), np.arange(1, len(tried))[:, None]
    starts = (stops - np.arange(1, min(LONGEST, len(tried)) + 1)).clip(0)
    slope = (seen[stops] - seen[starts]) / (tried[stops] - tried[starts])
    level = seen[stops] - slope * tried[stops]
    n, x, xx, w, xw, ww = sums[:, stops] - sums[:, starts]
    costs = ww + level * (level * n + 2 * slope * x - 2 * w) + slope * (slope * xx - 2 * xw)
    best, before = np.zeros(len(tried)), [0]
    for stop, (own, cost) in enumerate(zip(starts, costs + prices[stops], strict=True), 1):
        totals = best[own] + cost
        least = totals.argmin()
        best[stop] = totals[least]
        before.append(own[least])
    chosen = [len(tried) - 1]
    while chosen[-1]:
        chosen.append(before[chosen[-1]])
    return np.array(chosen[::-1])


def _best_widths(places: Floats, widths: Floats, handles: Floats) -> Floats:
    """The widths at the places `handles` that fit all points best, by least squares."""
    seen = np.interp(handles, places, widths)
    places, widths = np.append(places, handles), np.append(widths, seen)  # so that each has a point
    before = (np.searchsorted(handles, places, "right") - 1).clip(max=len(handles) - 2)
    share = (places - handles[before]) / np.diff(handles)[before]
    total = partial(np.bincount, minlength=len(handles))
    diagonal = total(before, (1 - share) ** 2) + total(before + 1, share**2)
    beside = total(before, share * (1 - share))[:-1]
    sums = total(before, (1 - share) * widths) + total(before + 1, share * widths)
    return dptsv(diagonal, beside, sums)[2].clip(seen / 2)


def _places(curve: Points, points: Points, closed: bool) -> Floats:
    """Where each point lies on the curve, by its share of the length. A ring may start anywhere."""
    samples = (cubic.segments(curve).T @ cubic.basis(_T)).ravel()
    on_curve, along = (
        np.append(0, np.cumsum(np.abs(np.diff(v)) + 1e-9)) for v in (samples, points)
    )
    shares = along / along[-1]
    if closed:
        shares = (shares - shares[np.abs(points - curve[0]).argmin()]) % 1
    return np.interp(
        shares * on_curve[-1], on_curve, np.add.outer(np.arange(len(curve) // 3), _T).ravel()
    )
