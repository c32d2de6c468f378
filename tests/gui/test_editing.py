"""What is visible during and after an edit, and that Cancel always restores."""

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest

import HermiteWorkbench as hw
from support import gui
from support.documents import V, add_line, built


def visible(doc):
    return {obj.Name for obj in doc.Objects if obj.Visibility and hasattr(obj, "Shape")}


@pytest.fixture
def body(doc):
    """A box, an Edge Blend, and a Pocket whose profile is a Corner Blend."""
    made = doc.addObject("PartDesign::Body", "Body")
    box = made.newObject("PartDesign::AdditiveBox", "Box")
    doc.recompute()
    hw.make_edge_blend(box, "Edge1", setback=2)
    sketch = made.newObject("Sketcher::SketchObject", "Sketch")
    corners = [V(4, 4), V(8, 4), V(8, 8), V(4, 4)]
    sketch.addGeometry([Part.LineSegment(*corners[k : k + 2]) for k in range(3)])
    doc.recompute()
    profile = hw.make_corner_blend(sketch, setback=1, container=made)
    pocket = made.newObject("PartDesign::Pocket", "Pocket")
    pocket.Profile, pocket.Reversed = profile, True
    doc.recompute()
    profile.Visibility, pocket.Visibility = False, True
    for each in box, doc.EdgeBlend:
        each.Visibility = False
    gui.fit()
    return made


@pytest.mark.parametrize("ending", ["Ok", "Cancel", "reset"])
@pytest.mark.parametrize("name", ["EdgeBlend", "CornerBlend"])
def test_the_edited_feature_is_shown_and_all_is_put_back(doc, body, name, ending):
    before, obj = visible(doc), doc.getObject(name)
    gui.reopen(obj)
    assert visible(doc) ^ before == {"Pocket", "EdgeBlend", name}
    gui.type_into("Setback", "1.25")
    gui.widget("PickEdges" if name == "EdgeBlend" else "PickSource").click()
    if ending == "reset":
        Gui.ActiveDocument.resetEdit()
    else:
        gui.press(ending)
    assert visible(doc) == before and not gui.panel_is_open()
    assert (obj.Setback.Value == 1.25) == (ending != "Cancel")
    if ending != "Cancel":
        doc.undo()
        assert visible(doc) == before and obj.Setback.Value != 1.25


def test_a_feature_stays_shown_through_an_undo(doc, body):
    before = visible(doc)
    gui.reopen(doc.CornerBlend)
    gui.type_into("Setback", "1.25")
    Gui.runCommand("Std_Undo")
    gui.settle()
    assert doc.CornerBlend.Visibility and gui.widget("Setback").property("rawValue") == 1
    gui.press("Ok")
    assert visible(doc) == before


@pytest.mark.parametrize("ending", ["Ok", "Cancel"])
def test_a_change_after_an_undo_is_still_in_an_undo_step(doc, blend, ending):
    length = blend.Shape.Length
    gui.reopen(blend)
    gui.type_into("StartTension", "2")
    Gui.runCommand("Std_Undo")
    gui.type_into("StartTension", "1.5")
    gui.press(ending)
    if ending == "Ok":
        assert blend.StartTension == 1.5
        doc.undo()
    assert (blend.StartTension, doc.UndoCount) == (1, 0)
    assert built(blend).Length == pytest.approx(length)


def test_cancel_leaves_an_earlier_step_undone(doc, blend):
    doc.openTransaction("Earlier")
    blend.EndTension = 2
    doc.recompute()
    doc.commitTransaction()
    gui.reopen(blend)
    for _ in range(doc.UndoCount):
        doc.undo()
    gui.type_into("StartTension", "1.5")
    gui.press("Cancel")
    assert (blend.StartTension, blend.EndTension) == (1, 1)


def another_command(doc):
    doc.openTransaction("Another command")
    add_line(doc, (0, 50, 0), (9, 50, 0))
    doc.commitTransaction()


def test_cancel_restores_after_another_command_has_closed_the_step(doc, blend):
    blend.setExpression("EndTension", "1 + 0.25")
    gui.reopen(blend)
    gui.type_into("StartTension", "2")
    blend.setExpression("EndTension", None)
    another_command(doc)
    gui.type_into("StartTension", "1.5")
    gui.press("Cancel")
    assert (blend.StartTension, blend.ExpressionEngine) == (1, [("EndTension", "1 + 0.25")])
    assert len(doc.Objects) == 4


def test_cancel_removes_a_new_feature_after_another_command_has_closed_the_step(doc):
    made = doc.addObject("PartDesign::Body", "Body")
    box = made.newObject("PartDesign::AdditiveBox", "Box")
    doc.recompute()
    gui.select((made, "Box.Edge1"))
    gui.run("EdgeBlend")
    another_command(doc)
    gui.press("Cancel")
    assert doc.getObject("EdgeBlend") is None and made.Tip is box and box.Visibility


def test_a_panel_goes_with_its_document_while_another_is_active(doc, blend):
    gui.reopen(blend)
    name, panel = doc.Name, blend.ViewObject.Proxy.panel
    other = App.newDocument("Other")
    gui.settle()
    App.closeDocument(name)
    gui.wait_until_closed()
    assert not panel.is_open
    assert App.ActiveDocument is other and Gui.ActiveDocument.Document is other


def test_an_edge_blend_in_a_body_is_saved_opened_and_edited(doc, body, tmp_path):
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    App.closeDocument(doc.Name)
    again = App.openDocument(str(tmp_path / "saved.FCStd"))
    gui.settle()
    gui.reopen(again.EdgeBlend)
    gui.type_keys("1.5\n")
    assert again.EdgeBlend.Setback.Value == 1.5 and again.Pocket.ViewObject.isVisible()
