"""Processes that trace the part in view first, and can be stopped at any moment."""

from __future__ import annotations

import multiprocessing
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from typing import Any, Protocol

from ..band.ink import Ink
from ..cores import Cores, new_pool
from ..errors import TraceError
from ..geometry.arrays import Points
from ..process import death

GLANCE = 0.05  # seconds between looks for a newer order


class Watcher(Protocol):
    def focus(self) -> complex:
        """The point of the image in the middle of the view."""

    def check(self) -> None:
        """Raises if the parts are no longer wanted."""

    def traced(self, lines: list[Points], share: float) -> None:
        """Is given the centerlines of each part, and the share of the parts that are done."""


class Crew(Cores):
    """Even a single part goes to a worker, since only a process can be stopped in the middle."""

    def __init__(self, count: int, watcher: Watcher) -> None:
        super().__init__(count)
        self.watcher = watcher

    def map(self, work: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
        if self._pool is None:
            self._pool, self._workers = new_pool(self.count), []
        try:
            if items and isinstance(items[0], Ink):
                return self._in_view_first(work, items)
            return super().map(work, items)
        except BaseException as error:
            workers = self._workers + multiprocessing.active_children()
            for worker in workers:
                worker.terminate()
            self._pool.shutdown(cancel_futures=True)
            self._pool = None
            if isinstance(error, BrokenExecutor):  # The pool has ended the others with SIGTERM.
                raise TraceError(
                    death(max((x.exitcode or 0 for x in workers), default=0))
                ) from None
            raise

    def _in_view_first(self, work: Callable[[Ink], Any], parts: Sequence[Ink]) -> list[Any]:
        assert self._pool is not None
        waiting, running, results = set(range(len(parts))), dict[Future, int](), {}
        while waiting or running:
            while waiting and len(running) < self.count:
                number = min(waiting, key=lambda n: _distance(parts[n], self.watcher.focus()))
                waiting.remove(number)
                running[self._pool.submit(work, parts[number])] = number
                self._workers = list({*self._workers, *multiprocessing.active_children()})
            for future in wait(running, GLANCE, FIRST_COMPLETED).done:
                number = running.pop(future)
                results[number] = future.result()
                if len(parts) > 1:
                    lines = results[number][0].graph.strokes
                    points = parts[number].to_image(lines.points)
                    self.watcher.traced(lines.split(points), len(results) / len(parts))
            self.watcher.check()
        return [results[number] for number in range(len(parts))]


def _distance(part: Ink, point: complex) -> float:
    """To the box of the part, which is 0 inside it."""
    near = point - part.origin
    far = near - complex(*part.band.shape[::-1]) / part.scale
    return abs(complex(max(-near.real, far.real, 0), max(-near.imag, far.imag, 0)))
