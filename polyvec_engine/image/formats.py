"""Telling a file's format from its first bytes, and opening it with that format's reader."""

from __future__ import annotations

import re
from typing import IO

from ..errors import TraceError
from .stored import Reader, unsupported

HEAD_BYTES = 1024  # an SVG's root may follow a declaration and a comment

# The first that matches counts.
SIGNATURES = {
    "Apple's CgBI PNG": rb"\x89PNG.{8}CgBI",
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "camera raw": rb"II\*\0.{4}CR\x02|....ftypcrx |FUJIFILMCCD|IIR[OS]|IIU\0",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0",
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "AVIF": rb"....ftyp(....){0,6}avi[fs]",
    "HEIC": rb"....ftyp(he[ivx][cxms]|m[is]f1)",
    "Netpbm": rb"P[1-6]\s+[#\d]",
    "PAM": rb"P7\s",
    "PFM": rb"P[Ff]\s+\d",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "JPEG 2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "PostScript": rb"%!PS|\xc5\xd0\xd3\xc6",
    "Photoshop": rb"8BPS",
    "GIMP": rb"gimp xcf",
    "DjVu": rb"AT&TFORM",
    "OpenEXR": rb"v/1\x01",
    "SVG": rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg",
    "PDF": rb"%PDF|.*%PDF-\d",
    # It has no signature: a kind of image, with or without a palette, and a size and a depth.
    "TGA": rb".(\0[\x02\x03\n\v]|\x01[\x01\x02\t\n]).{9}((?!\0\0)..){2}[\x01\x08\x0f\x10\x18\x20]",
    "ICO": rb"\0\0\x01\0[^\0]\0",
}
SUPPORTED = ("PNG", "JPEG", "TIFF", "PDF", "HEIC", "AVIF", "WebP", "GIF", "BMP", "TGA", "Netpbm")


def format_of(file: IO[bytes]) -> str:
    head = file.read(HEAD_BYTES)
    file.seek(0)
    if not head:
        raise TraceError("the file is empty")
    form = next((name for name, mark in SIGNATURES.items() if re.match(mark, head, re.S)), None)
    if form is None:
        raise TraceError(
            f"the file is not an image in {', '.join(SUPPORTED[:-1])} or {SUPPORTED[-1]} format"
        )
    if form not in SUPPORTED:
        raise unsupported(f"the {form} format")
    return form


def reader_for(file: IO[bytes], form: str) -> Reader:
    if form == "TIFF":
        from .tiff import TiffReader

        return TiffReader(file, form)
    if form == "PDF":
        from .pdf import PdfReader

        return PdfReader(file, form)
    if form == "HEIC":
        from .heic import HeicReader

        return HeicReader(file, form)
    from .common import CommonReader

    return CommonReader(file, form)
