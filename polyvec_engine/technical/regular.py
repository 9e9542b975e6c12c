"""Making shapes exactly level, parallel, square, concentric and tangent, where the ink allows.

Shapes are settled one by one, the surest first, each against those that are settled already.
"""

from __future__ import annotations

import cmath
import math
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..geometry.arrays import as_xy
from .carriers import Carrier, Circle, Straight
from .joints import Joints
from .parts import Part
from .precision import Precision

SHIFT = 0.8  # of the reach, by which a shape may move to become regular
MOST_TURN = np.radians(3)  # a short line is turned no more, though its ink would allow it
SURE_SWEEP = np.radians(200)  # an arc of more knows its centre better than its tangents do
STEPS = 6  # of Gauss–Newton, which starts within a pixel of its goal

Touch = tuple[Carrier, complex]  # a settled carrier, and about where it is touched


def regularize(parts: list[Part], joints: Joints, precision: Precision) -> list[Part]:
    directions, centers = _directions(parts, precision), _centers(parts, precision)
    neighbours: dict[int, list[tuple[int, complex]]] = {}
    for one, other, spot in joints.tangent:
        neighbours.setdefault(one, []).append((other, spot))
        neighbours.setdefault(other, []).append((one, spot))

    def rank(index: int) -> tuple[int, int]:
        part = parts[index]
        sure = part.closed or abs(part.sweep) > SURE_SWEEP
        return 1 if isinstance(part.carrier, Straight) else 0 if sure else 2, -len(part.points)

    settled: dict[int, Carrier] = {}
    for index in sorted((n for n, part in enumerate(parts) if part.carrier), key=rank):
        part = parts[index]
        touches = [(settled[n], spot) for n, spot in neighbours.get(index, []) if n in settled]
        wish = directions.get(index, centers.get(index))
        settled[index] = _settled(part, wish, touches[:2], precision)
    return [replace(p, carrier=settled[n]) if n in settled else p for n, p in enumerate(parts)]


def _settled(
    part: Part, wish: complex | None, touches: list[Touch], precision: Precision
) -> Carrier:
    """With as many of its relations as keep it on its ink. Tangents go before the `wish`."""
    assert part.carrier
    solve = _straight if isinstance(part.carrier, Straight) else _circle
    for chosen in [touches, *([touch] for touch in touches if len(touches) > 1), []]:
        for wanted in dict.fromkeys([wish, None]):
            if not chosen and wanted is None:
                break
            carrier = solve(part, wanted, chosen)
            if carrier and (not chosen or precision.holds(carrier, part)):
                return carrier
    return part.carrier


def _directions(parts: list[Part], precision: Precision) -> dict[int, complex]:
    """For lines that are parallel or square to others or to the page, their common direction."""
    lines = {n: p.carrier for n, p in enumerate(parts) if isinstance(p.carrier, Straight)}
    indices = np.array(list(lines), int)
    angles = np.angle([line.direction for line in lines.values()])
    lengths = np.array([abs(parts[n].points[-1] - parts[n].points[0]) for n in lines]) + 1
    leeway = np.minimum(2 * SHIFT * precision.reach / lengths, MOST_TURN)
    result, left = {}, np.ones(len(lines), bool)

    def turns(angle: float) -> np.ndarray:
        return (angle - angles + math.pi / 4) % (math.pi / 2) - math.pi / 4

    for seed in np.argsort(-lengths):
        if not left[seed]:
            continue
        family = left & (np.abs(turns(angles[seed])) < leeway)
        angle = angles[seed] - np.average(turns(angles[seed])[family], weights=lengths[family] ** 3)
        if abs((angle + math.pi / 4) % (math.pi / 2) - math.pi / 4) < leeway[seed]:
            angle = 0.0
        family = left & (np.abs(turns(angle)) < leeway)
        quarters = np.rint((angles - angle) / (math.pi / 2)).astype(int) % 4
        for index, quarter in zip(indices[family].tolist(), quarters[family], strict=True):
            result[index] = cmath.rect(1, angle) * (1, 1j, -1, -1j)[quarter]
        left &= ~family
        left[seed] = False
    return result


def _centers(parts: list[Part], precision: Precision) -> dict[int, complex]:
    """For concentric arcs, their common centre."""
    arcs = [(n, p, p.carrier) for n, p in enumerate(parts) if isinstance(p.carrier, Circle)]
    if not arcs:
        return {}
    centers = np.array([circle.center for _, _, circle in arcs])
    sureness = np.array([p.weights.sum() * min(abs(p.sweep), 4) ** 4 + 1e-9 for _, p, _ in arcs])
    tree, result = cKDTree(as_xy(centers)), {}

    def bears(place: int, center: complex) -> bool:
        _, part, circle = arcs[place]
        moved = np.abs(part.points - center) - np.abs(part.points - circle.center)
        return bool(np.ptp(moved) < 2 * SHIFT * precision.reach)

    for seed in np.argsort(-sureness):
        if arcs[seed][0] not in result:
            near = tree.query_ball_point(as_xy(centers[seed]), 10 * precision.reach)
            family = [n for n in near if arcs[n][0] not in result and bears(n, centers[seed])]
            center = complex(np.average(centers[family], weights=sureness[family]))
            if len(family) > 1:
                result.update({arcs[n][0]: center for n in family if bears(n, center)})
    return result


def _straight(part: Part, direction: complex | None, touches: list[Touch]) -> Carrier | None:
    line = part.carrier
    assert isinstance(line, Straight)
    circles = [circle for circle, _ in touches if isinstance(circle, Circle)]
    sides = [math.copysign(c.radius, line.offset(np.array(c.center))) for c in circles]
    if len(circles) == 2:
        span = circles[1].center - circles[0].center
        if direction is not None or abs(sides[1] - sides[0]) >= abs(span):
            return None
        sense = math.copysign(1, (span / line.direction).real)
        slant = math.asin((sides[1] - sides[0]) / abs(span))
        direction = sense * span / abs(span) * cmath.rect(1, -sense * slant)
    direction = direction or line.direction
    origin = circles[0].center - 1j * direction * sides[0] if circles else line.origin
    return Straight(origin, direction)


def _circle(part: Part, center: complex | None, touches: list[Touch]) -> Carrier | None:
    """Least squares in centre and radius, under these conditions exactly."""
    circle = part.carrier
    assert isinstance(circle, Circle)
    for _ in range(STEPS):
        rays = np.exp(1j * np.angle(part.points - circle.center))
        slopes = np.stack([rays.real, rays.imag, np.ones(len(rays))])
        rows = [_tangency(circle, *touch) for touch in touches]
        if center is not None:
            move = center - circle.center
            rows += [(1, 0, 0, move.real), (0, 1, 0, move.imag)]
        conditions, weighted = np.array(rows), slopes * part.weights / part.weights.sum()
        system = np.zeros((3 + len(rows),) * 2)
        system[:3, :3] = weighted @ slopes.T
        system[3:, :3], system[:3, 3:] = conditions[:, :3], conditions[:, :3].T
        goal = np.append(weighted @ circle.offset(part.points), conditions[:, 3])
        x, y, grow = np.linalg.lstsq(system, goal, rcond=1e-12)[0][:3]
        circle = Circle(circle.center + complex(x, y), float(circle.radius + grow))
        if max(abs(x), abs(y), abs(grow)) < 1e-8:
            met = np.abs(conditions[:, 3]).max() < 1e-6 and circle.radius > 0
            return (
                Circle(circle.center if center is None else center, circle.radius) if met else None
            )
    return None


def _tangency(circle: Circle, other: Carrier, spot: complex) -> tuple[float, float, float, float]:
    """The factors of a change in x, y and radius, and the sum that makes the two touch."""
    if isinstance(other, Straight):
        offset = float(other.offset(np.array(circle.center)))
        normal = 1j * other.direction * math.copysign(1, offset)
        return normal.real, normal.imag, -1, circle.radius - abs(offset)
    span = circle.center - other.center
    axis = cmath.rect(1, cmath.phase(span))
    outside = ((spot - circle.center) * (spot - other.center).conjugate()).real < 0
    own = 1 if outside or circle.radius > other.radius else -1
    theirs = 1 if outside else -own
    return axis.real, axis.imag, -own, own * circle.radius + theirs * other.radius - abs(span)
