"""What the extension says. Inkscape shows any of it in a dialog, and waits for a click."""

from __future__ import annotations

import os
import sys
import tempfile
import warnings
from pathlib import Path
from typing import IO

from ..process import printable

LOG_VARIABLE = "POLYVEC_TRACE_LOG"


def hush() -> None:
    """Drop warnings, and send all of stderr to a file if an unattended run has named one."""
    warnings.showwarning = lambda *_, **__: None  # a filter will not do: inkex replaces them
    if name := os.environ.get(LOG_VARIABLE):
        with _open_log(Path(name).expanduser()) as log:
            os.dup2(log.fileno(), sys.stderr.fileno())


def say(message: str) -> None:
    lines = "".join(printable(line) + "\n" for line in message.split("\n"))
    sys.stderr.buffer.write(lines.encode("utf-8"))  # Inkscape reads UTF-8 whatever the locale
    sys.stderr.buffer.flush()


def _open_log(path: Path) -> IO[bytes]:
    if not path.is_absolute():  # Inkscape starts us in the extension's folder, not the user's
        path = Path(os.environ.get("DOCUMENT_PATH", "")).parent / path
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        return path.open("ab")
    except OSError:  # to complain on stderr would hang the run
        return tempfile.NamedTemporaryFile(prefix="polyvec-trace-", suffix=".log", delete=False)
