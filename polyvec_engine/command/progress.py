"""One line of progress, on a terminal only."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from ..process import printable
from .console import show

Item = TypeVar("Item")


class Progress:
    def __init__(self, total: int) -> None:
        self.total, self.done = total, 0
        self.visible = sys.stderr is not None and sys.stderr.isatty()
        self.length = 0

    def __enter__(self) -> Progress:
        self.show("starting")
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def counted(self, results: Iterable[Item]) -> Iterator[Item]:
        for result in results:
            self.done += 1
            self._show_count()
            yield result

    @contextmanager
    def paused(self) -> Iterator[None]:
        """Frees the line for a message."""
        self.clear()
        yield
        self._show_count()

    def _show_count(self) -> None:
        if self.done < self.total:
            self.show("")

    def show_stage(self, name: str, stage: str) -> None:
        self.show(f"{name} ({stage})")

    def show(self, activity: str) -> None:
        count = f"{self.done} of {self.total} done" if self.total > 1 else ""
        line = "Tracing: " + ", ".join(filter(None, [count, printable(activity)]))
        self._write(line[: shutil.get_terminal_size().columns - 1])

    def clear(self) -> None:
        self._write("")

    def _write(self, line: str) -> None:
        # Wiped with spaces, as old Windows consoles have no code that erases a line.
        if self.visible and (line or self.length):
            show(f"\r{' ' * self.length}\r{line}", sys.stderr)
            self.length = len(line)
