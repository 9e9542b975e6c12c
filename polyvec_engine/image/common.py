"""The formats that Pillow reads: PNG, JPEG, BMP, GIF, WebP, AVIF, TGA and Netpbm."""

from __future__ import annotations

import importlib
import io
import re
from typing import IO, Any

import numpy as np
from PIL import Image, features

from ..lengths import INCH
from .modes import stored_bits, to_eight_bits
from .stored import ORIENTATION, Density, Stored, check_size, unsupported

# Image.open would hide why a file fails, and take a phone's JPEG and its preview for two frames.
PLUGINS = {"PNG": "Png", "JPEG": "Jpeg", "BMP": "Bmp", "GIF": "Gif", "WebP": "WebP"}
PLUGINS |= {"AVIF": "Avif", "TGA": "Tga", "Netpbm": "Ppm"}
# Pillow refuses a PNG for long notes or a long colour profile, which mean nothing here.
PNG_CHUNKS = {b"IHDR", b"PLTE", b"tRNS", b"pHYs", b"eXIf", b"IDAT", b"acTL", b"fcTL", b"fdAT"}
PNG_EXIF_AS_TEXT = b"Raw profile type exif\0"
JPEG_KINDS = {0xC3: "lossless", 0xC9: "arithmetic", 0xCA: "arithmetic", 0xCB: "lossless"}
JPEG_KINDS |= dict.fromkeys([0xC5, 0xC6, 0xC7, 0xCD, 0xCE, 0xCF], "hierarchical") | {0xF7: "LS"}
X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT, MAKE = 0x011A, 0x011B, 0x0128, 0x010F
RESOLUTION_UNITS = {2: INCH, 3: 10.0}  # of TIFF and EXIF, in millimetres
CAMERA_DPI = 72  # what EXIF prescribes where the resolution is unknown


class CommonReader:
    def __init__(self, file: IO[bytes], form: str) -> None:
        self.form, self.file = form, _lean_png(file.read()) if form == "PNG" else file
        if form == "AVIF" and not ("avif" in features.modules and features.check("avif")):
            raise unsupported("with a Pillow older than 11.3, the AVIF format")
        plugin = importlib.import_module(f"PIL.{PLUGINS[form]}ImagePlugin")
        try:
            self.image = getattr(plugin, f"{PLUGINS[form]}ImageFile")(self.file)
        except Exception as error:  # Pillow's parsers raise many types
            self._refuse_by_kind(error)
            raise
        check_size(*self.image.size)
        try:
            self.count = getattr(self.image, "n_frames", 1)
        except Exception:  # a damaged later frame does not spoil the first
            self.count = 1

    def read(self, index: int) -> Stored:
        self.image.seek(index)
        try:
            page = from_pillow(self._deep_netpbm() or self.image)
        except OSError as error:
            self._refuse_by_kind(error)
            raise
        image = page.image
        if self.form == "TGA" and image.mode == "RGBA" and not image.getchannel("A").getbbox():
            image = image.convert("RGB")  # its fourth byte is only padding
        return Stored(image.copy() if self.count > 1 else image, page.density, page.orientation)

    def _deep_netpbm(self) -> Image.Image | None:
        """Pillow takes a minute over a scan with 16 bits a colour."""
        tiles = self.image.tile
        if self.form != "Netpbm" or not tiles or tiles[0][0] != "ppm":
            return None
        (_, _, offset, (_, white)), (width, height) = tiles[0], self.image.size
        self.file.seek(offset)
        count = width * height * len(self.image.getbands())
        samples = np.frombuffer(self.file.read(), ">u2" if white > 255 else "u1", count)
        levels = np.rint(np.arange(white + 1) * (255 / white)).astype(np.uint8)
        pixels = levels.take(samples, mode="clip").reshape(height, width, -1)
        return Image.fromarray(pixels if pixels.shape[2] > 1 else pixels[..., 0])

    def _refuse_by_kind(self, error: Exception) -> None:
        """A rare but valid kind of file is not to be called damaged."""
        self.file.seek(0)
        if self.form == "JPEG" and (kind := _rare_jpeg(self.file.read())):
            raise unsupported(f"{kind} JPEG") from error
        if re.search("unsupported|not support|unknown", str(error), re.IGNORECASE):
            raise unsupported(f"this kind of {self.form} ({error})") from error


def from_pillow(image: Image.Image) -> Stored:
    check_size(*image.size)
    bits, is_tiff = stored_bits(image), image.format == "TIFF"
    # Browsers and Inkscape ignore an orientation that stands only in XMP. Pillow would report it.
    hidden: dict[Any, Any] = {
        key: image.info.pop(key) for key in ("xmp", "XML:com.adobe.xmp") if key in image.info
    }
    try:
        turned = _exif(image).get(ORIENTATION, 1) if is_tiff else 1  # Pillow turns it as it loads
        image.load()
        exif = _exif(image)
    finally:
        image.info.update(hidden)
    orientation = 1 if is_tiff else exif.get(ORIENTATION, 1)
    return Stored(to_eight_bits(image, bits), _density(image, exif).turned(turned), orientation)


def _exif(image: Image.Image) -> dict[int, Any]:
    try:
        exif = image.getexif()
        wanted = (ORIENTATION, X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT, MAKE)
        return {tag: exif[tag] for tag in wanted if tag in exif}
    except Exception:  # damaged metadata does not spoil the pixels
        return {}


def _density(image: Image.Image, exif: dict[int, Any]) -> Density:
    info = image.info
    guessed = image.format in ("JPEG", "MPO") and info.get("jfif_unit") not in (1, 2)
    if "dpi" in info and not guessed:
        density = Density.stated(info["dpi"], INCH)
    elif X_RESOLUTION in exif:
        pair = exif[X_RESOLUTION], exif.get(Y_RESOLUTION, exif[X_RESOLUTION])
        density = Density.stated(pair, RESOLUTION_UNITS.get(exif.get(RESOLUTION_UNIT, 2)))
    else:
        density = Density.stated(info.get("aspect") or info.get("jfif_density"), None)
    return Density() if MAKE in exif and density.across == CAMERA_DPI else density


def _lean_png(data: bytes) -> IO[bytes]:
    view, parts, at = memoryview(data), [data[:8]], 8
    while at + 8 <= len(data) and (name := data[at + 4 : at + 8]) != b"IEND":
        stop = at + 12 + int.from_bytes(data[at : at + 4], "big")
        if name in PNG_CHUNKS or data.startswith(PNG_EXIF_AS_TEXT, at + 8):
            parts.append(view[at:stop])  # type: ignore[arg-type]
        at = stop
    return io.BytesIO(b"".join([*parts, data[at : at + 12]]))


def _rare_jpeg(data: bytes) -> str | None:
    """The kind that the frame's header names, unless it is an ordinary one."""
    at = 2
    while at + 5 <= len(data) and data[at] == 0xFF:
        marker = data[at + 1]
        if marker in (0xC0, 0xC1, 0xC2):
            return "12-bit" if data[at + 4] == 12 else None
        if marker in JPEG_KINDS:
            return JPEG_KINDS[marker]
        at += 2 + int.from_bytes(data[at + 2 : at + 4], "big")
    return None
