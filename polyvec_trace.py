#!/usr/bin/env python3
"""PolyVector Trace: the script that Inkscape runs."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

OLDEST_PYTHON = (3, 8)  # of the AppImage; the engine runs in a Python of its own


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        return give_up("PolyVector Trace needs Python 3.8 or newer; install a newer Inkscape.")
    if not find_spec("polyvec_engine"):
        return give_up(
            "The engine is missing: there is no folder polyvec_engine beside polyvec_trace.py. "
            "Run `polyvec-trace --install-extension`, or unzip the whole download again."
        )
    from polyvec_engine.inkscape.messages import hush

    hush()  # first, since whatever reaches stderr opens a dialog

    from polyvec_engine.inkscape import extension

    return extension.main(sys.argv[1:])


def give_up(sentence: str) -> int:
    """Stands in for `polyvec_engine.inkscape.messages` where that cannot be imported."""
    log = os.environ.get("POLYVEC_TRACE_LOG")
    with Path(log).open("a", encoding="utf-8") if log else sys.stderr as stream:
        print(sentence, file=stream)
    return 1


if __name__ == "__main__":
    sys.exit(main())
