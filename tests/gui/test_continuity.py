import FreeCADGui as Gui
import Part
import pytest
from pivy import coin
from PySide import QtCore, QtGui

from support.documents import V, add
from support.gui import fit, hit_escape, press, run, select, settle, view, viewport_of, widget


@pytest.fixture
def wire(doc):
    arc = Part.makeCircle(5, V(0, 5, 0), V(0, 0, 1), 270, 360)
    lines = Part.makeLine(V(-10, 0, 0), V()), Part.makeLine(V(5, 5, 0), V(-10, 0.1, 0))
    obj = add(doc, Part.Wire([lines[0], arc, lines[1]]))
    obj.Label = "<b>Rib</b>"
    fit()
    return obj


def labels_in_view():
    search = coin.SoSearchAction()
    search.setType(coin.SoText2.getClassTypeId())
    search.setInterest(coin.SoSearchAction.ALL)
    search.apply(view().getSceneGraph())
    return [path.getTail().string.getValues()[0].strip() for path in search.getPaths()]


def test_joints_are_listed_and_marked_until_the_panel_closes(doc, wire):
    select((wire, ""))
    run("Continuity")
    table = widget("Joints", QtGui.QTableWidget)
    assert [table.item(row, 0).text() for row in range(3)] == ["G1", "G0", "none"]
    assert labels_in_view() == ["1: G1", "2: G0", "3: none"]

    table.selectRow(1)
    settle()
    assert labels_in_view() == ["2: G0"]
    texts = [label.text() for label in table.parent().findChildren(QtGui.QLabel)]
    assert "<b>Rib</b>.Edge2 – <b>Rib</b>.Edge3" in texts and "Tolerances" in texts[-1]

    press("Close")
    assert not labels_in_view() and not Gui.Control.activeDialog()
    assert doc.Objects == [wire] and doc.UndoCount == 0


def test_two_edges_have_one_joint(wire):
    select((wire, "Edge1"), (wire, "Edge2"))
    run("Continuity")
    assert labels_in_view() == ["1: G1"]
    hit_escape()
    assert not labels_in_view() and not Gui.Control.activeDialog()


def test_the_seams_of_a_solid_are_coloured_by_grade(doc):
    box = Part.makeBox(40, 30, 20)
    part = add(doc, box.makeFillet(6, [box.Edges[1]]))
    fit()

    def hue_at(point):
        settle(0.2)
        x, y = view().getPointOnScreen(V(*point))
        viewport = viewport_of(view())
        place = viewport.mapToGlobal(QtCore.QPoint(x, viewport.height() - 1 - y))
        image = QtGui.QGuiApplication.primaryScreen().grabWindow(0).toImage()
        near = [image.pixelColor(place + QtCore.QPoint(k, k)) for k in range(-3, 4)]
        return max(near, key=lambda colour: colour.saturation()).hue()

    select((part, ""))
    run("Continuity")
    assert widget("Joints", QtGui.QTableWidget).rowCount() == 15
    orange, magenta = pytest.approx(30, abs=5), pytest.approx(324, abs=5)
    assert (hue_at((6, 15, 20)), hue_at((20, 0, 20))) == (orange, magenta)
    press("Close")
    assert hue_at((6, 15, 20)) != orange
