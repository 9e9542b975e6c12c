"""Ending with Inkscape, which neither stops an extension when it is killed nor stays its parent."""

from __future__ import annotations

import os
import select
import signal
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

GLANCE = 0.2  # seconds between looks
STDOUT = 1
INKSCAPES_COPY = "ink_ext_"  # how the names of its temporary files start
SAME_RUN = 10  # seconds between its two files, even for a large document
PIPE_LOCAL_INFORMATION, PIPE_STATE, PIPE_CLOSING = 24, 8, 4  # of Windows' NtQueryInformationFile


class Abandoned(Exception):
    """Nobody waits for the result any more."""


def reader_is_gone() -> bool:
    """Whether standard output is a pipe whose other end has been closed."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        with suppress(OSError):
            handle = ctypes.c_void_p(msvcrt.get_osfhandle(STDOUT))
            status, pipe = (ctypes.c_void_p * 2)(), (ctypes.c_uint32 * 10)()
            query = ctypes.windll.ntdll.NtQueryInformationFile
            failed = query(handle, status, pipe, ctypes.sizeof(pipe), PIPE_LOCAL_INFORMATION)
            return not failed and pipe[PIPE_STATE] == PIPE_CLOSING
        return False
    if not hasattr(select, "poll"):
        return False
    watch = select.poll()
    watch.register(STDOUT, select.POLLOUT)
    return any(events & (select.POLLERR | select.POLLHUP) for _, events in watch.poll(0))


def kill_group(leader: int) -> None:
    """End a process that was started in a session of its own, and all that it has started."""
    with suppress(OSError):
        if sys.platform == "win32":
            os.kill(leader, signal.SIGTERM)
        else:
            os.killpg(leader, signal.SIGKILL)


def remove_leftovers(copy: Path) -> None:
    """A killed Inkscape leaves its copy of the document, and an empty file meant for our answer."""
    with suppress(OSError):
        made = copy.stat().st_mtime
        copy.unlink()
        files = ((each, each.stat()) for each in copy.parent.glob(INKSCAPES_COPY + "*"))
        empty = [(abs(stat.st_mtime - made), each) for each, stat in files if not stat.st_size]
        if empty and min(empty)[0] < SAME_RUN:
            min(empty)[1].unlink()


def end_with_reader() -> None:
    """For the engine, whose answer the script reads: the script too may be killed."""

    def watch() -> None:
        while not reader_is_gone():
            time.sleep(GLANCE)
        kill_group(os.getpid())
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
