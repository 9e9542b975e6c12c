"""The command `polyvec-trace`."""

from __future__ import annotations

from collections.abc import Sequence

from .interrupts import exit_on_interrupt


def main(argv: Sequence[str] | None = None) -> int:
    exit_on_interrupt("polyvec-trace: interrupted; no file was left half written")
    from .command.run import run  # Ctrl-C is answered while the rest loads

    return run(argv)
