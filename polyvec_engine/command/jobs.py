"""One trace for each image, or for each of its pages, and the files that come of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from ..drawing import Drawing
from ..errors import TraceError
from ..options import Options
from ..process import cause
from .pages import Pages
from .suffixes import encoded

if TYPE_CHECKING:
    from ..image.decode import ImageFile, Picture


BLANK = "no lines found"  # how the sentence for an image without ink starts
SKIPPED = f"{BLANK}, so this page is left out"


@dataclass(frozen=True)
class Job:
    image: Path
    target: Path
    page: int | None = None  # counted from 1, if pages were asked for
    data: bytes | None = field(default=None, compare=False)  # of a pipe, which is read only once
    renamed: bool = False  # whether another file has the name that this one would get

    @property
    def name(self) -> str:
        return f"{self.image}, page {self.page}" if self.page else str(self.image)


@dataclass(frozen=True)
class Done:
    text: str | None  # a blank page has none
    notes: tuple[str, ...]


Result = Done | Drawing | TraceError  # a page stays a Drawing until its file's pens are known


def read_picture(path: Path | None) -> bytes | None:
    """Read once, and checked here so that a fault in it is not blamed on the images."""
    if path is None:
        return None
    from ..image.decode import decode

    try:
        data = path.read_bytes()
        decode(data)
    except Exception as error:
        raise TraceError(f"{path}: {cause(error)}") from error
    return data


def page_jobs(whole: Job, pages: Pages, numbered: bool) -> tuple[list[Job], str | None]:
    """A job for each page that the file has, and a note if it lacks some."""
    image, target = whole.image, whole.target
    data = (
        image.read_bytes() if image.exists() and not (image.is_file() or image.is_dir()) else None
    )
    _opened.cache_clear()
    count = _opened(data or image).count
    lack = f"it has only {count} page{'s' * (count != 1)}"
    if not (numbers := pages.among(count)):
        raise TraceError(lack)

    def name(number: int) -> Path:
        return (
            target.with_stem(f"{target.stem}-{number:0{len(str(count))}}") if numbered else target
        )

    jobs = [replace(whole, target=name(n), page=n, data=data) for n in numbers]
    return jobs, lack if pages.beyond(count) else None


def frame_jobs(whole: Job, pages: Pages | None) -> tuple[list[Job], str | None]:
    """The same for a shot, which takes all pages unless told. A file that fails keeps its place."""
    try:
        jobs, note = page_jobs(whole, pages or Pages.parse("all"), numbered=True)
    except (TraceError, OSError):
        if pages:
            raise
        return [whole], None
    is_plain = len(jobs) == 1 and not (pages or jobs[0].data)
    return [whole] if is_plain else jobs, note


def trace(
    options: Options,
    edits: bytes | None,
    form: str,
    job: Job,
    cores: int = 1,
    on_stage: Callable[[str], None] = lambda stage: None,
) -> Result:
    try:
        drawing = draw(options, edits, job, cores, on_stage)
        return drawing if job.page else done(drawing, form)
    except Exception as error:
        return TraceError(cause(error))


def draw(
    options: Options,
    edits: bytes | None,
    job: Job,
    cores: int = 1,
    on_stage: Callable[[str], None] = lambda stage: None,
) -> Drawing:
    from ..pipeline import run

    return run(picture_of(job), options, edits, on_stage, cores)


def picture_of(job: Job) -> Picture | Path:
    return _opened(job.data or job.image).picture(job.page - 1) if job.page else job.image


def finished(
    jobs: list[Job], results: Iterable[tuple[Job, Result]], form: str
) -> Iterator[tuple[Job, Done | TraceError]]:
    """The pages of a file wait for each other. A blank one fails only if no other has lines."""
    left = Counter(job.image for job in jobs)
    drawn: dict[Path, dict[Job, Drawing]] = defaultdict(dict)
    blank: dict[Path, dict[Job, TraceError]] = defaultdict(dict)
    for job, result in results:
        if isinstance(result, Drawing):
            drawn[job.image][job] = result
        elif job.page and is_blank(result):
            blank[job.image][job] = cast(TraceError, result)
        else:
            yield job, result
        left[job.image] -= 1
        if not left[job.image]:
            pages = drawn.pop(job.image, {})
            for page, error in sorted(blank[job.image].items(), key=lambda each: each[0].target):
                yield page, Done(None, (SKIPPED,)) if pages else error
            for page, drawing in share_pens(pages) if pages else ():
                yield page, done(drawing, form)


def is_blank(result: Result) -> bool:
    return isinstance(result, TraceError) and str(result).startswith(BLANK)


def share_pens(pages: dict[Job, Drawing]) -> Iterator[tuple[Job, Drawing]]:
    """The pages in their order, with the same pens on all."""
    from ..output.pens import with_shared_colors, with_shared_widths
    from ..routes.ordering import reordered

    jobs = sorted(pages, key=lambda job: job.page or 0)
    drawings = with_shared_widths(with_shared_colors([pages[job] for job in jobs]))
    for job, drawing in zip(jobs, drawings, strict=True):
        if len(jobs) > 1:
            strokes = reordered(drawing.strokes, drawing.order, drawing.grouped)
            drawing = replace(drawing, strokes=strokes)
        yield job, drawing


def done(drawing: Drawing, form: str) -> Done:
    from ..routes.tally import tally

    sizes = (tally(drawing, drawing.pixel_size),) if drawing.pixel_size else ()
    return Done(encoded(drawing, form), drawing.notes + sizes)


@lru_cache(maxsize=1)  # a frame of an animation is built on the one before it
def _opened(source: Path | bytes) -> ImageFile:
    from ..image.decode import ImageFile

    return ImageFile(source)
