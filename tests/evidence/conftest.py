import pytest


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    """Where backtests keep their finished days."""
    monkeypatch.setenv("RESERVEDESK_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
