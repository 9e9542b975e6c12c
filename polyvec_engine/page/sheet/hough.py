"""Long straight edges at which paper ends, by Hough's transform."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Mask, Plane, Points, axis_of, dot, unit
from ...geometry.morphology import dilate, soften
from ...geometry.sampling import centers_of, value_at
from ..grain import LEAST_CONTRAST
from .thumbnail import CALM, WALL_RADIUS, Scene

BESIDE = 4  # px from an edge to where its sides are looked at, and by which it may bend
SWAY = 7  # degrees by which a pixel's own direction may be off when it votes
LEAST_LENGTH = 0.1  # of the picture
MAX_LINES = 40
STRETCH = 21  # px along an edge that are judged together
UNSURE = -0.25  # the vote where a step, a sharp edge or plain paper is missing, but only one


@dataclass(frozen=True, eq=False)
class Line:
    """The points whose projection on `normal`, which points off the sheet, is `offset`."""

    normal: complex
    offset: float
    # At each pixel along it, centred on the foot of its normal: 1 where paper ends there, -1 where
    # it does not, and 0 outside the picture. The picture's own border has 0 throughout.
    votes: Floats


def slopes(planes: Floats) -> Points:
    """The square of the gradient, averaged over the channels, so that its sign does not count."""
    total = np.zeros(planes.shape[1:], np.complex64)
    for plane in planes:
        down, across = np.gradient(soften(plane))
        total += (across + np.complex64(1j) * down) ** 2
    return total / len(planes)


def find_lines(scene: Scene, squares: Points) -> list[Line]:
    """The picture's four borders, and then the edges around the seed, the longest first."""
    grain = np.sqrt(np.quantile(np.abs(squares[scene.main][::5]), 0.3))
    edges = _crests(scene, squares, max(2.5 * grain, LEAST_CONTRAST / 3))
    patterns = _crests(scene, slopes(ndimage.uniform_filter(scene.busy * 1.0, 5)[None]), 0.1)
    points, normals = (np.concatenate(parts) for parts in zip(edges, patterns, strict=True))
    height, width = scene.ink.shape
    reach = int(np.hypot(height, width)) + 2
    borders = (-1j, 0), (1, width), (1j, height), (-1, 0)
    lines = [Line(normal, offset, np.zeros(2 * reach + 1)) for normal, offset in borders]
    angles = np.rint(np.angle(normals, deg=True)).astype(int) + np.arange(-SWAY, SWAY + 1)[:, None]
    ways = np.exp(1j * np.radians(np.arange(360)))
    offsets = dot(points - scene.seed, ways[angles % 360]).clip(0, reach - 3)
    cells = angles % 360 * reach + offsets.astype(int)
    # A drawn line has the same ground on both sides, and proposes no edge.
    outer, inner = (value_at(scene.ground, points + way * BESIDE * normals) for way in (1, -1))
    left = np.abs(outer - inner).max(axis=1) > LEAST_CONTRAST
    left[len(edges[0]) :] = True
    votes = np.bincount(cells[:, left].ravel(), minlength=360 * reach).astype(np.int16)
    for _ in range(MAX_LINES):
        total = votes[:-2] + votes[1:-1] + votes[2:]
        if total[peak := int(total.argmax())] < LEAST_LENGTH * max(height, width):
            break
        way = ways[(peak + 1) // reach]
        aligned = dot(normals, way) > np.cos(np.radians(2 * SWAY))
        near = voters = left & aligned
        voters[voters] = (np.abs(cells[:, voters] - peak - 1) <= 1).any(axis=0)
        for _ in range(3):
            middle = points[near].mean()
            fitted = 1j * axis_of(unit(((points[near] - middle) ** 2).sum(keepdims=True)))[0]
            way = fitted * np.sign(dot(fitted, way))
            near = voters | aligned & (np.abs(dot(points - middle, way)) < BESIDE)
        if dot(middle - scene.seed, way) > BESIDE:
            lines.append(_line(complex(way), float(dot(middle, way)), points[near], scene, reach))
        spent, counts = np.unique(cells[:, left & near], return_counts=True)
        votes[spent] -= counts.astype(np.int16)
        left &= ~near
    return lines


def _crests(scene: Scene, squares: Points, least: float) -> tuple[Points, Points]:
    """The crests of the gradient that have paper on the seed's side, and the way off it."""
    strength = np.sqrt(np.abs(squares))
    pixels = np.flatnonzero(strength > least)
    points, own = centers_of(pixels, strength.shape[1]), strength.ravel()[pixels]
    normals = axis_of(unit(soften(squares).take(pixels)))
    normals *= np.copysign(1, dot(points - scene.seed, normals))
    inside = points - BESIDE * normals
    kept: Mask = value_at(scene.paper & ~scene.ink, inside)
    kept &= own >= value_at(strength, points + normals)
    kept &= own > value_at(strength, points - normals)
    kept &= own > 2 * value_at(strength, inside)  # not the slope of a shadow
    return points[kept], normals[kept].astype(complex)


def _line(normal: complex, offset: float, support: Points, scene: Scene, reach: int) -> Line:
    """A sheet ends where the ground changes, or a pattern begins. A drawn line does neither."""
    places = np.arange(-reach, reach + 1)
    points = normal * (offset + 1j * places)
    within = value_at(scene.within, points)
    points, votes = points[within], np.zeros(len(places))

    def beside(plane: Plane, far: float) -> Floats:
        values = value_at(plane, points + far * normal).astype(np.float32)
        return ndimage.uniform_filter1d(values, STRETCH, axis=0)

    steps = np.diff([beside(scene.ground, times * BESIDE) for times in (-3, -1, 1, 3)], axis=0)
    slope = (steps[::2] * np.sign(steps[1])).max(axis=0).clip(0, CALM)
    ends = (np.abs(steps[1]) - slope).max(axis=1) > LEAST_CONTRAST
    outer = (beside(scene.busy & scene.within, times * WALL_RADIUS) for times in (1, 3))
    ends |= np.minimum(*outer) > beside(scene.busy, -WALL_RADIUS) + 0.5
    shown = np.isin(places, np.rint((support / normal).imag))
    sharp = dilate(shown[None], BESIDE)[0][within]
    signs = np.sum([ends, sharp, beside(scene.paper, -BESIDE - 1) > 0.9], axis=0)
    votes[within] = np.array([-1, -1, UNSURE, 1])[signs]
    return Line(normal, offset, votes)
