"""The corners of a sheet to a fraction of a pixel, from its edges in the full photo."""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from ...geometry.arrays import Floats, Points, cross, unit
from .cutout import Sheet

REACH = 4.0  # px of the thumbnail on either side of an edge, in which it is looked for
STEPS = 65  # samples across that
SPOTS, ALONG = 48, 9  # places on each side, and the samples along it that are averaged at each
CLEAR = 0.4  # of the steepest slope at a place; the innermost such one is the paper's own edge
STRAY = 0.25  # px of the thumbnail, from which a place counts less: a thumb, or a pattern


def exact_corners(image: Image.Image, sheet: Sheet) -> Points:
    """In the pixels of `image`, clockwise."""
    zoom = np.divide(image.size, sheet.mask.shape[::-1])
    rough = sheet.corners.real * zoom[0] + 1j * sheet.corners.imag * zoom[1]
    planes = [np.asarray(plane) for plane in image.split()]
    ends = zip(rough, np.roll(rough, -1), strict=True)
    starts, stops = np.array([_side(planes, a, b, zoom.max()) for a, b in ends]).T
    ways, before = stops - starts, np.roll(stops - starts, 1)
    return starts + ways * cross(np.roll(starts, 1) - starts, before) / cross(ways, before)


def _side(planes: list[Floats], start: complex, stop: complex, zoom: float) -> Points:
    """Two points on the edge that runs near these."""
    outwards = -1j * unit(np.asarray(stop - start))
    shares, offsets = np.linspace(0.04, 0.96, SPOTS * ALONG), np.linspace(-REACH, REACH, STEPS)
    grid = (start + shares * (stop - start))[:, None] + offsets * zoom * outwards
    levels = np.array([_sampled(plane, grid) for plane in planes])
    levels = levels.reshape(len(planes), SPOTS, ALONG, STEPS).mean(axis=2)
    slopes = ndimage.gaussian_filter1d(levels, 0.7 / zoom / (offsets[1] - offsets[0]) + 1, order=1)
    slopes = np.linalg.norm(slopes, axis=0)
    peaks = slopes == ndimage.maximum_filter1d(slopes, 5)
    found = offsets[(peaks & (slopes >= CLEAR * slopes.max(axis=1, keepdims=True))).argmax(axis=1)]
    shares = shares.reshape(SPOTS, ALONG).mean(axis=1)
    line = np.array([0, np.median(found)])
    for _ in range(12):
        weights = 1 / np.hypot(1, ((found - np.polyval(line, shares)) / STRAY) ** 2)
        line = np.polyfit(shares, found, 1, w=np.sqrt(weights))
    return np.array([start, stop]) + np.polyval(line, [0, 1]) * zoom * outwards


def _sampled(plane: Floats, points: Points) -> Floats:
    at = [points.imag - 0.5, points.real - 0.5]
    return ndimage.map_coordinates(plane, at, np.float32, order=1, mode="nearest")
