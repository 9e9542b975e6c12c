"""The bytes behind an <image>, embedded or linked. Nothing is ever fetched from the web."""

from __future__ import annotations

import base64
import binascii
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import unquote, unquote_to_bytes, urljoin, urlsplit

from ..errors import TraceError
from ..process import cause

MEND_LINK = "mend the link in the image's Object Properties, or import the image again"
XML_START = re.compile(rb"(\xef\xbb\xbf)?\s*<(\?xml|!--|!DOCTYPE\s+svg|(\w+:)?svg)")
GZIP_START = b"\x1f\x8b"  # the only gzipped image that Inkscape shows is SVGZ


def image_data(link: str, absref: str, folders: Sequence[Path]) -> tuple[bytes, str]:
    """The bytes, and the file that they are from, if any.

    `absref` is tried when `link` is broken; a relative link is looked for in `folders`.
    """
    link = link.strip()
    embedded = link[:5].lower() == "data:"
    data, file = (_embedded(link), "") if embedded else _linked(link, absref, folders)
    if XML_START.match(data) or data.startswith(GZIP_START):
        raise TraceError(
            "it is an SVG image, which is vector already; import it as editable objects, or "
            "trace a copy made with Edit > Make a Bitmap Copy"
        )
    return data, file


def rebased(link: str, old: Path, new: Path | None) -> str:
    """A link relative to the folder `old`, made relative to `new` or else absolute."""
    if re.match(r"\s*($|[#/\\]|[a-z][a-z0-9+.-]*:)", link, re.IGNORECASE):
        return link
    whole = urlsplit(urljoin(old.as_uri().rstrip("/") + "/", link))
    if new is None or new.drive.lower() != old.drive.lower():
        return whole.geturl()
    # Inkscape and Python escape different characters, so the folders are compared unescaped.
    base, parts = unquote(urlsplit(new.as_uri()).path).rstrip("/").split("/"), whole.path.split("/")
    while base and len(parts) > 1 and unquote(parts[0]) == base[0]:
        del base[0], parts[0]
    path = "/".join([".."] * len(base) + parts) or "."
    return whole._replace(scheme="", netloc="", path=path).geturl()


def _embedded(link: str) -> bytes:
    header, _, payload = link.partition(",")
    data = unquote_to_bytes(payload)
    if "base64" not in header.lower():
        return data
    try:
        return base64.b64decode(data + b"==")  # skips spaces; the padding may have been left off
    except binascii.Error:
        raise TraceError("its embedded data is damaged; import the image again") from None


def _linked(link: str, absref: str, folders: Sequence[Path]) -> tuple[bytes, str]:
    if re.match(r"(?!file:)[a-z][a-z0-9+.-]+://|//", link, re.IGNORECASE):
        raise TraceError(
            "it is a web link, which is never fetched; download the image and import that file"
        )
    for name in filter(None, [*_file_names(link), absref]):
        for path in (folder / name for folder in folders):
            if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on some odd names)
                try:
                    return path.read_bytes(), str(path.resolve())
                except OSError as error:
                    raise TraceError(f"cannot read {path}: {cause(error)}") from error
    if not link:
        raise TraceError(f"it links to no file; {MEND_LINK}")
    name = Path(next(_file_names(link))).name
    raise TraceError(f'its linked file "{name}" is missing; {MEND_LINK}')


def _file_names(link: str) -> Iterator[str]:
    """The link as a URL, then as the plain file name that some programs write."""
    name = re.sub(r"^file:(//(localhost)?(?=/))?", "", link, flags=re.IGNORECASE)
    if os.name == "nt":
        name = re.sub(r"^/(?=[A-Za-z]:)", "", name)
    yield unquote_to_bytes(name).decode("utf-8", "surrogateescape")
    yield name
