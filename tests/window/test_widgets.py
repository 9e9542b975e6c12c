"""The widgets, under real clicks."""

import pytest

from polyvec_engine import Options
from polyvec_engine.options import PRESETS
from polyvec_engine.window.tuning import Tuning
from polyvec_engine.window.views import VIEWS
from tests.window.driver import opened
from tests.window.samples import subject, two_pens


@pytest.fixture
def window(display):
    images = [subject(name="[exit] $a {"), subject(two_pens().rotate(180), name="b")]
    with opened(display, images) as window:
        yield window


def test_every_kind_shows_its_settings_and_the_picture_stays_in_place(window):
    shell, widths = window.shell, set()
    for preset in reversed(PRESETS):
        window.click(preset)
        assert window.session.tuning.preset == preset
        rows = [shell.widgets[name] for name in window.session.tuning.shown]
        foot = shell.panel.winfo_rooty() + shell.panel.winfo_height()
        assert all(row.winfo_viewable() and window.place(row)[1] < foot for row in rows)
        widths.add(shell.easel.winfo_width())
    assert len(widths) == 1


def test_the_settings_reach_the_trace_and_the_command(window):
    session, widgets = window.session, window.shell.widgets
    window.until(lambda: widgets["threshold entry"].get() == f"{session.state.threshold:.2g}")
    window.until(lambda: "nodes" in window.shell.status["text"])
    red = max(session.swatches())
    window.click("smoothing")
    window.click("regions")
    window.click(red)
    window.click("weight entry")
    window.do("key", "End", "BackSpace", "2", "comma", "5", "Return")
    window.settle()
    wanted = Options(smoothing=5, regions=True, drop_color=red, weight=2.5)
    assert session.state.done.options == wanted and widgets[red]["text"] == "off"
    window.click("Command...")
    window.click("Copy")
    assert window.shell.clipboard_get() == session.command()[0]
    window.click("Close")
    window.click("reset")
    assert session.tuning == Tuning()


def test_views_zoom_and_pan(window):
    easel = window.shell.easel
    for name, view in VIEWS.items():
        window.click(view.label)
        window.settle()
        assert easel.shown[0].view == name
    whole, (x, y) = easel.viewport, window.place(easel)
    window.click(easel, button=4)
    assert easel.viewport.zoom > whole.zoom
    near = easel.viewport
    window.do("mousedown", 1, "mousemove", x + 50, y - 20, "mouseup", 1)
    assert easel.viewport.middle == pytest.approx(near.middle - (50 - 20j) / near.zoom)
    window.click("Fit")
    window.until(lambda: easel.viewport == whole)


def test_apply_takes_a_number_that_is_still_being_typed(window):
    window.click("hide_image")
    window.click("smoothing entry")
    window.do("key", "End", "BackSpace", "3")
    window.click("Apply")
    window.until(lambda: window.session.applied)
    assert Tuning.remembered() == Tuning(changes={"smoothing": 3}, hide_image=True)
    assert all(state.done.options.smoothing == 3 for state in window.session.states)
