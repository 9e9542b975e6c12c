import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.extension.inkscape import Inkscape
from tests.programs import COMMAND, ROOT, require, require_programs, run


@pytest.fixture(scope="session")
def display():
    require_programs("inkscape", "Xvfb")
    reader, writer = os.pipe()
    command = ["Xvfb", "-displayfd", str(writer), "-screen", "0", "1280x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, pass_fds=[writer], stderr=subprocess.DEVNULL) as server:
        os.close(writer)
        with os.fdopen(reader) as number:
            yield f":{number.readline().strip()}"
        server.terminate()


@pytest.fixture(scope="session")
def new_inkscape(display, tmp_path_factory):
    """Makes an Inkscape with a clean profile, whose Python has the libraries only if asked."""
    return lambda **how: Inkscape(display, tmp_path_factory.mktemp("inkscape é"), **how)


@pytest.fixture(scope="session")
def inkscape(new_inkscape):
    """Inkscape without SciPy, after `polyvec-trace --install-extension`."""
    inkscape = new_inkscape()
    done = run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=inkscape.profile)
    assert done.returncode == 0, done.stderr
    return inkscape


@pytest.fixture
def script(tmp_path):
    """Runs `python polyvec_trace.py ARGUMENTS drawing.svg` on a document's text."""
    require(find_spec("inkex"), "inkex")

    def run_script(svg, *arguments, home=ROOT, **variables):
        drawing = tmp_path / "drawing.svg"
        drawing.write_text(svg, encoding="utf-8")
        command = [sys.executable, Path(home) / "polyvec_trace.py", *arguments, drawing]
        return run(command, **variables)

    return run_script
