"""Installing into a profile, and what the extension says when its engine is gone."""

import shutil
import sys
from pathlib import Path

import pytest

from polyvec_engine.inkscape import folders, install
from polyvec_engine.inkscape.engine import PYTHON_POINTER
from tests.extension.documents import STROKES, document, image, traced_lines
from tests.extension.inkscape import WITHOUT_LIBRARIES
from tests.programs import COMMAND, run


@pytest.fixture
def command(tmp_path):
    return lambda flag, cwd=None: run([*COMMAND, flag], cwd, INKSCAPE_PROFILE_DIR=tmp_path / "p é")


@pytest.fixture
def installed(command, tmp_path):
    assert command("--install-extension").returncode == 0
    return tmp_path / "p é" / "extensions" / "polyvec_trace"


@pytest.mark.parametrize(
    ("platform", "variables", "expected"),
    [
        ("linux", {}, "/h/.config/inkscape"),
        ("linux", {"XDG_CONFIG_HOME": "/x"}, "/x/inkscape"),
        ("darwin", {}, "/h/Library/Application Support/org.inkscape.Inkscape/config/inkscape"),
        ("win32", {"APPDATA": "/a"}, "/a/inkscape"),
        ("win32", {"APPDATA": "/a", "INKSCAPE_PROFILE_DIR": "/p"}, "/p"),
    ],
)
def test_where_the_profile_is(monkeypatch, platform, variables, expected):
    monkeypatch.setattr("os.environ", variables)
    monkeypatch.setattr(Path, "home", lambda: Path("/h"))
    monkeypatch.setattr(sys, "platform", platform)
    assert folders.profile_folder() == Path(expected)


def test_uninstalling_removes_just_the_extension(command, installed, script):
    assert len(traced_lines(script(document(image()), home=installed).stdout)) == len(STROKES)
    (installed.parent / "other.inx").touch()
    assert command("--uninstall-extension").returncode == 0
    assert [each.name for each in installed.parent.iterdir()] == ["other.inx"]
    assert "Nothing is installed" in command("--uninstall-extension").stdout


def test_installing_again_from_the_installed_copy_keeps_the_users_files(command, installed):
    (installed / "notes.txt").touch()
    assert command("--install-extension", cwd=installed).returncode == 0
    assert (installed / "polyvec_engine" / "cli.py").exists()
    command("--uninstall-extension")
    assert [each.name for each in installed.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("flag", ["--install-extension", "--uninstall-extension"])
def test_a_clone_in_the_extensions_folder_is_left_alone(command, installed, flag):
    (installed / "pyproject.toml").touch()
    assert "holds the project's source" in command(flag).stderr
    assert (installed / "polyvec_engine").exists()


def test_a_profile_whose_name_the_output_cannot_spell(tmp_path):
    how = {"INKSCAPE_PROFILE_DIR": tmp_path / "画", "PYTHONIOENCODING": "cp1252"}
    for flag in ("--install-extension", "--uninstall-extension"):
        done = run([*COMMAND, flag], **how)
        assert (done.returncode, done.stderr) == (0, "")
        assert "\\u753b" in done.stdout


def test_a_profile_that_cannot_be_written(command, tmp_path):
    (tmp_path / "p é").touch()
    done = command("--install-extension")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "cannot install into" in done.stderr


@pytest.mark.parametrize("fault", ["has moved or is gone", "has no scipy", "does not start"])
def test_a_lost_engine_says_what_to_run(installed, script, tmp_path, fault):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_LIBRARIES)
    if fault == "has moved or is gone":
        (installed / PYTHON_POINTER).write_text(str(tmp_path / "python"))
    elif fault == "has no scipy":
        (installed / PYTHON_POINTER).unlink()
    else:
        (installed / "scipy.py").write_text("raise ImportError('broken by an upgrade')")
    done = script(document(image()), home=installed, PYTHONPATH=tmp_path)
    assert (done.returncode, done.stdout) == (1, "")
    assert fault in done.stderr
    assert "\n    polyvec-trace --install-extension\n" in done.stderr
    assert "Traceback" not in done.stderr


def test_a_script_without_its_package_says_what_to_run(installed, tmp_path):
    shutil.rmtree(installed / "polyvec_engine")
    alone = [sys.executable, "-S", installed / "polyvec_trace.py"]
    assert run(alone, PYTHONPATH="", POLYVEC_TRACE_LOG=tmp_path / "log").stderr == ""
    assert "polyvec-trace --install-extension" in (tmp_path / "log").read_text()


@pytest.mark.parametrize(("module", "advice"), [("inkex", "PYTHONPATH"), ("lxml", "python3-lxml")])
def test_a_python_without_inkex_or_its_needs(script, tmp_path, module, advice):
    (tmp_path / "sitecustomize.py").write_text(f"import sys; sys.modules['{module}'] = None")
    done = script(document(image()), PYTHONPATH=tmp_path)
    assert advice in done.stderr
    assert done.stderr.count("\n") == 1


SNAP = "snap/inkscape/common/extensions"
FLATPAK = ".var/app/org.inkscape.Inkscape/config/inkscape/extensions"
PLAIN = ".config/inkscape/extensions"


@pytest.mark.parametrize(
    ("present", "variables", "expected"),
    [
        ([], {}, [PLAIN]),
        (["snap/inkscape", ".config/inkscape"], {}, [SNAP]),
        ([".var/app/org.inkscape.Inkscape", PLAIN], {}, [PLAIN, FLATPAK]),
        ([f"{FLATPAK}/polyvec_trace/engine"], {}, []),
        (["snap/inkscape"], {"INKSCAPE_EXTENSIONS_DIR": "e", "INKSCAPE_PROFILE_DIR": "p"}, ["e"]),
    ],
)
def test_it_is_installed_where_each_inkscape_looks(
    monkeypatch, tmp_path, present, variables, expected
):
    for folder in present:
        (tmp_path / folder).mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", {"PATH": "", **variables})
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("SNAPS", "FLATPAKS"):
        monkeypatch.setattr(folders, name, tmp_path / "absent")
    said = "".join(install.install())
    found = sorted(each.parents[1] for each in tmp_path.rglob("*trace.inx"))
    assert found == [tmp_path / folder for folder in expected]
    assert said.count("Installed") == len(expected)
    install.uninstall()
    assert not list(tmp_path.rglob("*.inx"))


def test_inkscape_finds_it_in_the_folder_that_a_variable_names(new_inkscape, tmp_path):
    inkscape, moved = new_inkscape(), {"INKSCAPE_EXTENSIONS_DIR": tmp_path / "moved"}
    run([*COMMAND, "--install-extension"], INKSCAPE_PROFILE_DIR=inkscape.profile, **moved)
    (tmp_path / "drawing.svg").write_text(document(image()))
    svg, _ = inkscape.trace(tmp_path / "drawing.svg", variables=moved)
    assert len(traced_lines(svg)) == len(STROKES)
