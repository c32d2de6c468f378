"""Edge Blend's panel and Convert Fillet, with the mouse and the keyboard."""

import FreeCAD as App
import FreeCADGui as Gui
import Part
import pytest
from PySide import QtCore

import HermiteWorkbench as hw
from support import gui
from support.bodies import add_fillet, add_profile, face_through, plate
from support.documents import V, add, built
from support.models import circle
from support.solids import edge_through

FRONT, RIGHT, BACK = (0, -20, 10), (30, 0, 10), (0, 20, 10)


@pytest.fixture
def body(doc):
    made = plate(doc)
    doc.Sketch.Visibility = False
    gui.view().viewIsometric()
    gui.fit(1.1)
    return made


def start(body, *points):
    gui.select(*((body, "Pad." + edge_through(body.Tip.Shape, *at)) for at in points))
    gui.run("EdgeBlend")
    return body.Document.EdgeBlend


def rows():
    edges = gui.widget("Edges")
    return [edges.model().index(row, 0).data() for row in range(edges.count())]


def is_sharp(blend, point):
    return blend.Shape.distToShape(Part.Vertex(V(*point)))[0] < 1e-6


def test_typing_sets_the_radius_and_the_panel_measures_the_result(doc, body):
    blend = start(body, FRONT)
    assert blend.Radius.Value == 2
    gui.type_keys("500")
    assert "500 mm was asked for" in gui.messages()
    assert not gui.button("Ok").isEnabled()
    gui.type_into("Radius", "4")
    assert gui.widget("Continuity").text() == "G2; 2 sharp (ends, mitres)"
    assert 0.65 * 4 < blend.MinRadius.Value < 4
    gui.press("Ok")
    assert (body.Tip, doc.Pad.Visibility, blend.Visibility) == (blend, False, True)
    edge_through(built(body), 0, -16, 10)


def test_clicks_on_the_preview_add_edges_and_take_blends_back(doc, body):
    gui.run("EdgeBlend")
    gui.click(FRONT)
    blend = doc.EdgeBlend
    gui.click(BACK)
    assert (is_sharp(blend, FRONT), is_sharp(blend, BACK), len(rows())) == (False, False, 2)
    gui.click((15, -19.5, 9.5))
    assert (is_sharp(blend, FRONT), is_sharp(blend, BACK), len(rows())) == (True, False, 1)
    gui.click((-10, 0, 10))
    assert (blend.EdgeCount, rows()[1]) == (4, face_through(doc.Pad.Shape, 0, 0, 10))
    gui.press("Ok")
    assert doc.UndoCount == 1


def test_rows_are_removed_and_the_base_stands_in_for_an_empty_list(doc, body):
    blend = start(body, FRONT, BACK)
    gui.widget("Edges").setCurrentRow(0)
    gui.widget("RemoveEdges").click()
    gui.settle()
    assert (is_sharp(blend, FRONT), is_sharp(blend, BACK)) == (True, False)
    gui.widget("Edges").setCurrentRow(0)
    gui.widget("Edges").setFocus()
    gui.hit(QtCore.Qt.Key_Delete)
    gui.settle()
    assert "No edge of Pad is picked" in gui.messages()
    assert (rows(), doc.Pad.Visibility, blend.Visibility) == ([], True, False)
    gui.click(RIGHT)
    gui.press("Ok")
    assert (is_sharp(blend, RIGHT), doc.Pad.Visibility, blend.Visibility) == (False, False, True)


def test_all_edges_but_one(doc, body):
    blend = start(body, FRONT)
    gui.widget("UseAllEdges").click()
    gui.settle()
    assert blend.EdgeCount == 12
    gui.click((15, -19.5, 9.5))
    assert (blend.EdgeCount, len(rows()), is_sharp(blend, FRONT)) == (11, 11, True)
    gui.press("Cancel")


def test_the_handle_lies_on_the_contact_curve_and_drags_the_radius(doc, body):
    blend = start(body, FRONT)
    assert gui.handles(blend)["Radius"] == pytest.approx([0, -18, 10])
    gui.drag((0, -18, 10), (0, -16, 10), (0, -14, 10))
    assert blend.Radius.Value == pytest.approx(6, abs=0.3)
    gui.press("Ok")


def test_a_varying_radius_shows_its_ends_and_swaps_them(doc, body):
    blend = start(body, FRONT)
    assert not gui.widgets("SwapEnds")
    gui.widget("VaryRadius").click()
    gui.type_into("EndRadius", "5")
    side = gui.handles(blend)["EndRadius"][0]
    edge_through(blend.Shape, side, -15, 10)
    gui.widget("SwapEnds").click()
    gui.settle()
    assert gui.handles(blend)["EndRadius"] == pytest.approx([-side, -15, 10])
    gui.press("Ok")
    edge_through(built(blend), -side, -15, 10)
    edge_through(built(blend), side, -18, 10)


def test_picking_again_under_a_later_feature_restores_what_was_shown(doc, body):
    blend = hw.make_edge_blend(body, edge_through(doc.Pad.Shape, *FRONT), radius=2)
    pocket = add_profile(body, "Pocket", 10, 4, circle(0, 0, 3))
    blend.Visibility, pocket.Visibility = False, True
    gui.reopen(blend)
    gui.widget("PickEdges").click()
    gui.click(BACK)
    gui.press("Ok")
    assert [each.Visibility for each in (doc.Pad, blend, pocket)] == [False, False, True]
    assert not is_sharp(pocket, BACK)


def test_faces_keep_their_colours(doc):
    box = add(doc, Part.makeBox(10, 10, 10))
    colours = [(1.0, 0.0, 0.0)] * 5 + [(0.0, 0.0, 1.0)]
    has_materials = hasattr(box.ViewObject, "ShapeAppearance")
    if has_materials:
        box.ViewObject.ShapeAppearance = [App.Material(DiffuseColor=each) for each in colours]
    else:
        box.ViewObject.DiffuseColor = colours
    blend = hw.make_edge_blend(box, "Face6", radius=1)
    top = face_through(built(blend), 5, 5, 10)
    view = blend.ViewObject
    colours = [m.DiffuseColor for m in view.ShapeAppearance] if has_materials else view.DiffuseColor
    assert [f"Face{n}" for n, colour in enumerate(colours, 1) if colour[2] == 1] == [top]
    assert len(colours) == 10


def test_one_click_converts_a_fillet_and_records_it(doc, body, tmp_path):
    fillet = add_fillet(body, [edge_through(doc.Pad.Shape, *FRONT)], 3)
    fillet.ViewObject.ShapeColor = (0.0, 1.0, 0.0)
    gui.select((body, "Fillet."))
    macro = gui.record(tmp_path, lambda: gui.run("ConvertFillet"))
    blend = doc.EdgeBlend
    assert (body.Tip, blend.Visibility, gui.panel_is_open()) == (blend, True, False)
    assert blend.ViewObject.ShapeColor[:3] == (0, 1, 0)
    assert doc.UndoNames == ["Convert Fillet"]
    doc.undo()
    assert (body.Tip, doc.Fillet.Visibility) == (doc.Fillet, True)
    exec(macro[macro.index("import HermiteWorkbench") :], {"App": App, "Gui": Gui})
    assert body.Tip.Radius.Value == 3 and doc.getObject("Fillet") is None


def test_a_body_lists_the_fillets_that_stay(doc, body):
    add_fillet(body, [edge_through(doc.Pad.Shape, *FRONT)], 3)
    last = add_fillet(body, [edge_through(body.Tip.Shape, *BACK)], 3)
    last.Radius, last.Label = 500, "<b>Back</b>"
    gui.select((body, ""))
    gui.run("ConvertFillet")
    assert "converted: 1 of 2" in gui.messages()
    assert "<b>Back</b> stays a Fillet" in gui.messages()
    gui.press("Close")
    assert doc.UndoCount == 1


@pytest.mark.parametrize(("angle", "wanted"), [(28.5, 14), (5, 5)])
def test_a_blend_is_meshed_finely_enough_for_its_highlights(doc, angle, wanted):
    rod = add(doc, Part.makeCylinder(24, 20))
    rod.ViewObject.AngularDeflection = angle
    blend = hw.make_edge_blend(rod, "Edge1", radius=1.5)
    assert blend.ViewObject.AngularDeflection.Value == wanted
