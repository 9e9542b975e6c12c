"""The real size of the page, and a width that its strokes can be written with."""

from __future__ import annotations

from dataclasses import replace

from ..errors import TraceError
from ..image.decode import Picture
from ..lengths import INCH, known_length, magnification, millimetres
from ..options import Options

USUAL_DPIS = (72, 96)  # what programs write when they do not know
DPI_ROUNDING = 1  # a file may count whole pixels to a centimetre
THINNEST = 0.01  # px; the dialog's smallest step


def real_size(picture: Picture, options: Options) -> tuple[float | None, tuple[str, ...]]:
    """A pixel's size in millimetres, or None for a page in pixels; and sentences for the user."""
    if not options.scale:
        return _size_on_paper(picture, options)
    size, notes = _size_on_paper(picture, replace(options, dpi=options.dpi or "auto"))
    if size is None:
        raise TraceError(
            "a scale needs the size of the plan on paper, which the file does not state; give "
            "--dpi N or --width LENGTH"
        )
    return size * magnification(options.scale), notes


def _size_on_paper(picture: Picture, options: Options) -> tuple[float | None, tuple[str, ...]]:
    notes: tuple[str, ...] = ()
    if options.paper_size and not options.straighten:
        notes = ("the paper size counts only with --straighten",)
    if options.known_length:
        one, other, length = known_length(options.known_length)
        across, down = picture.image.size
        if not all(0 <= x.real <= across and 0 <= x.imag <= down for x in (one, other)):
            raise TraceError(
                f"a point of the known length lies outside the image of {across} by {down} pixels"
            )
        return length / abs(other - one), notes
    if options.width:
        return millimetres(options.width) / picture.width, notes
    if not isinstance(options.dpi, str):
        return INCH / options.dpi, notes
    if not (options.dpi or (options.straighten and options.paper_size)):
        return None, notes
    if picture.pixel_size:
        dpi = INCH / picture.pixel_size
        is_usual = any(abs(dpi - usual) < DPI_ROUNDING for usual in USUAL_DPIS)
        if is_usual and options.dpi == "auto" and not options.straighten:
            width, height = (f"{side * picture.pixel_size:.1f}" for side in picture.image.size)
            notes += (
                f"the file states {dpi:.0f} dpi, as programs do when they do not know, so the page "
                f"is {width} by {height} mm; if that is wrong, give --dpi N or --width LENGTH",
            )
        return picture.pixel_size, notes
    if options.straighten:
        lack, cure = "the sheet's size is unknown", "give --paper-size or --width LENGTH"
    else:
        lack, cure = "the file states no resolution", "give --dpi N or --width LENGTH"
    if options.dpi == "file":
        raise TraceError(f"{lack}; {cure}")
    return None, (
        *notes,
        f"{lack}, so the result is at 96 pixels to an inch; for its real size, {cure}",
    )


def with_visible_width(options: Options) -> tuple[Options, tuple[str, ...]]:
    """A thinner stroke would be written with no width at all. Also gives sentences for the user."""
    if not 0 < options.stroke_width < THINNEST:
        return options, ()
    return replace(options, stroke_width=THINNEST), (
        f"a stroke width of {options.stroke_width:g} px would not show, so it is {THINNEST:g} px, "
        "a faint hairline; for strokes that are easy to see, give --stroke-width 1",
    )
