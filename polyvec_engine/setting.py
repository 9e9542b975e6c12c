"""What describes a setting, and the check of a value against it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

from .errors import TraceError
from .lengths import known_length, magnification, millimetres, paper_millimetres

DPI_WORDS = ("", "file", "auto")
DPI_LIMITS = (1, 100_000)


@dataclass(frozen=True)
class Setting:
    """How a field of `Options` is offered to users, and which values it takes."""

    default: Any
    label: str
    help: str
    limits: tuple[float, float] | None = None  # of a number, both included
    choices: dict[str, str] | None = None  # each value, and its label
    parse: Callable[[Any], Any] | None = None  # of any other text
    metavar: str | None = None
    repeats: bool = False  # whether its flag may be given several times

    def checked(self, name: str, value: Any) -> Any:
        """`value` in the setting's own type."""
        words = name.replace("_", " ")
        if self.limits:
            return _number(words, value, type(self.default), *self.limits)
        if self.choices:
            return choice(words, value, self.choices)
        if self.parse:
            return self.parse(value)
        if value not in (True, False):
            raise TraceError(f"{words} must be true or false, not {value!r}")
        return bool(value)


def choice(words: str, value: Any, choices: dict[str, Any]) -> str:
    if not isinstance(value, str) or value not in choices:
        *most, last = choices
        raise TraceError(f"{words} must be {', '.join(most)} or {last}, not {value!r}")
    return value


def as_color(value: Any) -> str:
    """A CSS colour as #rrggbb."""
    if isinstance(value, str) and not value.strip():
        return ""
    from PIL import ImageColor  # start-up stays quick for the many runs that set no colour

    try:
        return "#" + bytes(ImageColor.getrgb(value.strip())[:3]).hex()
    except (ValueError, AttributeError):
        raise TraceError(f"color must be a name or #rrggbb, not {value!r}") from None


def as_colors(value: Any) -> str:
    """CSS colours, in a list or parted by commas or spaces, as #rrggbb parted by spaces."""
    texts = value if isinstance(value, (list, tuple)) else [value]
    words = [
        word
        for text in texts
        for word in (re.findall(r"\w+\([^)]*\)|[^,\s]+", text) if isinstance(text, str) else [text])
    ]
    return " ".join(map(as_color, words))


def _text_for(read: Callable[[str], object]) -> Callable[[Any], str]:
    """The parser of a setting that stays text. `read` raises if that text is wrong."""

    def parse(value: Any) -> str:
        text = str(value).strip()
        if text:
            read(text)
        return text

    return parse


as_length = _text_for(millimetres)
as_paper = _text_for(paper_millimetres)
as_known_length = _text_for(known_length)
as_scale = _text_for(magnification)


def as_dpi(value: Any) -> float | str:
    text, (low, high) = str(value).strip().lower(), DPI_LIMITS
    if text in DPI_WORDS:
        return text
    try:
        return _number("dpi", float(text), float, low, high)
    except ValueError:
        raise TraceError(
            f"dpi must be file, auto or a number from {low} to {high}, not {value!r}"
        ) from None


def _number(words: str, value: Any, kind: type, low: float, high: float) -> float:
    in_range = isinstance(value, Real) and low <= cast(float, value) <= high
    if not in_range or (kind is int and value != int(value)):
        noun = "a whole number" if kind is int else "a number"
        raise TraceError(f"{words} must be {noun} from {low:g} to {high:g}, not {value!r}")
    return kind(value)
