"""From a request to the finished layer, in the engine's Python."""

from __future__ import annotations

from ..cores import all_cores
from ..output.svg import layer
from ..pipeline import run
from ..process import cause
from .placing import Subject, Trace, combine, options_in_document, subject_of
from .request import Reply, Request


def answer(request: Request) -> Reply:
    try:
        return _answer(request)
    except Exception as error:
        return Reply(None, [], refusal=cause(error))


def _answer(request: Request) -> Reply:
    task, traces = request.task, list[Trace]()
    failures: list[str | None] = [None] * len(request.images)
    subjects: dict[int, Subject] = {}
    options = options_in_document(task.preset, task.settings)
    for number, image in enumerate(request.images):
        try:
            subject = subject_of(image, request.touch_ups)
            if task.window:
                subjects[number] = subject
            else:
                drawing = run(subject.picture, options, subject.edits, jobs=all_cores())
                traces.append((subject, drawing))
        except Exception as error:
            failures[number] = cause(error)
    hide_images = task.hide_images
    if subjects:
        from ..window.opening import tune

        session = tune(list(subjects.values()))
        if not session.applied:
            return Reply(None, failures)
        options, hide_images = session.tuning.options(), session.tuning.hide_image
        for (number, subject), state in zip(subjects.items(), session.states, strict=True):
            failures[number] = state.failure or None
            traces += [(subject, state.drawing)] if state.drawing else []
    xml = layer(*combine(traces, options, request.millimetre)) if traces else None
    return Reply(xml, failures, hide_images)
