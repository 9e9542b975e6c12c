"""Running our command and other programs as a user would."""

import os
import shutil
import subprocess
import sys
import time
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


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


def descendants(pid):
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for each in lists for child in each.read_text().split()]
    return children + [each for child in children for each in descendants(child)]


def require(found, what):
    """Skip where something is not installed, except in CI, which must run every test."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def require_programs(*names):
    for name in names:
        require(shutil.which(name), name)
