"""The commands and panels behave as FreeCAD's own do: at hand, and ready for the keyboard."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
import Part
import pytest
import Sketcher
from pivy import coin
from PySide import QtCore, QtGui

import HermiteWorkbench as hw
from support import gui
from support.documents import V, add_sketch, built
from support.scenes import SCENES


def buttons_in_sight(name):
    toolbar = gui.widget(name)
    shown = [each for each in toolbar.findChildren(QtGui.QToolButton) if gui.is_in_sight(each)]
    return {each.defaultAction().objectName(): each for each in shown if each.defaultAction()}


@pytest.mark.parametrize("host", ["PartDesign", "Part"])
def test_edge_blend_is_on_a_toolbar_of_other_workbenches(doc, host):
    box = doc.addObject("Part::Box", "Box")
    doc.recompute()
    assert not gui.widgets(f"Hermite{host}")
    Gui.activateWorkbench(f"{host}Workbench")
    gui.wait_for(lambda: buttons_in_sight(f"Hermite{host}"))
    gui.keep_picture(f"toolbar-{host}")
    gui.select((box, "Edge1"))
    buttons_in_sight(f"Hermite{host}")["Hermite_EdgeBlend"].click()
    gui.settle()
    gui.press("Ok")
    assert len(built(doc.EdgeBlend).Faces) == 7


def test_in_the_sketcher_no_button_is_hidden_and_a_typed_size_replaces_the_first(doc):
    sketch = add_sketch(doc)
    corners = [V(0, 0), V(60, 0), V(60, 40)]
    sketch.addGeometry([Part.LineSegment(*corners[:2]), Part.LineSegment(*corners[1:])])
    sketch.addConstraint(Sketcher.Constraint("Coincident", 0, 2, 1, 1))
    doc.recompute()
    with gui.window_of(1600, 900):
        Gui.activateWorkbench("PartDesignWorkbench")
        Gui.ActiveDocument.setEdit(sketch)
        count = len(gui.widget("HermiteSketcher").actions())
        gui.wait_for(lambda: len(buttons_in_sight("HermiteSketcher")) == count)
        buttons_in_sight("HermiteSketcher")["Hermite_CornerBlend"].click()
        gui.wait_for(gui.widget("SketchPanel").isActiveWindow)
        gui.type_keys("8")
        gui.keep_picture("toolbar-Sketcher")
        gui.type_keys("\n")
    assert sketch.Geometry[0].length() == pytest.approx(52)


@pytest.mark.parametrize(
    ("word", "sizes"),
    [
        ("EdgeBlend", ("Radius", "Setback")),
        ("CornerBlend", ("Radius",)),
        ("Offset", ("Distance",)),
        ("CurvatureBlend", ("StartTension",)),
    ],
)
def test_a_number_and_enter_are_enough(doc, word, sizes):
    gui.select(*SCENES[word](doc))
    gui.activate(Gui.getMainWindow())
    gui.run(word)
    camera = gui.view().getCameraOrientation()
    gui.type_keys("1.5\n")
    assert not gui.panel_is_open()
    assert 1.5 in [float(getattr(doc.Objects[-1], name)) for name in sizes]
    assert gui.view().getCameraOrientation() == camera


def test_the_last_method_is_remembered_where_it_can_serve(doc, lines):
    def method_of(word, ending="Ok", choice=None):
        gui.select(*lines)
        gui.run(word)
        if choice:
            gui.choose("Method", choice)
        method = doc.Objects[-1].Method
        gui.press(ending)
        return method

    method_of("TangentBlend", choice="Circular")
    method_of("TangentBlend", "Cancel", choice="Fair")
    assert method_of("CurvatureBlend") == "Auto"
    assert method_of("TangentBlend") == "Circular"
    assert hw.make_blend(*lines, continuity="G1").Method == "Auto"


def test_the_wheel_changes_no_value(doc, blend):
    gui.reopen(blend)
    for name in "StartContinuity", "StartTension":
        field, place, none = gui.widget(name), QtCore.QPointF(5, 5), QtCore.QPoint()
        turn = QtCore.QPoint(0, -120), gui.Qt.NoButton, gui.Qt.NoModifier, gui.Qt.NoScrollPhase
        event = QtGui.QWheelEvent(place, place, none, *turn, False)
        field.setFocus()
        QtGui.QApplication.sendEvent(field, event)
    assert (blend.StartContinuity, blend.StartTension) == ("G1", 1)


def test_a_blends_results_show_in_a_window_900_pixels_high(doc, lines):
    with gui.window_of(1400, 900):
        gui.select(*lines)
        gui.run("CurvatureBlend")
        gui.rest()
        gui.keep_picture("blend-900")
        for name in "Length", "MinRadius", "Reached", "RadiusOGH", "RadiusJuhasz":
            assert gui.is_in_sight(gui.widget(name)), name


def test_a_row_chooses_its_method_at_the_continuity_it_names(doc, blend):
    gui.reopen(blend)
    assert gui.widget("UseOGH").isChecked()
    gui.widget("UseFair").click()
    gui.choose("EndContinuity", "G2")
    assert gui.widget("Method").currentText() == "Fair: smoothest"
    promised = gui.widget("RadiusCircular").text()
    gui.widget("UseCircular").click()
    gui.settle()
    assert (blend.Method, blend.EndContinuity) == ("Circular", "G1")
    assert promised == gui.widget("MinRadius").text() + ", only G1"


@pytest.mark.parametrize("is_from_format_1", [False, True])
def test_a_curve_is_drawn_without_visible_corners(doc, blend, is_from_format_1, tmp_path):
    if is_from_format_1:
        blend.FormatVersion = 1
        blend.ViewObject.Deviation, blend.ViewObject.AngularDeflection = 0.5, 28.5
        doc.recompute()
        doc.saveAs(str(tmp_path / "old.FCStd"))
        App.closeDocument(doc.Name)
        blend = App.openDocument(str(tmp_path / "old.FCStd")).Blend
    gui.settle()
    search = coin.SoSearchAction()
    search.setType(coin.SoCoordinate3.getClassTypeId())
    search.apply(blend.ViewObject.RootNode)
    drawn = np.array([each.getValue() for each in search.getPath().getTail().point.getValues()])
    along = np.unique(drawn[:, 0] + 1j * drawn[:, 1])
    assert np.degrees(np.abs(np.diff(np.angle(np.diff(along))))).max() < 2.5
