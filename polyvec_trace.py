#!/usr/bin/env python3
"""PolyVector Trace: the script that Inkscape runs."""

import sys

if __name__ == "__main__":
    from polyvec_engine.inkscape.messages import hush

    hush()  # first, since whatever reaches stderr opens a dialog

    from polyvec_engine.inkscape.extension import main

    sys.exit(main(sys.argv[1:]))
