"""Finding an interpreter that can trace, and running the worker in it."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ..errors import TraceError
from ..process import cause
from .request import WORKER_ARGUMENT, Reply, Request

HOME = Path(__file__).resolve().parents[2]  # where polyvec_trace.py is
PYTHON_POINTER = "engine-python.txt"  # left there by --install-extension
FROZEN_FOLDER = "engine"  # there in the self-contained zip
FROZEN_PROGRAM = "polyvec-trace.exe" if os.name == "nt" else "polyvec-trace"
WORKER = ["-m", "polyvec_engine.inkscape.worker"]
LIBRARIES = {
    "numpy": "numpy",
    "scipy": "scipy",
    "skimage": "scikit-image",
    "PIL": "pillow",
    "lxml": "lxml",
}
# Inkscape sets these for its own Python and libraries, and they would mislead any other.
PYTHON_VARIABLES = ("PYTHONPATH", "PYTHONHOME")
LOADER_VARIABLES = ("LD_LIBRARY_PATH", "LD_PRELOAD")
UNZIP_AGAIN = "Delete the folder {} and unzip the download for this system there again."


def run_engine(request: Request) -> Reply:
    command, environment = _engine()
    environment.pop("PYTHONSAFEPATH", None)  # the worker is imported from the working folder
    try:
        done = subprocess.run(
            command,
            input=request.to_json(),
            capture_output=True,
            cwd=HOME,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise TraceError(_broken(command, cause(error))) from error
    if done.returncode < 0:
        raise TraceError(
            "The trace was killed, most likely for lack of memory: clip the image or scale it down."
        )
    try:
        return Reply.from_json(done.stdout.splitlines()[-1])
    except (IndexError, ValueError, TypeError):
        last_words = done.stderr.decode("utf-8", "replace").strip().rpartition("\n")[2]
        raise TraceError(_broken(command, last_words or "it gave no answer")) from None


def _engine() -> tuple[list[str], dict[str, str]]:
    """The command that starts the worker, and its environment."""
    pointer, frozen = HOME / PYTHON_POINTER, HOME / FROZEN_FOLDER / FROZEN_PROGRAM
    if pointer.exists():
        python = os.fsdecode(pointer.read_bytes()).strip()
        if not Path(python).is_file():
            raise TraceError(f"The engine's Python, {python}, has moved or is gone. {_remedy()}")
        return [python, *WORKER], _own_environment()
    if frozen.exists():
        with suppress(OSError):  # some unzip programs drop the permission to run it
            frozen.chmod(frozen.stat().st_mode | 0o111)
        return [str(frozen), WORKER_ARGUMENT], _own_environment()
    if missing := [package for module, package in LIBRARIES.items() if not find_spec(module)]:
        lacks = " and no ".join(missing)
        raise TraceError(f"The engine is missing: {sys.executable} has no {lacks}. {_remedy()}")
    return [sys.executable, *WORKER], dict(os.environ)


def _own_environment() -> dict[str, str]:
    bundled = "APPDIR" in os.environ or "SNAP" in os.environ
    dropped = PYTHON_VARIABLES + (LOADER_VARIABLES if bundled else ())
    return {name: value for name, value in os.environ.items() if name not in dropped}


def _broken(command: list[str], reason: str) -> str:
    remedy = UNZIP_AGAIN.format(HOME) if WORKER_ARGUMENT in command else _remedy()
    return f"The engine, {command[0]}, does not start ({reason}). {remedy}"


def _remedy() -> str:
    if os.name == "nt":
        python, venv, inner = "py", r"%USERPROFILE%\.polyvec-trace", r"\Scripts\python"
        go_home = f'cd /d "{HOME}"'
    else:
        python, venv, inner = "python3", "~/.polyvec-trace", "/bin/python"
        go_home = f"cd {shlex.quote(str(HOME))}"
    return (
        "In a terminal, run:\n\n"
        "    polyvec-trace --install-extension\n\n"
        "If there is no such command, use the self-contained zip, or run:\n\n"
        f"    {python} -m venv --clear {venv}\n"
        f"    {venv}{inner} -m pip install {' '.join(LIBRARIES.values())}\n"
        f"    {go_home}\n"
        f"    {venv}{inner} -m polyvec_engine --install-extension"
    )
