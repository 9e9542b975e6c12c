"""Putting the extension into the user's Inkscape profile, and taking it out again."""

from __future__ import annotations

import os
import shutil
import sys
import tempfile
from pathlib import Path

from ..errors import TraceError
from ..process import cause
from .dialog import SCRIPT, inx
from .engine import FROZEN_FOLDER, HOME, PYTHON_POINTER

FOLDER = "polyvec_trace"  # inside Inkscape's extensions folder
PACKAGE = "polyvec_engine"
INX = "polyvec_trace.inx"
OURS = (INX, SCRIPT, PACKAGE, PYTHON_POINTER, FROZEN_FOLDER, "__pycache__")


def install() -> str:
    """The extension gets its own copy of the code, so that its two halves always agree."""
    folder = _extension_folder()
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
    return (
        f"Installed in {folder}. Restart Inkscape and use Extensions > Images > PolyVector Trace."
    )


def uninstall() -> str:
    folder = _extension_folder()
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
    (folder / INX).write_bytes(inx().encode("utf-8"))


def profile_folder() -> Path:
    if chosen := os.environ.get("INKSCAPE_PROFILE_DIR"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming") / "inkscape"
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/org.inkscape.Inkscape/config/inkscape"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "inkscape"


def _extension_folder() -> Path:
    folder = profile_folder().absolute() / "extensions" / FOLDER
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
