"""Set PolyVector Trace up in .venv, then trace the example or run the tests.

python3 packaging/set_up.py           installs the command and the extension, traces the example
python3 packaging/set_up.py --test    installs the test tools too, and runs the tests
"""

import argparse
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
EXAMPLE, RESULT = "docs/images/example.png", "out/example.svg"
OLDEST_PYTHON = (3, 10)
INKEX = "inkex==1.4.1"  # installed without its dependencies, of which PyGObject must be compiled
QUICK_TESTS = ["--numprocesses=auto", "--maxprocesses=4", "-m", "not packages"]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--test", nargs=argparse.REMAINDER, help="what follows goes to pytest")
    pytest_arguments = parser.parse_args().test
    make_environment()
    print("Installing into .venv; the first time takes a minute or two.", flush=True)
    if pytest_arguments is None:
        trace_example()
    else:
        run_tests(pytest_arguments)


def make_environment() -> None:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("PolyVector Trace needs Python {}.{} or newer.".format(*OLDEST_PYTHON))
    if ROOT.parent.name == "extensions" and (ROOT.parents[1] / "preferences.xml").exists():
        sys.exit("Move this folder out of Inkscape's extensions folder, and run this again.")
    if PYTHON.exists() and not subprocess.run([PYTHON, "-c", "import pip"]).returncode:
        return
    if subprocess.run([sys.executable, "-m", "venv", VENV]).returncode:
        sys.exit("Cannot make .venv. On Debian and Ubuntu, run: sudo apt install python3-venv")


def trace_example() -> None:
    install("--editable", ".")
    python("polyvec_engine", "--install-extension")
    python("polyvec_engine", EXAMPLE, "--out-dir", str(Path(RESULT).parent))
    command = PYTHON.with_name("polyvec-trace").relative_to(ROOT)
    print(f"Traced {EXAMPLE} into {RESULT}. The command is {command}.")


def run_tests(arguments: list) -> None:
    install("--editable", ".[test]")
    install("--no-deps", INKEX)
    python("pytest", *(arguments or QUICK_TESTS))


def install(*what: str) -> None:
    python("pip", "install", "--quiet", "--disable-pip-version-check", "--prefer-binary", *what)


def python(module: str, *arguments: str) -> None:
    if status := subprocess.run([PYTHON, "-m", module, *arguments], cwd=ROOT).returncode:
        sys.exit(status)


if __name__ == "__main__":
    main()
