"""The process that traces for the window. It works on the newest order only."""

from __future__ import annotations

import multiprocessing
import os
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ..cores import all_cores
from ..errors import TraceError
from ..geometry.arrays import Points
from ..inkscape.placing import Subject
from ..options import Options
from ..process import cause, death, prepare_process
from .crew import Crew
from .kept import Kept, inputs
from .views import Backdrop


@dataclass(frozen=True)
class Order:
    image: int
    options: Options


class Tracer:
    """The window's end. No call waits for a trace."""

    def __init__(self, subjects: Sequence[Subject]) -> None:
        method = multiprocessing.get_start_method().replace("forkserver", "spawn")
        context: Any = multiprocessing.get_context(method)
        self._line, far_end = context.Pipe()
        self._focus = context.RawArray("d", 2)
        self.process = context.Process(target=_serve, args=(far_end, subjects, self._focus))
        self.process.start()
        far_end.close()
        self._post = ThreadPoolExecutor(1)  # A pipe fills up while the tracer is busy.

    def send(self, order: Order) -> None:
        self._post.submit(self._line.send, order)

    def look_at(self, point: complex) -> None:
        self._focus[:] = point.real, point.imag

    def news(self) -> Iterator[tuple[Order, dict[str, Any]]]:
        """New values for fields of `session.State`, each with the order that led to them."""
        with suppress(EOFError, OSError):
            while self._line.poll():
                yield self._line.recv()
        if not self.process.is_alive():
            raise TraceError(death(self.process.exitcode))

    def close(self) -> None:
        """Its workers end with it."""
        self.process.kill()
        self.process.join()
        self._post.shutdown(cancel_futures=True)
        self._line.close()


class Superseded(Exception):
    """A newer order has come."""


def _serve(line: Any, subjects: Sequence[Subject], focus: Sequence[float]) -> None:
    def exit_with_window() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    prepare_process()
    threading.Thread(target=exit_with_window, daemon=True).start()
    with suppress(EOFError, OSError):
        _Server(line, subjects, focus).serve()


class _Server:
    def __init__(self, line: Any, subjects: Sequence[Subject], focus: Sequence[float]) -> None:
        self.line, self.subjects, self._focus = line, subjects, focus
        self.crew, self.kept = Crew(all_cores(), self), Kept(subjects[0], self._starting)
        self.order: Order = line.recv()
        self.newer: Order | None = None
        self.shown: object = None

    def serve(self) -> None:
        while True:
            try:
                self._trace()
            except Superseded:
                pass
            except Exception as error:
                self._tell(drawing=None, draft=[], failure=cause(error), done=self.order)
            self.order, self.newer = self._newest() or self.line.recv(), None

    def _trace(self) -> None:
        subject, options = self.subjects[self.order.image], self.order.options
        if self.kept.subject is not subject:
            self.kept = Kept(subject, self._starting)
        pictures = self.kept.picture(options)
        if pictures is not self.shown:
            self.shown = pictures
            self._tell(backdrop=Backdrop.of(*pictures), drawing=None, draft=[])
        ink, pens = self.kept.pens(options)
        self._tell(pens=pens, threshold=ink.threshold)
        drawing = self.kept.drawing(options, self.crew)
        self._tell(drawing=drawing, draft=[], failure="", done=self.order)

    def _starting(self, stage: str) -> None:
        if self._newest():
            raise Superseded
        self.draft: list[Points] = []
        self._tell(stage=stage, share=0.0)

    def focus(self) -> complex:
        return complex(*self._focus)

    def check(self) -> None:
        """The search for the graph goes on if the newer order needs the same one."""
        if (newer := self._newest()) and (
            newer.image != self.order.image
            or inputs("graph", newer.options) != inputs("graph", self.order.options)
        ):
            raise Superseded

    def traced(self, lines: list[Points], share: float) -> None:
        self.draft += lines
        self._tell(draft=self.draft, drawing=None, share=share)

    def _newest(self) -> Order | None:
        while self.line.poll():
            self.newer = self.line.recv()
        return self.newer

    def _tell(self, **values: Any) -> None:
        self.line.send((self.order, values))
