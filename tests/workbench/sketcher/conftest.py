import FreeCAD as App
import pytest


@pytest.fixture
def notes(monkeypatch):
    """The warnings that the calls print."""
    printed = []
    monkeypatch.setattr(App.Console, "PrintWarning", printed.append)
    return printed
