"""HEIC, as phones save it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

from PIL import Image

from ..errors import TraceError
from .common import from_pillow
from .stored import TOO_LARGE, Stored, check_size, library, unsupported


class HeicReader:
    def __init__(self, file: IO[bytes], form: str) -> None:
        try:
            reader = library("pi_heif", "pi-heif or pillow-heif", form)
        except TraceError:  # pi-heif is discontinued, and the other's licence keeps it out of zips
            reader = library("pillow_heif", "pi-heif or pillow-heif", form)
        with _named_failures():
            heif = reader.open_heif(file)
        self.images = sorted(heif, key=lambda image: not image.info["primary"])
        self.count = len(self.images)

    def read(self, index: int) -> Stored:
        source = self.images[index]
        check_size(*source.size)
        with _named_failures():
            data = bytes(source.data)  # an old Pillow takes no other kind of buffer
            image = Image.frombytes(
                source.mode, source.size, data, "raw", source.mode, source.stride
            )
        image.info["exif"] = source.info.get("exif") or b""
        page = from_pillow(image)
        return Stored(page.image, page.density)  # libheif has turned it, whatever the EXIF says


@contextmanager
def _named_failures() -> Iterator[None]:
    try:
        yield
    except Exception as error:  # pi-heif raises many types
        words = str(error).lower()
        if "maximum image size" in words:
            raise TraceError(TOO_LARGE) from error
        if "unsupported" in words or "plugin" in words:
            raise unsupported("this kind of HEIF") from error
        raise
