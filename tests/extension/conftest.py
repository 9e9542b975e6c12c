import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.extension.inkscape import Inkscape
from tests.programs import COMMAND, ROOT, require, require_programs, run


@pytest.fixture(scope="session")
def new_inkscape(display, tmp_path_factory):
    """Makes an Inkscape with a clean profile, whose Python has the libraries only if asked."""
    require_programs("inkscape")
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
