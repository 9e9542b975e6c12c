"""The AppImage brings Python 3.8, in which Inkscape's side of the extension must work."""

import os
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from tests.extension.documents import STROKES, document, image, traced_lines, worst_distance
from tests.programs import COMMAND, ROOT, require, run

PYTHON = os.environ.get("POLYVEC_PYTHON_3_8")  # one with inkex and its needs; .ci/run makes it
LIST_MODULES = """import sys, polyvec_trace, polyvec_engine.inkscape.extension
import polyvec_engine.inkscape.tracing, polyvec_engine.inkscape.restyling
print(*(m.__file__ for name, m in sys.modules.items() if name.startswith("polyvec")), sep="\\n")
"""


def test_nothing_that_inkscape_imports_needs_more_than_3_8():
    require(find_spec("vermin") and find_spec("inkex"), "vermin or inkex")
    files = run([sys.executable, "-c", LIST_MODULES]).stdout.splitlines()
    assert len(files) > 15
    vermin = Path(sys.executable).with_name("vermin")
    done = run([vermin, "--target=3.8-", "--violations", "--no-tips", "--processes=1", *files])
    assert done.returncode == 0, done.stdout


@pytest.mark.skipif(not PYTHON, reason="POLYVEC_PYTHON_3_8 is not set")
def test_a_trace_from_python_3_8(tmp_path):
    assert run([PYTHON, "--version"]).stdout.startswith("Python 3.8.")
    run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=tmp_path)
    clip = '<clipPath id="c"><rect width="120" height="80"/></clipPath>'
    scan = image('id="scan" clip-path="url(#c)"')
    eraser = '<rect id="eraser" x="65" width="55" height="48" fill="white"/>'
    drawing = tmp_path / "ink_ext_1.svg"
    drawing.write_text(document(f'<style>a {{}}</style>{clip}{scan}{eraser}<image href="a"/>'))
    flags = ["--id=scan", "--id=eraser", "--hide_image=true", "--varying_width=false", drawing]
    done = run([PYTHON, tmp_path / "extensions/polyvec_trace/polyvec_trace.py", *flags])
    assert done.stderr == ""
    assert worst_distance(traced_lines(done.stdout), STROKES[:2]) < 1.5
    assert "needs Python 3.10 or newer" in run([PYTHON, ROOT / "polyvec_trace.py", *flags]).stderr
