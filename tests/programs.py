"""Running our command and other programs as a user would."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
COMMAND = [sys.executable, "-m", "polyvec_engine"]
PATIENCE = 400  # seconds; only a hang takes this long

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals, links or a terminal")


def environment(**extra):
    return {**os.environ, "PYTHONPATH": str(ROOT), **{k: str(v) for k, v in extra.items()}}


def run(command, cwd=None, patience=PATIENCE, **extra):
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment(**extra),
        capture_output=True,
        encoding="utf-8",
        errors="replace",  # on Windows, Python writes to a pipe in the system's code page
        timeout=patience,
    )


def require(found, what):
    """Skip where something is not installed, except in CI, which must run every test."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def require_programs(*names):
    for name in names:
        require(shutil.which(name), name)
