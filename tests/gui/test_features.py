"""Every command that makes geometry, from its first click to its undo."""

import shutil
from pathlib import Path

import FreeCAD as App
import FreeCADGui as Gui
import pytest
from PySide import QtCore, QtGui

from support import gui
from support.documents import V, built
from support.scenes import SCENES

WORDS = [word for word in SCENES if word != "Continuity"]


def start(doc, word):
    selection = SCENES[word](doc)
    gui.fit()
    before = {obj.Name: obj.Visibility for obj in doc.Objects}
    gui.select(*selection)
    gui.run(word)
    return before


def visibility(doc):
    return {obj.Name: obj.Visibility for obj in doc.Objects}


@pytest.mark.parametrize("word", WORDS)
def test_the_first_click_works_records_and_is_one_undo_step(doc, word, tmp_path):
    before = {}

    def work():
        before.update(start(doc, word))
        assert gui.messages() in ("", "Click elements to add or remove them.")
        assert (
            gui.widget("Gap" if word in ("BlendSurface", "Fill") else "MinRadius").text()[-1] == "m"
        )
        gui.press("Ok")

    macro = gui.record(tmp_path, work)
    length = built(doc.Objects[-1]).Length
    assert doc.Objects[-1].Visibility and not gui.panel_is_open()
    assert doc.UndoCount == 1
    doc.undo()
    assert visibility(doc) == before
    exec(macro[macro.index("import HermiteWorkbench") :], {"App": App, "Gui": Gui})
    assert built(doc.Objects[-1]).Length == pytest.approx(length)


# Tangent Blend has the panel of Curvature Blend.
@pytest.mark.parametrize("word", [word for word in WORDS if word != "TangentBlend"])
def test_every_choice_previews_or_says_why_not_and_cancel_leaves_no_trace(doc, word):
    before = start(doc, word)
    obj = doc.Objects[-1]
    for field in obj.ViewObject.Proxy.panel.fields:
        if not field.declared.choices or not field.widget.isVisible():
            continue
        first = field.widget.currentIndex()
        for index in *range(field.widget.count()), first:
            field.widget.setCurrentIndex(index)
            gui.settle(0)
            assert obj.Shape.isValid()
            assert obj.isValid() or obj.getStatusString() in gui.messages()
    assert obj.isValid()
    gui.press("Cancel")
    assert (visibility(doc), doc.UndoCount) == (before, 0)


def test_a_length_takes_other_units_and_a_decimal_comma(doc):
    usual = QtCore.QLocale()
    general = App.ParamGet("User parameter:BaseApp/Preferences/General")
    # FreeCAD 26 takes the number format from its own language, earlier ones from Qt.
    Gui.setLocale("German")
    general.SetInt("UseLocaleFormatting", 1)
    QtCore.QLocale.setDefault(QtCore.QLocale("de"))
    try:
        start(doc, "CornerBlend")
        gui.type_into(gui.widget("Radius"), "0,5 in")
    finally:
        Gui.setLocale("English")
        general.SetInt("UseLocaleFormatting", 0)
        QtCore.QLocale.setDefault(usual)
    assert doc.CornerBlend.Radius.Value == pytest.approx(12.7)
    # The "0" on the way there was refused in the panel alone.
    assert "greater than zero" not in gui.report_view().toPlainText()


def test_vertices_are_picked_one_by_one_and_taken_back(doc):
    SCENES["Spline"](doc)
    gui.fit()
    gui.run("Spline")
    for place in (0, 0, 0), (50, 25, 0), (20, 22, 0), (20, 22, 0), (90, -5, 0):
        gui.click(place)
    assert doc.Spline.Sources == [(doc.Points, ("Vertex1", "Vertex3", "Vertex5"))]
    assert doc.Spline.Shape.Edges[0].Curve.EndPoint.isEqual(V(90, -5, 0), 1e-9)
    gui.click((115, 20, 0))
    gui.press("Ok")
    assert not gui.panel_is_open()
    assert (doc.Objects, doc.UndoCount) == ([doc.Points, doc.Spline], 1)
    assert built(doc.Spline).Edges[0].Curve.EndPoint.isEqual(V(115, 20, 0), 1e-9)


def test_an_edge_blend_stands_in_for_its_solid(doc):
    selection = SCENES["EdgeBlend"](doc)
    doc.Block.ViewObject.ShapeColor = (0.0, 1.0, 0.0)
    gui.select(*selection)
    gui.run("EdgeBlend")
    gui.press("Ok")
    assert doc.EdgeBlend.ViewObject.claimChildren() == [doc.Block]
    assert doc.EdgeBlend.ViewObject.ShapeColor == doc.Block.ViewObject.ShapeColor
    assert not doc.Block.Visibility
    gui.select((doc.EdgeBlend, ""))
    Gui.runCommand("Std_Delete")
    assert visibility(doc) == {"Block": True}


@pytest.mark.parametrize("ending", ["Cancel", "Delete"])
def test_an_edge_blend_in_a_body_is_the_tip_until_it_goes(doc, ending):
    body = doc.addObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    gui.fit()
    gui.view().setActiveObject("pdbody", body)
    gui.select((body, "Box.Edge1"))
    gui.run("EdgeBlend")
    assert body.Tip is doc.EdgeBlend
    assert doc.EdgeBlend.Visibility and not box.Visibility
    assert gui.widget("Radius", QtGui.QWidget).property("rawValue") > 0
    if ending == "Cancel":
        gui.press("Cancel")
    else:
        gui.press("Ok")
        assert built(body).Volume < 1000
        gui.select((body, "EdgeBlend."))
        Gui.runCommand("Std_Delete")
    assert body.Tip is box and box.Visibility
    assert built(body).Volume == pytest.approx(1000)


def test_each_feature_of_a_released_document_opens_its_panel(doc, tmp_path):
    fixture = Path(__file__).parents[1] / "fixtures" / "format-1.FCStd"
    saved = App.openDocument(shutil.copy(fixture, str(tmp_path)))
    features = {obj.Proxy.NAME: obj for obj in saved.Objects if hasattr(obj, "FormatVersion")}
    assert len(features) == 9
    for obj in features.values():
        gui.reopen(obj)
        assert gui.widget("MinRadius").text()
        gui.press("Ok")
        assert obj.isValid() and not gui.panel_is_open()
