"""Where results go, and writing them so that nothing is lost."""

from __future__ import annotations

import itertools
import os
import shutil
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import TraceError
from ..process import cause

STDOUT = Path("-")
PICTURE_SUFFIXES = {".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp", ".gif", ".webp"}

Identity = tuple[int, int] | str  # the same for all names of one file


def plan(
    images: Sequence[Path], output: Path | None, folder: Path | None, edits: Path | None
) -> dict[Path, Path]:
    """The file to write for each image: `output`, or one of its own in `folder`."""
    inputs = {_identity(path) for path in [*images, edits] if path}
    if folder:
        _make_folder(folder)
        return _names_in(folder, dict.fromkeys(images), inputs)
    assert output is not None
    if problem := _objection(output, inputs):
        raise TraceError(f"{output}: {problem}")
    return {images[0]: output}


def write(target: Path, svg: str) -> None:
    data = svg.encode("utf-8")
    try:
        if target == STDOUT:
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif target.exists() and not target.is_file():  # a pipe or a device is not to be replaced
            target.write_bytes(data)
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise TraceError(f"cannot write {target}: {cause(error)}") from error


def _replace(target: Path, data: bytes) -> None:
    """Whatever happens, `target` is either the earlier file or the whole new one."""
    draft = target.with_name(f".polyvec-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _objection(output: Path, inputs: set[Identity]) -> str | None:
    if output == STDOUT:
        return None
    if _identity(output) in inputs:
        return "this is an input, which is never overwritten; choose another name for the result"
    try:
        if output.is_dir():
            return "this is a folder; name a file, or use --out-dir"
        if not output.parent.is_dir():
            return f"there is no folder {output.parent}"
        if output.suffix.lower() in PICTURE_SUFFIXES and output.exists():
            return "the result is SVG and would overwrite this image; choose a name ending in .svg"
    except OSError as error:
        return cause(error)
    return None


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError as error:
        raise TraceError(f"{folder}: this is a file, and --out-dir needs a folder") from error
    except OSError as error:
        raise TraceError(f"{folder}: cannot make this folder: {cause(error)}") from error


def _names_in(folder: Path, images: Iterable[Path], inputs: set[Identity]) -> dict[Path, Path]:
    """STEM.svg for the first image of each stem, then STEM-2.svg and so on."""
    taken: set[str] = set()

    def claim(stem: str) -> Path | None:
        target = folder / f"{stem}.svg"
        key = unicodedata.normalize("NFC", stem).casefold()  # as macOS and Windows compare names
        if key in taken or _identity(target) in inputs:
            return None
        taken.add(key)
        return target

    def numbered(stem: str) -> Path:
        return next(filter(None, (claim(f"{stem}-{number}") for number in itertools.count(2))))

    plain = {image: claim(image.stem) for image in images}
    return {image: target or numbered(image.stem) for image, target in plain.items()}


def _identity(path: Path) -> Identity:
    try:
        status = path.stat()
    except OSError:
        return str(path.absolute())
    return (status.st_dev, status.st_ino) if status.st_ino else str(path.resolve())
