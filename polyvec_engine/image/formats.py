"""Telling a file's format from its first bytes."""

from __future__ import annotations

import re

from ..errors import TraceError

HEAD_BYTES = 1024  # an SVG's root may follow a declaration and a comment

SUPPORTED = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0",
    "GIF": rb"GIF8[79]a",
    "WEBP": rb"RIFF....WEBP",
}
UNSUPPORTED = {
    "AVIF": rb"....ftypavi[fs]",
    "HEIC": rb"....ftyp(he[ivx][cxms]|m[is]f1)",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "JPEG 2000": rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51",
    "PDF": rb"%PDF",
    "PostScript": rb"%!PS|\xc5\xd0\xd3\xc6",
    "Photoshop": rb"8BPS",
    "GIMP": rb"gimp xcf",
    "Netpbm": rb"P[1-7]\s+[#\d]",
    "ICO": rb"\0\0\x01\0[^\0]\0",
    "SVG": rb"(\xef\xbb\xbf)?\s*(<[?!].*)?<svg",
}


def supported_format(head: bytes) -> str:
    """Pillow's name for the format of the file that starts with `head`."""
    if not head:
        raise TraceError("the file is empty")
    if name := _match(SUPPORTED, head):
        return name
    if name := _match(UNSUPPORTED, head):
        raise TraceError(f"the {name} format is not supported, so save it as PNG or JPEG first")
    raise TraceError("the file is not an image in PNG, JPEG, TIFF, BMP, GIF or WebP format")


def _match(signatures: dict[str, bytes], head: bytes) -> str | None:
    return next((name for name, mark in signatures.items() if re.match(mark, head, re.S)), None)
