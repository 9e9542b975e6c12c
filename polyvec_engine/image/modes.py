"""Every pixel format, as 8-bit grey or RGB with an optional alpha channel."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..errors import TraceError

PREMULTIPLIED = {"La": "LA", "RGBa": "RGBA"}


def from_array(array: NDArray[Any]) -> Image.Image:
    """Rows by columns, with up to four channels."""
    if array.ndim == 3 and array.shape[2] == 1:
        array = array[..., 0]
    shaped = array.ndim == 2 or (array.ndim == 3 and 2 <= array.shape[2] <= 4)
    if not shaped or array.dtype.kind not in "buif":
        raise TraceError("the array must hold numbers, as rows by columns with up to 4 channels")
    if not array.size:
        raise TraceError("the image has no pixels")
    return Image.fromarray(np.ascontiguousarray(_bytes(array)))


def stored_bits(image: Image.Image) -> int:
    """Bits for each sample of a PNG or TIFF, which Pillow forgets once it has loaded the pixels."""
    tiles = getattr(image, "tile", None)
    depth = (
        re.search(r";(\d+)", str(tiles[0][3]))
        if tiles and image.format in ("PNG", "TIFF")
        else None
    )
    return int(depth[1]) if depth else 8


def to_eight_bits(image: Image.Image, bits: int) -> Image.Image:
    """`image` in mode L, LA, RGB or RGBA, with alpha only where something is transparent."""
    key = image.info.get("transparency")
    if bits == 12:
        image = from_array(np.asarray(image) / np.float32(2**bits - 1))
    elif image.mode in ("P", "PA"):
        image = image.convert("RGBA")
    elif key is not None and image.mode not in ("LA", "RGBA"):
        alpha = _keyed_alpha(image, key, bits)
        image = _opaque(image).copy()
        image.putalpha(alpha)
    elif image.mode in PREMULTIPLIED:
        image = image.convert(PREMULTIPLIED[image.mode])
    elif image.mode not in ("LA", "RGBA"):
        return _opaque(image)
    if image.getchannel("A").getextrema()[0] == 255:
        return image.convert(image.mode[:-1])
    return image


def _opaque(image: Image.Image) -> Image.Image:
    if image.mode in ("L", "RGB"):
        return image
    if image.mode == "F" or image.mode.startswith("I"):
        return Image.fromarray(_bytes(np.asarray(image)))
    if image.mode == "LAB":
        return image.getchannel("L")
    return image.convert("L" if image.mode == "1" else "RGB")


def _keyed_alpha(image: Image.Image, key: Any, bits: int) -> Image.Image:
    """One colour is transparent. Pillow rescales the samples to 8 bits, but not that colour."""
    key = np.array(key)
    if image.mode == "1":
        key = key > 0
    elif image.mode == "RGB" and bits == 16:
        key = key >> 8
    elif image.mode == "L" and bits < 8 and key < 2**bits:
        key = key * (255 // (2**bits - 1))
    shown = np.atleast_3d(np.asarray(image) != key).any(axis=2)
    return Image.fromarray(shown * np.uint8(255))


def _bytes(values: NDArray[Any]) -> NDArray[np.uint8]:
    """Numbers scaled to 0..255 from the smallest usual range that holds them."""
    if values.dtype == np.uint8:
        return values
    scaled = np.nan_to_num(values.astype(np.float32), copy=False, posinf=0, neginf=0)
    top = float(scaled.max())
    white = next((full for full in (1, 255, 65535) if top <= 1.5 * full), top)
    scaled *= 255 / white
    return np.rint(np.clip(scaled, 0, 255, out=scaled), out=scaled).astype(np.uint8)
