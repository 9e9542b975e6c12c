"""The command `polyvec-trace`."""

from __future__ import annotations

import signal
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from functools import partial

from .command import batch, jobs, outputs
from .command.arguments import PROGRAM, options_from, parse
from .command.jobs import Done, Job
from .command.progress import Progress
from .errors import TraceError
from .options import Options
from .process import cause, prepare_process, printable

SUCCESS, FAILURE, BAD_USAGE, INTERRUPTED = 0, 1, 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    prepare_process()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # tidy up as after Ctrl-C
    try:
        return _run(argv)
    except KeyboardInterrupt:
        _say("interrupted; no file was left half written")
        return INTERRUPTED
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
        from .inkscape.install import install, uninstall

        for line in install() if arguments.install_extension else uninstall():
            print(printable(line))
        return SUCCESS
    return _trace_files(arguments, options)


def _trace_files(arguments: Namespace, options: Options) -> int:
    edits = jobs.read_edits(arguments.edits)
    todo, status = _plan(arguments)
    trace = partial(jobs.trace, options, edits, arguments.format)
    progress = Progress(len(todo))
    results = batch.trace_all(todo, trace, arguments.jobs, progress)
    with progress, closing(results):
        for job, result in jobs.finished(todo, progress.counted(results), arguments.format):
            with progress.paused():
                if not _deliver(job, result):
                    status = FAILURE
    return status


def _plan(arguments: Namespace) -> tuple[list[Job], int]:
    """The jobs, and FAILURE if the pages of some file cannot be told."""
    inputs = outputs.Inputs([*arguments.images, arguments.edits])
    targets = outputs.plan(
        arguments.images, arguments.output, arguments.out_dir, arguments.format, inputs
    )
    todo, status, pages = [], SUCCESS, arguments.pages
    for image, target in targets.items():
        if arguments.out_dir and target.stem != image.stem:
            _say(f"{image}: written to {target}, as {image.stem}{target.suffix} is taken")
        if not pages:
            todo.append(Job(image, target))
            continue
        try:
            numbered = arguments.out_dir or not pages.single
            parts, note = jobs.page_jobs(Job(image, target), pages, numbered)
            if taken := [job.target for job in parts if job.target in inputs]:
                raise TraceError(f"{taken[0]} is an input, which is never overwritten")
            todo += parts
        except (TraceError, OSError) as error:
            note, status = cause(error), FAILURE
        if note:
            _say(f"{image}: {note}")
    return todo, status


def _deliver(job: Job, result: Done | TraceError) -> bool:
    try:
        if isinstance(result, TraceError):
            raise result
        outputs.write(job.target, result.text)
    except TraceError as error:
        _say(f"{job.name}: {error}")
        return False
    for note in result.notes:
        _say(f"{job.name}: {note}")
    return True


def _say(sentence: str) -> None:
    print(printable(f"{PROGRAM}: {sentence}"), file=sys.stderr)
