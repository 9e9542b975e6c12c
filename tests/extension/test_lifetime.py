"""An engine that ends before its answer, and one whose answer nobody waits for."""

import os
import signal
import subprocess
import sys

import pytest

from polyvec_engine import TraceError
from polyvec_engine.inkscape import engine
from polyvec_engine.inkscape.request import WORKER_ARGUMENT, Request, Task
from tests.extension.documents import document, image
from tests.programs import COMMAND, PATIENCE, environment, is_running, run, wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and /proc")

# Stands in for SciPy in the engine: a trace that never ends, and has started a process of its own.
ENDLESS = """import os, pathlib, time
child = os.fork()
if child:
    pathlib.Path({0!r} + "~").write_text(f"{{os.getppid()}} {{os.getpid()}} {{child}}")
    os.rename({0!r} + "~", {0!r})
time.sleep({1})
"""


@pytest.mark.parametrize("victim", ["Inkscape", "the script"])
def test_the_engine_ends_with_whoever_waits_for_it(new_inkscape, tmp_path, victim):
    inkscape, pids, scratch = new_inkscape(), tmp_path / "pids", tmp_path / "scratch"
    run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=inkscape.profile)
    endless = ENDLESS.format(str(pids), 2 * PATIENCE)
    (inkscape.extensions / "polyvec_trace" / "scipy.py").write_text(endless)
    (tmp_path / "drawing.svg").write_text(document(image()))
    scratch.mkdir()
    words = [tmp_path / "drawing.svg", "--batch-process", "--actions=org.polyvec.trace.noprefs"]
    variables = environment(**inkscape.variables, TMPDIR=scratch)
    with subprocess.Popen([*inkscape.command, *words], env=variables) as process:
        try:
            wait_until(pids.exists)
            started = list(map(int, pids.read_text().split()))
            if victim == "Inkscape":
                assert list(scratch.iterdir())
                process.kill()
            else:
                os.kill(started[0], signal.SIGKILL)
            wait_until(lambda: not any(map(is_running, started)))
            process.wait(PATIENCE)
        finally:
            process.kill()
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize(
    ("platform", "name", "cause"),
    [
        ("linux", "SIGKILL", "lack of memory"),
        ("linux", "SIGTERM", r"stopped from outside \(SIGTERM\)"),
        ("darwin", "SIGUSR1", r"crashed.*\(SIGUSR1\)"),
        ("darwin", "SIGKILL", "xattr -dr com.apple.quarantine"),
    ],
)
def test_each_signal_gets_its_own_sentence(monkeypatch, platform, name, cause):
    code = f"import signal; signal.raise_signal(signal.{name})"
    monkeypatch.setattr(
        engine, "_engine", lambda: ([sys.executable, "-c", code, WORKER_ARGUMENT], {})
    )
    monkeypatch.setattr(sys, "platform", platform)
    with pytest.raises(TraceError, match=cause):
        engine.run_engine(Request([], [], Task("line-art", {}), 1))
