import os
import signal

import pytest

from polyvec_engine import cli
from polyvec_engine.interrupts import SIGNALS
from tests.extension.documents import picture
from tests.screen import virtual_display


def pytest_collection_modifyitems(items):
    for item in items:
        if "new_inkscape" in item.fixturenames:
            item.add_marker(pytest.mark.inkscape)


@pytest.fixture(scope="session")
def display():
    with virtual_display() as name:
        yield name


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    """Runs the command in this process, in a folder that holds a.png: (status, warnings)."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", dict(os.environ))
    picture().save("a.png")
    handlers = {number: signal.getsignal(number) for number in SIGNALS}

    def run(*words):
        status, lines = cli.main(words), capfd.readouterr().err.splitlines()
        return status, [line for line in lines if " pen lift" not in line]

    yield run
    for number, handler in handlers.items():
        signal.signal(number, handler)
