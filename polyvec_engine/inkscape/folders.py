"""Where Inkscape looks for the user's extensions."""

from __future__ import annotations

import os
import shutil
import sys
from pathlib import Path

FLATPAK_ID = "org.inkscape.Inkscape"
SNAPS, FLATPAKS = Path("/snap"), Path("/var/lib/flatpak/app")


def profile_folder() -> Path:
    if chosen := os.environ.get("INKSCAPE_PROFILE_DIR"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming") / "inkscape"
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/org.inkscape.Inkscape/config/inkscape"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "inkscape"


def plain_folder() -> Path:
    """That of an Inkscape with no sandbox."""
    chosen = os.environ.get("INKSCAPE_EXTENSIONS_DIR")
    return (Path(chosen) if chosen else profile_folder() / "extensions").absolute()


def sandboxed_folders() -> dict[str, Path]:
    """Those of a Snap and a Flatpak that are on this system, unless the user has named a folder."""
    named = os.environ.get("INKSCAPE_EXTENSIONS_DIR") or os.environ.get("INKSCAPE_PROFILE_DIR")
    if named or sys.platform != "linux":
        return {}
    snap, flatpak = Path.home() / "snap/inkscape", Path.home() / ".var/app" / FLATPAK_ID
    own_flatpaks = Path.home() / ".local/share/flatpak/app"
    found = {}
    if snap.is_dir() or (SNAPS / "inkscape").is_dir():
        found["Snap"] = snap / "common/extensions"
    if any(each.is_dir() for each in (flatpak, FLATPAKS / FLATPAK_ID, own_flatpaks / FLATPAK_ID)):
        found["Flatpak"] = flatpak / "config/inkscape/extensions"
    return found


def has_plain_inkscape() -> bool:
    """An AppImage leaves no trace but its extensions folder, which a Snap has elsewhere."""
    program = shutil.which("inkscape")
    return bool(program and "snap" not in Path(program).parts) or plain_folder().is_dir()
