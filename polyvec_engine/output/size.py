"""The real size of the page."""

from __future__ import annotations

from ..image.decode import Picture
from ..options import Options


def real_size(picture: Picture, options: Options) -> tuple[float | None, tuple[str, ...]]:
    """A pixel's size in millimetres, or None for a page in pixels; and sentences for the user."""
    return (picture.pixel_size if options.paper_size else None), ()
