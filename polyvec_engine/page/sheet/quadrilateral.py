"""The corners of a sheet to a fraction of a pixel, from its edges in the full photo."""

from __future__ import annotations

import numpy as np
from PIL import Image
from scipy import ndimage

from ...geometry.arrays import Floats, Points, cross, unit
from .cutout import Sheet, innermost_edge
from .hough import BESIDE


def exact_corners(image: Image.Image, sheet: Sheet) -> Points:
    """In the pixels of `image`, clockwise."""
    zoom = np.divide(image.size, sheet.mask.shape[::-1])
    rough = sheet.corners.real * zoom[0] + 1j * sheet.corners.imag * zoom[1]
    planes = [np.asarray(plane) for plane in image.split()]
    ends = zip(rough, np.roll(rough, -1), strict=True)
    starts, stops = np.array([_side(planes, a, b, BESIDE * zoom.max()) for a, b in ends]).T
    ways, before = stops - starts, np.roll(stops - starts, 1)
    return starts + ways * cross(np.roll(starts, 1) - starts, before) / cross(ways, before)


def _side(planes: list[Floats], start: complex, stop: complex, reach: float) -> Points:
    """Two points on the edge that runs within `reach` of these."""
    outwards = -1j * unit(np.asarray(stop - start))
    offsets = np.arange(-reach, reach, 0.5)
    shares = np.linspace(0, 1, int(abs(stop - start)) + 2)
    grid = (start + shares * (stop - start))[:, None] + offsets * outwards
    # Each stretch is as long as it is broad, and places the edge once.
    stride = round(reach)
    levels = ndimage.uniform_filter1d([_sampled(plane, grid) for plane in planes], 2 * stride, 1)
    slopes = np.linalg.norm(ndimage.gaussian_filter1d(levels[:, ::stride], 2, order=1), axis=0)
    shares, found = shares[::stride], offsets[innermost_edge(slopes)]
    # Medians are not misled by a thumb or a pattern (Theil and Sen).
    one, other = np.triu_indices(len(shares), 1)
    tilt = np.median((found[other] - found[one]) / (shares[other] - shares[one]))
    shift = np.median(found - tilt * shares)
    return np.array([start + shift * outwards, stop + (shift + tilt) * outwards])


def _sampled(plane: Floats, points: Points) -> Floats:
    at = [points.imag - 0.5, points.real - 0.5]
    return ndimage.map_coordinates(plane, at, np.float32, order=1, mode="nearest")
