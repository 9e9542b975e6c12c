"""TIFF. Pillow has the codecs, but misreads or refuses most kinds of more than 8 bits.

tifffile tells the layout of a page, and those kinds are put together from their samples.
"""

from __future__ import annotations

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np
from PIL import Image, ImageOps
from PIL.TiffImagePlugin import TiffImageFile

from .common import RESOLUTION_UNIT, RESOLUTION_UNITS, X_RESOLUTION, Y_RESOLUTION, from_pillow
from .modes import from_array, to_eight_bits
from .stored import ORIENTATION, Density, Stored, check_size, library, unsupported
from .tiff_samples import BYTE_CODECS, samples_of

WHITE_IS_ZERO, BLACK_IS_ZERO, RGB, PALETTE, CMYK, LAB = 0, 1, 2, 3, 5, 8  # photometric
COLORS = {WHITE_IS_ZERO: 1, BLACK_IS_ZERO: 1, RGB: 3, PALETTE: 1, CMYK: 4, LAB: 3}
PREMULTIPLIED, ALPHA = 1, 2  # extra samples
RAW, FAX_OR_JPEG = 1, (2, 3, 4, 7)  # compression
DEPTHS = (1, 8, 16, 32, 64)
PREVIEW_OR_MASK = 0b101  # of a page's subfile type
DNG_VERSION = 50706
MOST_SAMPLES = 8  # to a pixel; more would get round the limit on size


class TiffReader:
    def __init__(self, file: IO[bytes], form: str) -> None:
        tifffile = library("tifffile", "tifffile", form)
        self.file = file
        with _silence():
            pages = list(tifffile.TiffFile(file, name="image").pages)
        if DNG_VERSION in pages[0].tags:
            raise unsupported("a camera's raw format")
        self.pages = [page for page in pages if not page.subfiletype & PREVIEW_OR_MASK] or pages
        self.count = len(self.pages)

    def read(self, index: int) -> Stored:
        page = self.pages[index]
        check_size(page.imagewidth, page.imagelength)
        check_size(page.tilewidth or 1, page.tilelength or 1)
        if page.samplesperpixel > MOST_SAMPLES:
            raise unsupported(f"a TIFF of {page.samplesperpixel} channels")
        orientation = int(page.tags.valueof(ORIENTATION, 1))
        with _silence():
            if _suits_pillow(page):
                with suppress(Exception):  # the other way may read it, or else names the fault
                    return Stored(self._by_pillow(page), _density(page).turned(orientation))
            return Stored(self._by_samples(page), _density(page), orientation).upright()

    def _by_pillow(self, page: Any) -> Image.Image:
        self.file.seek(0)
        image = TiffImageFile(self.file)
        image.seek(page.index)
        return from_pillow(image).image

    def _by_samples(self, page: Any) -> Image.Image:
        end = max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=False)))
        if end > self.file.seek(0, os.SEEK_END):
            raise EOFError
        known = page.photometric in COLORS and page.imagedepth == 1 and page.dtype is not None
        if known and page.compression in (RAW, *BYTE_CODECS) and page.bitspersample in DEPTHS:
            return _colors(samples_of(page, self.file), page)
        if page.compression in FAX_OR_JPEG and page.bitspersample in (1, 8):
            raise OSError("Pillow knows this kind, and failed on it")
        colors, packing = (_name(each) for each in (page.photometric, page.compression))
        raise unsupported(
            f"this kind of TIFF ({page.bitspersample} bits, {colors}, compression {packing})"
        )


def _suits_pillow(page: Any) -> bool:
    plain = page.sampleformat == 1 and page.bitspersample <= 12
    if page.compression not in (RAW, *BYTE_CODECS) or page.photometric not in COLORS:
        return plain
    return plain and (page.planarconfig == 1 or page.samplesperpixel == 1)


def _colors(samples: Any, page: Any) -> Image.Image:
    count, extra = COLORS[page.photometric], tuple(page.extrasamples)
    alpha = next((at for at, kind in enumerate(extra) if kind in (PREMULTIPLIED, ALPHA)), None)
    if page.photometric == PALETTE:
        image = from_array(page.colormap.T[samples[..., 0].astype(int)])
    elif page.photometric == CMYK:
        inks = [_levels(samples[..., ink]) for ink in range(count)]
        image = Image.merge("CMYK", inks).convert("RGB")
    else:
        image = _levels(samples[..., : 3 if page.photometric == RGB else 1])
    if page.photometric == WHITE_IS_ZERO:
        image = ImageOps.invert(image)
    if alpha is not None:
        mode = image.mode + ("a" if extra[alpha] == PREMULTIPLIED else "A")
        image = Image.merge(mode, [*image.split(), _levels(samples[..., count + alpha])])
    return to_eight_bits(image, 8)


def _levels(samples: Any) -> Image.Image:
    if samples.dtype.kind == "i" and samples.min() < 0:
        samples = samples / np.float32(2 * np.iinfo(samples.dtype).max) + np.float32(0.5)
    elif samples.dtype.kind == "i" and samples.max() > np.iinfo(samples.dtype).max // 2:
        samples = samples / np.float32(np.iinfo(samples.dtype).max)
    return from_array(samples)


def _density(page: Any) -> Density:
    try:
        pair = [a / b for a, b in map(page.tags.valueof, (X_RESOLUTION, Y_RESOLUTION))]
    except (TypeError, ValueError, ZeroDivisionError):
        return Density()
    return Density.stated(pair, RESOLUTION_UNITS.get(page.tags.valueof(RESOLUTION_UNIT, 2)))


def _name(code: Any) -> str:
    return str(getattr(code, "name", code))


@contextmanager
def _silence() -> Iterator[None]:
    """tifffile logs its complaints and libtiff prints them, which opens a dialog in Inkscape."""
    loggers = [logging.getLogger(name) for name in ("tifffile", "tifffile.tifffile")]
    were = [logger.disabled for logger in loggers]
    saved = None
    try:
        for logger in loggers:
            logger.disabled = True
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # there may be no stderr
            saved = os.dup(2)
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        for logger, was in zip(loggers, were, strict=True):
            logger.disabled = was
        if saved is not None:
            os.dup2(saved, 2)
            os.close(saved)
