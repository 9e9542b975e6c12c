"""The manual's links lead somewhere, and its Python example runs."""

import re
import shutil
import sys

import pytest

from tests.programs import ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_python_example_runs(tmp_path):
    reference = (ROOT / "docs/reference.md").read_text("utf-8")
    (example,) = re.findall(r"```python(.*?)```", reference, re.S)
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    done = run([sys.executable, "-c", example], tmp_path)
    assert done.stderr == ""
    assert done.stdout.count("nodes") == (tmp_path / "example.svg").read_text().count("<path") > 10
