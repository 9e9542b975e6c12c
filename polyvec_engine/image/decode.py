"""Any supported image, as an upright 8-bit picture, or one sentence on why it cannot be read."""

from __future__ import annotations

import io
import os
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..errors import TraceError
from . import formats
from .modes import from_array, stored_bits, to_eight_bits

ImageSource = str | os.PathLike[str] | bytes | Image.Image | NDArray[Any]

MAX_MEGAPIXELS = 150  # twice an A3 scan at 600 dpi
TOO_LARGE = f"the image is over the limit of {MAX_MEGAPIXELS} megapixels"
ORIENTATION_TAG = 0x0112
TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


@dataclass(frozen=True, eq=False)
class Picture:
    """An upright image in Pillow's mode L, LA, RGB or RGBA."""

    image: Image.Image
    pixel_size: float | None = None  # in millimetres, as the file states it
    notes: tuple[str, ...] = ()  # sentences for the user

    @property
    def width(self) -> int:
        return self.image.width

    @property
    def height(self) -> int:
        return self.image.height


def decode(source: ImageSource | Picture) -> Picture:
    """Read a path, a file's bytes, a Pillow image or an array; of several frames, the first."""
    if isinstance(source, Picture):
        return source
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # Pillow warns of large images and of odd metadata
        if isinstance(source, np.ndarray):
            return _picture(from_array(source))
        if isinstance(source, Image.Image):
            return _picture(source)
        with _open_file(source) as file:
            return _picture(_identify(file))


def _open_file(source: str | os.PathLike[str] | bytes) -> IO[bytes]:
    if isinstance(source, bytes | bytearray | memoryview):
        return io.BytesIO(source)
    if not isinstance(source, str | os.PathLike):
        raise TraceError("the image must be a path, bytes, a Pillow image or an array")
    path = Path(source)
    try:
        if path.is_dir():
            raise TraceError("it is a folder, not an image file")
        return path.open("rb") if path.is_file() else io.BytesIO(path.read_bytes())  # a pipe
    except (FileNotFoundError, NotADirectoryError):
        raise TraceError("the file does not exist") from None
    except OSError as error:
        raise TraceError(f"the file cannot be read ({str(error.strerror).lower()})") from error


def _identify(file: IO[bytes]) -> Image.Image:
    """Read the header only."""
    name = formats.supported_format(file.read(formats.HEAD_BYTES))
    file.seek(0)
    try:
        return Image.open(file, formats=[name])
    except Image.DecompressionBombError:
        raise TraceError(TOO_LARGE) from None
    except Exception as error:  # Pillow's parsers raise many types
        raise TraceError(f"the {name} file is cut short or damaged") from error


def _picture(image: Image.Image) -> Picture:
    if image.width * image.height > MAX_MEGAPIXELS * 1_000_000:
        raise TraceError(f"{TOO_LARGE} ({image.width} by {image.height} pixels)")
    if not image.width or not image.height:
        raise TraceError("the image has no pixels")
    bits = stored_bits(image)
    _load(image)
    turn = _turn(image)
    image = to_eight_bits(image, bits)
    return Picture(image if turn is None else image.transpose(turn))


def _load(image: Image.Image) -> None:
    try:
        with ExitStack() as stack:
            if image.format == "TIFF":
                stack.enter_context(_muted_stderr())
            image.load()
    except MemoryError:
        raise TraceError("there is not enough memory to read the image") from None
    except Exception as error:  # Pillow's decoders raise many types
        raise TraceError(f"the {image.format or 'image'} file is cut short or damaged") from error


@contextmanager
def _muted_stderr() -> Iterator[None]:
    """libtiff prints its complaints itself, which would open a dialog in Inkscape."""
    try:
        saved = os.dup(2)
    except OSError:  # a windowed program has no stderr
        yield
        return
    try:
        with Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def _turn(image: Image.Image) -> Image.Transpose | None:
    if image.format == "TIFF":  # Pillow turns these as it loads them
        return None
    try:
        return TURNS.get(image.getexif().get(ORIENTATION_TAG, 1))
    except Exception:  # damaged metadata does not spoil the pixels
        return None
