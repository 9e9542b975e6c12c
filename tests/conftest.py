import os
import signal

import pytest

from polyvec_engine import cli
from tests.extension.documents import picture


def pytest_collection_modifyitems(items):
    for item in items:
        if "display" in item.fixturenames:
            item.add_marker(pytest.mark.inkscape)


@pytest.fixture
def command(tmp_path, monkeypatch, capfd):
    """Runs the command in this process, in a folder that holds a.png: (status, lines said)."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("os.environ", dict(os.environ))
    picture().save("a.png")
    handler = signal.getsignal(signal.SIGTERM)
    yield lambda *words: (cli.main(words), capfd.readouterr().err.splitlines())
    signal.signal(signal.SIGTERM, handler)
