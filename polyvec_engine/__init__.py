"""PolyVector Trace: the strokes of a line drawing, from its picture."""

from __future__ import annotations

TYPE_CHECKING = False  # importing `typing` would delay the command's answer to Ctrl-C
if TYPE_CHECKING:
    from .drawing import Drawing
    from .errors import TraceError
    from .geometry.shapes import Fill, Stroke
    from .image.decode import ImageSource
    from .options import Options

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
    from . import Options, TraceError
    from .pipeline import run  # Inkscape's Python imports this package, and has no SciPy

    if not isinstance(jobs, int) or jobs < 1:
        raise TraceError(f"jobs must be 1 or more, not {jobs!r}")
    return run(image, options or Options(), edits, jobs=jobs)


def __getattr__(name: str) -> object:
    """The classes load on first use, so that the command can set itself up before they do."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .drawing import Drawing
    from .errors import TraceError
    from .geometry.shapes import Fill, Stroke
    from .options import Options

    globals().update({kind.__name__: kind for kind in (Drawing, Fill, Options, Stroke, TraceError)})
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
