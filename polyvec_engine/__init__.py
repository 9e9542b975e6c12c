"""PolyVector Trace: the strokes of a line drawing, from its picture."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .drawing import Drawing
from .errors import TraceError
from .geometry.shapes import Fill, Stroke
from .options import Options

if TYPE_CHECKING:
    from .image.decode import ImageSource

__all__ = ["Drawing", "Fill", "Options", "Stroke", "TraceError", "trace"]


def trace(
    image: ImageSource,
    options: Options | None = None,
    *,
    edits: ImageSource | None = None,
    jobs: int = 1,
) -> Drawing:
    """Trace a line drawing given as a path, a file's bytes, a Pillow image or an array.

    `edits` is a picture laid over the image first: white erases ink, any other colour adds it,
    and transparent pixels change nothing. With `jobs` above 1, a large drawing is shared among
    that many processes. Bad input raises `TraceError`.
    """
    from .pipeline import run  # Inkscape's Python imports this package, and has no SciPy

    if not isinstance(jobs, int) or jobs < 1:
        raise TraceError(f"jobs must be 1 or more, not {jobs!r}")
    return run(image, options or Options(), edits, jobs=jobs)
