"""What is typed reaches the feature, on every build of FreeCAD and of PySide."""

import gc

import FreeCAD as App
import FreeCADGui as Gui
import pytest
from PySide import QtCore, QtGui

from support import gui
from support.documents import built


def test_the_curve_follows_a_typed_tension(doc, lines):
    gui.select(*lines)
    gui.run("CurvatureBlend")
    length = doc.Blend.Shape.Length
    gui.type_into("StartTension", "2.5")
    assert doc.Blend.StartTension == 2.5
    assert doc.Blend.Shape.Length > length + 0.1
    gui.keep_picture("typed-tension")
    gui.press("Ok")
    assert built(doc.Blend).Length > length + 0.1


def test_the_solid_follows_a_typed_size(doc):
    box = doc.addObject("Part::Box", "Box")
    gui.view().viewIsometric()
    gui.fit()
    gui.select((box, "Edge5"))
    gui.run("EdgeBlend")
    gui.type_into("Radius", "3")
    gui.keep_picture("typed-size")
    gui.press("Ok")
    assert sorted({round(vertex.X, 6) for vertex in doc.EdgeBlend.Shape.Vertexes}) == [0, 7, 10]


def test_many_panels_in_a_row_work_while_an_add_on_collects_their_widgets(doc, blend):
    kept = []
    for turn in range(16):
        gui.reopen(blend)
        kept += Gui.getMainWindow().findChildren(QtGui.QAbstractSpinBox)
        if turn % 3 == 0:
            Gui.getMainWindow().findChildren(QtGui.QWidget)
            gc.collect(1)
            gui.type_into("EndTension", str(1 + turn / 16))
            assert blend.EndTension == 1 + turn / 16
        blend.ViewObject.Proxy.panel.accept()
        QtGui.QApplication.sendPostedEvents(None, QtCore.QEvent.DeferredDelete)
    assert not gui.panel_is_open()


@pytest.mark.parametrize("place", ["slot", "selection observer", "document observer"])
def test_the_tests_notice_a_swallowed_exception(doc, lines, place):
    class Faulty:
        def addSelection(self, *_):
            raise KeyError("on purpose")

        slotCreatedObject = addSelection

    faulty = Faulty()
    with gui.escaped_exceptions() as escaped:
        if place == "slot":
            QtCore.QTimer.singleShot(0, lambda: faulty.addSelection())
        elif place == "selection observer":
            Gui.Selection.addObserver(faulty)
            gui.select(lines[0])
            Gui.Selection.removeObserver(faulty)
        else:
            App.addDocumentObserver(faulty)
            doc.addObject("Part::Box", "Box")
            App.removeDocumentObserver(faulty)
        gui.settle()
    assert "on purpose" in "".join(escaped)
