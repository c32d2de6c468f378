import math

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest
from numpy.testing import assert_allclose
from PySide import QtCore, QtGui

import HermiteWorkbench as hw
from support import gui
from support.documents import V, add_sketch
from support.gui import button, press
from support.sketches import (
    assert_box,
    assert_offset,
    assert_smooth,
    contents,
    half_disc,
    line,
    padded,
    rectangle,
    resize,
)


def edit(sketch):
    """Opens the sketch as a user of Part Design does."""
    Gui.activateWorkbench("PartDesignWorkbench")
    body = sketch.getParentGeoFeatureGroup()
    Gui.ActiveDocument.setEdit(*((body, 0, f"{sketch.Name}.") if body else (sketch,)))
    gui.settle(0.2)
    gui.fit(2)
    return sketch


def close():
    Gui.ActiveDocument.resetEdit()
    gui.settle(0.1)


def start(word):
    (action,) = [a for a in gui.widget("HermiteSketcher").actions() if word in a.objectName()]
    action.trigger()
    gui.settle()


def select(sketch, *names):
    gui.select(*((sketch, name) for name in names))
    gui.settle()


def shown(name):
    """A widget of the floating panel; the Sketcher's own panel uses some of the same names."""
    found = gui.widget("SketchPanel").findChildren(QtGui.QWidget, name)
    return next((each for each in found if each.isVisible()), None)


@pytest.fixture
def gap(doc):
    return edit(add_sketch(doc, line((-30, 5), (-10, 5)), line((20, 15), (40, 15))))


def test_the_toolbar_is_there_only_while_a_sketch_is_edited(gap):
    actions = gui.widget("HermiteSketcher").actions()
    assert len(actions) == 6 and all("select" in each.toolTip().lower() for each in actions)
    assert not any(action.icon().isNull() for action in actions)
    assert not Gui.Command.get("Hermite_Comb").isActive()
    close()
    assert not gui.widgets("HermiteSketcher")
    edit(gap)
    assert gui.widgets("HermiteSketcher")


def test_run_then_click_the_ends_and_undo_in_one_step(doc, gap):
    before, steps = contents(gap), doc.UndoCount
    start("CurvatureBlend")
    assert "first curve" in shown("Message").text()
    gui.click((-27, 5, 0))
    assert "second curve" in shown("Message").text()
    gui.click((24, 15, 0))
    assert shown("Reached").text() == "G2, G2" and contents(gap) == before
    press("Ok")
    assert not gui.widgets("SketchPanel") and doc.UndoCount == steps + 1
    assert_allclose([gap.getPoint(2, 1), gap.getPoint(2, 2)], [(-30, 5, 0), (20, 15, 0)])
    doc.undo()
    assert contents(gap) == before
    doc.redo()
    close()
    assert_smooth(gap, 2, joints=2)


def test_a_click_in_a_placed_body_picks_the_right_end(doc):
    sketch = add_sketch(doc, line((-30, 5), (-10, 5)), line((20, 15), (40, 15)))
    body = doc.addObject("PartDesign::Body", "Body")
    body.addObject(sketch)
    body.Placement = App.Placement(V(100, 0, 0), App.Rotation(V(0, 0, 1), 180))
    edit(sketch)
    for point in (-14, 5), (36, 15):
        gui.click(body.Placement.multVec(V(*point)))
    start("TangentBlend")
    press("Ok")
    assert_allclose([sketch.getPoint(2, 1), sketch.getPoint(2, 2)], [(-10, 5, 0), (40, 15, 0)])


def test_a_parallel_blend_of_a_given_length(gap):
    select(gap, "Edge1", "Edge2")
    start("ParallelBlend")
    assert shown("BlendLength") is None
    shown("Constraint").setCurrentText("Length")
    gui.settle()
    gui.type_into(shown("BlendLength"), "4 cm")
    press("Ok")
    close()
    assert gap.Geometry[2].length() == pytest.approx(40)
    assert_smooth(gap, 1, joints=2)


def test_type_a_distance_and_enter_to_offset_an_ellipse(doc):
    sketch = edit(add_sketch(doc, Part.Ellipse(V(), 20, 10)))
    start("Offset")
    field = shown("Distance")
    assert field.hasFocus()
    gui.type_into(field, "-2 mm")
    enter = QtCore.QEvent.KeyPress, QtCore.Qt.Key_Return, QtCore.Qt.NoModifier
    # FreeCAD 1.1 uses the first Enter to tidy the text.
    for _ in range(2):
        if field.isVisible():
            QtGui.QApplication.sendEvent(field, QtGui.QKeyEvent(*enter))
    close()
    assert padded(sketch) == pytest.approx(2 * 96.8845 - 4 * math.pi, rel=1e-4)


def test_an_impossible_value_is_shown_and_can_be_mended(doc):
    sketch = edit(rectangle(doc))
    before, steps = contents(sketch), doc.UndoCount
    start("CornerBlend")
    assert shown("Reached").text() == "8 × G2"
    assert shown("Shrink").isChecked() and shown("Radius").hasFocus()
    shown("Shrink").setChecked(False)
    gui.type_into(shown("Radius"), "11 mm")
    assert "radius that fits is 10" in shown("Message").text()
    assert not button("Ok").isEnabled()
    assert contents(sketch) == before
    gui.type_into(shown("Radius"), "4 mm")
    gui.choose("Profile", "Juhasz")
    select(sketch, "Vertex2")
    assert shown("Reached").text() == "G2, G2"
    press("Ok")
    assert doc.UndoCount == steps + 1
    doc.undo()
    assert contents(sketch) == before
    doc.redo()
    sketch.setDatum("Width", App.Units.Quantity("55 mm"))
    close()
    assert_box(sketch, 55, 20)
    assert sketch.FullyConstrained and padded(sketch) == pytest.approx(1100 - 16 / 20)


@pytest.mark.parametrize("leave", [lambda: press("Cancel"), gui.hit_escape, close])
def test_cancelling_leaves_no_trace(doc, gap, leave):
    before, nodes = contents(gap), gui.view().getSceneGraph().getNumChildren()
    select(gap, "Edge1", "Vertex3")
    start("TangentBlend")
    assert shown("Reached").text() == "G1, G1"
    leave()
    assert not gui.widgets("SketchPanel") and contents(gap) == before
    assert (Gui.ActiveDocument.getInEdit() is None) == (leave is close)
    assert gui.view().getSceneGraph().getNumChildren() <= nodes


def test_closing_the_document_closes_the_panel(doc, gap):
    start("CurvatureBlend")
    App.closeDocument(doc.Name)
    gui.settle(0.1)
    assert not gui.widgets("SketchPanel") and not gui.widgets("HermiteSketcher")


def test_the_recorded_macro_replays(doc, tmp_path):
    sketch = edit(rectangle(doc))

    def work():
        select(sketch, "Edge1", "Edge2")
        start("CornerBlend")
        shown("Sizing").setCurrentIndex(0)
        gui.settle()
        gui.type_into(shown("Radius"), "1.5 mm")
        press("Ok")

    macro = gui.record(tmp_path, work)
    assert "hw.sketch_corner_blend(" in macro and "[0, 1], min_radius=1.5, profile=" in macro
    after = contents(sketch)
    doc.undo()
    close()
    exec(macro, {"App": App, "Gui": Gui})
    assert contents(sketch) == after


def test_closing_a_sketch_refits_it_in_one_undo_step(doc):
    sketch = half_disc(doc)
    hw.sketch_corner_blend(sketch, radius=2)
    padded(sketch)
    edit(sketch)
    close()
    assert "Refresh Sketch" not in doc.UndoNames
    edit(sketch)
    resize(sketch, "Radius", 15)
    close()
    assert doc.UndoNames[0] == "Refresh Sketch" and doc.Pad.Shape.isValid()
    assert "Up-to-date" in doc.Pad.State
    assert_smooth(sketch, 2, joints=4)
    doc.undo()
    assert_smooth(sketch, 2, joints=2)


@pytest.mark.parametrize("is_open", [True, False])
def test_the_refresh_button(doc, is_open):
    sketch = half_disc(doc)
    hw.sketch_corner_blend(sketch, radius=2)
    sources = [n for n in range(sketch.GeometryCount) if not sketch.getConstruction(n)]
    pieces = hw.sketch_offset(sketch, 1)
    if is_open:
        edit(sketch)
    resize(sketch, "Radius", 14)
    (start if is_open else gui.run)("RefreshSketch")
    assert (Gui.ActiveDocument.getInEdit() is not None) == is_open
    assert_offset(sketch, sources, pieces, 1, 1e-3)
    assert sketch.FullyConstrained


def test_the_wheel_changes_no_choice(gap):
    select(gap, "Edge1", "Edge2")
    start("CurvatureBlend")
    field, place = shown("StartContinuity"), QtCore.QPointF(5, 5)
    turn = QtCore.QPoint(0, -120), gui.Qt.NoButton, gui.Qt.NoModifier, gui.Qt.NoScrollPhase
    event = QtGui.QWheelEvent(place, place, QtCore.QPoint(), *turn, False)
    QtGui.QApplication.sendEvent(field, event)
    assert field.currentText() == "G2"
    press("Cancel")
