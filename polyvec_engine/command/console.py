"""Telling the user, on a stream that may be closed, full or short of letters."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TextIO


def show(text: str, stream: TextIO | None) -> None:
    """A message that cannot be delivered is dropped, since the work matters more."""
    if stream is None:
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        discard(stream)


def discard(stream: TextIO) -> None:
    """Leads a broken stream nowhere, or Python would fail at its exit on what is still buffered."""
    with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
        os.dup2(nowhere.fileno(), stream.fileno())
