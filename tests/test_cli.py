"""The command: its files, its failures and its batches."""

import multiprocessing
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from PIL import Image, ImageDraw

from polyvec_engine import pipeline
from polyvec_engine.process import THREAD_VARIABLES
from tests.extension.documents import SIZE, STROKES, encoded, picture
from tests.programs import COMMAND, PATIENCE, ROOT, environment, posix, run


def files(folder="."):
    return sorted(path.name for path in Path(folder).iterdir())


def count_paths(name):
    return Path(name).read_text(encoding="utf-8").count("<path")


def test_one_image_to_one_file_in_silence(command):
    assert command("a.png", "-o", "out.svg") == (0, [])
    assert count_paths("out.svg") == len(STROKES)
    assert files() == ["a.png", "out.svg"]
    assert run([*COMMAND, "a.png", "-o", "-"]).stdout == Path("out.svg").read_text()


def test_edits_of_another_size_are_stretched_over_the_image(command):
    edits = Image.new("RGBA", (SIZE[0] // 2, SIZE[1] // 2))
    ImageDraw.Draw(edits).rectangle((32, 0, 60, 23), "white")
    edits.save("edits.png")
    assert command("a.png", "--edits", "edits.png", "-o", "out.svg") == (0, [])
    assert count_paths("out.svg") == len(STROKES) - 1


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        ("", 2, "name an image"),
        ("a.png", 2, "-o OUT.svg or --out-dir"),
        ("a.png a.png -o x.svg", 2, "use --out-dir"),
        ("a.png -o x.svg --out-dir d", 2, "not allowed with"),
        ("a.png -o x.svg --jobs 0", 2, "jobs must be 1 or more"),
        ("a.png -o x.svg --threshold -1", 2, "threshold must be a number from 0 to 1, not -1"),
        ("a.png -o x.svg --smoothing much", 2, "from 0 to 10, not 'much'"),
        ("a.png -o x.svg --smooth 1", 2, "--smooth"),
        ("a.png -o ./a.png", 1, "a.png: this is an input"),
        ("a.png -o no/x.svg", 1, "there is no folder no"),
        ("a.png -o .", 1, "this is a folder"),
        ("a.png --out-dir a.png", 1, "a.png: this is a file"),
        ("a.png -o x.svg --edits gone.png", 1, "gone.png: no such file"),
        ("gone.png -o a.png", 1, "would overwrite this image"),
        ("gone.png -o x.svg", 1, "gone.png: "),
    ],
)
def test_a_mistake_gets_one_sentence_and_changes_nothing(command, words, status, cause):
    before = Path("a.png").read_bytes()
    result, (sentence,) = command(*words.split())
    assert result == status
    assert cause in sentence
    assert files() == ["a.png"]
    assert Path("a.png").read_bytes() == before


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "TIFF"])
def test_a_file_cut_short_gets_one_sentence_and_spares_the_earlier_result(command, kind):
    Path("cut").write_bytes(encoded(picture(), kind, compression="tiff_lzw")[:-400])
    Path("out.svg").write_text("earlier")
    status, (sentence,) = command("cut", "-o", "out.svg")
    assert (status, Path("out.svg").read_text()) == (1, "earlier")
    assert sentence.startswith("polyvec-trace: cut: ")


@pytest.mark.parametrize(
    ("error", "cause"), [(MemoryError(), "not enough memory"), (KeyError("a\nb"), "KeyError")]
)
def test_an_unexpected_error_gets_one_sentence(command, monkeypatch, error, cause):
    def fail(*_):
        raise error

    monkeypatch.setattr(pipeline, "run", fail)
    status, (sentence,) = command("a.png", "-o", "out.svg")
    assert status == 1
    assert sentence.startswith("polyvec-trace: a.png: ") and cause in sentence


def test_a_write_that_stops_halfway_leaves_the_earlier_file(command, monkeypatch):
    def fail(_):
        raise OSError(28, "Full")

    Path("out.svg").write_text("earlier")
    monkeypatch.setattr(os, "fsync", fail)
    result, said = command("a.png", "-o", "out.svg")
    assert (result, len(said), Path("out.svg").read_text()) == (1, 1, "earlier")
    assert files() == ["a.png", "out.svg"]


@pytest.mark.parametrize("flags", ["-o a.svg", "--out-dir ."])
def test_a_write_protected_file_is_kept(command, flags):
    Path("a.svg").write_text("earlier")
    Path("a.svg").chmod(0o444)
    status, (sentence,) = command("a.png", *flags.split())
    assert (status, Path("a.svg").read_text()) == (1, "earlier")
    assert "write-protected" in sentence


@posix
def test_a_looping_link_fails_only_its_own_image(command):
    picture().save("b.png")
    Path("a.svg").symlink_to("a.svg")
    status, (sentence,) = command("a.png", "b.png", "--out-dir=.", "--jobs=1")
    assert (status, count_paths("b.svg")) == (1, len(STROKES))
    assert "cannot write a.svg: too many levels" in sentence and Path("a.svg").is_symlink()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full", "<&- >&- 2>&-"])
def test_a_batch_carries_on_when_its_notes_cannot_be_shown(command, redirection):
    picture().save("b.tif")
    words = ["a.png", "b.tif", "--out-dir=out", "--dpi=auto", "--jobs=2"]
    done = run(["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, *words])
    assert (done.returncode, done.stdout, files("out")) == (0, "", ["a.svg", "b.svg"])


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("redirection", [">&-", ">/dev/full"])
def test_a_result_that_cannot_be_printed_gets_one_sentence(command, redirection):
    done = run(["sh", "-c", f'"$@" {redirection}', "sh", *COMMAND, "a.png", "-o", "-"])
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "cannot write" in done.stderr


@posix
def test_links_and_permissions_of_the_output_are_respected(command):
    Path("to-input.svg").symlink_to("a.png")
    assert "this is an input" in command("a.png", "-o", "to-input.svg")[1][0]
    Path("real.svg").touch(mode=0o600)
    Path("link.svg").symlink_to("real.svg")
    command("a.png", "-o", "link.svg")
    assert count_paths("real.svg") == len(STROKES)
    assert Path("real.svg").stat().st_mode & 0o777 == 0o600


def test_images_of_one_stem_get_a_file_each_and_no_input_is_overwritten(command):
    names = ["a.png", "A.jpg", "a-2.png", "b.svg"]
    for name in names:
        picture().save(name, "PNG")
    status, said = command("a.png", "--out-dir", ".", "--jobs", "1", *names)
    assert status == 0
    results = {path.name for path in Path().glob("*.svg")} - {"b.svg"}
    assert results == {"a.svg", "A-3.svg", "a-2.svg", "b-2.svg"}
    assert Path("b.svg").read_bytes() == Path("a.png").read_bytes()
    assert "A.jpg: written to A-3.svg" in said[0]


def test_a_batch_carries_on_and_gives_the_same_files_on_any_number_of_cores(command):
    if os.name == "nt":
        good, empty = ["a.png", "-é & b.png", "画 %x%.png"], "empty.png"
    else:
        good, empty = ["a.png", "-é & <b>.png", os.fsdecode(b"\xff\n.png")], "em\npty.png"
    for turn, name in enumerate(good):
        picture().rotate(90 * turn, expand=True).save(name)
    Path(empty).touch()
    for jobs in ("1", "2"):
        done = run([*COMMAND, "--out-dir", f"out/{jobs}", "--jobs", jobs, "--", empty, *good])
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (1, "", 1)
        assert done.stderr.startswith(f"polyvec-trace: {ascii(empty)[1:-1]}: ")
    one, two = ({f.name: f.read_bytes() for f in Path("out", n).iterdir()} for n in "12")
    assert one == two
    assert set(one) == {name.replace(".png", ".svg") for name in good}


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="workers need the patch")
@pytest.mark.parametrize(
    ("name", "cause"),
    [("SIGKILL", "was killed, most likely for lack of memory"), ("SIGTERM", "was stopped")],
)
def test_a_killed_worker_fails_only_its_own_image(command, monkeypatch, name, cause):
    def die_on_b(image, *rest, trace=pipeline.run):
        if image.name == "b.png":
            signal.raise_signal(getattr(signal, name))
        return trace(image, *rest)

    monkeypatch.setattr(pipeline, "run", die_on_b)
    for stem in "bcde":
        picture().save(f"{stem}.png")
    status, (sentence,) = command(*(f"{stem}.png" for stem in "abcde"), "--out-dir=out", "--jobs=2")
    assert status == 1
    assert sentence.startswith(f"polyvec-trace: b.png: the trace {cause}")
    assert files("out") == ["a.svg", "c.svg", "d.svg", "e.svg"]


@posix
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_stops_the_command_and_its_workers(command, jobs):
    os.mkfifo("slow")  # an image that never arrives
    words = [*COMMAND, "--edits=slow" if jobs == "1" else "slow", "a.png", "--out-dir=out"]
    how = {"env": environment(), "stderr": subprocess.PIPE, "start_new_session": True}
    how["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # `&` ignores it
    with subprocess.Popen([*words, "--jobs", jobs], **how) as process, Path("slow").open("wb"):
        os.killpg(process.pid, signal.SIGINT)
        said = process.communicate(timeout=PATIENCE)[1].decode()
    assert (process.returncode, said.count("\n")) == (130, 1)
    assert "interrupted" in said


# Each is run by every Python that starts, and presses Ctrl-C at one moment.
PRESS = """import multiprocessing, os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(*_):
    os.killpg(0, signal.SIGINT) if os.name == "posix" else signal.raise_signal(signal.SIGINT)
def press_on_import(name):
    def audit(event, details):
        if event == "import" and details[0] == name:
            try:
                press()
            except BaseException:  # as some libraries do
                pass
    sys.addaudithook(audit)
"""
MOMENTS = {
    "as the command loads": "press_on_import('argparse')",
    "as a library loads": "press_on_import('numpy')",
    "as a file is written": "os.fsync = press",
    "as a worker is forked": "multiprocessing.set_start_method('fork')\n"
    "os.register_at_fork(after_in_child=press)",
    "as a worker's Python starts": "multiprocessing.set_start_method('forkserver')\n"
    "if '--multiprocessing-fork' in sys.argv: press()",
}


@pytest.mark.parametrize(
    "moment", [pytest.param(each, marks=[posix] * ("worker" in each)) for each in MOMENTS]
)
def test_ctrl_c_is_answered_at_any_moment(command, tmp_path, moment):
    Path("site").mkdir()
    Path("site/sitecustomize.py").write_text(PRESS + MOMENTS[moment])
    picture().save("b.png")
    jobs = 2 if "worker" in moment else 1
    done = subprocess.run(
        [*COMMAND, "a.png", "b.png", "--out-dir=.", f"--jobs={jobs}"],
        env=environment(PYTHONPATH=os.pathsep.join([str(ROOT), str(tmp_path / "site")])),
        capture_output=True,
        start_new_session=True,
        timeout=PATIENCE,
    )
    assert (done.returncode, done.stderr.count(b"\n")) == (130, 1), done.stderr
    assert b"interrupted" in done.stderr
    written = {name: count_paths(name) for name in files() if name.endswith((".svg", ".tmp"))}
    assert written == ({"a.svg": len(STROKES)} if "written" in moment else {})


@posix
def test_progress_shows_on_a_terminal_and_is_wiped(command):
    screen, terminal = os.openpty()
    subprocess.run([*COMMAND, "a.png", "-o", "a.svg"], env=environment(), stderr=terminal)
    os.close(terminal)
    shown = os.read(screen, 65536).decode()
    os.close(screen)
    assert "Tracing: a.png (curves)" in shown
    assert shown.endswith(" \r")


def test_threads_are_limited_before_numpy_loads(command):
    loaded = (
        "import sys, polyvec_engine.command.run; print({'numpy', 'PIL', 'lxml'} & set(sys.modules))"
    )
    assert run([sys.executable, "-c", loaded]).stdout == "set()\n"
    os.environ["OMP_NUM_THREADS"] = "8"
    command()
    assert {os.environ[name] for name in THREAD_VARIABLES} == {"1"}
