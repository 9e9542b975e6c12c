"""Where results go, and writing them so that nothing is lost."""

from __future__ import annotations

import errno
import itertools
import os
import stat
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..errors import TraceError
from ..interrupts import uninterrupted
from ..output.markup import DECLARATION
from ..process import cause
from .console import discard
from .suffixes import advice_for, as_bytes, suffix_objection

STDOUT = Path("-")
OTHER_FILE = "the result would overwrite this image or plan; choose a name ending in .svg or .dxf"


class Inputs:
    """The files that are read, under any of their names."""

    def __init__(self, paths: Iterable[Path | None]) -> None:
        self.identities = {_identity(path) for path in paths if path}

    def __contains__(self, path: Path) -> bool:
        return _identity(path) in self.identities


def plan(
    images: Sequence[Path], output: Path | None, folder: Path | None, form: str, inputs: Inputs
) -> dict[Path, Path]:
    """The file to write for each image: `output`, or one of its own in `folder`."""
    if folder:
        _make_folder(folder)
        return _names_in(folder, dict.fromkeys(images), form, inputs)
    assert output is not None
    if problem := _objection(output, inputs) or suffix_objection(output, form):
        raise TraceError(f"{output}: {problem}")
    return dict.fromkeys(images, output)


def write(target: Path, text: str | Iterable[str]) -> None:
    """A long text may come in pieces."""
    data = as_bytes([text] if isinstance(text, str) else text, target)
    try:
        if target == STDOUT:
            _print(data)
        elif (mode := _mode(target)) is None or stat.S_ISREG(mode):
            with uninterrupted():
                _replace(Path(os.path.realpath(target)), data, mode)
        else:  # a pipe or a device is not to be replaced
            with target.open("wb") as stream:
                stream.writelines(data)
    except OSError as error:
        raise TraceError(f"cannot write {target}: {cause(error)}") from error


def _print(data: Iterable[bytes]) -> None:
    if sys.stdout is None:
        raise OSError(errno.EBADF, "standard output is closed")
    try:
        sys.stdout.buffer.writelines(data)
        sys.stdout.buffer.flush()
    except OSError:
        discard(sys.stdout)
        raise


def _mode(target: Path) -> int | None:
    """The type and permissions of an earlier file. Raises OSError if it must not be written."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if stat.S_ISREG(mode) and not (mode & 0o222 and os.access(target, os.W_OK)):  # even for root
        raise OSError(errno.EACCES, "it is write-protected; allow writing, or choose another name")
    return mode


def _replace(target: Path, data: Iterable[bytes], mode: int | None) -> None:
    """Whatever happens, `target` is either the earlier file or the whole new one."""
    draft = target.with_name(f".polyvec-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.writelines(data)
            stream.flush()
            os.fsync(stream.fileno())
        if mode is not None:
            draft.chmod(stat.S_IMODE(mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _objection(output: Path, inputs: Inputs) -> str | None:
    if output == STDOUT:
        return None
    if output in inputs:
        return "this is an input, which is never overwritten; choose another name for the result"
    try:
        if output.is_dir():
            return "this is a folder; name a file, or use --out-dir"
        if not output.parent.is_dir():
            return f"there is no folder {output.parent}"
        if stat.S_ISREG(_mode(output) or 0) and advice_for(output):
            with output.open("rb") as file:
                if not DECLARATION.encode().startswith(file.read(len(DECLARATION))):
                    return OTHER_FILE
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


def _names_in(folder: Path, images: Iterable[Path], form: str, inputs: Inputs) -> dict[Path, Path]:
    """STEM.svg for the first image of each stem, then STEM-2.svg and so on."""
    taken: set[str] = set()

    def claim(stem: str) -> Path | None:
        target = folder / f"{stem}.{form}"
        key = unicodedata.normalize("NFC", stem).casefold()  # as macOS and Windows compare names
        if key in taken or target in inputs:
            return None
        taken.add(key)
        return target

    def numbered(stem: str) -> Path:
        return next(filter(None, (claim(f"{stem}-{number}") for number in itertools.count(2))))

    plain = {image: claim(image.stem) for image in images}
    return {image: target or numbered(image.stem) for image, target in plain.items()}


def _identity(path: Path) -> tuple[int, int] | str:
    try:
        status = path.stat()
    except OSError:
        return str(path.absolute())
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)
