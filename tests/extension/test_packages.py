"""The wheel and the two zips, each used as it would be by someone who has only that."""

import os
import shutil
import sys
import sysconfig
import zipfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

from polyvec_engine.inkscape.engine import FORMAT_LIBRARIES, LIBRARIES
from tests.extension.documents import (
    STROKES,
    document,
    encoded,
    image,
    picture,
    traced_lines,
    worst_distance,
)
from tests.image.files import HEIC, tiff
from tests.programs import PATIENCE, ROOT, require, run
from tests.traces import fat_eights

pytestmark = pytest.mark.packages

SYSTEM_PYTHON = "/usr/bin/python3"  # the one that Inkscape starts on Linux
EXAMPLE = ROOT / "docs" / "images" / "example.png"
EVERY_STAGE = ["--preset=sketch", "--solids=outline", "--remove-ruling", "--color=red"]


def succeed(command, cwd=None, **variables):
    done = run(command, cwd, **{"PYTHONPATH": "", **variables})
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def build(kind, folder):
    script = ROOT / "packaging" / "build_zip.py"
    return succeed([sys.executable, script, kind, "--out-dir", folder], patience=3 * PATIENCE)


def assert_traces(inkscape, folder):
    (folder / "drawing.svg").write_text(document(image()))
    svg, said = inkscape.trace(folder / "drawing.svg", ["scan"])
    assert said == ""
    assert worst_distance(traced_lines(svg), STROKES) < 1.5


def assert_opens_its_window(inkscape, folder):
    with inkscape.opened(folder / "drawing.svg", "org.polyvec.window"):
        inkscape.click("Apply")
        assert worst_distance(traced_lines(inkscape.saved(folder / "drawing.svg")), STROKES) < 1.5


@pytest.fixture(scope="module")
def frozen_zip(tmp_path_factory):
    require(find_spec("PyInstaller"), "PyInstaller")
    return build("frozen", tmp_path_factory.mktemp("dist"))


@pytest.fixture(scope="module")
def program(frozen_zip, tmp_path_factory):
    """The command inside the unpacked zip."""
    folder = tmp_path_factory.mktemp("unzipped é")
    shutil.unpack_archive(frozen_zip, folder)
    (found,) = (folder / "polyvec_trace" / "engine").glob("polyvec-trace*")
    found.chmod(0o755)
    if runtime := os.environ.get("POLYVEC_C_RUNTIME"):  # Windows has one, but Wine's is incomplete
        shutil.copy(runtime, found.parent)
    return found


def test_the_frozen_zip_works_in_a_clean_profile_without_scipy(new_inkscape, frozen_zip, tmp_path):
    inkscape = new_inkscape()
    with zipfile.ZipFile(frozen_zip) as archive:
        archive.extractall(inkscape.extensions)  # which drops the permission to run the engine
    assert_traces(inkscape, tmp_path)
    assert_opens_its_window(inkscape, tmp_path)


def test_the_frozen_engine_holds_the_licence_of_each_library(program):
    texts = {
        folder.name.lower().replace("_", "-"): b"".join(map(Path.read_bytes, folder.iterdir()))
        for folder in (program.parent / "licences").iterdir()
    }
    indirect = ["python", "pyinstaller", "pyparsing", "lazy-loader"]
    for name in [*LIBRARIES.values(), *FORMAT_LIBRARIES.values(), *indirect]:
        assert b"copyright" in texts[name].lower()
    assert not [
        path for name in ("pillow_heif", "readline") for path in program.parent.rglob(f"*{name}*")
    ]


def test_the_frozen_engine_serves_the_script(program, script):
    done = script(document(image()), home=program.parents[1])
    assert (done.returncode, done.stderr) == (0, "")
    assert worst_distance(traced_lines(done.stdout), STROKES) < 1.5


def test_the_frozen_engine_is_also_the_command_and_reads_every_format(program, tmp_path):
    kinds = ["PNG", "JPEG", "TIFF", "BMP", "GIF", "WEBP", "AVIF", "PDF", "TGA", "PPM"]
    files = {kind: encoded(picture(), kind) for kind in kinds}
    files["HEIC"] = HEIC.read_bytes()
    files["deep"] = tiff(np.asarray(picture()) * np.uint16(257), compression="zlib")
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    succeed([program, *files, "--out-dir=out", "--jobs=2", *EVERY_STAGE], tmp_path)
    counts = [(tmp_path / "out" / f"{name}.svg").read_text().count("<path") for name in files]
    assert counts == [len(STROKES)] * len(files)
    for flags in (["--preset=brush", "--paint"], ["--preset=technical", "--stages"]):
        dxf = succeed([program, "PDF", "-o-", "--format=dxf", *flags], tmp_path)
        assert "1-000000" in dxf and dxf.endswith("EOF")
    fat_eights(1.0)[2].save(tmp_path / "eights.png")  # these import the skeleton's library
    assert "<path" in succeed([program, "eights.png", "-o-"], tmp_path)


def test_heic_is_read_with_the_systems_own_pillow(tmp_path):
    require(
        Path(SYSTEM_PYTHON).exists() and not run([SYSTEM_PYTHON, "-c", "import PIL"]).returncode,
        "python3-pil",
    )
    pip = [sys.executable, "-m", "pip", "--python", SYSTEM_PYTHON]
    succeed([*pip, "install", "--no-deps", "--target", tmp_path, "pi-heif"])
    svg = succeed([SYSTEM_PYTHON, "-m", "polyvec_engine", HEIC, "-o-"], ROOT, PYTHONPATH=tmp_path)
    assert svg.count("<path") == len(STROKES)


def test_the_source_zip_works_on_the_systems_own_libraries(new_inkscape, tmp_path):
    inkscape = new_inkscape(libraries=True)
    imports = [SYSTEM_PYTHON, "-c", "import scipy, skimage, PIL"]
    require(Path(SYSTEM_PYTHON).exists() and not run(imports).returncode, "python3-skimage")
    archive = build("source", tmp_path)
    assert Path(archive).stat().st_size < 1_000_000
    shutil.unpack_archive(archive, inkscape.extensions)
    assert_traces(inkscape, tmp_path)
    assert_opens_its_window(inkscape, tmp_path)
    for settings in ([], EVERY_STAGE):
        command = ["-m", "polyvec_engine", EXAMPLE, "-o", "-", *settings]
        old, new = (
            succeed([python, *command], inkscape.extensions / "polyvec_trace").count("<path")
            for python in (SYSTEM_PYTHON, sys.executable)
        )
        assert old == pytest.approx(new, rel=0.1)


def test_the_wheel_works_outside_the_checkout_without_inkex(new_inkscape, tmp_path):
    source, venv = tmp_path / "source", tmp_path / "venv"
    shutil.copytree(ROOT / "polyvec_engine", source / "polyvec_engine")
    for name in ("pyproject.toml", "README.md", "polyvec_trace.py"):
        shutil.copy(ROOT / name, source)
    pip = [sys.executable, "-m", "pip"]
    succeed([*pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, source])
    shutil.rmtree(source)
    succeed([sys.executable, "-m", "venv", "--without-pip", venv])
    python = venv / "bin" / "python"
    succeed([*pip, "--python", python, "install", "--no-deps", *tmp_path.glob("*.whl")])
    (libraries,) = venv.glob("lib/*/site-packages")
    (libraries / "borrowed.pth").write_text(
        f"{sysconfig.get_path('platlib')}\nimport sys; sys.modules['inkex'] = None\n"
    )

    command, inkscape = venv / "bin" / "polyvec-trace", new_inkscape()
    succeed([command, EXAMPLE, "-o", "example.svg"], tmp_path)
    assert (tmp_path / "example.svg").read_text().count("<path") > 10
    succeed([command, "--install-extension"], tmp_path, INKSCAPE_PROFILE_DIR=inkscape.profile)
    assert_traces(inkscape, tmp_path)
