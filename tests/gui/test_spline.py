import Part
from PySide import QtGui

from support.documents import V, add
from support.gui import choose, click, fit, press, run, select, settle, widget, widgets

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
    settle(0.2)
    assert widget("StartContinuity", QtGui.QComboBox).currentText() == "G2"
    assert "G2" in widget("Reached").text() and "G1" not in widget("Reached").text()
    press("Cancel")
    assert doc.getObject("Spline") is None
