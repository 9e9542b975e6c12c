"""Tracing many files at once, which share the cores. A failure is a result like any other."""

from __future__ import annotations

import os
from collections.abc import Callable, Generator
from functools import partial

from ..cores import MOST_WORKERS, all_cores, new_pool
from ..errors import TraceError
from ..interrupts import uninterrupted
from ..process import death
from .jobs import Job, Result
from .progress import Progress


def trace_all(
    jobs: list[Job], trace: Callable[..., Result], at_once: int | None, progress: Progress
) -> Generator[tuple[Job, Result], None, None]:
    """Each job with its result, as they become ready."""
    cores = at_once or all_cores()
    workers = min(cores, len(jobs), MOST_WORKERS)
    if workers <= 1:
        for job in jobs:
            yield job, trace(job, cores, partial(progress.show_stage, job.image.name))
        return
    trace = partial(trace, cores=cores // workers)
    while jobs:
        # A killed worker takes its pool with it. It was on one of the first jobs left, so those
        # run alone, and the rest go on together.
        jobs, _ = yield from _in_pool(trace, jobs, workers)
        for job in jobs[:workers]:
            lost, status = yield from _in_pool(trace, [job], 1)
            if lost:
                yield job, TraceError(death(status))
        jobs = jobs[workers:]


def _in_pool(
    trace: Callable[[Job], Result], jobs: list[Job], workers: int
) -> Generator[tuple[Job, Result], None, tuple[list[Job], int | None]]:
    """Yields the results. Returns the jobs that have none, and a worker's exit status."""
    import multiprocessing
    from concurrent.futures import BrokenExecutor, as_completed

    left, children = dict.fromkeys(jobs), []
    pool = new_pool(workers)
    try:
        with uninterrupted():
            pool.submit(os.getpid)  # starts a worker, which is thus seen before a job can kill it
            children = multiprocessing.active_children()
            futures = {pool.submit(trace, job): job for job in jobs}
        for future in as_completed(futures):
            job = futures.pop(future)
            yield job, future.result()
            del left[job]
    except BrokenExecutor:
        pass
    except BaseException:  # a failed run does not wait for the traces under way
        for worker in multiprocessing.active_children():
            worker.terminate()
        raise
    finally:
        pool.shutdown()
    return list(left), children[0].exitcode if children else None
