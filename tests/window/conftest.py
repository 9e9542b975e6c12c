import pytest


@pytest.fixture(autouse=True)
def profile(tmp_path, monkeypatch):
    """Where the window remembers its settings."""
    monkeypatch.setenv("INKSCAPE_PROFILE_DIR", str(tmp_path))
    return tmp_path
