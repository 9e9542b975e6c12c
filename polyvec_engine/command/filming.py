"""The command's images as one shot: a file for each frame, or one that holds them all."""

from __future__ import annotations

import tempfile
from argparse import Namespace
from collections.abc import Generator, Iterator
from functools import partial

from ..cores import Cores, all_cores
from ..drawing import Drawing
from ..errors import ShotError, TraceError
from ..output.film import Film
from ..process import cause, printable
from ..shots.shot import Shot
from . import jobs, outputs
from .jobs import Done, Job
from .progress import Progress
from .suffixes import suffix_note


def trace_shot(
    todo: list[Job], shot: Shot, arguments: Namespace, progress: Progress
) -> Generator[tuple[Job, Done | TraceError], None, None]:
    """Each frame with its result. Those of one file have no text: it is written after the last."""
    frames = _frames(todo, shot, arguments.jobs or all_cores(), progress)
    if arguments.out_dir:
        for job, result in frames:
            yield (
                job,
                result if isinstance(result, TraceError) else jobs.done(result, arguments.format),
            )
        return
    with tempfile.TemporaryFile("w+", encoding="utf-8") as spool:
        film = Film(spool, len(todo), arguments.fps)
        said: set[str] = set()
        for job, result in frames:
            label = printable(job.image.name) + (f", {job.page}" if job.page else "")
            film.add(None if isinstance(result, TraceError) else result, label)
            if isinstance(result, TraceError):
                yield job, result
            else:  # what holds for every frame is said once
                yield job, Done(None, tuple(note for note in result.notes if note not in said))
                said.update(result.notes)
        if shot.size:
            outputs.write(arguments.output, film.text())
            yield todo[0], Done(None, tuple(filter(None, [suffix_note(arguments.output, "svg")])))


def _frames(
    todo: list[Job], shot: Shot, count: int, progress: Progress
) -> Iterator[tuple[Job, Drawing | TraceError]]:
    with Cores(count) as cores:
        for job in progress.counted(todo):
            result: Drawing | TraceError
            try:
                result = shot.trace(
                    jobs.picture_of(job), cores, partial(progress.show_stage, job.image.name)
                )
            except ShotError as error:
                raise TraceError(f"{job.name}: {error}") from None
            except Exception as error:
                result = TraceError(cause(error))
            yield job, result
