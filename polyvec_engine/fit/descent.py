"""Damped Gauss–Newton steps that move and widen the strokes until, painted, they match the image.

The cost is the squared error of the pixels, plus bending. Each step moves the points along their
normals, then changes the widths, then moves ends and corners along the line; those are free of the
bending. Lengths are in pixels of the canvas.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, dot, unit
from ..geometry.lines import NONE, Lines
from ..geometry.system import System
from .canvas import Canvas
from .evidence import Evidence
from .footprint import Footprint
from .painting import SHARPEST, Painting, paint
from .softness import next_softness

SPACING, CLOSEST = 0.48, 1.25  # widths between points, and px at least
MARGIN = (0.25, 0.6)  # px watched beyond an edge's blur: as a rule, and while widths are wrong
TAIL = 0.25  # of the blur of a soft edge, which paints too little to watch between moves
LONGEST_STEP = 0.8  # px
DAMPING = 0.04  # per px of line, against about 2 for its two edges
STIFFNESS = 6.0  # against bending, for a line that is nearly straight
# Radians between segments from which the cost grows only as fast as the bend: clean, and in grain.
SUPPLE = (0.007, 0.05)
SWELLING = (0.15, 2.0)  # the cost of a change in a loose width, and of a change in that
STEEPEST = 0.5  # of a loose radius along its line: a disc that grows faster bulges past its point
SAME_PEN = 12.0  # the wish to be of the usual width, as firm as the edges of 6 px of line,
PEN_SPREAD = 0.15  # which fades for a stroke that differs by more than this share
THINNEST = 0.25  # px
SETTLED, UNSETTLED = 0.04, 0.2  # of the error: to cure less ends a descent, and more prolongs it
SLIGHT = 0.01  # px² for each px of line, which that step must cure too
HOSTED = 1.0  # the pull of a stroke on an end that lies on it
ON_HOST = 0.2  # widths from its middle, within which an end lies on a stroke


def descend(
    lines: Lines, canvas: Canvas, softness: float, steps: int, wary: bool = False, faint: float = 0
) -> Painting:
    """About so many `steps`: fewer if they gain nothing, and up to twice as many while they pay.

    While widths are still wrong, be `wary`: a supple line would zigzag to cover more ink.
    The outermost `faint` px of each edge's blur are not watched.
    """
    supple = SUPPLE[wary or canvas.grainy]
    widths = lines.mean(lines.widths)
    lines = lines.resampled(np.maximum(SPACING * widths, CLOSEST / canvas.zoom))
    if not canvas.loose:
        lines = replace(lines, widths=widths[lines.owner])
    footprint = Footprint.of(lines, canvas, softness - faint + MARGIN[wary])
    painting = paint(lines, footprint, canvas, softness)
    if not steps or not len(lines):
        return painting
    hosts, length = find_hosts(lines), lines.lengths.sum() * canvas.zoom
    for done in range(1, 1 + steps * (1 if wary else 2)):
        lines, before = _step(painting, canvas, hosts, supple), painting.misfit
        softness = next_softness(painting) if canvas.whole else softness
        painting = paint(lines, footprint, canvas, softness, painting.levels)
        gain = before - painting.misfit
        if gain < SETTLED * before:
            return replace(painting, settled=not wary)
        if done >= steps and gain < max(UNSETTLED * before, SLIGHT * length):
            break
    return painting


def resume(last: Painting, lines: Lines, canvas: Canvas, steps: int, wary: bool) -> Painting:
    """Descend after a move has changed the lines: by one step less, if they had settled."""
    steps = max(steps - last.settled, 0)
    faint = 0 if wary else TAIL * (last.softness - SHARPEST)
    painting = descend(lines, canvas, last.softness, steps, wary, faint)
    return painting if steps else replace(painting, settled=last.settled)


def find_hosts(lines: Lines) -> Indices:
    """For each end, the nearest point of the stroke on which it lies, or NONE."""
    if not len(lines):
        return np.zeros(0, np.intp)
    near, gaps = lines.nearest_other(lines.points[lines.ends], np.arange(2 * len(lines)), ON_HOST)
    return np.where((gaps < ON_HOST * lines.widths[near]) & lines.open_ends, near, NONE)


def _step(painting: Painting, canvas: Canvas, hosts: Indices, supple: float) -> Lines:
    lines, evidence = painting.lines, Evidence.of(painting)
    (before, after), points = lines.adjacent, canvas.place(lines.points)
    arrive, leave = points - points[before], points[after] - points
    behind, ahead = np.abs(arrive), np.abs(leave)
    spans = (behind + ahead) / 2 + 1e-3
    tangents = unit(arrive * (1 / (behind + 1e-9) + 1e-6j) + leave * (1 / (ahead + 1e-9)))
    normals, damping = 1j * tangents, DAMPING * (spans + 0.5)
    guests, hosts = lines.ends[hosts != NONE], hosts[hosts != NONE]
    across = 1j * tangents[hosts]
    gaps = dot(lines.foot(lines.points[guests], hosts) - lines.points[guests], across) * canvas.zoom

    def hosted(system: System, ways: Points) -> Floats:
        rate = dot(across, ways[guests])
        system.bands[0, guests] += HOSTED * rate**2
        system.pull[guests] += HOSTED * rate * gaps
        return rate

    slopes = evidence.slopes(normals)
    system = evidence.system(lines, *slopes, damping)
    rate, bend = hosted(system, normals), dot(leave - arrive, normals)
    weight = STIFFNESS * ~lines.corner / np.sqrt(1 + (bend / (supple * spans)) ** 2)
    system.stiffen(weight, bend, dot(normals[before], normals), dot(normals[after], normals))
    aside = system.solve().clip(-LONGEST_STEP, LONGEST_STEP)
    evidence.cure(*slopes, aside)
    gaps -= rate * aside[guests]

    radii = lines.widths * (canvas.zoom / 2)
    swell = (
        _loose(lines, radii, evidence, damping, canvas.zoom)
        if canvas.loose
        else _even(lines, radii, evidence)
    )
    swell = swell.clip(np.maximum(THINNEST / 2 - radii, -LONGEST_STEP), LONGEST_STEP)

    evidence = evidence.within(lines.corner | lines.corner[after])
    evidence.cure((1 - evidence.t) * evidence.swell, evidence.t * evidence.swell, swell)
    system = evidence.system(lines, *evidence.slopes(tangents), damping + 0.1)
    hosted(system, tangents)
    back, forth = ((0.8 * room + (room == 0)).clip(0, LONGEST_STEP) for room in (behind, ahead))
    onward = (system.pull / system.bands[0]).clip(-back, forth) * lines.corner

    points = lines.points + (tangents * onward + normals * aside) / canvas.zoom
    widths = lines.widths + swell * (2 / canvas.zoom)
    for values in (points, widths):
        values[lines.last[lines.closed]] = values[lines.first[lines.closed]]
    return lines.moved(points, widths)


def _even(lines: Lines, radii: Floats, evidence: Evidence) -> Floats:
    """One change for each line. Where little of its edges shows, it takes the usual width."""
    radii = radii[lines.first]
    held, pull = (
        np.add.reduceat(evidence.sums.of(values, evidence.swell), lines.first)
        for values in (evidence.swell, evidence.error)
    )
    order = np.argsort(radii)
    running = np.cumsum(held[order])
    usual = radii[order[np.searchsorted(running, running[-1] / 2)]]
    wish = SAME_PEN / (1 + ((usual - radii) / (PEN_SPREAD * usual)) ** 2) ** 2
    return ((pull + wish * (usual - radii)) / (held + wish + 0.5))[lines.owner]


def _loose(lines: Lines, radii: Floats, evidence: Evidence, damping: Floats, zoom: float) -> Floats:
    before, after = lines.adjacent
    system = evidence.system(
        lines, (1 - evidence.t) * evidence.swell, evidence.t * evidence.swell, damping
    )
    system.tie(SWELLING[0], radii[after] - radii)
    system.stiffen(SWELLING[1] * ~lines.corner, radii[before] - 2 * radii + radii[after])
    wanted = radii + system.solve()
    steps = STEEPEST * np.abs(lines.points[after] - lines.points) * zoom
    for _ in range(3):
        wanted = np.minimum(wanted, np.minimum(wanted[after] + steps, (wanted + steps)[before]))
    return wanted - radii
