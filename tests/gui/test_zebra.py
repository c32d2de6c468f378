import FreeCADGui as Gui
import numpy as np
import Part
import pytest
from PySide import QtGui

import HermiteWorkbench as hw
from HermiteWorkbench.gui.zebra.window import ZebraWindow
from support import gui
from support.documents import V, add


def greys(start, stop, count=120):
    """The screen's grey levels along a line in the model."""
    if ZebraWindow.current:
        ZebraWindow.current.stripes.finish()
    gui.settle(0.2)
    image = QtGui.QGuiApplication.primaryScreen().grabWindow(0).toImage()
    viewport = gui.viewport_of(gui.view())
    found = []
    for point in np.linspace(start, stop, count):
        x, y = gui.view().getPointOnScreen(V(*point))
        place = viewport.mapToGlobal(gui.QtCore.QPoint(x, viewport.height() - 1 - y))
        found.append(QtGui.qGray(image.pixel(place)))
    return np.array(found)


def stripes(start, stop):
    """How often the screen changes between black and light along a line in the model."""
    return int(np.count_nonzero(np.diff(greys(start, stop) < 40)))


@pytest.fixture
def balls(doc):
    pair = [add(doc, Part.makeSphere(10, V(x, 0, 0))) for x in (0, 30)]
    gui.fit(margin=1.2)
    return pair


def across(x):
    return (x - 1, -8, 0), (x - 1, 8, 0)


def test_stripes_come_and_go_and_the_document_stays_as_it_was(doc, balls):
    before = doc.Content, [obj.ViewObject.Content for obj in balls]
    gui.select((balls[1], ""))
    gui.run("Zebra")
    assert stripes(*across(30)) > 6 and stripes(*across(0)) == 0
    gui.run("Zebra")
    assert stripes(*across(30)) == 0 and not gui.widgets("Zebra")
    assert (doc.Content, [obj.ViewObject.Content for obj in balls]) == before
    assert doc.UndoCount == 0 and not doc.isTouched()


def test_width_and_direction_can_be_set_and_the_stripes_stay_with_the_view(balls):
    gui.run("Zebra")
    gui.widget("ZebraDirection").setValue(0)
    narrow = stripes(*across(30))
    gui.widget("ZebraWidth").setValue(21)
    assert stripes(*across(30)) == pytest.approx(narrow / 3, abs=2)
    assert stripes((23, 0.5, 0), (37, 0.5, 0)) <= 1
    gui.widget("ZebraDirection").setValue(90)
    assert stripes((23, 0.5, 0), (37, 0.5, 0)) > 5
    gui.view().viewFront()
    assert stripes((23, 0, 0.5), (37, 0, 0.5)) > 5


def test_stripes_pass_to_a_new_feature_and_follow_its_panel(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    body.Placement.Base = V(100, 0, 0)
    gui.fit()
    gui.select((body, "Box.Face6"))
    gui.run("Zebra")
    corner = (109.7, 9.7, 10), (109.8, 9.8, 10)
    blend = hw.make_edge_blend(box, "Edge7", setback=1)
    doc.recompute()
    assert stripes((101, 1, 10), (108, 8, 10)) + stripes((101, 8, 10), (108, 1, 10)) > 2
    assert Gui.Command.get("Hermite_Zebra").isActive()
    sharp = greys(*corner, 2)
    gui.reopen(blend)
    gui.type_into("Setback", "7")
    assert (greys(*corner, 2) != sharp).all()
    gui.press("Cancel")


def test_a_striped_shape_can_be_picked_and_deleted(doc, balls):
    gui.run("Zebra")
    gui.settle(0.2)
    gui.click((33, 2, 9))
    assert Gui.Selection.getSelection() == [balls[1]]
    doc.removeObject(balls[1].Name)
    assert stripes(*across(30)) == 0 and stripes(*across(0)) > 6


def test_a_link_is_striped_where_it_is(doc, balls):
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement.Base = balls[0], V(30, 25, 0)
    gui.fit(margin=1.2)
    gui.select((link, ""))
    gui.run("Zebra")
    assert stripes((31, 17, 0), (31, 33, 0)) > 6 and stripes(*across(0)) == 0


def test_without_a_face_it_says_so(lines):
    gui.run("Zebra")
    assert "need a solid or a surface" in gui.messages()
