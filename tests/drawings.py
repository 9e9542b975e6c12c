"""Drawings of our own, whose true strokes are known.

A stroke is a polyline of complex points, with the conventions of `geometry/arrays.py`. Angles
are in degrees, from +x towards +y.

    image = render([line(10 + 30j, 50 + 30j), circle(30 + 30j, 12)], (60, 60), width=4)

`scenes` has seeded random drawings, and `styles` renders them as pencil, photos and so on.
"""

import numpy as np
from PIL import Image, ImageDraw

SUBSAMPLES = 4  # along each side of a pixel: coverage is then right to about 1 %
LONGEST_PIECE = 16  # px; a longer slanted segment would be painted through a mostly empty window


# Shapes, with points at most one pixel apart


def heading(degrees):
    return np.exp(1j * np.radians(degrees))


def line(start, stop):
    return np.linspace(complex(start), complex(stop), max(2, int(np.ceil(abs(stop - start))) + 1))


def arc(centre, radius, start, stop):
    count = int(np.ceil(max(radius * np.radians(abs(stop - start)), abs(stop - start) / 10)))
    return centre + radius * heading(np.linspace(start, stop, max(2, count + 1)))


def circle(centre, radius):
    points = arc(centre, radius, 0, 360)
    points[-1] = points[0]
    return points


def join(*pieces):
    """One stroke from pieces that each start where the last one stopped."""
    return np.concatenate([pieces[0], *(piece[1:] for piece in pieces[1:])])


def polyline(*corners):
    return join(*map(line, corners, corners[1:]))


def polygon(*corners):
    return polyline(*corners, corners[0])


def bezier(*controls):
    """A cubic from its node, handle, handle and node."""
    count = int(3 * np.abs(np.diff(controls)).max()) + 2
    t = np.linspace(0, 1, count)[:, None]
    return (np.array([1, 3, 3, 1]) * t ** np.arange(4) * (1 - t) ** np.arange(3, -1, -1)) @ controls


def rounded_rectangle(top_left, bottom_right, radius):
    first, last = top_left + radius * (1 + 1j), bottom_right - radius * (1 + 1j)
    centres = [last, complex(first.real, last.imag), first, complex(last.real, first.imag)]
    arcs = [arc(centre, radius, 90 * k, 90 * k + 90) for k, centre in enumerate(centres)]
    sides = [line(a[-1], b[0]) for a, b in zip(arcs, arcs[1:] + arcs[:1], strict=True)]
    return join(*(piece for pair in zip(arcs, sides, strict=True) for piece in pair))


def resample(stroke, step=1.0):
    """The same stroke with evenly spaced points about `step` apart."""
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(stroke)))])
    return np.interp(np.linspace(0, along[-1], max(2, round(along[-1] / step) + 1)), along, stroke)


# Rendering


def coverage(strokes, size, width=4.0, subsamples=SUBSAMPLES):
    """The share of each pixel under a round pen. `width` is one number, or one for each stroke."""
    canvas = np.zeros((size[1] * subsamples, size[0] * subsamples), np.uint8)
    for stroke, pen in zip(strokes, np.broadcast_to(width, len(strokes)), strict=True):
        points = np.atleast_1d(np.asarray(stroke, complex))
        for start, stop in zip(points, points[1:] if len(points) > 1 else points, strict=False):
            cuts = np.linspace(start, stop, int(abs(stop - start) / LONGEST_PIECE) + 2) * subsamples
            for a, b in zip(cuts, cuts[1:], strict=False):
                _paint(canvas, a, b, pen * subsamples / 2)
    return np.asarray(Image.fromarray(canvas).reduce(subsamples), np.float32) / 255


def _paint(canvas, start, stop, radius):
    def span(a, b, limit):
        return max(0, int(min(a, b) - radius - 1)), min(limit, max(0, int(max(a, b) + radius + 2)))

    left, right = span(start.real, stop.real, canvas.shape[1])
    top, bottom = span(start.imag, stop.imag, canvas.shape[0])
    offset = np.arange(left, right) + 1j * np.arange(top, bottom)[:, None] + (0.5 + 0.5j - start)
    step = stop - start
    along = ((offset * np.conj(step)).real / max(abs(step) ** 2, 1e-12)).clip(0, 1)
    inked = (radius + 0.5 - np.abs(offset - along * step)).clip(0, 1)
    window = canvas[top:bottom, left:right]
    np.maximum(window, (255 * inked + 0.5).astype(np.uint8), out=window)


def render(strokes, size, width=4.0, *, ink=0, paper=255, subsamples=SUBSAMPLES):
    """Antialiased strokes with round caps and joins, on a page of `size` (width, height).

    `ink` and `paper` are grey levels, or RGB triples for a colour image. A stroke of one point
    is a dot. `subsamples=1` is a little less exact, and spares memory on a very large page.
    """
    return blend(coverage(strokes, size, width, subsamples), ink, paper)


def blend(covered, ink, paper):
    ink, paper = np.asarray(ink, np.float32), np.asarray(paper, np.float32)
    if ink.ndim or paper.ndim:
        covered = covered[..., None]
    return to_image(paper + (ink - paper) * covered)


def to_image(levels):
    return Image.fromarray(np.rint(levels).clip(0, 255).astype(np.uint8))


def swelling(stroke, widths, size):
    """The coverage of one stroke whose width runs evenly through `widths`."""
    points = resample(stroke, 0.5)
    own = np.interp(np.linspace(0, 1, len(points)), np.linspace(0, 1, len(widths)), widths)
    return coverage(points[:, None], size, own)


def area(outline, size):
    """The share of each pixel inside a polygon."""
    canvas = Image.new("L", (size[0] * SUBSAMPLES, size[1] * SUBSAMPLES))
    corners = np.asarray(outline, complex) * SUBSAMPLES - (0.5 + 0.5j)
    ImageDraw.Draw(canvas).polygon(np.c_[corners.real, corners.imag].ravel().tolist(), 255)
    return np.asarray(canvas.reduce(SUBSAMPLES), np.float32) / 255


def layered(paper, *layers):
    """An RGB image of each (coverage, colour) laid over the ones before it."""
    levels = np.asarray(paper, np.float32)
    for covered, color in layers:
        levels = levels + (np.asarray(color) - levels) * covered[..., None]
    return to_image(levels)
