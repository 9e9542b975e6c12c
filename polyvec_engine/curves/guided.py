"""Curves with the nodes that the same strokes had in an earlier frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, angle, unit
from ..geometry.lines import Lines
from ..geometry.twins import find_twins
from . import cubic
from .adjust import adjust, as_curves
from .knots import Segments

LEASH = 2.0  # widths between a moved stroke and the line that it has become
SHARP = np.radians(5)  # the turn at a node that is a corner; the motion bends a smooth one less
SLACK = 2.0  # tolerances by which a curve may miss its line, before it is given other nodes
TO_CORNER = 1.0  # widths that a sharp node goes out of its way for a corner of the line
# In turn, until a curve fits: whether its straight segments may bend, and its held ones may stir.
LIBERTIES = (False, False), (True, False), (True, True)


@dataclass(frozen=True, eq=False)
class Guide:
    """A curve of the frame before, moved with the drawing."""

    curve: Points
    closed: bool
    held: Mask  # for each segment, whether the image is unchanged along it

    def reversed(self) -> Guide:
        return Guide(self.curve[::-1], self.closed, self.held[::-1])

    @property
    def pinned(self) -> Mask:
        """For each node, whether it belongs to a held segment."""
        pinned = np.append(self.held, False) | np.append(False, self.held)
        pinned[[0, -1]] |= self.closed and pinned[[0, -1]].any()
        return pinned

    @property
    def straight(self) -> Mask:
        return (self.curve[:-1:3] == self.curve[1::3]) & (self.curve[2::3] == self.curve[3::3])

    @property
    def sharp(self) -> Mask:
        """For each node."""
        controls = cubic.segments(self.curve)
        leave, arrive = controls[1] - controls[0], np.roll(controls[3] - controls[2], 1)
        sharp = np.abs(angle(arrive, leave)) > SHARP
        sharp |= self.straight & np.roll(self.straight, 1)
        sharp[0] |= not self.closed
        return np.append(sharp, sharp[0])


def fit_guided(
    lines: Lines, guides: Sequence[Guide], shared: Points, tolerance: float, polylines: bool
) -> dict[int, Points]:
    """The curve of each line that has a guide and can keep its nodes."""
    earlier = cubic.as_lines([x.curve for x in guides], [x.closed for x in guides])
    plans = {}
    for one, line, opposed in find_twins(earlier, lines, LEASH * lines.widths.mean()):
        guide = guides[one].reversed() if opposed else guides[one]
        if plan := _plan(lines, line, guide):
            plans[line] = guide, *plan
    fitted = {}
    for may_bend, may_stir in LIBERTIES:
        left = [line for line in plans if line not in fitted]
        liberties = may_bend and not polylines, may_stir
        curves = _fit([plans[x] for x in left], shared, tolerance, *liberties) if left else []
        for line, curve in zip(left, curves, strict=True):
            if curve is not None:
                fitted[line] = curve
    return fitted


def _plan(lines: Lines, line: int, guide: Guide) -> tuple[Lines, Indices] | None:
    """The line with the guide's start and corners, and the point of it for each node."""
    own = np.arange(lines.first[line], lines.last[line] + 1)
    nodes, sharp = guide.curve[::3], guide.sharp
    width = lines.widths[own].mean()
    costs = np.abs(lines.points[own] - nodes[:, None])
    costs -= TO_CORNER * width * (lines.corner[own] & sharp[:, None])
    if guide.closed:
        order = np.roll(np.arange(len(own) - 1), -costs[0, :-1].argmin())
        order = np.append(order, order[0])
        own, costs = own[order], costs[:, order]
    if len(own) < len(nodes):
        return None
    knots, corner = _ascending(costs), np.zeros(len(own), bool)
    corner[knots] = sharp
    return Lines.one(lines.points[own], width, guide.closed, corner), knots


def _ascending(costs: Floats) -> Indices:
    """A column for each row, strictly rising from the first to the last, of least total cost."""
    totals = np.full(costs.shape, np.inf)
    totals[0, 0] = 0
    for row in range(1, len(costs)):
        totals[row, 1:] = costs[row, 1:] + np.minimum.accumulate(totals[row - 1, :-1])
    knots = [costs.shape[1] - 1]
    for row in totals[-2::-1]:
        knots.append(row[: knots[-1]].argmin())
    return np.array(knots[::-1])


def _fit(
    plans: list[tuple[Guide, Lines, Indices]],
    shared: Points,
    tolerance: float,
    may_bend: bool,
    may_stir: bool,
) -> list[Points | None]:
    """None for a line that its curve misses."""
    guides, lines = [plan[0] for plan in plans], Lines.joined([plan[1] for plan in plans])
    knots = [plan[2] + first for plan, first in zip(plans, lines.first, strict=True)]
    start, stop = np.concatenate([x[:-1] for x in knots]), np.concatenate([x[1:] for x in knots])
    if may_stir:
        guides = [replace(x, held=x.held & x.held.all()) for x in guides]
    held = np.concatenate([guide.held for guide in guides])
    given = np.where(held, cubic.of_curves([x.curve for x in guides])[0], np.nan)
    straight = np.concatenate([guide.straight for guide in guides]) & (held | (not may_bend))
    fit = adjust(lines, Segments(start, stop, straight), shared, tolerance, given)
    limits = np.where(fit.straight & (not may_bend), 1, SLACK) * tolerance
    misses = (np.maximum.reduceat(fit.errors, start) > limits) & ~held
    owner = lines.owner[start]
    return [
        None if missed else _with_held(curve, guide)
        for curve, guide, missed in zip(
            as_curves(fit.controls, owner), guides, np.bincount(owner, misses), strict=True
        )
    ]


def _with_held(curve: Points, guide: Guide) -> Points:
    """With the guide's own segments where it is held, which their neighbours join as before."""
    held, pinned, straight = guide.held, guide.pinned, replace(guide, curve=curve).straight
    nodes, old = np.where(pinned, guide.curve[::3], curve[::3]), cubic.segments(guide.curve)
    handles = np.array([curve[1::3] - curve[:-1:3], curve[2::3] - curve[3::3]])
    onward = unit(np.array([np.roll(old[3] - old[2], 1), np.roll(old[0] - old[1], -1)]))
    smooth = pinned & ~guide.sharp
    handles = np.where([smooth[:-1], smooth[1:]], np.abs(handles) * onward, handles) * ~straight
    new = np.column_stack([nodes[:-1], nodes[:-1] + handles[0], nodes[1:] + handles[1]])
    new[held] = guide.curve[:-1].reshape(-1, 3)[held]
    return np.append(new, nodes[-1])
