"""The licence texts of all that PyInstaller put into the frozen engine."""

import ast
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterator
from importlib.metadata import distributions
from pathlib import Path

LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
CODE = (".py", ".pyc", ".pyi")


def copy_licences(work: Path, folder: Path) -> None:
    """`work` holds PyInstaller's tables of what it took. Each source gets a folder in `folder`."""
    taken = set(_sources(work))
    texts = {"Python": _pythons_own()}
    for package in distributions():
        home = Path(str(package.locate_file(""))).resolve()
        files = {home / file: file for file in package.files or ()}
        if taken.intersection(files) and package.name != "polyvec-trace":
            taken.difference_update(files)
            texts[package.name] = [
                path for path, name in files.items() if _is_licence(Path(name)) and path.is_file()
            ]
    texts.update(_systems_own(taken))
    for name, paths in texts.items():
        if not paths:
            sys.exit(f"{name} would be bundled, but its licence text cannot be found.")
        (folder / name).mkdir(parents=True)
        for number, path in enumerate(sorted(paths), start=1):  # several may share a name
            shutil.copyfile(path, folder / name / f"{number}-{path.name}")


def _sources(work: Path) -> Iterator[Path]:
    for table in ("PYZ-00.toc", "PKG-00.toc", "COLLECT-00.toc"):
        for part in ast.literal_eval((work / table).read_text(encoding="utf-8")):
            entries = part if isinstance(part, list) else []
            yield from (Path(each[1]).resolve() for each in entries if len(each) == 3 and each[1])


def _is_licence(name: Path) -> bool:
    return bool(LICENCE.search(str(name))) and name.suffix not in CODE


def _pythons_own() -> list[Path]:
    homes = [sysconfig.get_path("stdlib"), sys.base_prefix]
    return [path for home in homes for path in Path(home).glob("LICENSE*") if path.is_file()]


def _systems_own(files: set[Path]) -> dict[str, list[Path]]:
    """Those of the libraries that Debian or Ubuntu lends. Elsewhere Python brings its own."""
    if not shutil.which("dpkg-query"):
        return {}
    # A package may know a file of /usr/lib by its older name under /lib.
    names = [f"*{str(path).removeprefix('/usr')}" for path in files if ".so" in path.name]
    found = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    packages = set(re.findall(r"^([a-z0-9.+-]+):", found.stdout, re.MULTILINE))
    return {name: _with_cited(Path("/usr/share/doc", name, "copyright")) for name in packages}


def _with_cited(notice: Path) -> list[Path]:
    """Debian's notices only point to the texts of the common licences."""
    if not notice.is_file():
        return []
    cited = re.findall(
        r"/usr/share/common-licenses/[\w.-]*\w", notice.read_text("utf-8", "replace")
    )
    return [notice, *(path for path in map(Path, set(cited)) if path.is_file())]
