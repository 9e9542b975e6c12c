"""The command `polyvec-trace`."""

from __future__ import annotations

import signal
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from .command import batch, outputs
from .command.arguments import PROGRAM, options_from, parse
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

        print(printable(install() if arguments.install_extension else uninstall()))
        return SUCCESS
    return _trace_files(arguments, options)


def _trace_files(arguments: Namespace, options: Options) -> int:
    edits = batch.read_edits(arguments.edits)
    targets = outputs.plan(arguments.images, arguments.output, arguments.out_dir, arguments.edits)
    status = SUCCESS
    progress = Progress(len(targets))
    results = batch.trace_all(list(targets), options, edits, arguments.jobs, progress)
    with progress, closing(results):
        for image, result in results:
            progress.clear()
            if not _deliver(image, result, targets[image]):
                status = FAILURE
            elif arguments.out_dir and targets[image].stem != image.stem:
                _say(f"{image}: written to {targets[image]}, as {image.stem}.svg is taken")
            progress.advance()
    return status


def _deliver(image: Path, result: batch.Result, target: Path) -> bool:
    try:
        if isinstance(result, TraceError):
            raise result
        svg, notes = result
        outputs.write(target, svg)
    except TraceError as error:
        _say(f"{image}: {error}")
        return False
    for note in notes:
        _say(f"{image}: {note}")
    return True


def _say(sentence: str) -> None:
    print(printable(f"{PROGRAM}: {sentence}"), file=sys.stderr)
