"""One run of the command, from its arguments to its exit status."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial

from ..errors import TraceError
from ..options import Options
from ..process import cause, prepare_process, printable
from . import batch, jobs, outputs
from .arguments import PROGRAM, options_from, parse
from .console import show
from .jobs import Done, Job
from .progress import Progress
from .suffixes import suffix_note

SUCCESS, FAILURE, BAD_USAGE = 0, 1, 2


def run(argv: Sequence[str] | None) -> int:
    prepare_process()
    try:
        return _run(argv)
    except Exception as error:
        _say(cause(error))
        return FAILURE


def _run(argv: Sequence[str] | None) -> int:
    try:
        arguments = parse(argv)
        options = options_from(arguments)
    except TraceError as error:
        _say(str(error))
        return BAD_USAGE
    if arguments.install_extension or arguments.uninstall_extension:
        from ..inkscape.install import install, uninstall

        for line in install() if arguments.install_extension else uninstall():
            show(printable(line) + "\n", sys.stdout)
        return SUCCESS
    return _trace_files(arguments, options)


def _trace_files(arguments: Namespace, options: Options) -> int:
    edits, model = map(jobs.read_picture, (arguments.edits, arguments.colors_from))
    todo, status = _plan(arguments)
    progress = Progress(len(todo))
    if arguments.sequence:
        from ..shots.shot import Shot
        from .filming import trace_shot

        results = trace_shot(todo, Shot(options, edits, model), arguments, progress)
    else:
        trace = partial(jobs.trace, options, edits, arguments.format)
        results = _trace_each(todo, trace, arguments, progress)
    with progress, closing(results):
        for job, result in results:
            with progress.paused():
                if not _deliver(job, result, arguments.format):
                    status = FAILURE
    return status


def _trace_each(
    todo: list[Job], trace: Callable[..., jobs.Result], arguments: Namespace, progress: Progress
) -> Generator[tuple[Job, Done | TraceError], None, None]:
    with closing(batch.trace_all(todo, trace, arguments.jobs, progress)) as results:
        yield from jobs.finished(todo, progress.counted(results), arguments.format)


def _plan(arguments: Namespace) -> tuple[list[Job], int]:
    """The jobs, and FAILURE if the pages of some file cannot be told."""
    inputs = outputs.Inputs([*arguments.images, arguments.edits, arguments.colors_from])
    targets = outputs.plan(
        arguments.images, arguments.output, arguments.out_dir, arguments.format, inputs
    )
    todo, status, pages = [], SUCCESS, arguments.pages
    for image, target in targets.items():
        whole = Job(image, target, renamed=bool(arguments.out_dir) and target.stem != image.stem)
        if not (pages or arguments.sequence):
            todo.append(whole)
            continue
        try:
            if arguments.sequence:
                parts, note = jobs.frame_jobs(whole, pages)
            else:
                parts, note = jobs.page_jobs(whole, pages, arguments.out_dir or not pages.single)
            if taken := [job.target for job in parts if job.target in inputs]:
                raise TraceError(f"{taken[0]} is an input, which is never overwritten")
            todo += parts
        except (TraceError, OSError) as error:
            note, status = cause(error), FAILURE
        if note:
            _say(f"{image}: {note}")
    return todo, status


def _deliver(job: Job, result: Done | TraceError, form: str) -> bool:
    try:
        if isinstance(result, TraceError):
            raise result
        notes = list(result.notes)
        if result.text is not None:
            outputs.write(job.target, result.text)
            if job.renamed:
                notes.append(f"written to {job.target}, as the name {job.image.stem} is taken")
            notes += filter(None, [suffix_note(job.target, form)])
    except TraceError as error:
        _say(f"{job.name}: {error}")
        return False
    for note in notes:
        _say(f"{job.name}: {note}")
    return True


def _say(sentence: str) -> None:
    show(printable(f"{PROGRAM}: {sentence}") + "\n", sys.stderr)
