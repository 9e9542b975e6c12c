"""Least-squares adjustment of whole splines: nodes, tangents and handles all move together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csc_matrix

from ..geometry.arrays import TINY, Floats, Indices, Mask, Points, dot, unit
from ..geometry.bands import solve_bands
from ..geometry.lines import Lines
from . import cubic
from .knots import HANDLE_RANGE, Segments
from .spline import Spline, first_guess

# For each Gauss–Newton step, in squared tolerances for a move as long as the segment. Nodes slide
# freely at first, and settle in the last step.
DAMPING = (4.0, 2.0, 16.0)
ANCHOR_WEIGHT = 3.0  # in points: how firmly an end or a corner holds its node
STIFF = 1e6  # a weight that makes a wish a constraint
OUTLIER_WEIGHT = 4.0  # added for a point at the tolerance: cheaper than another node
BARRIER = 0.008  # squared tolerances: keeps handles in range, and evens them where that is free
BARRIER_MARGIN = 0.03  # of a segment's length: the barrier is finite at the ends of the range
RIDGE = 1e-6  # keeps the matrix definite where a node does not use an unknown


@dataclass(frozen=True, eq=False)
class Fit:
    controls: Points  # [control point, segment]; the handles of a straight one lie on its nodes
    straight: Mask
    errors: Floats  # of each point


def as_curves(controls: Points, owner: Indices) -> list[Points]:
    """One for each line, given the controls and the line of each segment."""
    last = np.cumsum(np.bincount(owner)) - 1
    points = np.insert(controls[:3].T.ravel(), 3 * last + 3, controls[3, last])
    stops = (3 * last + 4 + np.arange(len(last))).tolist()
    return [points[start:stop] for start, stop in zip([0, *stops], stops, strict=False)]


@dataclass(frozen=True, eq=False)
class Feet:
    """Where each point of the centerlines meets the spline."""

    segment: Indices
    t: Floats
    offset: Points  # from there to the point
    normal: Points


def adjust(
    lines: Lines, segments: Segments, shared: Points, tolerance: float, given: Points | None = None
) -> Fit:
    """Fit the segments to the lines. Ends and corners that are among `shared` do not move.

    Nor do the nodes and tangents of the segments whose controls are `given`, and not NaN.
    """
    spline, values = first_guess(lines, segments)
    fixed = np.zeros(len(segments.start), bool) if given is None else ~np.isnan(given[0])
    if given is not None:
        nodes, tangents = given[::3, fixed], (given[1::2] - given[::2])[:, fixed]
        values[spline.slots[:3, :, fixed]] = nodes.real, nodes.imag, np.angle(tangents)
    held = spline.sharp & np.isin(spline.knots, shared)
    segment = np.searchsorted(segments.start, np.arange(len(lines.points)), "right") - 1
    start, stop = lines.along[segments.start], lines.along[segments.stop]
    length = stop - start
    t = (lines.along - start[segment]) / (length[segment] + TINY)
    coefficients = cubic.powers(spline.controls(values)).take(segment, axis=1)
    t = cubic.step_towards(coefficients, t, lines.points).clip(0, 1)
    feet = _find_feet(lines, spline, values, segment, t)
    for step, damping in enumerate(DAMPING):
        strictness = OUTLIER_WEIGHT * (step > 0) / tolerance**4
        matrix, pull = _point_terms(feet, strictness, damping * tolerance**2 / (length + 1))
        matrix, pull = _in_unknowns(spline.derivative(values), matrix, pull)
        _add_anchors(spline, values, held, tolerance, matrix, pull)
        _add_handle_barrier(spline, values, BARRIER * tolerance**2, matrix, pull)
        _add_line_tangents(spline, values, matrix)
        matrix[fixed] += STIFF * np.eye(8)
        values = values + _solve(spline, matrix, pull)
        _restrain(spline, values, held, tolerance)
        feet = _find_feet(lines, spline, values, feet.segment, feet.t)
    controls = spline.controls(values)
    controls = np.where(spline.straight, controls[[0, 0, 3, 3]], controls)
    return Fit(controls, spline.straight, np.abs(feet.offset))


def _find_feet(lines: Lines, spline: Spline, values: Floats, segment: Indices, t: Floats) -> Feet:
    """Update the feet after a step. One that runs off its segment goes on to the next."""
    controls = spline.controls(values)
    coefficients = cubic.powers(controls)
    t = cubic.step_towards(coefficients.take(segment, axis=1), t, lines.points)
    off = np.flatnonzero((t < 0) | (t > 1))
    side = (t[off] > 1).astype(int)
    old = segment[off]
    new = spline.neighbour[side, old]
    speed = np.abs(controls[[1, 3]] - controls[[0, 2]]) + TINY
    beyond = ((t[off] - side) * speed[side, old] / speed[1 - side, new]).clip(-0.5, 0.5)
    segment = segment.copy()
    segment[off], t[off] = new, np.where(spline.sharp[side, old], side, 1 - side + beyond)
    coefficients = coefficients.take(segment, axis=1)
    t = cubic.step_towards(coefficients, t, lines.points).clip(0, 1)
    position, velocity = cubic.evaluate(coefficients, t)
    return Feet(segment, t, lines.points - position, 1j * unit(velocity))


def _point_terms(feet: Feet, strictness: float, damping: Floats) -> tuple[Floats, Floats]:
    """Each segment's normal equations for the x and y of its four control points."""
    count = len(damping)
    across = dot(feet.offset, feet.normal)
    squared = across * across
    weight = 1 + np.minimum(strictness * squared * squared, 10 * OUTLIER_WEIGHT)
    normal = np.array([feet.normal.real, feet.normal.imag])
    slopes = (cubic.basis(feet.t)[:, None] * normal).reshape(8, -1)
    terms, places = np.vstack([slopes, across]).T.copy(), np.arange(len(weight) + 1)
    sums = csc_matrix((weight, feet.segment, places), (count, len(weight)))
    rows = []
    for slope in slopes:
        sums.data = slope * weight
        rows.append(sums @ terms)
    system = np.stack(rows, axis=1)
    system[:, range(8), range(8)] += damping[:, None]
    return system[..., :8], system[..., 8]


def _in_unknowns(derivative: Points, matrix: Floats, pull: Floats) -> tuple[Floats, Floats]:
    """The same equations for the spline's own unknowns, by the chain rule."""
    chain = np.stack([derivative.real, derivative.imag], axis=2).reshape(-1, 8, 8)
    return chain.transpose(0, 2, 1) @ matrix @ chain, np.einsum("sij,si->sj", chain, pull)


def _add_anchors(
    spline: Spline, values: Floats, held: Mask, tolerance: float, matrix: Floats, pull: Floats
) -> None:
    """Draw the nodes at ends and corners to their points, harder the further they stray."""
    gap = spline.knots - spline.nodes(values)
    firmness = ANCHOR_WEIGHT * (1 + OUTLIER_WEIGHT * (np.abs(gap) / tolerance) ** 2)
    weight = np.where(held, STIFF, spline.sharp * firmness)
    matrix[:, range(4), range(4)] += np.vstack([weight, weight]).T
    pull[:, :4] += np.vstack([weight * gap.real, weight * gap.imag]).T


def _add_handle_barrier(
    spline: Spline, values: Floats, weight: float, matrix: Floats, pull: Floats
) -> None:
    """A logarithmic barrier on handle lengths. Clipping alone would spoil the rest of a step."""
    length = spline.lengths(values) + TINY
    share = (values[spline.slots[3]] / length).clip(*HANDLE_RANGE)
    below = 1 / (share - HANDLE_RANGE[0] + BARRIER_MARGIN)
    above = 1 / (HANDLE_RANGE[1] - share + BARRIER_MARGIN)
    matrix[:, (6, 7), (6, 7)] += (weight * (below**2 + above**2) / length).T
    pull[:, 6:] += (weight * (below - above)).T


def _add_line_tangents(spline: Spline, values: Floats, matrix: Floats) -> None:
    """Make the tangents at both ends of a line turn as the line does."""
    start, stop = spline.nodes(values)[:, spline.straight]
    turn = 1j * unit(stop - start) / np.maximum(np.abs(stop - start), 0.1)
    for side in (0, 1):
        row = np.zeros((len(turn), 8))
        row[:, :4] = np.column_stack([turn.real, -turn.real, turn.imag, -turn.imag])
        row[:, 4 + side] = 1
        matrix[spline.straight] += STIFF * row[:, :, None] * row[:, None, :]


def _solve(spline: Spline, matrix: Floats, pull: Floats) -> Floats:
    """Sum the segments' equations into one banded system, and solve it."""
    slots = spline.slots.reshape(8, -1).T
    below = slots[:, :, None] - slots[:, None, :]
    lower = below >= 0
    place = (below * spline.size + slots[:, None, :])[lower]
    bands = np.bincount(place, matrix[lower], (below.max() + 1) * spline.size)
    bands[: spline.size] = bands[: spline.size] * (1 + TINY) + RIDGE
    right = np.bincount(slots.ravel(), pull.ravel(), spline.size)
    return solve_bands(bands.reshape(-1, spline.size), right)


def _restrain(spline: Spline, values: Floats, held: Mask, tolerance: float) -> None:
    """Enforce exactly what the equations only favour."""
    gap = (spline.nodes(values) - spline.knots)[spline.sharp]
    limit = np.where(held[spline.sharp], 0, 0.9 * tolerance)
    nodes = spline.knots[spline.sharp] + unit(gap) * np.minimum(np.abs(gap), limit)
    values[spline.slots[0][spline.sharp]] = nodes.real
    values[spline.slots[1][spline.sharp]] = nodes.imag
    spline.tidy(values)
