import sys

import FreeCAD as App
import FreeCADGui as Gui
import pytest

import HermiteWorkbench as hw
from support.documents import add_line
from support.gui import fit, settle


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


@pytest.fixture
def lines(doc):
    """Two lines in view, whose nearest ends are (0, 0) and (40, 20)."""
    pair = add_line(doc, (-30, 0, 0), (0, 0, 0)), add_line(doc, (40, 20, 0), (70, 20, 0))
    fit()
    return pair


@pytest.fixture
def blend(doc, lines):
    made = hw.make_blend(*lines, continuity="G1")
    doc.recompute()
    return made
