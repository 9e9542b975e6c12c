"""Damped Gauss–Newton steps that move and widen the strokes until, painted, they match the image.

A step moves the points along their normals, then changes the widths, then moves ends and corners
along the line. A node moves once, for all strokes that meet in it. Lengths are in pixels of the
canvas.
"""

from __future__ import annotations

import numpy as np

from ..geometry.arrays import Floats, Indices, Mask, Points, dot, point_sums, unit
from ..geometry.lines import NONE, Lines
from .bending import Bending
from .canvas import Canvas
from .jacobian import Jacobian
from .rendering import Painting

LONGEST_STEP = 0.8  # px
DAMPING = 0.04  # per px of line, against about 2 for its two edges
SWELLING = (0.15, 2.0)  # the cost of a change in a varying width, and of a change in that
STEEPEST = 0.5  # of a varying radius along its line: a disc that grows faster bulges past its point
SAME_PEN = 12.0  # the wish to be of the usual width, as firm as the edges of 6 px of line,
PEN_SPREAD = 0.15  # which fades for a stroke that differs by more than this share
THINNEST = 0.25  # px
HELD = 3.0  # the pull of a stroke on an end that lies on it
PINNED = 1e3  # and that on a point which must not move
# The say of a stroke in the move of a node, across itself and along itself.
THROUGH, ENDING = (10.0, 0.02), (1.0, 0.1)


def step(
    painting: Painting,
    canvas: Canvas,
    node: Indices,
    bending: Bending,
    pinned: Mask | None = None,
    usual: float | None = None,
) -> Lines:
    """`node` is that of each point, or NONE. `usual` is the width that most strokes have."""
    lines, jacobian = painting.lines, Jacobian.of(painting)
    (before, after), points = lines.adjacent, canvas.place(lines.points)
    arrive, leave = points - points[before], points[after] - points
    behind, ahead = np.abs(arrive), np.abs(leave)
    tangents = unit(arrive * (1 / (behind + 1e-9) + 1e-6j) + leave * (1 / (ahead + 1e-9)))
    normals, damping = 1j * tangents, DAMPING * ((behind + ahead) / 2 + 0.5)
    members = np.flatnonzero(node != NONE)
    held = np.zeros((2, len(points)))
    held[:, members] = _held(node[members], normals[members], lines.corner[members])
    if pinned is not None:
        held[:, pinned] = PINNED

    slopes = jacobian.moving(normals)
    system = jacobian.system(lines, *slopes, damping + held[0])
    bending.add_to(system, normals, canvas.zoom)
    aside = system.solve().clip(-LONGEST_STEP, LONGEST_STEP)
    jacobian.cure(*slopes, aside)

    radii = lines.widths * (canvas.zoom / 2)
    if canvas.varying:
        swell = _varying(lines, radii, jacobian, damping, canvas.zoom)
    else:
        swell = _even(lines, radii, jacobian, usual and usual * canvas.zoom / 2)
    swell = swell.clip(np.maximum(THINNEST / 2 - radii, -LONGEST_STEP), LONGEST_STEP)

    jacobian = jacobian.within(lines.corner | lines.corner[after])
    jacobian.cure(*jacobian.widening(), swell)
    system = jacobian.system(lines, *jacobian.moving(tangents), damping + 0.1 + held[1])
    back, forth = ((0.8 * room + (room == 0)).clip(0, LONGEST_STEP) for room in (behind, ahead))
    slide = (system.pull / system.bands[0]).clip(-back, forth) * lines.corner
    moves = normals * aside + tangents * slide

    moves[members] = _agreed(node[members], normals[members], lines.corner[members], moves[members])
    if pinned is not None:
        moves[pinned] = 0
    onward = dot(moves, tangents) * (node != NONE)  # a node's neighbours make way for it
    moves += tangents * (onward[before] + onward[after]) / 2 * (node == NONE) * ~lines.corner
    points, widths = lines.points + moves / canvas.zoom, lines.widths + swell * (2 / canvas.zoom)
    for values in (points, widths):
        values[lines.last[lines.closed]] = values[lines.first[lines.closed]]
    return lines.moved(points, widths)


def _held(node: Indices, normals: Points, ending: Mask) -> Floats:
    """How firmly the strokes through a node hold those that end in it: across, and along."""
    count, axes = _by_node(node, ~ending * 1.0), _by_node(node, normals**2 * ~ending)
    alike = dot(axes, normals**2)
    return HELD * ending * np.array([count.real + alike, count.real - alike]) / 2


def _agreed(node: Indices, normals: Points, ending: Mask, moves: Points) -> Points:
    """The one move of each node that is nearest to what its strokes want, by least squares."""
    across, along = np.where(ending[:, None], ENDING, THROUGH).T
    even, skewed = (across + along) / 2, (across - along) / 2 * normals**2
    a, b, pull = (_by_node(node, x) for x in (even, skewed, even * moves + skewed * moves.conj()))
    move = (a * pull - b * pull.conj()) / (np.abs(a) ** 2 - np.abs(b) ** 2)
    return move * (1.5 * LONGEST_STEP / np.maximum(np.abs(move), 1.5 * LONGEST_STEP))


def _by_node(node: Indices, values: Points) -> Points:
    """For each entry, the sum over the entries of its node."""
    return point_sums(node, values)[node]


def _even(lines: Lines, radii: Floats, jacobian: Jacobian, usual: float | None) -> Floats:
    """One change for each line. Where little of its edges shows, it takes the usual radius."""

    def summed(values: Floats) -> Floats:
        return np.add.reduceat(jacobian.total(values * jacobian.swell), lines.first)

    radii, held = radii[lines.first], summed(jacobian.swell)
    if usual is None:
        order = np.argsort(radii)
        running = np.cumsum(held[order])
        usual = radii[order[np.searchsorted(running, running[-1] / 2)]]
    wish = SAME_PEN / (1 + ((usual - radii) / (PEN_SPREAD * usual)) ** 2) ** 2
    pull = summed(jacobian.residual) + wish * (usual - radii)
    held = summed(jacobian.swell * jacobian.firmness((pull / (held + wish + 0.5))[lines.owner]))
    return (pull / (held + wish + 0.5))[lines.owner]


def _varying(
    lines: Lines, radii: Floats, jacobian: Jacobian, damping: Floats, zoom: float
) -> Floats:
    before, after = lines.adjacent
    system = jacobian.system(lines, *jacobian.widening(), damping)
    system.tie(SWELLING[0], radii[after] - radii)
    system.stiffen(SWELLING[1] * ~lines.corner, radii[before] - 2 * radii + radii[after])
    wanted = radii + system.solve()
    steps = STEEPEST * np.abs(lines.points[after] - lines.points) * zoom
    for _ in range(3):
        wanted = np.minimum(wanted, np.minimum(wanted[after] + steps, (wanted + steps)[before]))
    return wanted - radii
