"""Ctrl-C ends the command at once, except during the few steps that must be finished.

It raises no KeyboardInterrupt, which an import, a finalizer or a starting pool can swallow.
"""

from __future__ import annotations

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

INTERRUPTED = 130  # the exit status
SIGNALS = (signal.SIGINT, signal.SIGTERM)


def exit_on_interrupt(sentence: str) -> None:
    """From now on, Ctrl-C and SIGTERM end this process and its workers with that sentence."""
    # A closed stream is reopened on nothing, or else the next file to open would take its number.
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(spare, True)
    stderr = os.dup2(2, spare, inheritable=False)  # the TIFF reader silences the usual one

    def stop(*_: object) -> None:
        try:
            for number in SIGNALS:
                signal.signal(number, signal.SIG_IGN)
            # No worker starts before that module has loaded.
            for worker in getattr(sys.modules.get("multiprocessing"), "active_children", list)():
                worker.kill()
            os.write(stderr, ("\n" * os.isatty(stderr) + sentence + "\n").encode())
        finally:
            os._exit(INTERRUPTED)

    for number in SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # as it is for a job in the background
            signal.signal(number, stop)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Puts interrupts off until the end. A process that starts meanwhile has Ctrl-C blocked."""
    caught: list[int] = []
    handlers = {}
    with suppress(ValueError):  # only the main thread is interrupted, and only it may set handlers
        for number in filter(signal.getsignal, SIGNALS):  # those that Python handles
            handlers[number] = signal.signal(number, lambda which, _: caught.append(which))
    if sys.platform != "win32":
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        if sys.platform != "win32":
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        if caught:
            signal.raise_signal(caught[0])
