"""What is built on an Edge Blend stays where it is, and the blend takes after its base."""

import shutil
from pathlib import Path

import FreeCAD as App
import Part
import pytest

import HermiteWorkbench as hw
from support.bodies import (
    add_profile,
    attach,
    face_through,
    plate,
    same_place,
)
from support.documents import V, add, built, reopened
from support.models import circle, needs_names, polygon, rectangle
from support.solids import edge_through, edges_where

WALLS = (0, -20, 3), (30, 10, 3), (-10, 20, 3), (-30, 10, 3), (-20, 0, 10), (-20, 0, 0)


def hole(doc):
    doc.Sketch.addGeometry(circle(10, 0, 4))


def notch(doc):
    move = getattr(doc.Sketch, "moveGeometry", None) or doc.Sketch.movePoint
    move(2, 1, V(10, 20))
    doc.Sketch.addGeometry(polygon((30, 20), (20, 20), (20, 15), (10, 15), (10, 20))[:-1])


def redrawn_side(doc):
    doc.Sketch.delGeometry(1)
    doc.Sketch.addGeometry(Part.LineSegment(V(30, -20), V(30, 20)))


def split_side(doc):
    doc.Sketch.split(2, V(15, 20))


def more_edges(doc):
    names = [edge_through(doc.Pad.Shape, *at) for at in ((0, -20, 10), (30, 0, 10), (0, 20, 0))]
    doc.EdgeBlend.Edges = [(doc.Pad, names)]


def other_profile(doc):
    doc.EdgeBlend.Profile, doc.EdgeBlend.Radius = "Juhasz", 3


def refined(doc):
    doc.EdgeBlend.Refine = not doc.EdgeBlend.Refine
    doc.Pad.Refine = not doc.Pad.Refine


def overflowing(doc):
    hole(doc)
    doc.Sketch.addGeometry(circle(-10, -15, 2))
    doc.EdgeBlend.Radius = 5


def pocket_before(doc):
    doc.Body.Tip = doc.Pad
    add_profile(doc.Body, "Pocket", 10, 4, circle(10, 0, 4))
    doc.Body.Tip = doc.EdgeBlend


EDITS = (
    overflowing,
    hole,
    notch,
    redrawn_side,
    split_side,
    more_edges,
    other_profile,
    refined,
    pocket_before,
)


def sketch_on_each_wall(doc, feature):
    for point in WALLS:
        sketch = doc.Body.newObject("Sketcher::SketchObject", "OnWall")
        attach(sketch, feature, face_through(feature.Shape, *point))
    doc.recompute()
    return {each.Name: each.Placement for each in doc.findObjects(Name="OnWall.*")}


def moved(doc, places):
    for each in doc.Objects:
        each.touch()
    doc.recompute()
    sketches = {doc.getObject(name): at for name, at in places.items()}
    return [
        s.Name for s, at in sketches.items() if not (s.isValid() and same_place(s.Placement, at))
    ]


@pytest.fixture
def blend(doc):
    made = hw.make_edge_blend(plate(doc), edge_through(doc.Pad.Shape, 0, -20, 10), radius=2)
    built(made)
    return made


@needs_names
@pytest.mark.parametrize(
    ("edit", "reopen"), [*((edit, False) for edit in EDITS), (hole, True), (more_edges, True)]
)
def test_sketches_stay_on_their_faces(doc, blend, edit, reopen, tmp_path, capfd):
    places = sketch_on_each_wall(doc, blend)
    doc = reopened(doc, tmp_path) if reopen else doc
    edit(doc)
    assert moved(doc, places) == []
    assert "hasher" not in "".join(capfd.readouterr()).lower()


@needs_names
def test_every_element_has_a_name_that_outlasts_a_change_of_size(doc):
    blend = hw.make_edge_blend(plate(doc), [f"Face{n}" for n in range(1, 7)], radius=2)

    def places():
        shape = built(blend)
        count = len(shape.Faces) + len(shape.Edges) + len(shape.Vertexes)
        assert len(shape.ElementReverseMap) == count
        return {name: shape.getElement(at).BoundBox.Center for name, at in shape.ElementMap.items()}

    before = places()
    blend.Radius, doc.Pad.Length = 2.1, 10.1
    after = places()
    assert before.keys() == after.keys()
    assert max((before[name] - after[name]).Length for name in before) < 0.5


@needs_names
def test_refine_merges_faces_and_keeps_the_others_names(doc):
    halves = Part.makeBox(30, 40, 10, V(-30, -20, 0)).fuse(Part.makeBox(30, 40, 10, V(0, -20, 0)))
    body = doc.addObject("PartDesign::Body", "Body")
    body.BaseFeature = add(doc, halves)
    doc.recompute()
    blend = hw.make_edge_blend(body, edge_through(body.Tip.Shape, 30, 0, 10), radius=2)
    assert len(built(blend).Faces) == 11
    places = sketch_on_each_wall(doc, blend)
    blend.Refine = True
    assert len(built(blend).Faces) == 7
    assert not {"OnWall001", "OnWall003"} & set(moved(doc, places))


@needs_names
def test_edges_that_a_new_pad_renames_are_found_between_their_faces(doc):
    body = plate(doc)
    blend = hw.make_edge_blend(body, edges_where(doc.Pad.Shape, lambda p: p.z == 5), radius=2)
    area = built(blend).Volume / 10
    for height in 12, 14, 16:
        doc.Pad.Length = height
        assert built(blend).Volume == pytest.approx(area * height)
    assert blend.EdgeCount == 4


def test_it_takes_its_bases_placement_as_fillet_does(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    box = body.newObject("PartDesign::AdditiveBox", "Box")
    blend = hw.make_edge_blend(box, "Edge1", radius=2)
    centre = built(blend).Solids[0].CenterOfMass
    box.Placement = App.Placement(V(5, 6, 7), App.Rotation(10, 20, 30))
    assert (built(blend).Solids[0].CenterOfMass - box.Placement.multVec(centre)).Length < 1e-6
    assert same_place(blend.Placement, box.Placement)


@needs_names
def test_it_takes_its_bases_material_unless_it_has_its_own(doc):
    import Materials

    known = Materials.MaterialManager().Materials.values()
    first, second = [each for each in known if each.Name != "Default"][:2]
    box = doc.addObject("Part::Box", "Box")
    box.ShapeMaterial = first
    blend = hw.make_edge_blend(box, "Edge1", radius=2)
    built(blend)
    assert blend.ShapeMaterial.UUID == first.UUID
    blend.ShapeMaterial, blend.Radius = second, 3
    built(blend)
    assert blend.ShapeMaterial.UUID == second.UUID


@needs_names
def test_a_drawing_shows_contact_curves_as_smooth_edges(doc, blend):
    import TechDraw

    sharp, smooth, *_ = TechDraw.projectEx(blend.Shape, V(0.3, -1, 1))
    assert len(smooth.Edges) == 2
    assert len(sharp.Edges) >= 9


def test_a_blend_saved_in_format_1_keeps_its_type_and_attachments(doc, tmp_path):
    fixture = Path(__file__).parents[2] / "fixtures" / "format-1.FCStd"
    doc = App.openDocument(shutil.copy(fixture, str(tmp_path)))
    blends = [each for each in doc.Objects if each.Name.startswith("EdgeBlend")]
    assert {each.TypeId for each in blends} == {"PartDesign::FeaturePython", "Part::FeaturePython"}
    sketches = [
        attach(doc.addObject("Sketcher::SketchObject", "OnFace"), blend, f"Face{number}")
        for blend in blends
        for number, face in enumerate(blend.Shape.Faces, 1)
        if isinstance(face.Surface, Part.Plane)
    ]
    for sketch in sketches:
        sketch.recompute()
    assert moved(doc, {each.Name: each.Placement for each in sketches}) == []


@needs_names
@pytest.mark.parametrize("size", [{"radius": 1}, {"setback": 1}])
def test_the_pieces_of_a_divided_face_keep_their_names(doc, tmp_path, size):
    body = plate(doc)
    slot = add_profile(body, "Pocket", 10, 3, *rectangle(-35, -2, 70, 4))
    first = hw.make_edge_blend(slot, edge_through(slot.Shape, 0, -20, 0), **size)
    second = hw.make_edge_blend(first, edge_through(built(first), -30, -10, 10), radius=1)
    built(second)
    for x, y in (20, -10), (25, 10), (-20, 10):
        doc = reopened(doc, tmp_path) if y > 0 > x else doc
        doc.Sketch.addGeometry(circle(x, y, 2))
        shape = built(doc.EdgeBlend001)
        assert [shape.isInside(V(-29.95, at, 9.95), 1e-7, True) for at in (-10, 10)] == [
            False,
            True,
        ]


@needs_names
def test_pieces_that_join_again_take_back_the_faces_name(doc):
    slot = add_profile(plate(doc), "Pocket", 10, 3, *rectangle(-35, 5, 70, 4))
    blend = hw.make_edge_blend(slot, edge_through(slot.Shape, 0, -20, 0), radius=1)
    names = []
    for shift in 30, 0, 30:
        slot.Profile[0].Placement.Base.x = shift
        shape = built(blend)
        names.append(shape.getElementMappedName(face_through(shape, 0, 15, 10)))
    assert names[0] == names[2] != names[1]


@needs_names
@pytest.mark.parametrize("pick", [edge_through, face_through])
def test_two_radii_keep_their_ends_when_a_side_is_drawn_the_other_way(doc, pick):
    def ends():
        shape = built(blend)
        return [shape.distToShape(Part.Vertex(V(x, -20, 10)))[0] for x in (-15, 15)]

    body = plate(doc)
    name = pick(doc.Pad.Shape, 0, -20 if pick is edge_through else 0, 10)
    blend = hw.make_edge_blend(body, name, radius=1, end_radius=3)
    before = ends()
    for number in 2, 0:
        side = doc.Sketch.Geometry[number]
        doc.Sketch.delGeometry(number)
        doc.Sketch.addGeometry(Part.LineSegment(side.EndPoint, side.StartPoint))
        assert ends() == pytest.approx(before, abs=1e-4)
    doc.Pad.Length = 40
    built(blend)
    doc.Pad.Length = 10
    assert ends() == pytest.approx(before, abs=1e-4)
    blend.SwappedEdges = blend.Edges
    assert ends() == pytest.approx(before[::-1], abs=1e-4)
