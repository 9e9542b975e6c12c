"""Where a straightened result goes: it no longer lies on its image, so it stands to the right."""

from __future__ import annotations

from collections.abc import Sequence

from .geometry import Affine, Box

GAP = 0.05  # of the result's width


def bounds(box: Box, matrix: Affine) -> Box:
    corners = [(matrix @ box.from_unit_square)(each) for each in (0j, 1 + 0j, 1j, 1 + 1j)]
    xs, ys = [each.real for each in corners], [each.imag for each in corners]
    return Box(min(xs), min(ys), max(xs) - min(xs), max(ys) - min(ys))


def beside(page: Box, shown: Affine, pixel: float, top: float, taken: Sequence[Box]) -> Affine:
    """What puts `page` right of all that is `taken`, with pixels of the size `pixel`.

    It keeps the quarter turns and the mirroring of `shown`, the matrix of its image.
    """
    across = complex(shown.a, shown.b)
    across = pixel * max((1, 1j, -1, -1j), key=lambda axis: (across / axis).real)
    down = across * (1j if shown.determinant > 0 else -1j)
    turn = Affine(across.real, across.imag, down.real, down.imag)
    turned = bounds(page, turn)
    left = max(box.x + box.width for box in taken) + GAP * turned.width
    return turn._replace(e=left - turned.x, f=top - turned.y)
