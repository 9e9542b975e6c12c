"""The order of a shot's files. Inkscape's own Python can import this."""

from __future__ import annotations

import re


def natural(name: str) -> list[tuple[str, int]]:
    """The key by which 2 comes before 10."""
    runs = re.findall(r"(\D*)(\d{0,18})", name.casefold())
    return [(text, int(digits or -1)) for text, digits in runs]
