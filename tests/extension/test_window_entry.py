"""The preview window as Inkscape opens it."""

import sys
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import pytest

from polyvec_engine import Options, trace
from polyvec_engine.inkscape.geometry import Affine
from polyvec_engine.inkscape.placing import Trace, combine
from polyvec_engine.window.tuning import MEMORY
from tests.extension.documents import data_uri, document, encoded, image, new_layer, parse
from tests.extension.inkscape import CHANGED, TITLE, UNCHANGED
from tests.programs import is_running, wait_until
from tests.window.samples import subject, two_pens


def running_in(folder):
    """The processes that work in this folder, as the script and its engine do."""
    found = []
    for each in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            found += [each.name] * (each / "cwd").samefile(folder)
    return found


def strokes_of(root):
    return [[x.get(name) for name in ("d", "stroke", "stroke-width")] for x in root.iter("{*}path")]


def test_apply_inserts_the_commands_strokes_as_one_step_and_cancel_changes_nothing(
    inkscape, tmp_path
):
    drawing, home = tmp_path / "drawing.svg", inkscape.extensions / "polyvec_trace"
    drawing.write_text(document(image('id="scan"', data_uri(encoded(two_pens())))))
    commands = strokes_of(parse(trace(two_pens(), Options.from_preset("plotter")).to_svg()))
    with inkscape.opened(drawing, "org.polyvec.window;org.polyvec.window"):
        inkscape.window(TITLE)
        started = running_in(home)
        inkscape.click("hide", "Cancel")
        wait_until(lambda: not any(map(is_running, started)))
        assert len(started) >= 3 and not (inkscape.profile / MEMORY).exists()

        inkscape.click("plotter", "hide", "Apply")
        inkscape.window(CHANGED)
        inkscape.press("ctrl+z")
        inkscape.window(UNCHANGED)  # So Apply was one step, and Cancel none.
        inkscape.press("ctrl+shift+z")
        applied = inkscape.saved(drawing)
    assert strokes_of(new_layer(applied)) == commands and len(commands) > 5
    assert b"display:none" in applied and '"plotter"' in (inkscape.profile / MEMORY).read_text()


def test_an_image_that_is_only_moved_and_scaled_keeps_the_order_of_the_command():
    drawing = trace(two_pens())
    drawing = replace(drawing, strokes=drawing.strokes[::-1])  # Any new ordering would undo this.
    placed, _ = combine([Trace.of(subject(matrix=Affine(2, 0, 0, 2, 5, 0)), drawing)], Options(), 1)
    assert [x.curve[0] for x in placed.strokes] == [2 * x.curve[0] + 5 for x in drawing.strokes]


@pytest.mark.skipif(sys.platform != "linux", reason="only X11 can lack a display")
def test_without_a_display_one_sentence_says_so(script):
    done = script(document(image()), "--window=true", DISPLAY="")
    assert done.stdout == "" and done.stderr.count("\n") == 1
    assert done.stderr.startswith("The preview window")


def test_without_the_toolkit_one_sentence_says_what_to_install_and_the_dialog_works(
    script, tmp_path
):
    (tmp_path / "sitecustomize.py").write_text("import sys\nsys.modules['_tkinter'] = None\n")
    done = script(document(image()), "--window=true", PYTHONPATH=tmp_path)
    assert done.stdout == "" and done.stderr.count("\n") == 1
    assert "needs the toolkit Tk" in done.stderr and "install" in done.stderr
    assert len(new_layer(script(document(image()), PYTHONPATH=tmp_path).stdout)) == 3
