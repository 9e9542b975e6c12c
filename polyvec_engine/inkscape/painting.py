"""Shapes as pixels. Pillow's own polygons know neither the nonzero rule nor a skewed pen."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from PIL import Image

from ..geometry.arrays import Mask, Points
from .geometry import Affine
from .request import ERASER, Shape

Edges = Points  # one row for each edge of some closed polygons: its start and its end
Window = tuple[int, int, int, int]  # left, top, right, bottom

FLATNESS = 0.05  # px between a curve and the polygon that stands for it
MOST_STEPS = 256  # for one Bézier, however large
SUBSAMPLES = 4  # along a pixel's side, so that added ink has the soft edge of a scanned line
MOST_SAMPLES = 2**24  # a larger touch-up gets fewer subsamples
THINNEST_PEN = 1.5  # px; a thinner touch-up would neither cut nor bridge a line
POWERS, BINOMIALS = np.arange(4), np.array([1, 3, 3, 1])  # of a cubic's Bernstein form
PEN = np.exp(2j * np.pi * np.arange(32) / 32)  # within half a per cent of a disc


def inside(shapes: Sequence[Shape], to_pixels: Affine, size: tuple[int, int]) -> Mask:
    """The pixels whose centres lie in any of the shapes."""
    mask = np.zeros(size[::-1], bool)
    for shape in shapes:
        edges = _fill_edges(shape, to_pixels @ shape.matrix)
        if window := _window(edges, size):
            left, top, right, bottom = window
            part = _filled(edges, window, shape.even_odd, 1)
            for clip in shape.within:
                part &= inside(clip, to_pixels, size)[top:bottom, left:right]
            mask[top:bottom, left:right] |= part
    return mask


def edits_picture(
    touch_ups: Sequence[Shape], seen: Mask | None, to_pixels: Affine, size: tuple[int, int]
) -> Image.Image | None:
    """The touch-ups, with all that is not `seen` erased. None if that changes nothing."""
    parts = [
        (window, edges, even_odd, color)
        for shape in touch_ups
        for edges, even_odd, color in _painted_parts(shape, to_pixels @ shape.matrix)
        if (window := _window(edges, size))
    ]
    hides = seen is not None and not seen.all()
    if not (parts or hides):
        return None
    picture = Image.new("RGBA", size)
    for window, edges, even_odd, color in parts:
        coverage = _coverage(edges, window, even_odd)
        paint = Image.new("RGBA", coverage.size, color)
        paint.putalpha(coverage)
        picture.alpha_composite(paint, window[:2])
    if seen is not None:
        picture.paste(ERASER, mask=Image.fromarray(~seen))
    return picture


def outline_points(shapes: Sequence[Shape], space: Affine) -> Points:
    edges = [_fill_edges(shape, space @ shape.matrix) for shape in shapes]
    return np.concatenate(edges).ravel()


def _painted_parts(shape: Shape, matrix: Affine) -> Iterator[tuple[Edges, bool, str]]:
    if shape.fill:
        yield _fill_edges(shape, matrix), shape.even_odd, shape.fill
    if shape.stroke and matrix.scale:
        radius = max(shape.stroke_width, THINNEST_PEN / matrix.scale) / 2
        edges = [_pen_edges(line, radius, shape.cap) for line in _polylines(shape, matrix)]
        yield matrix(_joined(edges)), False, shape.stroke


def _fill_edges(shape: Shape, matrix: Affine) -> Edges:
    return matrix(_joined([_edges(line) for line in _polylines(shape, matrix)]))


def _pen_edges(line: Points, radius: float, cap: str) -> Edges:
    """A rectangle on each segment and a disc on each joint, all wound the same way."""
    line = line[np.append(True, np.diff(line) != 0)]
    ahead = radius * np.diff(line) / np.abs(np.diff(line))
    starts, ends = line[:-1].copy(), line[1:].copy()
    closed = len(line) > 1 and line[0] == line[-1]
    if cap == "square" and not closed:
        starts[:1] -= ahead[:1]
        ends[-1:] += ahead[-1:]
    side = 1j * ahead
    bars = np.column_stack([starts - side, ends - side, ends + side, starts + side])
    joints = line if closed or cap == "round" else line[1:-1]
    return _joined([_edges(bars), _edges(joints[:, None] + radius * PEN)])


def _polylines(shape: Shape, matrix: Affine) -> Iterator[Points]:
    """In the shape's own space, and as fine as `matrix` calls for."""
    for numbers in shape.curves:
        curve = np.array(numbers, float).view(complex)
        pieces = [curve[:1]]
        for at in range(0, len(curve) - 1, 3):
            controls = curve[at : at + 4]
            t = np.linspace(0, 1, _steps(matrix(controls)) + 1)[1:, None]
            pieces.append((BINOMIALS * t**POWERS * (1 - t) ** (3 - POWERS)) @ controls)
        yield np.concatenate(pieces)


def _steps(controls: Points) -> int:
    """Wang's bound on the segments that a cubic needs."""
    if controls[0] == controls[1] and controls[2] == controls[3]:
        return 1
    bend = np.abs(np.diff(controls, 2)).max()
    return int(np.clip(np.ceil(np.sqrt(0.75 * bend / FLATNESS)), 1, MOST_STEPS))


def _edges(polygons: Points) -> Edges:
    return np.stack([polygons, np.roll(polygons, -1, axis=-1)], axis=-1).reshape(-1, 2)


def _joined(edges: list[Edges]) -> Edges:
    return np.concatenate([np.empty((0, 2), complex), *edges])


def _window(edges: Edges, size: tuple[int, int]) -> Window | None:
    if not edges.size:
        return None
    left, top = (max(0, int(np.floor(axis.min()))) for axis in (edges.real, edges.imag))
    right = min(size[0], int(np.ceil(edges.real.max())))
    bottom = min(size[1], int(np.ceil(edges.imag.max())))
    return (left, top, right, bottom) if left < right and top < bottom else None


def _coverage(edges: Edges, window: Window, even_odd: bool) -> Image.Image:
    left, top, right, bottom = window
    zoom = int(np.clip((MOST_SAMPLES / ((right - left) * (bottom - top))) ** 0.5, 1, SUBSAMPLES))
    return Image.fromarray(_filled(edges, window, even_odd, zoom)).convert("L").reduce(zoom)


def _filled(edges: Edges, window: Window, even_odd: bool, zoom: int) -> Mask:
    """Counts, along each row of sample centres, the edges that cross it upwards and downwards."""
    left, top, right, bottom = window
    width, height = zoom * (right - left), zoom * (bottom - top)
    edges = (edges - complex(left, top)) * zoom - (0.5 + 0.5j)
    first, last = np.ceil(np.sort(edges.imag, axis=1)).clip(0, height).astype(int).T
    counts = last - first
    start, end = np.repeat(edges, counts, axis=0).T
    rows = np.arange(counts.sum()) + np.repeat(last - np.cumsum(counts), counts)
    step = end - start
    columns = np.ceil(start.real + (rows - start.imag) * step.real / step.imag).clip(0, width)
    winding = np.zeros((height, width + 1), np.int16)
    np.add.at(winding, (rows, columns.astype(int)), np.sign(step.imag).astype(np.int16))
    np.cumsum(winding, axis=1, out=winding)
    return (winding[:, :-1] & 1 if even_odd else winding[:, :-1]) != 0
