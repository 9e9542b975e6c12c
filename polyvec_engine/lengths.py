"""Lengths and paper sizes as users write them."""

from __future__ import annotations

import re

from .errors import TraceError

INCH = 25.4  # mm
CSS_PIXEL = INCH / 96
UNITS = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": INCH, "inch": INCH, "inches": INCH, '"': INCH}
UNITS.update({"ft": 12 * INCH, "pt": INCH / 72, "pc": INCH / 6, "px": CSS_PIXEL})
PAPERS = {
    "a0": (841.0, 1189.0),
    "a1": (594.0, 841.0),
    "a2": (420.0, 594.0),
    "a3": (297.0, 420.0),
    "a4": (210.0, 297.0),
    "a5": (148.0, 210.0),
    "a6": (105.0, 148.0),
    "b4": (250.0, 353.0),
    "b5": (176.0, 250.0),
    "letter": (215.9, 279.4),
    "legal": (215.9, 355.6),
    "tabloid": (279.4, 431.8),
    "ledger": (279.4, 431.8),
}
SHORTEST, LONGEST = 0.01, 1e6  # mm; anything else is a slip of the keyboard
GREATEST_SCALE = 1e8  # that of a map of the world

_NUMBER = r"\s*(-?[0-9]{1,9}(?:\.[0-9]*)?|-?\.[0-9]+)\s*"
_LENGTH = rf"\s*([0-9]+[.,]?[0-9]*|[.,][0-9]+)\s*({'|'.join(UNITS)})?\s*"


def millimetres(text: str) -> float:
    """A length with its unit, such as "120mm" or "4.5 in"."""
    match = re.fullmatch(_LENGTH, text.lower())
    if not match or not match[2]:
        raise TraceError(f"a length needs a number and a unit, such as 120mm or 4in, not {text!r}")
    return _measured(match[1], match[2], text)


def paper_millimetres(text: str) -> tuple[float, float]:
    """The short and the long side of a paper such as "A4", "200x150mm" or "8.5in x 11in"."""
    words = text.lower().strip()
    if words in PAPERS:
        return PAPERS[words]
    match = re.fullmatch(f"{_LENGTH}[x×*]{_LENGTH}", words)
    if not match or not match[4]:
        raise TraceError(
            "paper size must be A0 to A6, B4, B5, Letter, Legal, Tabloid or two lengths such as "
            f"200x150mm, not {text!r}"
        )
    sides = _measured(match[1], match[2] or match[4], text), _measured(match[3], match[4], text)
    return min(sides), max(sides)


def known_length(text: str) -> tuple[complex, complex, float]:
    """The two points and the millimetres of a text such as "10,20,110,20=50mm"."""
    match = re.fullmatch(",".join([_NUMBER] * 4) + "=(.*)", text)
    if not match:
        raise TraceError(
            f"a known length is two points and a length, such as 10,20,110,20=50mm, not {text!r}"
        )
    x1, y1, x2, y2 = map(float, match.groups()[:4])
    if abs(complex(x2 - x1, y2 - y1)) < 1:
        raise TraceError(f"the two points of {text!r} must lie at least a pixel apart")
    return complex(x1, y1), complex(x2, y2), millimetres(match[5])


def magnification(text: str) -> float:
    """How many times larger a thing is than its drawing at a scale such as "1:50"."""
    match = re.fullmatch(f"{_NUMBER}[:/]{_NUMBER}", text)
    drawn, real = map(float, match.groups()) if match else (0, 0)
    if min(drawn, real) <= 0 or max(drawn / real, real / drawn) > GREATEST_SCALE:
        raise TraceError(f"a scale is two numbers above 0, such as 1:50 or 2:1, not {text!r}")
    return real / drawn


def _measured(number: str, unit: str, text: str) -> float:
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", number):
        raise TraceError(f"the comma in {text!r} can be read in two ways; use a point, or nothing")
    length = float(number.replace(",", ".")) * UNITS[unit]
    if not SHORTEST <= length <= LONGEST:
        raise TraceError(f"a length must be from {SHORTEST:g} mm to 1000 m, not {text!r}")
    return length
