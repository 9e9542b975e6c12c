"""Opening the window, or saying why it cannot open."""

from __future__ import annotations

import gc
import sys
from collections.abc import Sequence
from contextlib import closing

from ..errors import TraceError
from ..inkscape.placing import Subject
from .session import Session
from .tuning import Tuning

PLAIN = "or use Extensions > Images > PolyVector Trace, which needs none"
CURES = {
    "win32": 'run Python\'s installer again and tick "tcl/tk and IDLE"',
    "darwin": "with Homebrew, install python-tk",
    "linux": "install python3-tk (Debian, Ubuntu), python3-tkinter (Fedora) or tk (Arch)",
}


def tune(subjects: Sequence[Subject]) -> Session:
    """Returns once the user has applied or cancelled."""
    try:
        from tkinter import TclError

        from .shell import Shell
    except ImportError as error:
        cure = CURES.get(sys.platform, "install Python's tkinter")
        raise TraceError(
            f"the preview window needs the toolkit Tk, which {sys.executable} lacks: "
            f"{cure}, {PLAIN}"
        ) from error
    with closing(Session(subjects, Tuning.remembered())) as session:  # It forks before Tk starts.
        try:
            shell = Shell(session)
        except TclError as error:
            reason = str(error).partition("\n")[0]
            raise TraceError(
                f"the preview window cannot open ({reason}): it needs a display, so on Wayland "
                f"install XWayland, {PLAIN}"
            ) from error
        shell.mainloop()
        shell.destroy()
    del shell
    gc.collect()  # Tk aborts the process if another thread happens to free it.
    return session
