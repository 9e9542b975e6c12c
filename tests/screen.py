"""A screen that nobody sees, and real clicks on it."""

import os
import subprocess
from contextlib import contextmanager

from tests.programs import require_programs, run


@contextmanager
def virtual_display():
    require_programs("Xvfb")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x900x24", "-nolisten", "tcp"]
    command.append("-noreset")  # A reset after one program's end would turn the next one away.
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        try:
            with os.fdopen(reader) as number:
                yield f":{number.readline().strip()}"
        finally:
            server.terminate()


def xdotool(display, *words):
    require_programs("xdotool")
    return run(["xdotool", *words], DISPLAY=display).stdout.strip()


def window_named(display, title):
    """The id of a window that is on the screen, or an empty text."""
    return xdotool(display, "search", "--onlyvisible", "--name", f"^{title}$").partition("\n")[0]
