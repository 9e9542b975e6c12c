"""What pip is asked for on each system, and that the workflow asks for the same."""

import re

import pytest
from packaging.requirements import Requirement

from tests.programs import ROOT

tomllib = pytest.importorskip("tomllib")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def wanted(python, system, processor):
    machine = {"python_version": python, "sys_platform": system, "platform_machine": processor}
    listed = map(Requirement, PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"])
    return {each.name for each in listed if not each.marker or each.marker.evaluate(machine)}


@pytest.mark.parametrize(
    ("machine", "left_out"),
    [
        ("3.11 win32 AMD64", ""),
        ("3.13 darwin arm64", ""),
        ("3.14 linux aarch64", "vpype"),
        ("3.15 linux x86_64", "vpype pi-heif"),
        ("3.12 win32 ARM64", "pi-heif"),
        ("3.11 freebsd14 amd64", "pi-heif pypdfium2"),
    ],
)
def test_no_library_is_asked_for_where_it_cannot_be_had(machine, left_out):
    assert wanted("3.11", "linux", "x86_64") - wanted(*machine.split()) == set(left_out.split())


def test_the_workflow_keeps_no_list_of_its_own():
    workflow = (ROOT / ".github/workflows/zips.yml").read_text("utf-8")
    words = " ".join(re.findall(r"pip install (.*)", workflow)).split()
    named = {word for word in words if not word.startswith(("--", "wheels/", "inkex=="))}
    assert named == {'".[test]"'}
