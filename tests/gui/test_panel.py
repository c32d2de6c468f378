"""The machinery that all panels share, tried on a blend."""

import FreeCAD as App
import numpy as np
import pytest
from PySide import QtGui

from support import gui
from support.documents import add_line, built, points


def test_typing_previews_and_ok_is_one_undo_step(doc, blend):
    length = blend.Shape.Length
    gui.reopen(blend)
    gui.type_into(gui.widget("StartTension"), "2")
    assert blend.Shape.Length > length
    assert gui.widget("Length").text() == blend.Length.UserString
    gui.type_into(gui.widget("EndPosition"), "0.5")
    gui.press("Ok")
    assert np.allclose(points(built(blend))[-1], (55, 20, 0))
    assert doc.UndoCount == 1
    doc.undo()
    assert built(blend).Length == pytest.approx(length)


def test_cancel_restores_an_object_and_removes_a_new_one(doc, lines, blend):
    before, objects = points(blend.Shape), doc.Objects
    gui.reopen(blend)
    gui.type_into(gui.widget("StartTension"), "2")
    gui.press("Cancel")
    gui.select(*lines)
    gui.run("CurvatureBlend")
    gui.type_into(gui.widget("StartTension"), "2")
    gui.press("Cancel")
    assert np.allclose(points(built(blend)), before)
    assert (blend.StartTension, doc.Objects, doc.UndoCount) == (1, objects, 0)


def test_an_impossible_value_shows_its_message_and_keeps_the_preview(doc, blend):
    before = points(blend.Shape)
    gui.reopen(blend)
    gui.choose("Method", "OGH")
    gui.choose("StartContinuity", "G2")
    assert "reaches G1" in gui.messages()
    assert np.allclose(points(blend.Shape), before)
    assert not gui.button("Ok").isEnabled()
    gui.type_into("StartTension", "1\n")
    assert gui.panel_is_open()
    gui.choose("Method", "Fair")
    assert gui.messages() == ""
    gui.press("Ok")
    assert built(blend).Length > 0
    assert not gui.panel_is_open()


def test_only_the_options_that_apply_are_shown(doc, blend):
    gui.reopen(blend)
    assert gui.widgets("StartTension") and not gui.widgets("StartEdge")
    gui.choose("StartContinuity", "G0")
    assert gui.widgets("EndTension") and not gui.widgets("StartTension")


def test_the_figures_and_the_radius_by_method(doc, blend):
    gui.reopen(blend)
    assert gui.widget("Reached").text() == "G1, G1"
    assert gui.widget("PoleCount").text() == str(blend.Shape.Curve.NbPoles)
    assert gui.widget("RadiusOGH").text() == gui.widget("MinRadius").text()
    promised = gui.widget("RadiusCircular").text()
    gui.choose("Method", "Circular")
    assert gui.widget("MinRadius").text() == promised
    gui.choose("Method", "Auto")
    gui.choose("StartContinuity", "G2")
    assert gui.widget("RadiusCircular").text() == f"{promised}, only G1"


def test_a_method_that_cannot_serve_says_why(doc, lines):
    gui.select(lines[0], add_line(doc, (40, 20, 0), (50, 20, 30)))
    gui.run("TangentBlend")
    assert gui.widget("RadiusPH").text() == "not possible"
    assert "plan" in gui.widget("RadiusPH").toolTip()


def test_a_field_shows_and_follows_its_expression(doc, blend):
    blend.setExpression("StartTension", "1 + 0.25")
    doc.recompute()
    gui.reopen(blend)
    field = gui.widget("StartTension")
    assert field.property("rawValue") == 1.25
    assert field.findChild(QtGui.QLineEdit).isReadOnly()
    blend.setExpression("StartTension", "1 + 0.5")
    gui.settle()
    assert field.property("rawValue") == 1.5
    gui.press("Ok")
    assert dict(blend.ExpressionEngine)["StartTension"] == "1 + 0.5"


def test_a_source_is_picked_again_with_the_mouse(doc, blend):
    add_line(doc, (30, -20, 0), (60, -20, 0))
    gui.fit()
    gui.reopen(blend)
    gui.widget("PickEnd").click()
    assert "Pick the new source" in gui.messages()
    gui.click((33, -20, 0))
    assert not gui.widget("PickEnd").isChecked()
    gui.press("Ok")
    assert np.allclose(points(built(blend))[-1], (30, -20, 0))
    assert blend.ViewObject.Selectable


def test_a_feature_is_refused_as_its_own_source(doc, blend):
    source = blend.End
    gui.reopen(blend)
    gui.widget("PickEnd").click()
    gui.select((blend, "Edge1"))
    gui.settle()
    assert blend.End == source
    gui.press("Cancel")
    assert blend.ViewObject.Selectable


def test_a_deleted_source_is_mended_in_the_panel(doc, lines, blend):
    doc.removeObject(lines[1][0].Name)
    other = add_line(doc, (30, -20, 0), (60, -20, 0))
    doc.recompute()
    gui.reopen(blend)
    assert "Pick it again" in gui.messages()
    gui.widget("PickEnd").click()
    gui.select(other)
    gui.settle()
    gui.press("Ok")
    assert np.allclose(points(built(blend))[-1], (30, -20, 0))


def test_escape_cancels(doc, lines):
    gui.select(*lines)
    gui.run("TangentBlend")
    gui.hit_escape()
    assert not gui.panel_is_open()
    assert (doc.getObject("Blend"), doc.UndoCount) == (None, 0)


def test_undo_with_the_panel_open_closes_it(doc, lines):
    gui.select(*lines)
    gui.run("TangentBlend")
    doc.undo()
    gui.wait_until_closed()
    assert doc.getObject("Blend") is None


def test_closing_the_document_closes_the_panel(doc, blend):
    gui.reopen(blend)
    App.closeDocument(doc.Name)
    gui.wait_until_closed()


def test_an_object_of_a_newer_format_is_not_edited(doc, blend):
    blend.FormatVersion += 1
    blend.removeProperty("StartFlip")
    gui.reopen(blend)
    assert "newer Hermite workbench" in gui.messages()
    assert not gui.widgets("StartTension")
    gui.press("Close")
    assert not gui.panel_is_open()
