"""Which pages of a file are traced."""

from __future__ import annotations

import re
import sys
from dataclasses import dataclass

from ..errors import TraceError

LAST = sys.maxsize


@dataclass(frozen=True)
class Pages:
    spans: tuple[tuple[int, int], ...]  # first and last, counted from 1

    @classmethod
    def parse(cls, text: str) -> Pages:
        spans = []
        for part in ["1-"] if text.strip().lower() == "all" else text.split(","):
            match = re.fullmatch(r"\s*([0-9]{1,9})\s*(-\s*([0-9]{1,9})?)?\s*", part)
            first = int(match[1]) if match else 0
            last = int(match[3] or LAST) if match and match[2] else first
            if not 1 <= first <= last:
                raise TraceError(f"pages must be all, or such as 3, 2-5, 4- or 1,3, not {text!r}")
            spans.append((first, last))
        return cls(tuple(spans))

    @property
    def single(self) -> bool:
        return len({end for span in self.spans for end in span}) == 1

    def among(self, count: int) -> list[int]:
        return [n for n in range(1, count + 1) if any(a <= n <= b for a, b in self.spans)]

    def beyond(self, count: int) -> bool:
        """Whether a page is named that a file of `count` pages lacks."""
        return any(count < end < LAST for span in self.spans for end in span)
