"""A shot for programs: from images to drawings, one by one."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from PIL import Image, ImageSequence

from ..cores import Cores
from ..drawing import Drawing
from ..errors import ShotError, TraceError
from ..image.decode import ImageFile, ImageSource, Picture, decode
from .shot import Shot

Reader = Callable[[], Picture]


def drawings_of(
    images: ImageSource | Iterable[ImageSource], shot: Shot, jobs: int
) -> Iterator[Drawing]:
    """Frames that fail before any has been read wait to learn the size of the shot."""
    failures: list[str] = []
    with Cores(jobs) as cores:
        for number, (name, read) in enumerate(_frames(images), 1):
            drawing = None
            try:
                drawing = shot.trace(read(), cores)
            except ShotError as error:
                raise TraceError(f"frame {number}{name}: {error}") from None
            except TraceError as error:
                failures.append(f"frame {number}{name}: {error}")
            while failures and shot.size:
                yield Drawing(*shot.size, notes=(failures.pop(0),))
            if drawing:
                yield drawing
    if failures:
        raise TraceError(failures[0])


def _frames(images: ImageSource | Iterable[ImageSource]) -> Iterator[tuple[str, Reader]]:
    """For each frame, its file's name in brackets if it has one, and the way to read it."""
    is_array = isinstance(images, np.ndarray) and images.ndim < 4
    is_one = is_array or isinstance(images, str | bytes) or not isinstance(images, Iterable)
    for image in [images] if is_one else images:  # type: ignore[union-attr]
        name = f" ({os.fspath(image)})" if isinstance(image, str | os.PathLike) else ""
        if isinstance(image, Image.Image):
            yield from ((name, partial(decode, each)) for each in ImageSequence.Iterator(image))
            continue
        try:
            file = ImageFile(image)  # type: ignore[arg-type]
        except TraceError:  # an array, or a file whose fault `decode` will name
            yield name, partial(decode, image)  # type: ignore[arg-type]
        else:
            yield from ((name, partial(file.picture, index)) for index in range(file.count))
