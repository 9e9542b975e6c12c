"""Any supported image, as an upright 8-bit picture, or one sentence on why it cannot be read."""

from __future__ import annotations

import errno
import io
import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..errors import TraceError
from .common import from_pillow
from .formats import format_of, reader_for
from .modes import from_array
from .stored import TOO_LARGE, Stored, check_size

ImageSource = str | os.PathLike[str] | bytes | Image.Image | NDArray[Any]

SQUARE = 0.002  # pixels whose sides differ by less do so by the rounding of their resolution


@dataclass(frozen=True, eq=False)
class Picture:
    """An upright image with square pixels, in Pillow's mode L, LA, RGB or RGBA."""

    image: Image.Image
    pixel_size: float | None = None  # in millimetres, as the file states it
    notes: tuple[str, ...] = ()  # sentences for the user

    @property
    def width(self) -> int:
        return self.image.width

    @property
    def height(self) -> int:
        return self.image.height


class ImageFile:
    """The pages or frames of a file, given as its path or its bytes."""

    def __init__(self, source: str | os.PathLike[str] | bytes) -> None:
        file = io.BytesIO(_content(source))
        self.format = format_of(file)
        with _reading(self.format):
            self._reader = reader_for(file, self.format)
        self.count = self._reader.count

    def stored(self, index: int) -> Stored:
        with _reading(self.format):
            return self._reader.read(index)

    def picture(self, index: int) -> Picture:
        return squared(self.stored(index).upright())


def decode(source: ImageSource | Picture) -> Picture:
    """Read a path, a file's bytes, a Pillow image or an array; of several pages, the first."""
    if isinstance(source, Picture):
        return source
    if isinstance(source, np.ndarray):
        source = from_array(source)
    if isinstance(source, Image.Image):
        with _reading(source.format or "image"):
            return squared(from_pillow(source).upright())
    file = ImageFile(source)
    noun = "pages" if file.format in ("PDF", "TIFF") else "frames"
    note = f"only the first of its {file.count} {noun} is traced; --pages all traces each"
    first = file.picture(0)
    return replace(first, notes=(*first.notes, note)) if file.count > 1 else first


def squared(page: Stored) -> Picture:
    """Pixels that are not square are split along their longer side."""
    image, density = page.image, page.density
    finest = max(density.across, density.down)
    if finest / min(density.across, density.down) > 1 + SQUARE:
        size = (
            round(image.width * finest / density.across),
            round(image.height * finest / density.down),
        )
        check_size(*size)
        image = image.resize(size, Image.Resampling.BICUBIC)
    return Picture(image, density.unit and density.unit / finest, page.notes)


def _content(source: str | os.PathLike[str] | bytes) -> bytes:
    if isinstance(source, bytes | bytearray | memoryview):
        return source
    if not isinstance(source, str | os.PathLike):
        raise TraceError("the image must be a path, bytes, a Pillow image or an array")
    path = Path(source)
    try:
        if path.is_dir():
            raise TraceError("it is a folder, not an image file")
        if path.is_file():  # a film or an archive is refused before it fills the memory
            with path.open("rb") as file:
                format_of(file)
        return path.read_bytes()
    except OSError as error:
        if error.errno in (errno.ENOENT, errno.ENOTDIR, errno.EINVAL):  # Windows allows no * or ?
            raise TraceError("the file does not exist") from None
        raise TraceError(f"the file cannot be read ({str(error.strerror).lower()})") from error


@contextmanager
def _reading(form: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Pillow warns of large images and of odd metadata
            yield
    except TraceError:
        raise
    except Image.DecompressionBombError:
        raise TraceError(TOO_LARGE) from None
    except MemoryError:
        raise TraceError("there is not enough memory to read the image") from None
    except Exception as error:  # the libraries' parsers raise many types
        raise TraceError(f"the {form} file is cut short or damaged") from error
