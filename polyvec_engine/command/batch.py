"""Tracing many files, one on each core. A failure is a result like any other."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Generator
from functools import partial
from pathlib import Path

from ..errors import TraceError
from ..options import Options
from ..process import cause, prepare_process
from .progress import Progress

Result = tuple[str, tuple[str, ...]] | TraceError  # the SVG and its notes, or why there is none

MOST_WORKERS = 61  # Windows allows no more in one pool


def read_edits(path: Path | None) -> bytes | None:
    """Read once, and checked here so that a fault in it is not blamed on the images."""
    if path is None:
        return None
    from ..image.decode import decode

    try:
        data = path.read_bytes()
        decode(data)
    except Exception as error:
        raise TraceError(f"{path}: {cause(error)}") from error
    return data


def trace_all(
    images: list[Path], options: Options, edits: bytes | None, jobs: int | None, progress: Progress
) -> Generator[tuple[Path, Result], None, None]:
    """Each image with its result, as they become ready."""
    trace = partial(_trace, options, edits)
    workers = min(jobs or _cores(), len(images), MOST_WORKERS)
    if workers == 1:
        for image in images:
            yield image, trace(image, partial(_show_stage, progress, image))
        return
    while images:
        # A killed worker takes its pool with it. It was on one of the first images left, so those
        # run alone, and the rest go on together.
        images = yield from _in_pool(trace, images, workers)
        for image in images[:workers]:
            if (yield from _in_pool(trace, [image], 1)):
                yield image, TraceError("the trace was killed, most likely for lack of memory")
        images = images[workers:]


def _trace(
    options: Options,
    edits: bytes | None,
    image: Path,
    on_stage: Callable[[str], None] | None = None,
) -> Result:
    try:
        from ..pipeline import run

        drawing = run(image, options, edits, on_stage)
        return drawing.to_svg(), drawing.notes
    except Exception as error:
        return TraceError(cause(error))


def _show_stage(progress: Progress, image: Path, stage: str) -> None:
    progress.show(f"{image.name} ({stage})")


def _in_pool(
    trace: Callable[[Path], Result], images: list[Path], workers: int
) -> Generator[tuple[Path, Result], None, list[Path]]:
    """Yields the results, and returns the images that have none because a worker died."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, as_completed

    left = dict.fromkeys(images)
    pool = ProcessPoolExecutor(workers, initializer=_start_worker)
    try:
        futures = {pool.submit(trace, image): image for image in images}
        for future in as_completed(futures):
            image = futures.pop(future)
            yield image, future.result()
            del left[image]
    except BrokenExecutor:
        pass
    except BaseException:  # Ctrl-C does not wait for the traces under way
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown()
    return list(left)


def _start_worker() -> None:
    """The command alone answers Ctrl-C, and no worker outlives it."""
    import multiprocessing
    import threading

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    prepare_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=exit_with_parent, daemon=True).start()


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
