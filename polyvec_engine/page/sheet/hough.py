"""Long straight edges with paper on their inner side, by Hough's transform."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from ...geometry.arrays import Floats, Indices, Mask, Plane, Points, axis_of, dot, unit
from ...geometry.morphology import dilate, soften
from ...geometry.sampling import centers_of, value_at
from .thumbnail import WALL_RADIUS, Scene

LEAST_SLOPE = 0.004  # of the light for each pixel: a step of three levels
ABOVE_GRAIN = 2.5  # times the usual slope on the sheet
BESIDE = 4  # px from an edge to where its sides are looked at
SWAY = 6  # degrees by which a pixel's own direction may be off, when it votes,
ALIGNED = np.cos(np.radians(14))  # and when it supports a line
BEND = 3.0  # px by which an edge may leave its course
BOW = 10  # px by which that course, on a curled sheet, may leave a straight line
RIGID = 1e7  # px⁴, so that a short edge is not bowed by its noise
LEAST_LENGTH = 0.12  # of the picture
MAX_LINES = 48
RIM = 2  # px along the picture's border, where nothing shows an edge's outer side
STRETCH = 21  # px along an edge that are judged together
UNSURE = -0.25  # the vote where a step, a sharp edge or plain paper is missing, but only one
PLAIN = 0.9  # of such a stretch that has paper inside it; a chequered cloth has less
SLOPE = 0.06  # of the light, by which it may change across an edge without any step
LEAST_STEP = 0.008  # of the light, between the two sides of the sheet's edge,
CLEAR_STEP = 0.015  # and where a line or a thin shadow runs along it


@dataclass(frozen=True, eq=False)
class Line:
    """The points whose projection on `normal`, which points off the sheet, is `offset`."""

    normal: complex
    offset: float
    # At each pixel along it, centred on the foot of its normal: 1 where it bounds paper, -1 where
    # it does not, and 0 outside the picture. None for the picture's own border.
    votes: Floats | None = None

    def beyond(self, points: Points) -> Floats:
        return dot(points, np.asarray(self.normal)) - self.offset


def slopes(planes: Floats) -> Points:
    """The square of the gradient, averaged over the channels, so that its sign does not count."""
    total = np.zeros(planes.shape[1:], np.complex64)
    for plane in planes:
        down, across = np.gradient(soften(plane))
        total += (across + np.complex64(1j) * down) ** 2
    return total / len(planes)


def find_lines(scene: Scene, squares: Points) -> list[Line]:
    """Edges of the picture itself, and of the areas that a pattern covers."""
    least = ABOVE_GRAIN * float(np.sqrt(np.quantile(np.abs(squares[scene.main][::5]), 0.3)))
    patterned = ndimage.uniform_filter(scene.busy.astype(np.float32), 5)
    found = (
        _crests(scene, squares, max(least, LEAST_SLOPE)),
        _crests(scene, slopes(patterned[None]), 0.1),
    )
    points, normals = (np.concatenate(parts) for parts in zip(*found, strict=True))
    reach = int(np.hypot(*scene.ink.shape)) + 2
    angles = np.rint(np.angle(normals, deg=True)).astype(int) + np.arange(-SWAY, SWAY + 1)[:, None]
    ways = np.exp(1j * np.radians(np.arange(360)))
    offsets = dot(points - scene.seed, ways[angles % 360]).clip(0, reach - 3)
    cells = angles % 360 * reach + offsets.astype(int)
    votes = np.bincount(cells.ravel(), minlength=360 * reach).astype(np.int16)
    lines, left = [], np.ones(len(points), bool)
    for _ in range(MAX_LINES):
        total = votes[:-2] + votes[1:-1] + votes[2:]
        if total[peak := int(total.argmax())] < LEAST_LENGTH * max(scene.ink.shape):
            break
        way = ways[(peak + 1) // reach]
        voters = np.flatnonzero(left & (dot(normals, way) > ALIGNED))
        voters = voters[(np.abs(cells[:, voters] - peak - 1) <= 1).any(axis=0)]
        line = _fitted(points[voters], way)
        turned = points / line.normal - line.offset
        near, bow = _along(turned, (normals / line.normal).real > ALIGNED, voters)
        if line.beyond(np.asarray(scene.seed)) < -BESIDE:
            lines.append(_judged(line, turned[near].imag, bow, scene, reach))
        near[voters] = True
        spent, counts = np.unique(cells[:, left & near], return_counts=True)
        votes[spent] -= counts.astype(np.int16)
        left &= ~near
    return lines


def _crests(scene: Scene, squares: Points, least: float) -> tuple[Points, Points]:
    """The crests of the gradient, and their directions away from the seed."""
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
    points, normals = points[kept], normals[kept].astype(complex)
    ground = np.moveaxis(scene.ground, 0, -1)
    step = value_at(ground, points + BESIDE * normals) - value_at(ground, points - BESIDE * normals)
    drawn = value_at(dilate(scene.ink, 2), points) & (np.abs(step).max(axis=1) < CLEAR_STEP)
    drawn &= ~value_at(scene.busy, points + 3 * WALL_RADIUS * normals)
    return points[~drawn], normals[~drawn]


def _fitted(points: Points, normal: complex) -> Line:
    middle = points.mean()
    way = 1j * np.exp(0.5j * np.angle(((points - middle) ** 2).sum()))
    way *= 1 if dot(way, np.asarray(normal)) > 0 else -1
    return Line(complex(way), float(dot(middle, way)))


def _along(turned: Points, aligned: Mask, voters: Indices) -> tuple[Mask, Floats]:
    """The points on an edge that may be bowed, and the parabola of its offset from the line."""
    near = aligned & (np.abs(turned.real) < BEND)
    near[voters] = True
    close = np.flatnonzero(aligned & (np.abs(turned.real) < BOW) | near)
    powers, offsets = np.vander(turned[close].imag, 3), turned[close].real
    for _ in range(3):
        chosen = powers[near[close]]
        stiff = chosen.T @ chosen + np.diag([RIGID, 1, 1e-3])
        bow = np.linalg.solve(stiff, chosen.T @ offsets[near[close]])
        near[close] = np.abs(powers @ bow - offsets) < BEND
    return near, bow


def _judged(line: Line, support: Floats, bow: Floats, scene: Scene, reach: int) -> Line:
    """A sheet ends where the ground changes, or a pattern begins. A drawn line does neither."""
    places = np.arange(-reach, reach + 1)
    points = line.normal * (line.offset + np.polyval(bow, places).clip(-BOW, BOW) + 1j * places)
    height, width = scene.ink.shape
    within = np.abs(points.real - width / 2) < width / 2 - RIM
    within &= np.abs(points.imag - height / 2) < height / 2 - RIM
    votes, shown = np.zeros(len(points)), np.zeros(len(points), bool)
    shown[np.rint(support).astype(int) + reach] = True
    points = points[within]

    def beside(plane: Plane, offset: float) -> Floats:
        values = value_at(plane, points + offset * line.normal).astype(np.float32)
        return ndimage.uniform_filter1d(values, STRETCH, axis=0)

    ground = np.moveaxis(scene.ground, 0, -1)
    steps = np.diff([beside(ground, times * BESIDE) for times in (-3, -1, 1, 3)], axis=0)
    slope = (steps[::2] * np.sign(steps[1])).max(axis=0).clip(0, SLOPE)
    step = (np.abs(steps[1]) - slope).max(axis=1)
    bounded = np.pad(scene.busy[1:-1, 1:-1], 1)  # nothing is known of a pattern past the border
    drawn = beside(scene.ink, 1) + beside(scene.ink, 2) > 0.7
    outer = np.minimum(beside(scene.busy, WALL_RADIUS), beside(bounded, 3 * WALL_RADIUS))
    ends = (step > np.where(drawn, CLEAR_STEP, LEAST_STEP)) | (
        outer > beside(scene.busy, -WALL_RADIUS) + 0.5
    )
    on_paper = beside(scene.paper, -BESIDE - 1)
    sharp = dilate(shown[None], BESIDE)[0][within]
    signs = np.sum([ends, sharp, on_paper > PLAIN], axis=0) * (on_paper > 0.3)
    votes[within] = np.array([-1, -1, UNSURE, 1])[signs]
    return Line(line.normal, line.offset, votes)
