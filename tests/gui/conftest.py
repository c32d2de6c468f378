import FreeCAD as App
import FreeCADGui as Gui
import pytest
from PySide import QtGui

import HermiteWorkbench as hw
from support.documents import add_line
from support.gui import dialogs_dismissed, escaped_exceptions, fit, settle

# The virtual screen is drawn by the processor, where smoothing costs most of a view's start.
App.ParamGet("User parameter:BaseApp/Preferences/View").SetInt("AntiAliasing", 0)
# FreeCAD would take two prompt clicks for a double click.
QtGui.QApplication.setDoubleClickInterval(1)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    """An exception in a Qt slot or an observer fails the test in which it happens."""
    with escaped_exceptions() as escaped, dialogs_dismissed(escaped):
        result = yield
    assert not escaped, "\n".join(escaped)
    return result


@pytest.fixture
def doc():
    """A new document seen from the top, in a FreeCAD that remembers no earlier choices."""
    App.ParamGet("User parameter:BaseApp/Preferences/Mod").RemGroup("Hermite")
    Gui.activateWorkbench("HermiteWorkbench")
    document = App.newDocument("Test")
    document.UndoMode = 1
    Gui.ActiveDocument.ActiveView.setAnimationEnabled(False)
    Gui.ActiveDocument.ActiveView.viewTop()
    settle()
    yield document
    with escaped_exceptions() as escaped, dialogs_dismissed(escaped):
        for name in list(App.listDocuments()):
            Gui.getDocument(name).resetEdit()
            settle(0)
            App.closeDocument(name)
        Gui.Control.closeDialog()
        settle()
    assert not escaped, "\n".join(escaped)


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
