"""One trace for each image, or for each of its pages, and the files that come of them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ..drawing import Drawing
from ..errors import TraceError
from ..options import Options
from ..process import cause
from .formats import encoded
from .pages import Pages

if TYPE_CHECKING:
    from ..image.decode import ImageFile


@dataclass(frozen=True)
class Job:
    image: Path
    target: Path
    page: int | None = None  # counted from 1, if pages were asked for
    data: bytes | None = field(default=None, compare=False)  # of a pipe, which is read only once

    @property
    def name(self) -> str:
        return f"{self.image}, page {self.page}" if self.page else str(self.image)


@dataclass(frozen=True)
class Done:
    text: str
    notes: tuple[str, ...]


Result = Done | Drawing | TraceError  # a page stays a Drawing until its file's pens are known


def read_edits(path: Path | None) -> bytes | None:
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

    return [Job(image, name(n), n, data) for n in numbers], lack if pages.beyond(count) else None


def trace(
    options: Options,
    edits: bytes | None,
    form: str,
    job: Job,
    cores: int = 1,
    on_stage: Callable[[str], None] = lambda stage: None,
) -> Result:
    try:
        from ..pipeline import run

        if job.page:
            picture = _opened(job.data or job.image).picture(job.page - 1)
            return run(picture, options, edits, on_stage, cores)
        return _done(run(job.image, options, edits, on_stage, cores), form)
    except Exception as error:
        return TraceError(cause(error))


def finished(
    jobs: list[Job], results: Iterable[tuple[Job, Result]], form: str
) -> Iterator[tuple[Job, Done | TraceError]]:
    """The pages of a file wait for each other, and then share their pens."""
    left = Counter(job.image for job in jobs)
    waiting: dict[Path, dict[Job, Drawing]] = defaultdict(dict)
    for job, result in results:
        if isinstance(result, Drawing):
            waiting[job.image][job] = result
        else:
            yield job, result
        left[job.image] -= 1
        if not left[job.image] and job.image in waiting:
            yield from _with_shared_pens(waiting.pop(job.image), form)


def _with_shared_pens(pages: dict[Job, Drawing], form: str) -> Iterator[tuple[Job, Done]]:
    from ..output.ordering import order_strokes
    from ..output.pens import with_shared_colors, with_shared_widths

    jobs = sorted(pages, key=lambda job: job.page or 0)
    drawings = with_shared_widths(with_shared_colors([pages[job] for job in jobs]))
    for job, drawing in zip(jobs, drawings, strict=True):
        if len(jobs) > 1:
            drawing = replace(drawing, strokes=order_strokes(drawing.strokes))
        yield job, _done(drawing, form)


def _done(drawing: Drawing, form: str) -> Done:
    return Done(encoded(drawing, form), drawing.notes)


@lru_cache(maxsize=1)  # a frame of an animation is built on the one before it
def _opened(source: Path | bytes) -> ImageFile:
    from ..image.decode import ImageFile

    return ImageFile(source)
