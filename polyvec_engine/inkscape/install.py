"""Putting the extension where the user's Inkscape looks for it, and taking it out again."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path

from ..errors import TraceError
from ..process import cause
from .dialog import DIALOGS, SCRIPT, write_dialogs
from .engine import FROZEN_FOLDER, HOME, PYTHON_POINTER
from .folders import has_plain_inkscape, plain_folder, sandboxed_folders

FOLDER = "polyvec_trace"  # inside Inkscape's extensions folder
PACKAGE = "polyvec_engine"
OURS = (*DIALOGS, SCRIPT, PACKAGE, PYTHON_POINTER, FROZEN_FOLDER, "__pycache__")


def install() -> list[str]:
    """Into each Inkscape that is found. Returns what to tell the user."""
    sandboxes, said = sandboxed_folders(), []
    if not sandboxes or has_plain_inkscape():
        said.append(f"Installed in {_install_into(_own_folder(plain_folder()))}.")
    for kind, extensions in sandboxes.items():
        folder = _own_folder(extensions)
        if (folder / FROZEN_FOLDER).exists():
            said.append(f"The {kind} keeps its self-contained zip, in {folder}.")
        else:
            said.append(
                f"Installed for the {kind} in {_install_into(folder)}. If its sandbox hides this "
                "Python, unzip the self-contained zip there instead."
            )
    return [
        *said[:-1],
        f"{said[-1]} Restart Inkscape and use Extensions > Images > PolyVector Trace.",
    ]


def uninstall() -> list[str]:
    return [_remove(_own_folder(each)) for each in (plain_folder(), *sandboxed_folders().values())]


def _install_into(folder: Path) -> Path:
    """The extension gets its own copy of the code, so that its two halves always agree."""
    try:
        with tempfile.TemporaryDirectory() as draft:  # this may be running from `folder` itself
            copy_extension(Path(draft))
            # Not resolved: only the link inside a virtual environment finds its libraries.
            (Path(draft) / PYTHON_POINTER).write_bytes(os.fsencode(sys.executable) + b"\n")
            folder.mkdir(parents=True, exist_ok=True)
            _remove_ours(folder)
            for each in Path(draft).iterdir():
                shutil.move(each, folder / each.name)
    except OSError as error:
        raise TraceError(f"cannot install into {folder}: {cause(error)}") from error
    return folder


def _remove(folder: Path) -> str:
    if not any((folder / name).exists() for name in OURS):
        return f"Nothing is installed in {folder}."
    try:
        _remove_ours(folder)
        if not any(folder.iterdir()):
            folder.rmdir()
    except OSError as error:
        raise TraceError(f"cannot remove {folder}: {cause(error)}") from error
    return f"Removed the extension from {folder}."


def copy_extension(folder: Path) -> None:
    """All that Inkscape needs, except an interpreter for the engine."""
    shutil.copytree(HOME / PACKAGE, folder / PACKAGE, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copyfile(HOME / SCRIPT, folder / SCRIPT)
    write_dialogs(folder)


def _own_folder(extensions: Path) -> Path:
    folder = extensions / FOLDER
    if getattr(sys, "frozen", False):
        raise TraceError(
            f"this build is installed by unzipping it as {folder}, and by nothing else"
        )
    if (folder / "pyproject.toml").exists():
        raise TraceError(f"{folder} holds the project's source; move it out of that folder first")
    return folder


def _remove_ours(folder: Path) -> None:
    for path in (folder / name for name in OURS):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink(missing_ok=True)
