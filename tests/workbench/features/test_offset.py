"""The Offset object: its options, its exactness, and what can be made of it."""

from math import inf, nan, pi

import FreeCAD as App
import numpy as np
import Part
import pytest
from pytest import approx
from scipy.special import ellipe

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.offset import COMMAND
from HermiteWorkbench.document.references import reference
from HermiteWorkbench.document.selection import Pick
from HermiteWorkbench.operations.offset.building import PlanarBuilder
from HermiteWorkbench.operations.offset.shape import offset_shape
from support.documents import V, add, add_line, add_sketch, built, failure, reopened, run_call
from support.offsets import bezier, circle, ellipse, faces, glyph, polygon, rectangle, spline


def offset(doc, shape, distance, **options):
    return built(hw.make_offset(add(doc, shape), distance, **options))


def kinds(shape):
    return sorted(type(edge.Curve).__name__ for edge in shape.Edges)


def normal_error(source, edge, distance):
    """How far points at the distance on the source's normals lie from an edge, at most."""
    curve, worst = edge.Curve, 0
    for u in np.linspace(*source.ParameterRange, 41)[1:-1]:
        tangent = source.tangentAt(u)
        point = source.valueAt(u) + tangent.cross(V(0, 0, 1)) * distance
        foot = curve.value(curve.parameter(point))
        assert (foot - point).Length < 1e-5
        worst = max(worst, (foot - point).cross(tangent).Length)
    return worst


@pytest.mark.parametrize(
    ("options", "area", "edges"),
    [
        ({}, 140 + pi, ["Circle"] * 4 + ["Line"] * 4),
        ({"join": "Sharp"}, 144, ["Line"] * 4),
        ({"join": "Chamfer"}, 142, ["Line"] * 8),
        ({"join": "Sharp", "mitre_limit": 1}, 144 - 4 * (2**0.5 - 1) ** 2, ["Line"] * 8),
    ],
)
def test_joins(doc, options, area, edges):
    face = offset(doc, Part.Face(rectangle(10, 10)), 1, **options)
    assert (face.ShapeType, face.Area, kinds(face)) == ("Face", approx(area, abs=1e-9), edges)


def test_a_mitre_is_cut_at_its_limit(doc):
    needle = polygon((0, -1), (50, 0), (0, 1))
    assert offset(doc, needle, 2, join="Sharp").BoundBox.XMax == approx(58)


def test_mitres_that_run_into_one_another_merge(doc):
    pair = Part.Compound([Part.Face(rectangle(10, 10)), Part.Face(rectangle(10, 10, 11))])
    merged = offset(doc, pair, 1, join="Sharp")
    assert (merged.Area, len(merged.Edges)) == (approx(23 * 12), 4)


def test_a_mitre_does_not_come_out_on_the_other_side(doc):
    notched = polygon((0, 0), (40, 0), (40, 30), (21, 30), (20, 3), (19, 30), (0, 30))
    assert len(offset(doc, Part.Face(notched), -1, join="Sharp", mitre_limit=50).Faces) == 2


def test_the_direction_of_a_closed_wire_does_not_matter(doc):
    clockwise = polygon((0, 0), (0, 4), (4, 4), (4, 0))
    grown = offset(doc, Part.Compound([clockwise, circle(1.5, 2, 2)]), 1)
    assert sorted(wire.Length for wire in grown.Wires) == approx([pi, 16 + 2 * pi])


@pytest.mark.parametrize("distance", [2, -2])
def test_an_open_curve_is_offset_to_its_right(doc, distance):
    (edge,) = offset(doc, Part.makeLine(V(0, 0), V(10, 0)), distance).Edges
    assert [tuple(edge.valueAt(u)) for u in edge.ParameterRange] == [
        approx((0, -distance, 0)),
        approx((10, -distance, 0)),
    ]


def test_right_is_seen_from_the_sketch(doc):
    placement = App.Placement(V(5, 6, 7), App.Rotation(V(1, 2, 0), 160))
    sketch = add_sketch(doc, Part.LineSegment(V(0, 0), V(10, 0)), placement=placement)
    middle = built(hw.make_offset(sketch, 2)).Edges[0].CenterOfMass
    assert middle.isEqual(placement.multVec(V(5, -2)), 1e-9)


@pytest.mark.parametrize(("caps", "area"), [("Round", 40 + 4 * pi), ("Flat", 40), ("Square", 56)])
def test_caps(doc, caps, area):
    wire = offset(doc, Part.makeLine(V(0, 0), V(10, 0)), 2, both_sides=True, caps=caps)
    assert Part.Face(wire).Area == approx(area)


def test_both_sides_without_caps_are_two_wires(doc):
    sides = offset(doc, Part.makeCircle(10, V(), V(0, 0, 1), 0, 90), 2, both_sides=True)
    assert sorted(edge.Curve.Radius for edge in sides.Edges) == approx([8, 12])


def test_flat_caps_keep_a_split_ring_open(doc):
    ring = Part.makeCircle(10, V(), V(0, 0, 1), 0, 350)
    assert offset(doc, ring, 2, both_sides=True, fill=True).Area == approx(80 * pi * 35 / 36)


def test_a_flat_cap_that_cannot_be_square_is_noted(doc):
    hook = add(doc, polygon((0, 0), (10, 0), (10, 1), closed=False))
    obj = hw.make_offset(hook, 2, both_sides=True, caps="Flat")
    assert built(obj).isClosed()
    assert "slanted" in obj.Notes[0]


@pytest.mark.parametrize(("distance", "area"), [(1, (11 + 3) * pi), (-1, (9 + 5) * pi)])
def test_the_fill_of_a_ring_is_two_bands(doc, distance, area):
    bands = offset(doc, faces(Part.Compound([circle(5), circle(2)])), distance, fill=True)
    assert (len(bands.Faces), bands.Area) == (2, approx(area))


@pytest.mark.parametrize("distance", [1, -1])
def test_the_fill_of_an_open_curve(doc, distance):
    wave = spline((0, 0), (10, 5), (20, 0), (30, -5), (40, 0))
    assert offset(doc, wave, distance, fill=True).Area == approx(wave.Length, rel=1e-4)


def test_open_and_closed_curves_trim_one_another(doc):
    both = offset(doc, Part.Compound([circle(5), Part.makeLine(V(-20, 7), V(20, 7))]), 1.5)
    assert not any(wire.isClosed() for wire in both.Wires)
    source = doc.Source.Shape
    for point in (point for edge in both.Edges for point in edge.discretize(5)):
        assert source.distToShape(Part.Vertex(point))[0] == approx(1.5)


@pytest.mark.parametrize("continuity", ["G1", "G2"])
@pytest.mark.parametrize("distance", [1.5, -2])
def test_a_ph_blend_is_offset_exactly(doc, continuity, distance):
    ends = add_line(doc, (-10, 0, 0), (0, 0, 0)), add_line(doc, (30, 20, 0), (25, 35, 0))
    blend = hw.make_blend(*ends, continuity=continuity, method="PH")
    obj = hw.make_offset(blend, distance)
    (edge,) = built(obj).Edges
    assert normal_error(blend.Shape.Edges[0], edge, distance) < 1e-9
    assert obj.Error.Value < 1e-9
    assert edge.Continuity != "C0"


def test_any_ph_curve_is_offset_exactly(doc):
    through = hw.make_spline([(0, 0), (20, 10), (45, 0), (70, 15)], method="PH")
    (edge,) = built(hw.make_offset(through, 2)).Edges
    assert edge.Continuity != "C0"
    assert normal_error(through.Shape.Edges[0], edge, 2) < 1e-9
    # A cubic with three equal legs and two equal angles is PH.
    ph_cubic = bezier((0, 0), (10, 10), (10 + 200**0.5, 10), (20 + 200**0.5, 0))
    (edge,) = offset(doc, ph_cubic, 2).Edges
    assert (edge.Curve.Degree, normal_error(ph_cubic, edge, 2)) == (5, approx(0, abs=1e-12))


def test_the_wall_from_the_base_curve_is_exactly_even(doc):
    source = ellipse(50, 20)
    (edge,), (base,) = (wire.Edges for wire in offset(doc, source, 5, base_curve=True).Wires)
    assert normal_error(base, edge, 5) < 1e-9
    assert max(source.distToShape(Part.Vertex(p))[0] for p in base.discretize(50)) < 1e-3


def test_light_has_fewer_poles(doc):
    source = add(doc, ellipse(50, 20))
    ph, light = (hw.make_offset(source, 5, method=method) for method in ("PH", "Light"))
    for obj in ph, light:
        assert built(obj).Edges[0].Curve.NbPoles == obj.PoleCount
        assert obj.Length.Value == approx(200 * ellipe(1 - 0.4**2) + 10 * pi, abs=0.01)
    assert 4 * light.PoleCount < ph.PoleCount < 300


def test_the_distance_zero_gives_the_source(doc):
    (edge,) = offset(doc, Part.Face(ellipse(20, 10)), 0).Edges
    assert [(p.x / 20) ** 2 + (p.y / 10) ** 2 for p in edge.discretize(30)] == approx([1] * 30)


@pytest.mark.parametrize("method", ["PH", "Light"])
def test_it_pads_cuts_and_comes_back_from_step(doc, tmp_path, method):
    body = doc.addObject("PartDesign::Body", "Body")
    obj = hw.make_offset(add(doc, glyph("B")), 2, method=method, container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = obj, 10
    solid = built(pad)
    area = faces(obj.Shape).Area
    assert solid.Volume == approx(10 * area, rel=1e-4)
    halved = solid.cut(Part.makeBox(500, 500, 10, V(-200, -200, 5)))
    assert halved.isValid()
    assert halved.Volume == approx(5 * area, rel=1e-4)
    solid.exportStep(str(tmp_path / "letter.step"))
    back = Part.read(str(tmp_path / "letter.step"))
    assert back.isValid()
    assert back.Volume == approx(solid.Volume, rel=1e-4)


def test_it_follows_its_source_and_survives_saving(doc, tmp_path):
    sketch = add_sketch(doc, Part.Circle(V(), V(0, 0, 1), 5))
    obj = hw.make_offset((sketch, "Edge1"), "0.1 in")
    assert built(obj).Edges[0].Curve.Radius == approx(7.54)
    doc = reopened(doc, tmp_path)
    doc.Sketch.Placement = App.Placement(V(0, 0, 9), App.Rotation(V(1, 0, 0), 90))
    doc.Offset.setExpression("Distance", "-1 mm")
    curve = built(doc.Offset).Edges[0].Curve
    assert (curve.Radius, curve.Location.z, abs(curve.Axis.y)) == approx((4, 9, 1))


def test_a_failure_keeps_the_last_shape(doc):
    obj = hw.make_offset(add(doc, circle(5)), -1)
    built(obj)
    obj.Distance = -5
    assert "leaves nothing" in failure(obj)
    assert obj.Shape.Length == approx(8 * pi)


@pytest.mark.parametrize(
    ("distance", "options", "cause"),
    [
        (nan, {}, "finite"),
        (inf, {}, "finite"),
        (1e-9, {}, "distance"),
        (1, {"tolerance": 9e-8}, "at least 1e-07"),
        (1, {"join": "Mitre"}, "one of"),
        (1, {"mitre_limit": 0.5}, "mitre limit"),
        (1, {"caps": "Round"}, "both sides"),
        (1, {"method": "Light", "base_curve": True}, "base curve"),
    ],
)
def test_bad_arguments_leave_no_object(doc, distance, options, cause):
    with pytest.raises(hw.HermiteError, match=cause):
        hw.make_offset(add(doc, circle(5)), distance, **options)
    assert len(doc.Objects) == 1


@pytest.mark.parametrize(
    "shape",
    [
        Part.makeHelix(1, 3, 5),
        Part.makeBox(1, 1, 1),
        Part.makeSphere(5, V(), V(0, 0, 1), 0, 90).Faces[0],
    ],
)
def test_a_source_in_space_is_refused_at_once(doc, shape):
    with pytest.raises(hw.HermiteError, match="not planar"):
        hw.make_offset(add(doc, shape), 1)


@pytest.mark.parametrize("size", [0.01, 1, 1000])
def test_the_command_picks_a_distance_to_suit(doc, size):
    obj = run_call(COMMAND.call([Pick(reference(add(doc, circle(size)), "source"))]))
    assert size / 20 <= obj.Distance.Value <= size / 5
    assert built(obj).isClosed()
    with pytest.raises(Incomplete):
        COMMAND.call([])


@pytest.mark.parametrize("method", ["PH", "Light"])
def test_a_split_closed_edge_lofts_and_tapers(doc, method):
    source = add(doc, spline((0, 0), (30, -10), (50, 10), (35, 35), (5, 30), closed=True))
    body = doc.addObject("PartDesign::Body", "Body")
    obj = hw.make_offset(source, 2, method=method, split_closed=True, container=body)
    assert len(built(obj).Edges) == 2
    top = Part.Wire(Part.makeCircle(10, V(25, 15, 30)))
    assert Part.makeLoft([obj.Shape, top], True).Volume == approx(35535, rel=1e-3)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length, pad.TaperAngle = obj, 10, 5
    assert built(pad).Volume == approx(24527, rel=1e-3)


def test_the_offset_of_a_split_spline_tapers(doc):
    body = doc.addObject("PartDesign::Body", "Body")
    points = [(0, 0), (30, -10), (50, 10), (35, 35), (5, 30)]
    source = hw.make_spline(points, closed=True, wire=True, split_closed=True, container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile = hw.make_offset(source, 2, split_closed=True, container=body)
    pad.Length, pad.TaperAngle = 10, 5
    assert built(pad).Volume == approx(24527, rel=5e-3)


def test_the_command_splits_closed_edges_and_an_old_call_does_not(doc):
    source = add(doc, circle(5))
    assert len(built(run_call(COMMAND.call([Pick(reference(source, "source"))]))).Edges) == 2
    assert len(built(hw.make_offset(source, 1)).Edges) == 1


def test_a_fill_that_is_no_valid_face_is_refused(doc):
    touching = Part.Compound([rectangle(10, 10), polygon((0, 5), (5, 3), (5, 7))])
    assert "no valid face" in failure(hw.make_offset(add(doc, touching), -1, fill=True))


def test_edges_that_open_cascade_leaves_out_are_noticed(doc, monkeypatch):
    edges = PlanarBuilder.edges
    monkeypatch.setattr(PlanarBuilder, "edges", lambda *given: edges(*given)[1:])
    assert "form a wire" in failure(hw.make_offset(add(doc, rectangle(10, 10)), 1))


def test_a_face_with_an_open_border_is_refused(doc):
    face = Part.Face(Part.Plane(), [polygon((0, 0), (9, 0), (9, 9), closed=False)])
    with pytest.raises(hw.HermiteError, match="not closed"):
        offset_shape(face, 1)


def test_a_curve_that_converts_too_coarsely_is_refused():
    edge = Part.OffsetCurve(Part.Ellipse(V(), 20, 12), 2, V(0, 0, 1)).toShape(0, 3)
    with pytest.raises(hw.HermiteError, match="converts"):
        offset_shape(edge, 1, tolerance=1e-7)
