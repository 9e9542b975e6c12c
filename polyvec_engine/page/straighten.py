"""A photographed sheet as if it had been scanned: cut out, and without its perspective."""

from __future__ import annotations

import numpy as np
from PIL import Image, ImageOps
from skimage.transform import estimate_transform

from ..errors import TraceError
from ..geometry.arrays import Floats, as_xy
from ..image.decode import Picture
from ..lengths import paper_millimetres
from .alpha import flatten
from .sheet.cutout import Sheet, find_sheet
from .sheet.quadrilateral import exact_corners
from .sheet.thumbnail import LINE_RADIUS, SIDE

FOCAL = 0.8  # of the photo's long side: a phone's main camera
# Standard deviations among photos.
FOCAL_SPREAD = 0.35  # of the logarithm of that
SKEW = 0.006  # radians by which a sheet's corner seems not to be square
TILT = 0.4  # the sine of the angle off square
UNLIKELY = 2.6  # of them in all


def straighten(picture: Picture, edits: Picture | None, paper_size: str) -> tuple[Picture, Picture]:
    """The sheet, and touch-ups for it that also erase what is left of the table."""
    image = flatten(picture.image)[0]
    sheet = find_sheet(image)
    if sheet is None or sheet.sides < 4:
        raise TraceError(
            "no whole sheet shows, so it cannot be straightened; photograph all four corners on a "
            "table that differs from the paper, or trace without straightening"
        )
    corners = exact_corners(image, sheet)
    across = np.roll(corners, -1) - corners
    corners = np.roll(corners, -int((across / np.abs(across)).real.argmax()))  # from the top left
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    matrix = estimate_transform("projective", square, as_xy(corners)).params
    sides = np.abs(np.roll(corners, -1) - corners)
    aspect, millimetres = _aspect(matrix, image.size, sides[::2].sum() / sides[1::2].sum()), None
    if paper_size:
        short, long = paper_millimetres(paper_size)
        aspect, millimetres = (long / short, long) if aspect > 1 else (short / long, short)
    width = round(max(sides[::2].max(), min(sides[1::2].max() * aspect, 2 * sides.max())))
    size = width, max(round(width / aspect), 1)
    matrix = matrix / (width, width / aspect, 1)
    flat = Picture(_warped(image, matrix, size), millimetres and millimetres / width, picture.notes)
    return flat, Picture(_touch_ups(edits, sheet, image.size, matrix, size))


def _aspect(matrix: Floats, size: tuple[int, int], seen: float) -> float:
    """The sheet's width over its height, under the likeliest lens that makes its corners square.

    A cropped or edited photo may fit no lens. The sheet then keeps the shape that is `seen`.
    """
    logs = np.linspace(-1.2, 1.8, 601)
    sides = np.repeat(matrix[None, :, :2], len(logs), axis=0)
    sides[:, :2] -= np.outer(size, matrix[2, :2]) / 2
    sides[:, 2] *= FOCAL * max(size) * np.exp(logs)[:, None]
    lengths = np.linalg.norm(sides, axis=1)
    ways = sides / lengths[:, None]
    skews, tilts = ways.prod(axis=2).sum(axis=1), np.linalg.norm(ways[:, 2], axis=1)
    costs = (skews / SKEW) ** 2 + (logs / FOCAL_SPREAD) ** 2
    best = costs.argmin()
    fits = costs[best] + (tilts[best] / TILT) ** 2 < UNLIKELY**2
    return float(lengths[best, 0] / lengths[best, 1]) if fits else seen


def _warped(image: Image.Image, matrix: Floats, size: tuple[int, int]) -> Image.Image:
    numbers = matrix.ravel()[:8].tolist()
    return image.transform(size, Image.Transform.PERSPECTIVE, numbers, Image.Resampling.BICUBIC)


def _touch_ups(
    edits: Picture | None,
    sheet: Sheet,
    photo: tuple[int, int],
    matrix: Floats,
    size: tuple[int, int],
) -> Image.Image:
    touches = Image.new("RGBA", size)
    if edits is not None:
        touches = _warped(edits.image.convert("RGBA").resize(photo), matrix, size)
    paper = Image.fromarray(sheet.mask).convert("L")
    paper = _warped(paper, np.append(np.divide(paper.size, photo), 1)[:, None] * matrix, size)
    # The sheet's edge and its shadow may show as a line along the rim.
    rim = int(min(LINE_RADIUS * (max(size) / SIDE + 1), min(size) / 4))
    paper = ImageOps.expand(ImageOps.crop(paper, rim), rim, 0)
    touches.paste("white", mask=paper.point(lambda level: 255 * (level < 128)))
    return touches
