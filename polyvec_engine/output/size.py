"""The real size of the page."""

from __future__ import annotations

from ..errors import TraceError
from ..image.decode import Picture
from ..lengths import INCH, millimetres
from ..options import Options


def real_size(picture: Picture, options: Options) -> tuple[float | None, tuple[str, ...]]:
    """A pixel's size in millimetres, or None for a page in pixels; and sentences for the user."""
    notes: tuple[str, ...] = ()
    if options.paper_size and not options.straighten:
        notes = ("the paper size counts only with --straighten",)
    if options.width:
        return millimetres(options.width) / picture.width, notes
    if not isinstance(options.dpi, str):
        return INCH / options.dpi, notes
    if not (options.dpi or (options.straighten and options.paper_size)):
        return None, notes
    if picture.pixel_size:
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
