"""PolyVector Trace: the strokes of a line drawing, from its picture."""

from __future__ import annotations

TYPE_CHECKING = False  # importing `typing` would delay the command's answer to Ctrl-C
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from .drawing import Drawing
    from .errors import TraceError
    from .geometry.shapes import Fill, Stroke
    from .image.decode import ImageSource
    from .options import Options

__all__ = ["Drawing", "Fill", "Options", "Stroke", "TraceError", "trace", "trace_sequence"]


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
    from . import Options
    from .pipeline import run  # Inkscape's Python imports this package, and has no SciPy

    return run(image, options or Options(), edits, jobs=_checked(jobs))


def trace_sequence(
    images: ImageSource | Iterable[ImageSource],
    options: Options | None = None,
    *,
    edits: ImageSource | None = None,
    colors_from: ImageSource | None = None,
    jobs: int = 1,
) -> Iterator[Drawing]:
    """Trace the frames of a shot, in the order given, and yield a drawing for each.

    A file may hold many frames. What is held stays the same to the digit, and a stroke or region
    that carries over keeps its `name`. `colors_from` is a coloured copy of the first frame, whose
    colours the regions take. A blank or unreadable frame gives an empty drawing with a note.
    Frames of different sizes raise `TraceError`.
    """
    from . import Options
    from .shots.sequence import drawings_of
    from .shots.shot import Shot

    return drawings_of(images, Shot(options or Options(), edits, colors_from), _checked(jobs))


def _checked(jobs: int) -> int:
    from .errors import TraceError

    if not isinstance(jobs, int) or jobs < 1:
        raise TraceError(f"jobs must be 1 or more, not {jobs!r}")
    return jobs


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
