"""Build a zip to unpack in Inkscape's extensions folder.

python packaging/build_zip.py source    small, for an Inkscape whose Python has the libraries
python packaging/build_zip.py frozen    self-contained, for the system that this runs on
"""

import argparse
import platform
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from licences import copy_licences

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from polyvec_engine.inkscape.engine import FORMAT_LIBRARIES, FROZEN_FOLDER  # noqa: E402
from polyvec_engine.inkscape.install import FOLDER, copy_extension  # noqa: E402
from polyvec_engine.version import VERSION  # noqa: E402

PROGRAM = "polyvec-trace"
SYSTEMS = {"darwin": "macos", "win32": "windows"}
# The libraries can use these but the engine never does, and they may be installed for the tests.
UNUSED = (
    *("inkex", "matplotlib", "IPython", "pandas", "pytest", "hypothesis", "mypy"),
    *("setuptools", "pkg_resources", "networkx", "imageio", "skimage.io", "imagecodecs"),
    *("vpype", "vpype_cli", "click", "ezdxf.addons", "PySide6", "PyQt5"),
)
UNDER_THE_GPL = ("pillow_heif", "readline")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["source", "frozen"])
    parser.add_argument("--out-dir", type=Path, default=ROOT / "dist", help="(default: dist)")
    arguments = parser.parse_args()
    print(build(arguments.kind == "frozen", arguments.out_dir.absolute()))


def build(frozen: bool, out_dir: Path) -> str:
    system = f"{SYSTEMS.get(sys.platform, sys.platform)}-{platform.machine().lower()}"
    name = f"{PROGRAM}-{VERSION}-{system if frozen else 'source'}"
    with tempfile.TemporaryDirectory() as scratch:
        extension = Path(scratch) / FOLDER
        copy_extension(extension)
        if frozen:
            engine = freeze(Path(scratch) / "pyinstaller")
            shutil.copytree(engine, extension / FROZEN_FOLDER, ignore=links_to_libraries)
        return shutil.make_archive(str(out_dir / name), "zip", scratch, FOLDER)


def freeze(scratch: Path) -> Path:
    """A folder and not one file, which would unpack itself again for every trace."""
    if not find_spec("PyInstaller"):
        sys.exit(f"PyInstaller is missing. Run: {sys.executable} -m pip install pyinstaller")
    if not (find_spec("tkinter") and find_spec("_tkinter")):
        sys.exit("The window needs Tk, which this Python lacks. On Debian, install python3-tk.")
    command = [sys.executable, "-m", "PyInstaller", str(ROOT / "packaging" / "frozen_main.py")]
    command += [f"--name={PROGRAM}", f"--paths={ROOT}", "--onedir", "--noupx", "--log-level=WARN"]
    command += [f"--{kind}path={scratch / kind}" for kind in ("dist", "work", "spec")]
    command += [f"--exclude-module={name}" for name in UNUSED + UNDER_THE_GPL]
    command += [f"--hidden-import={name}" for name in FORMAT_LIBRARIES]
    if subprocess.run(command).returncode:
        sys.exit("PyInstaller failed; its messages are above.")
    copy_licences(scratch / "work" / PROGRAM, scratch / "dist" / PROGRAM / "licences")
    return scratch / "dist" / PROGRAM


def links_to_libraries(folder: str, names: list[str]) -> list[str]:
    """Unzip programs mangle links, so they become copies. Linux does without most of them."""
    paths = [Path(folder) / name for name in names if sys.platform == "linux"]
    return [p.name for p in paths if p.is_symlink() and p.resolve().parent.suffix == ".libs"]


if __name__ == "__main__":
    main()
