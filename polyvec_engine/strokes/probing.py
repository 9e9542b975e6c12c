"""The ends of lines as rays: where each stands, where it heads, and how far the ink goes on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Floats, Indices, Mask, Points
from ..geometry.lines import Lines
from ..geometry.sampling import FIRM, darkness_at, fall, measure_sections, pixels_at
from ..graph.arms import Arms, arms_at
from ..graph.nearby import nearest_other

REACH, USUAL_REACH = 8, 3  # widths that a ray may run, and that most do
PER_WIDTH = 8  # samples along a ray
BAND_ERROR = 0.8  # px by which the band's whole pixels can miss the edge of the ink
PROUD = 0.3  # widths by which a cap must stand out of another stroke to be an end of its own

_BEHIND = np.linspace(0, 1, 12)


@dataclass(frozen=True, eq=False)
class Tips(Arms):
    ends: Indices  # their numbers in `Lines`
    levels: Floats  # the darkness at the edge of its stroke


@dataclass(frozen=True, eq=False)
class CappedTips(Tips):
    runs: Floats  # from the point to the centre of the pen's cap, were the stroke to run straight

    @property
    def caps(self) -> Points:
        return self.points + self.headings * self.runs


AnyTips = TypeVar("AnyTips", bound=Tips)


def find_tips(lines: Lines, ink: Ink) -> Tips:
    arms = arms_at(lines, lines.ends, lines.inwards)
    at = lines.along[lines.ends] + np.outer(_BEHIND, arms.bases * lines.inwards)
    seen = darkness_at(ink.darkness, np.interp(at, lines.along, lines.points))
    levels = np.median(seen, axis=0).clip(0, FIRM) / 2
    return Tips(**vars(arms), ends=np.arange(len(arms)), levels=levels)


def find_caps(lines: Lines, ink: Ink) -> CappedTips:
    tips = find_tips(lines, ink)
    runs = _cap_runs(ink, tips.points, tips.headings, tips.widths, tips.levels)
    return CappedTips(**vars(tips), runs=runs)


def _cap_runs(ink: Ink, points: Points, headings: Points, widths: Floats, levels: Floats) -> Floats:
    rays = pixels_at(ink.band, _cast(points, headings, widths, REACH))
    banded = _run(ink.band.take(rays) | ink.solid.take(rays), 0.5, widths)
    runs = ink_run(ink, points, headings, widths, levels)
    runs = np.clip(runs, banded - BAND_ERROR, banded + BAND_ERROR)  # a stroke may fade out
    caps = points + headings * (runs - widths / 2)
    at_cap = measure_sections(ink.darkness, caps, 1j * headings, widths).edges.sum(axis=0)
    return runs - np.fmin(widths, at_cap) / 2  # or taper


def _cast(points: Points, headings: Points, widths: Floats, reach: int) -> Points:
    """Samples along rays, as columns. Each starts half a width behind its point."""
    travel = np.arange(reach * PER_WIDTH, dtype=np.float32) / PER_WIDTH - 0.5
    strides = (headings * widths).astype(np.complex64)
    return points.astype(np.complex64) + np.multiply.outer(travel, strides)


def ink_run(ink: Ink, points: Points, headings: Points, widths: Floats, levels: Floats) -> Floats:
    """How far from its point each ray first passes from ink to paper."""
    rows = fall(darkness_at(ink.darkness, _cast(points, headings, widths, USUAL_REACH)), levels)
    runs, far = (rows / PER_WIDTH - 0.5) * widths, np.isnan(rows)
    points, headings, widths, levels = (
        values[far] for values in np.broadcast_arrays(points, headings, widths, levels)
    )
    profiles = darkness_at(ink.darkness, _cast(points, headings, widths, REACH))
    runs[far] = _run(profiles, levels, widths)
    return runs


def _run(profiles: Floats, levels: Floats | float, widths: Floats) -> Floats:
    rows = fall(profiles.astype(np.float32, copy=False), levels)
    rows = np.where(np.isnan(rows), len(profiles) * (profiles[-1] >= levels), rows)
    return (rows / PER_WIDTH - 0.5) * widths


def stands_proud(lines: Lines, tips: CappedTips) -> Mask:
    """Whether each end's cap shows outside every other stroke."""
    rims = tips.caps + tips.headings * tips.widths / 2
    near, gaps = nearest_other(lines, rims, lines.ends[tips.ends], 0.8)
    clear = gaps > lines.widths[near] / 2 + PROUD * tips.widths
    return clear & (tips.runs < (REACH - 1.5) * tips.widths)
