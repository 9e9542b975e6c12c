"""What the reader of each format gives, and the checks and sentences that they share."""

from __future__ import annotations

import importlib
import math
from dataclasses import dataclass
from typing import Any, Protocol

from PIL import Image

from ..errors import TraceError
from ..lengths import INCH

MAX_MEGAPIXELS = 150  # twice an A3 scan at 600 dpi
TOO_LARGE = f"the image is over the limit of {MAX_MEGAPIXELS} megapixels"
LEAST_DPI = 2  # programs write 1 or 0 where they know none
ROUND_DPI = 0.02  # PNG and BMP count whole pixels to a metre, so 300 comes back as 299.9994
FLATTEST = 4  # the sides of a pixel, as a ratio; a fax has 2, and more is a slip in the file
ORIENTATION = 0x0112  # the tag, in TIFF and EXIF
TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True)
class Density:
    """Pixels to a unit of length, across and down. Some files state no more than their ratio."""

    across: float = 1.0
    down: float = 1.0
    unit: float | None = None  # in millimetres

    @classmethod
    def stated(cls, pair: Any, unit: float | None) -> Density:
        """What can be believed of two numbers from a file."""
        try:
            across, down = map(float, pair)
        except (TypeError, ValueError, ZeroDivisionError):
            return cls()
        if not 0 < across < math.inf or not 1 / FLATTEST <= down / across <= FLATTEST:
            return cls()
        if unit is None or min(across, down) * INCH / unit < LEAST_DPI:
            return cls(across, down)
        across, down = (_rounded(each * INCH / unit) for each in (across, down))
        return cls(across, down, INCH)

    def turned(self, orientation: int) -> Density:
        return Density(self.down, self.across, self.unit) if orientation in (5, 6, 7, 8) else self


@dataclass(frozen=True, eq=False)
class Stored:
    """One page in Pillow's mode L, LA, RGB or RGBA, with the EXIF orientation still to apply."""

    image: Image.Image
    density: Density = Density()
    orientation: int = 1
    notes: tuple[str, ...] = ()  # sentences for the user

    def upright(self) -> Stored:
        if self.orientation not in TURNS:
            return self
        image = self.image.transpose(TURNS[self.orientation])
        return Stored(image, self.density.turned(self.orientation), notes=self.notes)


class Reader(Protocol):
    """An open file of which only the headers have been read."""

    count: int  # of its pages or frames

    def read(self, index: int) -> Stored: ...


def fits(pixels: float) -> bool:
    return pixels <= MAX_MEGAPIXELS * 1_000_000


def check_size(width: int, height: int) -> None:
    if not fits(width * height):
        raise TraceError(f"{TOO_LARGE} ({width} by {height} pixels)")
    if width <= 0 or height <= 0:
        raise TraceError("the image has no pixels")


def unsupported(kind: str) -> TraceError:
    return TraceError(f"{kind} is not supported, so save it as PNG or JPEG first")


def library(module: str, package: str, form: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise TraceError(
            f"reading {form} needs the library {package}; install it with pip, or save the "
            "image as PNG or JPEG first"
        ) from error


def _rounded(dpi: float) -> float:
    return float(round(dpi)) if abs(dpi - round(dpi)) < ROUND_DPI else dpi
