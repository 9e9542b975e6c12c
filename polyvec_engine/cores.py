"""Processes that share out independent work. None starts unless it is asked for and needed."""

from __future__ import annotations

import os
import signal
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeVar

from .errors import TraceError
from .interrupts import uninterrupted
from .process import death, prepare_process

if TYPE_CHECKING:
    from concurrent.futures import ProcessPoolExecutor

Item = TypeVar("Item")
Result = TypeVar("Result")

MOST_WORKERS = 61  # Windows allows no more in one pool


def all_cores() -> int:
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(count or 1, MOST_WORKERS)


class Cores:
    """Use it as a context manager, which ends the processes."""

    def __init__(self, count: int = 1) -> None:
        self.count = min(count, MOST_WORKERS)
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Cores:
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._pool is not None:
            for worker in self._workers if failure else ():  # Ctrl-C waits for no work
                worker.terminate()
            self._pool.shutdown(cancel_futures=True)

    def shares(self, items: Sequence[object]) -> bool:
        return min(self.count, len(items)) > 1

    def map(self, work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        if not self.shares(items):
            return [work(item) for item in items]
        import multiprocessing
        from concurrent.futures import BrokenExecutor

        others = multiprocessing.active_children()
        if self._pool is None:
            self._pool = new_pool(min(self.count, len(items)))
            self._workers: list[multiprocessing.process.BaseProcess] = []
        try:
            with uninterrupted():
                results = self._pool.map(work, items)
                self._workers += [x for x in multiprocessing.active_children() if x not in others]
            return list(results)
        except BrokenExecutor:
            self._pool.shutdown()
            statuses = [worker.exitcode for worker in self._workers]
            first = min(statuses, key=lambda status: status == -signal.SIGTERM, default=None)
            raise TraceError(death(first)) from None  # the pool itself ended the others


ONE_CORE = Cores()


def new_pool(workers: int) -> ProcessPoolExecutor:
    """Its workers start as work is submitted, which is therefore done `uninterrupted`."""
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # A fork server would outlive the pool, and pass its blocked Ctrl-C on to the caller's workers.
    method = multiprocessing.get_start_method().replace("forkserver", "spawn")
    return ProcessPoolExecutor(workers, multiprocessing.get_context(method), _start_worker)


def _start_worker() -> None:
    """The parent alone answers Ctrl-C, and no worker outlives it."""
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
