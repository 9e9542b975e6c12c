"""The samples of a TIFF page, as an array of rows by columns by samples.

Without the large package imagecodecs, tifffile has neither LZW nor the predictor for floating
point, which are what photo editors use on deep images. So Pillow unpacks each strip or tile.
"""

from __future__ import annotations

import io
import itertools
import struct
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL.TiffImagePlugin import TiffImageFile

BYTE_CODECS = {5, 8, 32773, 32946, 50000}  # LZW, Deflate, PackBits, Deflate again and Zstandard
DIFFERENCES, FLOAT_DIFFERENCES = 2, 3  # predictors


def samples_of(page: Any, file: IO[bytes]) -> NDArray[Any]:
    """`page` is tifffile's."""
    if page.compression not in BYTE_CODECS or page.bitspersample != 8 * page.dtype.itemsize:
        return np.concatenate(list(page.asarray(squeeze=False)[:, 0]), axis=-1)
    height, width, count = page.imagelength, page.imagewidth, page.samplesperpixel
    rows, columns = page.tilelength or min(page.rowsperstrip, height), page.tilewidth or width
    depth = count if page.planarconfig == 1 else 1
    samples = np.zeros((height, width, count), page.dtype)
    corners = itertools.product(
        range(0, count, depth), range(0, height, rows), range(0, width, columns)
    )
    for (first, top, left), at, size in zip(
        corners, page.dataoffsets, page.databytecounts, strict=True
    ):
        part = samples[top : top + rows, left : left + columns, first : first + depth]
        file.seek(at)
        row_bytes = columns * depth * samples.itemsize
        unpacked = _unpack(
            file.read(size), page.compression, row_bytes, page.tilelength or len(part)
        )
        part[...] = _numbers(unpacked, page, depth)[: len(part), : part.shape[1]]
    return samples


def _unpack(packed: bytes, compression: int, width: int, height: int) -> NDArray[Any]:
    """The bytes in one strip or tile, by way of a grey TIFF that holds nothing else."""
    tags = {256: width, 257: height, 258: 8, 259: compression, 262: 1, 273: 8, 279: len(packed)}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, value) for tag, value in tags.items())
    directory = struct.pack("<H", len(tags)) + entries + bytes(4)
    file = b"II*\0" + struct.pack("<I", 8 + len(packed)) + packed + directory
    return np.frombuffer(TiffImageFile(io.BytesIO(file)).tobytes(), np.uint8).reshape(height, width)


def _numbers(rows: NDArray[Any], page: Any, depth: int) -> NDArray[Any]:
    shape, size = (len(rows), -1, depth), page.dtype.itemsize
    if page.predictor == FLOAT_DIFFERENCES:  # each row holds all first bytes, then all second ones
        planes = rows.reshape(shape).cumsum(axis=1, dtype=np.uint8).reshape(len(rows), size, -1)
        return planes.transpose(0, 2, 1).copy().view(page.dtype.newbyteorder(">")).reshape(shape)
    whole = rows.view(f"{page.parent.byteorder}u{size}").reshape(shape).astype(f"u{size}")
    if page.predictor == DIFFERENCES:
        whole = whole.cumsum(axis=1, dtype=whole.dtype)
    return whole.view(page.dtype)
