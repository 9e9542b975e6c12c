"""Dash patterns: where their marks lie, and the names under which CAD programs know them."""

from __future__ import annotations

import numpy as np

Pattern = tuple[float, ...]  # mark, gap, mark, gap, in pixels

MOST_ELEMENTS = 12  # AutoCAD refuses a longer linetype
ALIKE = 0.5  # px between the edges of the marks of two patterns that share a linetype
DOT = 2  # stroke widths; a shorter mark is a dot
# LibreCAD draws any other name as a solid line. It knows each in three sizes.
FAMILIES = {
    ".": ("DOT",),
    "-": ("DASHED", "HIDDEN"),
    "-.": ("DASHDOT", "CENTER"),
    "--": ("CENTER", "DASHDOT"),
    "--.": ("BORDER", "DIVIDE"),
}
OTHER_FAMILIES = ("DIVIDE", "BORDER")
SIZES = ("", "2", "X2")


class Linetypes:
    """The linetypes of one file. Each has a standard name, and the lengths that were traced."""

    def __init__(self) -> None:
        self.named: dict[str, Pattern] = {}

    def find(self, pattern: Pattern, width: float) -> tuple[str, float] | None:
        """A linetype's name and the scale to draw it at, or None if none is left for it."""
        for name, known in self.named.items():
            scale = sum(pattern) / sum(known)
            if len(known) == len(pattern) and np.allclose(
                np.cumsum(known) * scale, np.cumsum(pattern), rtol=0, atol=ALIKE
            ):
                return name, scale
        look = "".join("." if mark < DOT * width else "-" for mark in pattern[::2])
        names = (family + size for family in FAMILIES.get(look, OTHER_FAMILIES) for size in SIZES)
        free = next((name for name in names if name not in self.named), None)
        if free is None or len(pattern) > MOST_ELEMENTS:
            return None
        self.named[free] = pattern
        return free, 1.0


def backwards(pattern: Pattern, offset: float, length: float) -> tuple[Pattern, float]:
    """The pattern and the offset that give the same marks from the other end of the line."""
    return (pattern[0], *pattern[:0:-1]), pattern[0] - length - offset
