"""From a selection, or from picks made afterwards, to an object."""

import FreeCAD as App
import FreeCADGui as Gui
import numpy as np
from PySide import QtGui

import HermiteWorkbench as hw
from HermiteWorkbench.commands import command_groups
from support import gui
from support.documents import V, add_line, built, points

COMMANDS = [command for group in command_groups() for command in group]


def test_select_run_and_undo(doc, lines):
    gui.select(*lines)
    gui.run("TangentBlend")
    gui.press("Ok")
    assert np.allclose(points(built(doc.Blend), 2), [(0, 0, 0), (40, 20, 0)])
    assert doc.Blend.MethodUsed == "OGH"
    assert doc.Blend.ViewObject.isVisible()
    assert doc.UndoNames == ["Tangent Blend"]
    doc.undo()
    assert doc.getObject("Blend") is None
    doc.redo()
    doc.Blend.StartTension = 1.5
    assert built(doc.Blend).Length > 45


def test_run_then_pick_the_far_ends_with_the_mouse(doc, lines):
    gui.run("CurvatureBlend")
    assert "first edge" in gui.messages()
    gui.click((-27, 0, 0))
    assert "second edge" in gui.messages()
    gui.click((67, 20, 0))
    gui.press("Ok")
    assert np.allclose(points(built(doc.Blend), 2), [(-30, 0, 0), (70, 20, 0)])
    assert (doc.Blend.StartContinuity, doc.Blend.MethodUsed) == ("G2", "Fair")
    assert doc.UndoCount == 1


def test_cancel_while_picking_leaves_no_trace(doc, lines):
    before = doc.Objects
    gui.select(lines[0])
    gui.run("TangentBlend")
    assert "second edge" in gui.messages()
    gui.press("Cancel")
    gui.click((67, 20, 0))
    assert (doc.Objects, doc.UndoCount, gui.panel_is_open()) == (before, 0, False)


def test_a_wrong_selection_says_what_to_pick(doc):
    box = doc.addObject("Part::Box", "Box")
    gui.fit()
    gui.select((box, "Face1"), (box, "Face2"))
    gui.run("TangentBlend")
    assert "Box.Face1 is not an edge or a vertex" in gui.messages()
    assert "Pick the first edge" in gui.messages()
    gui.press("Cancel")
    assert doc.Objects == [box]


def test_a_blend_goes_into_the_active_body(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    body.Placement.Base = V(5, 6, 7)
    gui.fit()
    gui.view().setActiveObject("pdbody", body)
    gui.select((body, "Box.Edge1"), (body, "Box.Edge7"))
    gui.run("TangentBlend")
    gui.press("Ok")
    assert doc.Blend in body.Group
    assert body.Tip is box
    assert built(doc.Blend).distToShape(box.Shape.Edge1)[0] < 1e-9


def test_with_nothing_selected_each_command_asks(doc):
    for word in (each.word for each in COMMANDS if hasattr(each, "call")):
        gui.run(word)
        assert gui.messages(), word
        gui.press("Cancel")
        assert not gui.panel_is_open() and not doc.Objects, word


def test_the_toolbar_has_a_distinct_icon_and_a_tip_for_each_command(doc):
    (toolbar,) = gui.widgets("Hermite", QtGui.QToolBar)
    actions = [action for action in toolbar.actions() if not action.isSeparator()]
    assert [action.objectName() for action in actions] == [each.name for each in COMMANDS]
    images = [action.icon().pixmap(16, 16).toImage() for action in actions]
    assert all(not image.isNull() and images.count(image) == 1 for image in images)
    assert all("select" in action.toolTip().lower() for action in actions)


def test_a_file_saved_with_the_gui_can_be_edited_again(doc, lines, tmp_path):
    hw.make_blend(lines[0], add_line(doc, (10, 30, 0), (10, 60, 0)))
    doc.recompute()
    doc.saveAs(str(tmp_path / "saved.FCStd"))
    App.closeDocument(doc.Name)
    again = App.openDocument(str(tmp_path / "saved.FCStd"))
    gui.settle()
    gui.reopen(again.Blend)
    gui.type_into(gui.widget("EndTension"), "1.5")
    gui.press("Ok")
    assert again.Blend.EndTension == 1.5
    assert built(again.Blend).Length > 30
    assert Gui.ActiveDocument.getInEdit() is None
