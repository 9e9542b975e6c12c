"""What the command and the extension's engine share as processes: threads, noise and failure."""

from __future__ import annotations

import atexit
import gc
import os
import signal
import warnings

from .errors import TraceError

THREAD_VARIABLES = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)
YOUNG_OBJECTS = 200_000  # between collections: the graph makes many lists, and no cycles


def prepare_process() -> None:
    """Call this before NumPy is imported.

    One BLAS thread for each process keeps a batch from oversubscribing the cores, and makes sums
    come out the same however many jobs there are.
    """
    os.environ.update(dict.fromkeys(THREAD_VARIABLES, "1"))
    warnings.simplefilter("ignore")
    os.environ["PYTHONWARNINGS"] = "ignore"  # for the process that tidies up after a pool
    gc.set_threshold(YOUNG_OBJECTS)
    atexit.register(gc.freeze)  # spares a last search for cycles, through all of SciPy


def cause(error: Exception) -> str:
    """Why a trace failed, as a clause on one line."""
    if isinstance(error, TraceError):
        return str(error)
    if isinstance(error, MemoryError):
        return "there is not enough memory; crop the image or scale it down"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror[0].lower() + error.strerror[1:]
    detail = " ".join(f"{type(error).__name__}: {error}".split())
    if isinstance(error, ImportError):
        return f"a library is missing or broken, so install PolyVector Trace again ({detail})"
    return f"PolyVector Trace failed, through no fault of yours ({detail})"


def death(status: int | None) -> str:
    """Why a process ended without an answer, as a clause. Minus its status is a signal."""
    name = {-each.value: each.name for each in signal.Signals}.get(status or 0)
    if name == "SIGKILL":
        return "the trace was killed, most likely for lack of memory; crop or scale down the image"
    if name in ("SIGTERM", "SIGINT", "SIGHUP", "SIGQUIT", "SIGXCPU"):
        return f"the trace was stopped from outside ({name})"
    return f"the trace crashed, through no fault of yours ({name or f'exit status {status}'})"


def printable(text: str) -> str:
    """`text` with line breaks, terminal codes and undecodable bytes spelled out."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
