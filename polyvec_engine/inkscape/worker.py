"""The engine's side of the extension: a request on stdin, and the finished layer on stdout."""

from __future__ import annotations

import sys

from ..process import prepare_process
from .lifetime import end_with_reader


def main() -> None:
    prepare_process()
    end_with_reader()
    # A missing library fails here, and so reaches the user as an engine that does not start.
    from .answering import answer
    from .request import Request

    reply = answer(Request.from_json(sys.stdin.buffer.read()))
    sys.stdout.buffer.write(b"\n" + reply.to_json())  # the last line, whatever a library printed


if __name__ == "__main__":
    main()
