"""Joining the lines that run straight into each other, across a fork, a crossing or a singularity.

Corners and tight bends are left to the fit, which can paint them both ways.
"""

from __future__ import annotations

import numpy as np

from ..band.ink import Ink
from ..geometry.arrays import Indices, Mask, Points, disjoint_pairs, dot
from ..geometry.lines import Lines
from ..geometry.sampling import darkness_at, value_at
from ..geometry.splicing import splice
from ..graph.arms import arcs_between, arms_at, turning
from ..graph.nearby import nearby_pairs

# A bridge costs the angle that it turns, in radians, and these.
DISTANCE = 0.05  # for each width bridged
MISMATCH = 0.3  # for widths that differ by the factor e
DEAREST = 0.9  # that a bridge may cost

FADED = 0.1  # the darkness to which a stroke may fade on its way,
OFF_BAND = 1.5  # and the widths for which it may be too faint for the band


def bridge(lines: Lines, ink: Ink) -> Lines:
    """The cheapest bridges first, and at most one for each end."""
    arms = arms_at(lines, lines.ends, lines.inwards)
    pairs = np.column_stack(nearby_pairs(arms.points))
    one, other = (arms[side] for side in pairs.T)
    gaps, widths = other.points - one.points, (one.widths + other.widths) / 2
    costs = turning(one, other) + DISTANCE * np.abs(gaps) / widths
    costs += MISMATCH * np.abs(np.log(one.widths / other.widths))
    facing = np.minimum(dot(gaps, one.headings), dot(-gaps, other.headings)) > -0.4 * widths
    first, second = pairs.T // 2  # the two ends of one line meet only if it has come round
    curled = lines.lengths[first] > np.maximum(1.3 * np.abs(gaps), 2 * widths)
    order = np.flatnonzero((costs < DEAREST) & facing & (curled | (first != second)))
    order = order[np.argsort(costs[order], kind="stable")]
    arcs = arcs_between(one[order], other[order])
    inked = np.flatnonzero(_on_ink(arcs, ink))
    chosen = inked[disjoint_pairs(pairs[order[inked]].tolist())]
    return _joined(lines, pairs[order[chosen]], arcs[:, chosen].T)


def _on_ink(paths: Points, ink: Ink) -> Mask:
    """For each column."""
    banded = value_at(ink.band, paths)
    faint = (np.abs(np.diff(paths, axis=0)) * ~banded[1:]).sum(axis=0)
    shown = banded | (darkness_at(ink.darkness, paths) > FADED)
    return shown.all(axis=0) & (faint < OFF_BAND * ink.width)


def _joined(lines: Lines, pairs: Indices, paths: Points) -> Lines:
    """Each row of `paths` leads from the one end of its pair to the other."""
    count, size = paths.shape
    start, stop = lines.widths[lines.ends[pairs]].T
    widths = np.linspace(start, stop, size).T
    bridges = Lines(paths.ravel(), np.full(count, size), np.zeros(count, bool), widths.ravel())
    piers = np.column_stack([pairs.ravel(), 2 * len(lines) + np.arange(2 * count)])
    return splice(lines + bridges, piers, np.zeros(len(piers), bool))[0]
