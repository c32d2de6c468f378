import sys

import FreeCAD as App
import FreeCADGui as Gui
import pytest

from support.gui import settle


@pytest.fixture
def doc(monkeypatch):
    """A new document seen from the top. An exception in a Qt slot fails the test."""
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: escaped.append(error))
    Gui.activateWorkbench("HermiteWorkbench")
    document = App.newDocument("Test")
    document.UndoMode = 1
    Gui.ActiveDocument.ActiveView.setAnimationEnabled(False)
    Gui.ActiveDocument.ActiveView.viewTop()
    settle()
    yield document
    for name in list(App.listDocuments()):
        Gui.getDocument(name).resetEdit()
        settle()
        App.closeDocument(name)
    Gui.Control.closeDialog()
    settle()
    if escaped:
        raise escaped[0]
