"""What the window does, with its real processes and without its widgets."""

import json
import os
import shlex
import signal
import time
from contextlib import closing
from functools import partial
from multiprocessing import get_all_start_methods
from pathlib import Path
from types import SimpleNamespace

import pytest
import svgelements
from lxml import etree
from PIL import Image

from polyvec_engine import Options, method, trace
from polyvec_engine.band import islands
from polyvec_engine.command.arguments import options_from, parse
from polyvec_engine.options import PRESETS, SETTINGS
from polyvec_engine.window.crew import Crew
from polyvec_engine.window.kept import Kept
from polyvec_engine.window.session import Session, counts, sentence
from polyvec_engine.window.tuning import MEMORY, Tuning
from tests.drawings import circle, render
from tests.programs import descendants, is_running, posix, wait_until
from tests.window.samples import settled, subject, two_pens

FIT_PART = method.fit_afresh
forking = pytest.mark.skipif(get_all_start_methods()[0] != "fork", reason="needs fork and /proc")


@pytest.fixture
def session():
    with closing(Session([subject()], Tuning())) as session:
        yield session


def applied(session):
    session.applying = True
    wait_until(lambda: session.step() or session.applied or not session.applying)
    return session.applied


@posix
def test_apply_gives_what_the_command_that_is_shown_writes(command):
    file = Path("it's $HOME; `é`.png").absolute()
    two_pens().save(file)
    with closing(Session([subject(file=str(file))], Tuning("sketch"))) as session:
        settled(session)
        session.toggle(next(pen for pen in session.swatches() if pen != "#000000"))
        session.change("varying_width", True)
        session.change("smoothing", 1)
        session.view = "regions"
        assert settled(session).regions
        assert applied(session)
    words = shlex.split(session.command()[0])
    assert command(*words[1:])[0] == 0
    assert Path(words[3]).read_text(encoding="utf-8") == session.state.drawing.to_svg()
    assert not session.state.drawing.regions and "--drop-color=#" in " ".join(words)


@posix
@pytest.mark.parametrize("preset", PRESETS)
def test_the_command_can_say_every_setting_in_sight(preset):
    tuning = Tuning(preset)
    for name in tuning.shown:
        setting = SETTINGS[name]
        others = setting.limits or setting.choices or ["A4" if setting.parse else True, ""]
        for value in others if setting.default is not False else (False, True):
            tuning.changes[name] = value
            arguments = parse(shlex.split(tuning.command(subject(Image.new("L", (9, 9)))))[1:])
            assert {**vars(options_from(arguments)), "dpi": ""} == vars(tuning.options())


def test_a_click_drops_a_pen_or_keeps_it_and_the_last_one_stays(session):
    settled(session)
    black, red = sorted(session.swatches())
    session.toggle(black)
    session.toggle(red)
    assert len(settled(session).strokes) == 1
    assert session.swatches() == {black: False, red: True}
    session.toggle(black)
    assert settled(session).to_svg() == trace(two_pens()).to_svg()


def test_a_bad_value_gets_a_sentence_and_holds_apply_back_until_it_is_mended(session):
    session.change("smoothing", "much")
    assert not applied(session) and not session.can_apply
    assert session.problem == "smoothing must be a number from 0 to 10, not 'much'"
    session.change("smoothing", 2)
    session.change("straighten", True)
    assert not applied(session) and "sheet" in session.problem
    session.change("straighten", False)
    assert applied(session) and not session.problem


def test_apply_traces_every_image_and_names_one_that_fails():
    images = [subject(), subject(Image.new("L", (40, 40), 255)), subject(two_pens().rotate(180))]
    with closing(Session(images, Tuning())) as session:
        assert applied(session)
    assert [bool(state.drawing) for state in session.states] == [True, False, True]
    assert session.states[1].failure.startswith("no lines found")


def stalling(folder, options, *rest):
    """A part that takes for ever with the default steadiness, unless the file `go` appears."""
    if options.field_smoothness == Options.field_smoothness:
        (folder / f"{os.getpid()}.pid").touch()
        wait_until((folder / "go").exists)
    return FIT_PART(options, *rest)


@pytest.fixture
def stalled(tmp_path, monkeypatch):
    """A session in the middle of its search for the graph, and a process that is at it."""
    monkeypatch.setattr(method, "fit_afresh", partial(stalling, tmp_path))
    with closing(Session([subject()], Tuning())) as session:
        worker = wait_until(lambda: session.step() or next(tmp_path.glob("*.pid"), None))
        yield session, int(worker.stem)


@forking
def test_a_change_stops_the_running_trace(stalled):
    session, worker = stalled
    assert session.busy
    session.change("field_smoothness", 40)
    assert settled(session).to_svg() == trace(two_pens(), Options(field_smoothness=40)).to_svg()
    assert not is_running(worker)


@forking
def test_a_change_to_a_later_stage_lets_the_running_one_finish(stalled, tmp_path):
    session, worker = stalled
    session.change("weight", 2)
    session.step()
    time.sleep(0.3)
    (tmp_path / "go").touch()
    assert settled(session).strokes[0].width > 5 and is_running(worker)


@forking
def test_closing_in_the_middle_of_a_trace_leaves_no_process_and_remembers_nothing(stalled, profile):
    session, worker = stalled
    started = [session._tracer.process.pid, *descendants(session._tracer.process.pid)]
    session.close()
    wait_until(lambda: not any(map(is_running, started)))
    assert worker in started and not (profile / MEMORY).exists()


@forking
@pytest.mark.parametrize("victim", ["worker", "tracer"])
def test_a_killed_process_gets_a_sentence_and_the_next_change_traces_again(stalled, victim):
    session, worker = stalled
    os.kill(worker if victim == "worker" else session._tracer.process.pid, signal.SIGKILL)
    settled(session)
    assert "lack of memory" in session.problem
    session.change("field_smoothness", 40)
    assert settled(session).strokes and not session.problem


def test_the_part_in_view_is_traced_first(monkeypatch):
    monkeypatch.setattr(islands, "USUAL_SIZE", 300)
    centres, told = [40 + 40j, 140 + 40j, 240 + 40j], []
    page = render([circle(each, 25) for each in centres], (280, 80), 4)
    watcher = SimpleNamespace(
        focus=lambda: centres[0 if told else 2],  # The user scrolls after the first part.
        check=lambda: None,
        traced=lambda lines, share: told.append((round(lines[0].mean().real, -1), share)),
    )
    with Crew(1, watcher) as crew:
        assert Kept(subject(page)).drawing(Options(), crew).to_svg() == trace(page).to_svg()
    assert told == [(240, 1 / 3), (40, 2 / 3), (140, 1)]


def test_settings_are_remembered_but_for_the_pens_of_one_image(profile):
    Tuning("plotter", {"smoothing": 3, "drop_color": "#ff0000"}, True).remember()
    assert Tuning.remembered() == Tuning("plotter", {"smoothing": 3}, True)
    good = json.loads((profile / MEMORY).read_text())
    damages = [{"preset": "x"}, {"preset": []}, {"changes": 1}, {"changes": {"smoothing": -1}}]
    for text in ["", "[]", "{}", *(json.dumps(good | each) for each in damages)]:
        (profile / MEMORY).write_text(text)
        assert Tuning.remembered() == Tuning()


def test_no_change_that_is_out_of_sight_outlasts_a_change_of_kind():
    tuning = Tuning("line-art", {"threshold": 0.3, "paint": True, "smoothing": 5})
    tuning.choose("sketch")
    assert tuning.options() == Options.from_preset("sketch", threshold=0.3)


@pytest.mark.parametrize("preset", ["line-art", "technical"])
def test_the_counts_are_those_of_the_svg(preset):
    drawing = trace(two_pens().crop((0, 30, 200, 130)), Options.from_preset(preset, regions=True))
    root = etree.fromstring(drawing.to_svg().encode())
    paths = [svgelements.Path(each.get("d")) for each in root.iter("{*}path")]
    ends = [{(x.end.x, x.end.y) for x in path} for path in paths]
    assert counts(drawing) == (len(paths), sum(map(len, ends)))


def test_a_note_speaks_of_the_windows_settings_and_not_of_flags():
    assert sentence("try --preset brush or --threshold") == (
        "Try “Brush or dip pen” or “Ink threshold”."
    )
