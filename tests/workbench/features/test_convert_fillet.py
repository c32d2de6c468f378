"""Convert Fillet keeps everything that is built on a Fillet, or changes nothing."""

from math import pi

import FreeCAD as App
import Part
import pytest
import Sketcher

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.convert_fillet import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.bodies import (
    add_fillet,
    add_pattern,
    add_profile,
    attach,
    face_through,
    plate,
    same_place,
    snapshot,
)
from support.documents import V, add, built, reopened, run_call
from support.models import circle, needs_names
from support.solids import edge_through, jumps


@pytest.fixture
def body(doc):
    """The plate, moved and turned, with a Fillet of radius 3 on its top front edge."""
    made = plate(doc)
    made.Placement = App.Placement(V(5, 6, 7), App.Rotation(10, 20, 30))
    add_fillet(made, [edge_through(doc.Pad.Shape, 0, -20, 10)], 3)
    return made


def on_face(feature, *point):
    return feature, face_through(feature.Shape, *point)


def assert_refused(doc, fillet, cause):
    doc.recompute()
    before, steps = snapshot(doc), doc.UndoCount
    with pytest.raises(hw.HermiteError, match=cause):
        hw.convert_fillet(fillet)
    assert (snapshot(doc), doc.UndoCount) == (before, steps)


def test_the_blend_has_the_fillets_contacts_and_place_in_one_undo_step(doc, body):
    doc.Fillet.Label = "Front lip"
    doc.recompute()
    before = snapshot(doc)
    blend = hw.convert_fillet(doc.Fillet)
    assert (body.Tip, blend.BaseFeature, blend.Label) == (blend, doc.Pad, "Front lip")
    assert (blend.Visibility, doc.Pad.Visibility, doc.getObject("Fillet")) == (True, False, None)
    for contact in (0, -17, 10), (0, -20, 7):
        edge = blend.Shape.getElement(edge_through(blend.Shape, *contact))
        assert max(jumps(blend.Shape, edge)) < 1e-3
    assert (doc.UndoCount, body.State) == (1, ["Up-to-date"])
    doc.undo()
    doc.recompute()
    assert snapshot(doc) == before
    doc.redo()
    assert built(body).Volume < 24000


def test_later_features_attachments_and_the_tip_stay(doc, body, tmp_path):
    pocket = add_profile(body, "Pocket", on_face(doc.Fillet, 0, 0, 10), 4, circle(10, 0, 3))
    boss = add_profile(body, "Pad", on_face(pocket, 30, 0, 5), 4, circle(0, 5, 2))
    chamfer = body.newObject("PartDesign::Chamfer", "Chamfer")
    chamfer.Base, chamfer.Size = (boss, [edge_through(boss.Shape, 0, 20, 10)]), 2
    built(chamfer)
    binder = doc.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(body, "Fillet." + face_through(doc.Fillet.Shape, -30, 0, 5))]
    doc.addObject("PartDesign::ShapeBinder", "Copy").Support = [on_face(doc.Fillet, 0, 0, 10)]
    body.Tip = boss
    centre = built(binder).Faces[0].CenterOfMass
    places = {each.Name: each.Placement for each in doc.findObjects("Sketcher::SketchObject")}

    blend = hw.convert_fillet(doc.Fillet)
    assert (body.Tip, pocket.BaseFeature) == (boss, blend)
    assert (built(binder).Faces[0].CenterOfMass - centre).Length < 0.1
    doc = reopened(doc, tmp_path)
    doc.EdgeBlend.Radius = 2
    assert built(doc.Chamfer).Volume == pytest.approx(
        doc.EdgeBlend.Shape.Volume - 36 * pi + 16 * pi - 120, abs=0.1
    )
    assert all(same_place(doc.getObject(name).Placement, at) for name, at in places.items())


@pytest.mark.parametrize("on_later_feature", [False, True])
def test_a_sketch_keeps_following_its_external_geometry(doc, body, on_later_feature):
    source = add_profile(body, "Pocket", 10, 4, circle(0, 0, 3)) if on_later_feature else doc.Fillet
    sketch = attach(body.newObject("Sketcher::SketchObject", "Top"), *on_face(source, 9, 0, 10))
    doc.recompute()
    sketch.addExternal(source.Name, edge_through(source.Shape, 0, -17, 10))
    sketch.addGeometry(circle(0, -17, 1))
    sketch.addConstraint(Sketcher.Constraint("PointOnObject", 0, 3, -3))
    doc.recompute()
    hw.convert_fillet(doc.Fillet).Radius = 5
    assert built(sketch).BoundBox.Center.y == pytest.approx(-15, abs=1e-3)
    assert len(getattr(sketch, "ExternalGeo", "xyz")) == 3
    doc.undo()
    doc.Fillet.Radius = 4
    assert built(sketch).BoundBox.Center.y == pytest.approx(-16, abs=1e-3)


@needs_names
def test_constraints_keep_the_ends_of_external_lines(doc, body):
    sketch = attach(body.newObject("Sketcher::SketchObject", "Top"), *on_face(doc.Fillet, 9, 0, 10))
    doc.recompute()
    for index, at in enumerate([(0, -17, 10), (0, -20, 7), (30, 0, 10), (-30, 0, 10), (0, 20, 10)]):
        sketch.addExternal("Fillet", edge_through(doc.Fillet.Shape, *at))
        sketch.addGeometry(circle(0, 0, 1 + index))
        sketch.addConstraint(Sketcher.Constraint("Coincident", index, 3, -3 - index, 1))
    sketch.addConstraint(Sketcher.Constraint("Radius", 0, 1))
    sketch.setExpression("Constraints[5]", "Fillet.Radius / 3")
    before = [each.CenterOfMass for each in built(sketch).Edges]
    hw.convert_fillet(doc.Fillet)
    for edge, centre in zip(built(sketch).Edges, before, strict=True):
        assert (edge.CenterOfMass - centre).Length < 1e-5
    assert [text for _, text in sketch.ExpressionEngine] == ["EdgeBlend.Radius / 3"]


def test_expressions_carry_over_both_ways(doc, body):
    sheet = doc.addObject("Spreadsheet::Sheet", "Sheet")
    doc.Fillet.Label = "Lip's edge"
    doc.Fillet.setExpression("Radius", "Pad.Length / 4")
    sheet.set("A1", r"=<<Lip\'s edge>>.Radius * 2")
    sheet.set("A2", "Fillet.Radius")
    ball = doc.addObject("Part::Sphere", "MyFillet")
    ball.setExpression("Radius", "Fillet.Radius + Sheet.A1")
    blend = hw.convert_fillet(doc.Fillet)
    doc.Pad.Length = 8
    doc.recompute()
    assert (blend.Radius.Value, ball.Radius.Value, sheet.A2) == (2, 6, "Fillet.Radius")


def test_a_property_that_the_user_added_carries_over(doc, body):
    doc.Fillet.addProperty("App::PropertyLength", "Wall").Wall = 4
    doc.Fillet.setExpression("Radius", "Wall / 2")
    blend = hw.convert_fillet(doc.Fillet)
    blend.Wall = 6
    built(blend)
    assert blend.Radius.Value == 3


@pytest.mark.parametrize(("all_edges", "count"), [(False, 4), (True, 12)])
def test_faces_and_all_edges(doc, all_edges, count):
    fillet = add_fillet(plate(doc), [face_through(doc.Pad.Shape, 0, 0, 10)], 2)
    fillet.UseAllEdges = all_edges
    volume = built(fillet).Volume
    blend = hw.convert_fillet(fillet)
    assert (blend.EdgeCount, blend.UseAllEdges) == (count, all_edges)
    assert built(blend).Volume - 24000 == pytest.approx(volume - 24000, rel=0.4)


@pytest.mark.parametrize("with_support", [False, True])
def test_a_pattern_goes_on_repeating_it(doc, with_support):
    body = plate(doc)
    boss = add_profile(body, "Pad", 10, 8, circle(-15, 0, 6))
    fillet = add_fillet(body, [edge_through(boss.Shape, -15, 6, 18)], 2)
    fillet.SupportTransform = with_support
    pattern = add_pattern(body, "Mirrored", [fillet] if with_support else [boss, fillet])
    built(pattern)
    blend = hw.convert_fillet(fillet)
    assert pattern.Originals == [boss, blend]
    assert built(body).Volume - 24000 == pytest.approx(2 * (blend.Shape.Volume - 24000), abs=0.2)


def test_what_cannot_be_built_changes_nothing(doc, body):
    doc.Fillet.Radius = 500
    assert_refused(doc, doc.Fillet, "Fillet stays a Fillet")


@pytest.mark.parametrize("inside_undo_step", [False, True])
def test_nothing_changes_if_a_sketch_needs_the_fillets_arc(doc, body, inside_undo_step):
    pocket = add_profile(body, "Pocket", on_face(doc.Fillet, 0, 0, 10), 4, circle(10, 0, 3))
    pocket.setExpression("Length", "Fillet.Radius")
    doc.recompute()
    arc = edge_through(pocket.Shape, 30, -17 - 4.5**0.5, 7 + 4.5**0.5)
    sketch = attach(body.newObject("Sketcher::SketchObject", "Pin"), pocket, arc, "Concentric")
    if inside_undo_step:
        doc.openTransaction("Macro")
        doc.Pad.Label = "Plate"
    assert_refused(doc, doc.Fillet, "Pin would (move|fail)")
    doc.Fillet.Radius = 4
    doc.recompute()
    assert (sketch.Placement.Base - V(30, -16, 6)).Length < 1e-6


def test_an_expression_on_a_numbered_face_is_not_left_to_change(doc, body):
    doc.addObject("Part::Box", "Box").setExpression("Length", "Fillet.Shape.Face1.Area / 100")
    assert_refused(doc, doc.Fillet, "counts the elements")


def test_a_body_converts_what_it_can_in_one_step_and_lists_the_rest(doc, body):
    add_fillet(body, [edge_through(body.Tip.Shape, 0, 20, 10)], 2)
    last = add_fillet(body, [edge_through(body.Tip.Shape, 0, 20, 0)], 1)
    last.Radius = 500
    doc.recompute()
    blends = run_call(COMMAND.call([Pick(Reference(body, ""))]))
    assert [each.Radius.Value for each in blends] == [3, 2]
    assert [each.split(".")[0] for each in blends.kept] == ["Fillet002 stays a Fillet"]
    assert (body.Tip, last.BaseFeature, doc.UndoCount) == (last, blends[1], 1)
    last.Radius = 1
    assert not built(last).isInside(V(0, 19.9, 0.1), 1e-7, True)


def part_fillet(doc, base, *edges):
    fillet = doc.addObject("Part::Fillet", "Fillet")
    fillet.Base = base
    fillet.Edges = [(int(edge_through(base.Shape, *at)[4:]), a, b) for at, a, b in edges]
    base.Visibility = False
    built(fillet)
    return fillet


@pytest.fixture
def box(doc):
    return add(doc, Part.makeBox(40, 30, 20))


def test_a_part_fillet_in_a_part_with_what_is_built_on_it(doc, box):
    fillet = part_fillet(doc, box, ((0, 0, 10), 3, 3), ((40, 0, 10), 3, 3))
    fillet.Placement.Base = V(0, 0, 100)
    doc.recompute()
    later = part_fillet(doc, fillet, ((40, 30, 110), 2, 2))
    part = doc.addObject("App::Part", "Part")
    part.addObjects([box, fillet, later])
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject = fillet
    blend = hw.convert_fillet(fillet)
    assert (later.Base, link.LinkedObject, blend.Visibility) == (blend, blend, False)
    assert blend in part.Group
    assert built(later).Volume == pytest.approx(blend.Shape.Volume - (4 - pi) * 20, abs=0.05)
    assert not later.Shape.isInside(V(39.9, 29.9, 110), 1e-7, True)


def test_two_radii_keep_their_ends(doc, box):
    edges = ((0, 0, 10), 2, 5), ((40, 0, 10), 5, 2), ((0, 30, 10), 2, 5), ((40, 30, 10), 2, 5)
    fillet = part_fillet(doc, box, *edges)
    corners = [each.Point for each in fillet.Shape.Vertexes]
    shape = built(hw.convert_fillet(fillet))
    for point in corners:
        assert min((each.Point - point).Length for each in shape.Vertexes) < 0.05


def test_different_radii_are_refused_by_name(doc, box):
    fillet = part_fillet(doc, box, ((0, 0, 10), 3, 3), ((40, 0, 10), 2, 2))
    assert_refused(doc, fillet, r"different radii \(2, 3 mm\)")


def test_what_is_no_fillet_is_refused(doc, box):
    for wrong in box, plate(doc), None, "Fillet", [], 3:
        assert_refused(doc, wrong, "[Ff]illet")
    with pytest.raises(Incomplete):
        COMMAND.call([])
    with pytest.raises(hw.HermiteError, match="not a Fillet"):
        COMMAND.call([Pick(Reference(box, "Face1"))])
