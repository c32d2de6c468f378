import Part
import pytest
from PySide import QtGui

from support.documents import V, add
from support.gui import (
    choose,
    click,
    fit,
    press,
    rest,
    run,
    select,
    settle,
    type_into,
    type_keys,
    widget,
    widgets,
)

PLACES = [(0, 0, 0), (30, -5, 0), (50, 20, 0), (20, 45, 0)]


def test_clicks_draw_a_spline_and_the_panel_changes_it(doc):
    add(doc, Part.Compound([Part.Vertex(V(*place)) for place in PLACES]))
    fit()
    run("Spline")
    for index in 0, 3, 2:
        click(PLACES[index])
    spline = doc.Spline
    assert list(spline.Sources[0][1]) == ["Vertex1", "Vertex4", "Vertex3"]
    assert spline.Continuity == "G2" and not widgets("Alpha")

    widget("Closed", QtGui.QCheckBox).setChecked(True)
    choose("Method", "OGH")
    settle()
    assert spline.Shape.isClosed() and not widgets("Fairing")
    press("Ok")
    doc.undo()
    assert doc.getObject("Spline") is None


def test_the_ends_of_two_edges_are_continued_at_the_first_click(doc, lines):
    select((lines[0][0], "Vertex2"), (lines[1][0], "Vertex1"))
    run("Spline")
    rest()
    assert widget("StartContinuity", QtGui.QComboBox).currentText() == "G2"
    assert "G2" in widget("Reached").text() and "G1" not in widget("Reached").text()
    press("Cancel")
    assert doc.getObject("Spline") is None


def type_line(name, text):
    field = widget(name, QtGui.QLineEdit)
    field.setFocus()
    field.selectAll()
    type_keys(text)
    rest()


def test_typed_zero_tangents_give_the_astroid(doc):
    select((add(doc, Part.Compound([Part.Vertex(V(0, 30)), Part.Vertex(V(30, 0))])), ""))
    run("Spline")
    type_line("Tangents", "1: 0, 0; 2: 0, 0")
    choose("Fairing", "Manual")
    type_into("Alpha", "1")
    press("Ok")
    assert doc.Spline.Shape.Length == pytest.approx(45, rel=1e-6)


def test_corners_are_typed_and_a_number_beyond_the_points_is_not_taken(doc):
    select((add(doc, Part.makePolygon([V(*place) for place in PLACES])), ""))
    run("Spline")
    choose("Corners", "Listed")
    type_line("CornerPoints", "2; 9")
    assert doc.Spline.CornerPoints == [2] and widget("CornerPoints").styleSheet()
    press("Ok")
    assert len(doc.Spline.Shape.Edges) == 2
