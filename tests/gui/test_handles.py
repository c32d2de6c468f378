"""A blend's handles, moved by real mouse events."""

import FreeCADGui as Gui
import numpy as np
import pytest

from support import gui
from support.documents import V, built, points, tangents


def handles(blend):
    return {h.property_name: h.point for h in blend.ViewObject.Proxy.panel.handles.handles}


def test_an_end_slides_along_its_edge_and_snaps_back(doc, blend):
    gui.reopen(blend)
    gui.drag((0, 0, 0), (-5, 2, 0), (-15, 3, 0))
    assert points(blend.Shape)[0] == pytest.approx((-15, 0, 0), abs=0.5)
    assert gui.widget("StartPosition").property("rawValue") == pytest.approx(0.5, abs=0.02)
    assert not Gui.Selection.getSelection()
    gui.drag(handles(blend)["StartPosition"], (-5, 0, 0), (-0.5, 0, 0))
    assert blend.StartPosition == 1


def test_a_slide_to_the_far_end_keeps_the_direction(doc, blend):
    gui.reopen(blend)
    gui.drag((0, 0, 0), (-15, 0, 0), (-30, 0, 0))
    assert np.allclose(points(blend.Shape)[0], (-30, 0, 0))
    assert np.allclose(tangents(blend.Shape)[0], (1, 0, 0))


def test_the_tension_is_dragged_in_one_undo_step(doc, blend):
    gui.reopen(blend)
    grip = handles(blend)["StartTension"]
    gui.drag(grip, 1.2 * grip, 1.5 * grip)
    gui.press("Ok")
    assert blend.StartTension == pytest.approx(1.5, abs=0.05)
    assert doc.UndoCount == 1


def test_a_click_flips_an_end(doc, blend):
    gui.reopen(blend)
    gui.click(handles(blend)["EndFlip"])
    assert gui.widget("EndFlip").isChecked()
    assert np.allclose(tangents(built(blend))[1], (-1, 0, 0))


def test_handles_lie_on_the_curve_in_a_moved_part(doc, lines, blend):
    part = doc.addObject("App::Part", "Part")
    part.addObjects([lines[0][0], lines[1][0], blend])
    part.Placement.Base = V(100, 50, 0)
    gui.fit()
    gui.reopen(blend)
    gui.drag((100, 50, 0), (90, 50, 0), (85, 50, 0))
    assert blend.StartPosition == pytest.approx(0.5, abs=0.02)


def test_an_expression_has_no_handle_and_closing_removes_the_rest(doc, blend):
    blend.setExpression("StartTension", "1")
    doc.recompute()
    nodes = gui.view().getSceneGraph().getNumChildren()
    gui.reopen(blend)
    assert "StartTension" not in handles(blend) and "EndTension" in handles(blend)
    gui.press("Cancel")
    gui.drag((0, 0, 0), (-15, 0, 0))
    assert blend.StartPosition == 1
    assert gui.view().getSceneGraph().getNumChildren() == nodes
