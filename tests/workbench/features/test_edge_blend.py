"""Edge Blend as a document object: in a Body and outside, its command, and what it refuses."""

from math import nan, pi

import FreeCAD as App
import Part
import pytest

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.edge_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, built, failure, reopened, run_call
from support.solids import (
    blended,
    bracket,
    edge_through,
    edges_at_height,
    extruded,
    largest,
    polygon,
    refusal,
)


@pytest.fixture
def box(doc):
    made = doc.addObject("Part::Box", "Box")
    made.Length, made.Width, made.Height = 40, 30, 20
    doc.recompute()
    return made


def add_profile(body, kind, z, length, *geometry):
    sketch = body.newObject("Sketcher::SketchObject", "Sketch")
    sketch.Placement.Base = V(0, 0, z)
    sketch.addGeometry(list(geometry))
    feature = body.newObject(f"PartDesign::{kind}", kind)
    feature.Profile, feature.Length = sketch, length
    built(feature)
    return feature


def circle(x, y, radius):
    return Part.Circle(V(x, y), V(0, 0, 1), radius)


@pytest.fixture
def body(doc):
    """A pad of 40 × 30 × 20 from a sketch at z = 5, in a Body that is moved and turned."""
    made = doc.addObject("PartDesign::Body", "Body")
    made.Placement = App.Placement(V(5, 6, 7), App.Rotation(10, 20, 30))
    corners = [V(0, 0), V(40, 0), V(40, 30), V(0, 30)]
    add_profile(
        made, "Pad", 5, 20, *(Part.LineSegment(corners[k - 1], corners[k]) for k in range(4))
    )
    return made


def test_part_feature_follows_its_base_and_expressions(doc, box):
    before = box.Shape.exportBrepToString()
    blend = hw.make_edge_blend(box, ["Edge1"], setback="0.4 cm")
    assert built(blend).Volume == pytest.approx(24000 - 16)
    assert (blend.TypeId, blend.EdgeCount, blend.Length.Value) == ("Part::FeaturePython", 1, 20)
    assert box.Shape.exportBrepToString() == before
    assert not box.Visibility
    blend.setExpression("Setback", "Box.Height / 5")
    box.Height, box.Placement.Base = 30, V(100, 0, 0)
    assert built(blend).Volume == pytest.approx(36000 - 54)
    blend.Placement.Base = V(0, 0, 50)
    blend.touch()
    assert (built(blend).Solids[0].CenterOfMass - V(120, 15, 65)).Length < 0.1


def test_saves_and_reopens(doc, body, tmp_path):
    built(hw.make_edge_blend(body, "Edge1", min_radius=1))
    again = reopened(doc, tmp_path)
    again.EdgeBlend.Sizing, again.EdgeBlend.Setback = "Setback", 4
    assert built(again.EdgeBlend).Volume == pytest.approx(24000 - 16)


def test_in_a_part_and_on_a_link(doc, box):
    part = doc.addObject("App::Part", "Part")
    part.addObject(box)
    part.Placement.Base = V(0, 0, 100)
    blend = hw.make_edge_blend((part, "Box."), [(part, "Box.Edge1")], setback=4)
    assert blend in part.Group
    assert built(blend).BoundBox.ZMin == pytest.approx(0)
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = box, App.Placement(V(0, 0, -50), App.Rotation())
    assert built(hw.make_edge_blend(link, "Edge1", setback=4)).BoundBox.ZMin == pytest.approx(-50)


def test_in_a_body_it_is_the_tip_and_later_features_build_on_it(doc, body):
    blend = hw.make_edge_blend(doc.Pad, edge_through(doc.Pad.Shape, 20, 0, 25), setback=4)
    assert (body.Tip, blend.BaseFeature) == (blend, doc.Pad)
    assert (built(blend).BoundBox.ZMin, blend.Shape.ShapeType) == (pytest.approx(5), "Solid")
    add_profile(body, "Pocket", 25, 20, circle(20, 15, 3))
    add_profile(body, "Pad", 25, 5, circle(8, 15, 2))
    assert built(body).Volume == pytest.approx(24000 - 32 - 180 * pi + 20 * pi)
    blend.Setback = 2
    assert built(body).Volume == pytest.approx(24000 - 8 - 160 * pi)

    body.removeObject(blend)
    doc.removeObject(blend.Name)
    assert doc.Pocket.BaseFeature is doc.Pad
    assert built(body).Volume == pytest.approx(24000 - 160 * pi)


def test_features_can_be_inserted_and_deleted_before_it(doc, body):
    blend = hw.make_edge_blend(body, edge_through(doc.Pad.Shape, 20, 0, 25), setback=4)
    body.Tip = doc.Pad
    pocket = add_profile(body, "Pocket", 25, 20, circle(20, 15, 3))
    body.Tip = blend
    assert blend.BaseFeature is pocket
    assert built(body).Volume == pytest.approx(24000 - 32 - 180 * pi)

    blend.Edges = [(pocket, edge_through(pocket.Shape, 20, 30, 25))]
    body.removeObject(pocket)
    doc.removeObject(pocket.Name)
    assert built(body).Volume == pytest.approx(24000 - 32)
    assert not blend.Shape.isInside(V(20, 29.9, 24.9), 1e-7, True)


def test_edges_picked_on_an_earlier_feature_are_blended_at_the_tip(doc, body):
    name = edge_through(doc.Pad.Shape, 20, 0, 25)
    add_profile(body, "Pocket", 25, 20, circle(20, 15, 3))
    assert built(hw.make_edge_blend(doc.Pad, name, setback=4)).Volume == pytest.approx(
        24000 - 32 - 180 * pi
    )
    assert f"Pad.{name} is no longer an edge" in failure(
        hw.make_edge_blend(doc.Pad, name, setback=1)
    )


def test_refuses_a_feature_after_the_tip(doc, body):
    pocket = add_profile(body, "Pocket", 25, 20, circle(20, 15, 3))
    body.Tip = doc.Pad
    with pytest.raises(hw.HermiteError, match="after the tip"):
        hw.make_edge_blend(pocket, "Edge1", setback=1)


def test_failure_keeps_the_last_shape(doc, box):
    blend = hw.make_edge_blend(box, "Edge1", setback=4)
    volume = built(blend).Volume
    blend.Setback = 0
    assert "greater than zero" in failure(blend)
    blend.Setback, blend.Edges = 4, [(box, "Edge99")]
    assert "Edge99 does not exist" in failure(blend)
    doc.removeObject("Box")
    blend.touch()
    assert "deleted" in failure(blend)
    assert blend.Shape.Volume == volume


@pytest.mark.parametrize(
    ("edges", "size"),
    [
        ("Edge1", {}),
        ("Edge1", {"setback": 1, "min_radius": 1}),
        ("Edge1", {"setback": nan}),
        ("Edge1", {"min_radius": -1}),
        ("Edge1", {"setback": "3 kg"}),
        ("Vertex1", {"setback": 1}),
        ("Edge0", {"setback": 1}),
        ([], {"setback": 1}),
        (None, {"setback": 1}),
        ([1.5], {"setback": 1}),
    ],
)
def test_bad_arguments_leave_no_object(doc, box, edges, size):
    with pytest.raises(hw.HermiteError):
        hw.make_edge_blend(box, edges, **size)
    assert doc.Objects == [box]
    assert box.Visibility


BOX = Part.makeBox(50, 40, 30)
# The solid, points on the edges, and the setback at which something is reached.
LIMITS = {
    "face": (BOX, [(0, 20, 30)], 30),
    "two blends": (BOX, [(0, 20, 30), (50, 20, 30)], 25),
    "hole": (BOX.cut(Part.makeCylinder(3, 30, V(10, 20, 0))), [(0, 20, 30)], 7),
    "radius": (Part.makeCylinder(8, 50), [(-8, 0, 50)], 8),
    "ring": (Part.makeCylinder(20, 50).cut(Part.makeCylinder(13, 50)), [(-20, 0, 50)], 7),
    "cross hole": (
        Part.makeCylinder(20, 50).cut(Part.makeCylinder(2, 60, V(0, -30, 42), V(0, 1, 0))),
        [(-20, 0, 50)],
        6,
    ),
    "ellipse": (extruded([Part.Ellipse(V(), 40, 20).toShape()]), [(0, 20, 20)], 10),
    # The profile's middle lies an eighth of the setback inside both faces.
    "thin wall": (BOX.cut(Part.makeBox(48, 38, 28, V(1, 1, 1))), [(0, 20, 30)], 8),
    "tiny void": (BOX.cut(Part.makeBox(0.1, 1, 0.1, V(0.2, 20, 29.7))), [(0, 20, 30)], 1.6),
    "overhang": (
        bracket()
        .fuse(Part.makeBox(4, 4, 20, V(11, 11, 5)))
        .fuse(Part.makeBox(20, 20, 5, V(0, 0, 20))),
        [(10, 10, 10)],
        8,
    ),
}


@pytest.mark.parametrize("name", LIMITS)
def test_too_large_names_the_edge_and_a_size_that_fits(doc, name):
    base, points, limit = LIMITS[name]
    edges = [edge_through(base, *point) for point in points]
    message = refusal(doc, base, edges, setback=2.5 * limit)
    assert any(f"The blend of Source.{edge} " in message for edge in edges)
    assert limit * 0.998 <= largest(message) <= limit
    blended(doc, base, edges, setback=largest(message))


def test_the_limit_is_given_in_the_size_asked_for(doc):
    message = refusal(doc, BOX, edge_through(BOX, 0, 20, 30), min_radius=1e200)
    assert "largest minimum radius" in message
    assert largest(message) == pytest.approx(30 / 3.771236, rel=1e-3)


def test_a_limit_along_the_chain_names_the_pick_too(doc):
    base = BOX.makeFillet(4, [BOX.getElement(name) for name in edges_at_height(BOX, 15)])
    name = edge_through(base, 0, 20, 30)
    message = refusal(doc, base, name, setback=5)
    assert f"which continues Source.{name}, is wider than" in message
    assert largest(message) == 4


FLAT = Part.makeCylinder(20, 20).cut(Part.makeBox(40, 40, 40, V(10, -20, -5)))
SLANTED = Part.makeCylinder(10, 40).cut(
    polygon((-20, -20, 10), (20, -20, 30), (0, -20, 90)).extrude(V(0, 40, 0))
)


@pytest.mark.parametrize(
    ("base", "point", "cause"),
    [
        (FLAT, (10, 300**0.5, 10), "curves away"),
        (Part.makeSphere(10, V(), V(0, 0, 1), 0, 90), (-10, 0, 0), "curves away"),
        (SLANTED, (0, 10, 20), "angle changes"),
    ],
)
def test_other_kinds_are_refused_by_name(doc, base, point, cause):
    name = edge_through(base, *point)
    message = refusal(doc, base, name, setback=1)
    assert message.startswith(f"Source.{name} ")
    assert cause in message
    assert "takes straight edges between planes" in message


def test_refuses_what_is_no_solid_or_too_small(doc):
    assert "not a solid" in refusal(doc, Part.makePlane(10, 10), "Edge1", setback=1)
    assert "not a sharp edge" in refusal(doc, Part.makeCylinder(10, 20), "Edge2", setback=1)
    assert "no sharp edge" in refusal(doc, Part.makeSphere(5), "Face1", setback=1)
    assert "tolerance" in refusal(doc, BOX, "Edge1", setback=1e-8)


def test_a_blend_that_must_roll_on_says_so(doc):
    base = bracket()
    edges = [edge_through(base, 10, 10, 10), edge_through(base, 20, 10, 20)]
    blend = hw.make_edge_blend(add(doc, base), edges, setback=2)
    built(blend)
    assert blend.EdgeCount == 3
    assert f"{edge_through(base, 10, 20, 20)} is blended too" in blend.Notes[0]


@pytest.mark.parametrize("size", [(40, 30, 20), (400, 300, 2), (0.04, 0.03, 0.02)])
def test_the_command_picks_a_size_that_fits(doc, size):
    source = add(doc, Part.makeBox(*size))
    blend = run_call(COMMAND.call([Pick(Reference(source, "Face6"))]))
    assert len(built(blend).Faces) == 10
    assert 0.02 * size[2] < blend.Radius.Value < 0.8 * size[2]


def test_the_command_says_what_to_pick(doc, box):
    for picks in [], [Pick(Reference(box, ""))]:
        with pytest.raises(Incomplete):
            COMMAND.call(picks)
    with pytest.raises(hw.HermiteError, match="vertex"):
        COMMAND.call([Pick(Reference(box, "Vertex1"))])
    with pytest.raises(hw.HermiteError, match="one object"):
        COMMAND.call([Pick(Reference(each, "Edge1")) for each in (box, add(doc, BOX))])
