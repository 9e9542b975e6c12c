"""The engine's side of the extension: a request on stdin, and the finished layer on stdout."""

from __future__ import annotations

import sys

from ..process import cause, prepare_process
from .lifetime import end_with_reader


def main() -> None:
    prepare_process()
    end_with_reader()
    # A missing library fails here, and so reaches the user as an engine that does not start.
    from ..options import Options
    from ..output.svg import layer
    from .placing import combine, trace_in_place
    from .request import Reply, Request

    request = Request.from_json(sys.stdin.buffer.read())
    traces = []
    failures: list[str | None] = []
    for image in request.images:
        try:
            options = Options.from_preset(request.preset, **request.settings)
            traces.append(trace_in_place(image, request.touch_ups, options))
            failures.append(None)
        except Exception as error:
            failures.append(cause(error))
    reply = Reply(layer(*combine(traces, request.millimetre)) if traces else None, failures)
    sys.stdout.buffer.write(b"\n" + reply.to_json())  # the last line, whatever a library printed


if __name__ == "__main__":
    main()
