"""From a request to the finished layer, in the engine's Python."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ..cores import Cores, all_cores
from ..errors import ShotError
from ..output.svg import layer
from ..pipeline import run
from ..process import cause
from .placing import Subject, Trace, combine, options_in_document, subject_of
from .request import Reply, Request


def answer(request: Request) -> Reply:
    try:
        job, task = _Job(request), request.task
        xml = job.in_window() if task.window else job.as_shot() if task.shot else job.one_by_one()
        return Reply(xml, job.failures, job.hide_images)
    except Exception as error:
        return Reply(None, [], refusal=cause(error))


class _Job:
    """An image that fails gets its cause in `failures`, and stops no other."""

    def __init__(self, request: Request) -> None:
        self.request, self.hide_images = request, request.task.hide_images
        self.options = options_in_document(request.task.preset, request.task.settings)
        self.failures: list[str | None] = [None] * len(request.images)

    def one_by_one(self) -> str | None:
        traces = []
        for number, subject in self._subjects():
            with self._blaming(number):
                drawing = run(subject.picture, self.options, subject.edits, jobs=all_cores())
                traces.append(Trace.of(subject, drawing))
        return self._layer(traces)

    def in_window(self) -> str | None:
        from ..window.opening import tune

        subjects, traces = dict(self._subjects()), []
        if not (subjects and (session := tune(list(subjects.values()))).applied):
            return None
        self.options, self.hide_images = session.tuning.options(), session.tuning.hide_image
        for (number, subject), state in zip(subjects.items(), session.states, strict=True):
            self.failures[number] = state.failure or None
            traces += [Trace.of(subject, state.drawing)] if state.drawing else []
        return self._layer(traces)

    def as_shot(self) -> str | None:
        from ..shots.order import natural
        from ..shots.shot import Shot
        from .reel import check_sizes, reel

        names = [natural(image.name) for image in self.request.images]
        order = sorted(range(len(names)), key=names.__getitem__)
        check_sizes(subject for _, subject in self._subjects(order))
        shot, frames = Shot(self.options), []
        with Cores(all_cores()) as cores:
            for number, subject in self._subjects(order):
                with self._blaming(number):
                    shot.edits = subject.edits
                    trace = Trace.of(subject, shot.trace(subject.picture, cores))
                    frames.append((subject.name, trace))
        return reel(frames, self.options, self.request.millimetre) if frames else None

    def _subjects(self, order: Iterable[int] = ()) -> Iterator[tuple[int, Subject]]:
        """One at a time, since all the frames of a shot may not fit in memory."""
        for number in order or range(len(self.request.images)):
            subject = None
            with self._blaming(number):
                subject = subject_of(self.request.images[number], self.request.touch_ups)
            if subject:
                yield number, subject

    @contextmanager
    def _blaming(self, number: int) -> Iterator[None]:
        try:
            yield
        except ShotError:
            raise
        except Exception as error:
            self.failures[number] = cause(error)

    def _layer(self, traces: list[Trace]) -> str | None:
        return layer(*combine(traces, self.options, self.request.millimetre)) if traces else None
