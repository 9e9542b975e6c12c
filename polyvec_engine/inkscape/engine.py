"""Finding an interpreter that can trace, and running the worker in it."""

from __future__ import annotations

import os
import shlex
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from ..errors import TraceError
from ..process import cause, death
from .lifetime import GLANCE, Abandoned, kill_group, reader_is_gone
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
# These are imported only for a file of their format.
FORMAT_LIBRARIES = {
    "ezdxf": "ezdxf",
    "pi_heif": "pi-heif",
    "pypdfium2": "pypdfium2",
    "tifffile": "tifffile",
}
OLDEST_PYTHON = 0x030A0000  # for the engine
# Inkscape sets these for its own Python and libraries, and they would mislead any other.
PYTHON_VARIABLES = ("PYTHONPATH", "PYTHONHOME")
LOADER_VARIABLES = ("LD_LIBRARY_PATH", "LD_PRELOAD")
UNZIP_AGAIN = "Delete the folder {} and unzip the download for this system there again."


def run_engine(request: Request) -> Reply:
    command, environment = _engine()
    environment.pop("PYTHONSAFEPATH", None)  # the worker is imported from the working folder
    try:
        status, answer, complaints = _converse(command, environment, request.to_json())
    except OSError as error:
        raise TraceError(_broken(command, cause(error))) from error
    try:
        return Reply.from_json(answer.splitlines()[-1])
    except (IndexError, ValueError, TypeError):
        if status < 0:
            raise TraceError(_killed(command, status)) from None
        last_words = complaints.decode("utf-8", "replace").strip().rpartition("\n")[2]
        raise TraceError(_broken(command, last_words or "it gave no answer")) from None


def _converse(
    command: list[str], environment: dict[str, str], request: bytes
) -> tuple[int, bytes, bytes]:
    """The engine's exit status, stdout and stderr. It does not outlive the wait for it."""
    with tempfile.TemporaryFile() as stdin:  # unlike a pipe, it never keeps this side waiting
        stdin.write(request)
        stdin.seek(0)
        engine = subprocess.Popen(
            command,
            stdin=stdin,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            cwd=HOME,
            env=environment,
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    with engine:
        try:
            while not reader_is_gone():
                with suppress(subprocess.TimeoutExpired):
                    answer, complaints = engine.communicate(timeout=GLANCE)
                    return engine.returncode, answer, complaints
            raise Abandoned
        finally:
            if engine.returncode is None:
                kill_group(engine.pid)


def _killed(command: list[str], status: int) -> str:
    if sys.platform == "darwin" and WORKER_ARGUMENT in command and status == -signal.SIGKILL:
        return (
            "The engine was killed. macOS does that to a downloaded program until its quarantine "
            "is lifted. In a terminal, run:\n\n"
            f"    xattr -dr com.apple.quarantine {shlex.quote(str(HOME))}\n\n"
            "If you have done so, memory ran out: clip the image or scale it down."
        )
    return death(status)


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
    if sys.hexversion < OLDEST_PYTHON:
        raise TraceError(
            f"The engine is missing: it needs Python 3.10 or newer, which {sys.executable} is "
            f"not. {_remedy()}"
        )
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
