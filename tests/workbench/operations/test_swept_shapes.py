"""The solids that Edge Blend makes, judged by closed forms and by OpenCASCADE."""

from math import pi, radians, sin

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import HermiteWorkbench as hw
from support.documents import V, add, built
from support.solids import (
    all_faces,
    assert_g2,
    blended,
    bracket,
    edge_through,
    edges_at_height,
    edges_where,
    extruded,
    jumps,
    polygon,
    prism,
    pyramid,
    spline,
)

# The centroid of the area cut off, as a fraction of each leg.
CENTROID = 5 / 42


def wedge(degrees):
    """Its edge on the z axis has this angle inside the solid."""
    angles = np.radians(np.linspace(0, degrees, 5))
    return prism([(0, 0), *zip(40 * np.cos(angles), 40 * np.sin(angles), strict=True)], 30)


@pytest.mark.parametrize("degrees", [5, 30, 90, 135, 178, 182, 225, 270, 350])
def test_straight_edge_at_any_angle(doc, degrees):
    base = wedge(degrees)
    result = blended(doc, base, edge_through(base, 0, 0, 15), setback=6)
    assert base.Volume - result.Volume == pytest.approx(30 * 36 * sin(radians(degrees)) / 20)
    assert_g2(base, result, 2)
    result.check(True)


@pytest.mark.parametrize("degrees", [30, 90, 150, 270])
def test_minimum_radius_is_the_surface_s(doc, degrees):
    base = wedge(degrees)
    blend = hw.make_edge_blend(add(doc, base), edge_through(base, 0, 0, 15), min_radius=0.5)
    (face,) = (face for face in built(blend).Faces if not isinstance(face.Surface, Part.Plane))
    peak = max(np.abs(face.curvatureAt(u, 15)).max() for u in np.linspace(0, 1, 101))
    assert 1 / peak == pytest.approx(0.5) == blend.MinRadius.Value


def test_edge_ends_on_a_slanted_face(doc):
    base = prism([(0, 0), (40, 0), (25, 20), (0, 20)], 20)
    result = blended(doc, base, edge_through(base, 20, 0, 20), setback=8)
    assert base.Volume - result.Volume == pytest.approx(64 / 20 * (40 - 0.75 * 8 * CENTROID))
    assert len(result.Faces) == 7
    assert_g2(base, result, 2)


def test_edge_ends_against_a_step(doc):
    base = bracket()
    result = blended(doc, base, edge_through(base, 20, 10, 20), setback=4)
    assert base.Volume - result.Volume == pytest.approx(30 * 16 / 20)
    assert result.isInside(V(9.9, 9.9, 19.9), 1e-7, False)


def test_edge_ends_on_a_cylinder(doc):
    base = Part.makeCylinder(20, 20).cut(Part.makeBox(40, 40, 40, V(10, -20, -5)))
    result = blended(doc, base, edge_through(base, 10, 0, 20), setback=4)
    assert base.Volume - result.Volume == pytest.approx(0.8 * 2 * (400 - 9.52**2) ** 0.5, rel=2e-3)
    assert_g2(base, result, 2)


PLATE = Part.makeBox(60, 60, 10, V(-30, -30, 0))
# The solid, and in the half plane through the axis: the edge, its two legs, and the volume's sign.
ROUND = {
    "rim": (Part.makeCylinder(12, 10), (12, 10), [(-1, 0), (0, -1)], -1),
    "mouth": (PLATE.cut(Part.makeCylinder(12, 10)), (12, 10), [(1, 0), (0, -1)], -1),
    "foot": (PLATE.fuse(Part.makeCylinder(12, 30)), (12, 10), [(1, 0), (0, 1)], 1),
    "floor": (PLATE.cut(Part.makeCylinder(12, 9, V(0, 0, 4))), (12, 4), [(-1, 0), (0, 1)], 1),
    "cone": (Part.makeCone(18, 12, 8), (12, 8), [(-1, 0), (0.6, -0.8)], -1),
    "spire": (Part.makeCone(12, 0, 16), (12, 0), [(-1, 0), (-0.6, 0.8)], -1),
    "shoulder": (
        Part.makeCylinder(12, 10).fuse(Part.makeCone(12, 6, 8, V(0, 0, 10))),
        (12, 10),
        [(0, -1), (-0.6, 0.8)],
        -1,
    ),
}


@pytest.mark.parametrize("name", ROUND)
def test_circular_edge(doc, name):
    base, (radius, z), (first, second), sign = ROUND[name]
    result = blended(doc, base, edge_through(base, -radius, 0, z), setback=3)
    area = 9 / 20 * abs(first[0] * second[1] - first[1] * second[0])
    path = 2 * pi * (radius + 3 * CENTROID * (first[0] + second[0]))
    assert result.Volume - base.Volume == pytest.approx(sign * area * path, rel=1e-6)
    assert len(result.Faces) == len(base.Faces) + 1
    assert_g2(base, result, 2)


def enclosure(doc):
    outline = add(doc, polygon((0, 0), (80, 0), (80, 50), (0, 50)).OuterWire)
    return extruded(built(hw.make_corner_blend(outline, setback=18)).Edges)


def rounded_box(doc):
    box = Part.makeBox(80, 50, 20)
    return box.makeFillet(8, [box.getElement(name) for name in edges_at_height(box, 10)])


OUTLINES = {
    "corner blends": enclosure,
    "arcs": rounded_box,
    "ellipse": lambda doc: extruded([Part.Ellipse(V(), 30, 20).toShape()]),
    "closed spline": lambda doc: extruded(
        [spline([(0, 0), (30, -5), (50, 10), (40, 35), (20, 28), (0, 30)], closed=True)]
    ),
}


@pytest.mark.parametrize("name", OUTLINES)
def test_one_pick_takes_the_whole_rim(doc, name):
    base = OUTLINES[name](doc)
    rim = edges_at_height(base, 20)
    result = blended(doc, base, rim[0], setback=3)
    assert len(result.Faces) == len(base.Faces) + len(rim)
    assert_g2(base, result, 2 * len(rim))
    outline = Part.Compound([base.getElement(each) for each in rim])
    for inner in edges_at_height(result, 20):
        for point in result.getElement(inner).discretize(9):
            assert outline.distToShape(Part.Vertex(point))[0] == pytest.approx(3, abs=1e-6)


def test_volume_of_a_rim(doc):
    base = enclosure(doc)
    rim = edges_at_height(base, 20)
    result = blended(doc, base, rim[0], setback=4)
    path = sum(base.getElement(each).Length for each in rim) - 2 * pi * 4 * CENTROID
    assert base.Volume - result.Volume == pytest.approx(path * 16 / 20, rel=1e-4)


def test_rim_with_corners_is_mitred(doc):
    base = extruded([spline([(0, 0), (10, 15), (30, 20), (50, 0)]), Part.makeLine(V(50, 0), V())])
    result = blended(doc, base, edges_at_height(base, 20), setback=3)
    assert len(result.Faces) == 6
    assert_g2(base, result, 4)


def test_all_twelve_edges_of_a_box(doc):
    base = Part.makeBox(20, 20, 20)
    result = blended(doc, base, [f"Edge{n + 1}" for n in range(12)], setback=4)
    assert (result.ShapeType, len(result.Faces)) == ("Solid", 18)
    # Twelve prisms, less what three of them have in common at each corner.
    assert base.Volume - result.Volume == pytest.approx(176.357143)
    assert_g2(base, result, 24)


def assert_is_common_part(base, result, names, setback):
    """A convex solid's blend is the common part of its rounded wedges."""
    wedges = []
    for edge in map(base.getElement, names):
        faces = base.ancestorsOfType(edge, Part.Face)
        normals = np.array([face.normalAt(0, 0) for face in faces])
        height = setback * np.linalg.norm(np.cross(*normals))
        wedges.append((np.array(edge.valueAt(edge.FirstParameter)), normals, height))
    for edge in result.Edges:
        for point in np.array(edge.discretize(5)):
            # In cube roots of the depths below its faces, a blend is the plane x + y = 1.
            sums = [
                np.cbrt(np.maximum(n @ (at - point), 0) / h + 1e-7).sum() for at, n, h in wedges
            ]
            assert min(sums) > 1 - 1e-4
    assert len(result.Faces) == len(base.Faces) + len(names)


@pytest.mark.parametrize("chosen", [[0], [0, 1], [0, 2], [0, 1, 2], [0, 1, 2, 3]])
@pytest.mark.parametrize("apex", [(15, 15, 30), (9, 12, 20)])
def test_four_edges_meet_at_an_apex(doc, chosen, apex):
    base = pyramid([(0, 0), (30, 0), (30, 30), (0, 30)], apex)
    slopes = edges_where(base, lambda point: point.z > 1)
    names = [slopes[each] for each in chosen]
    assert_is_common_part(base, blended(doc, base, names, setback=3), names, 3)


@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(
    chosen=st.sets(st.integers(1, 12), min_size=1),
    turn=st.tuples(*[st.floats(-180, 180)] * 3),
    scale=st.sampled_from([0.01, 1, 4e4]),
    mirror=st.booleans(),
)
def test_mitres_at_unequal_angles_move_with_the_solid(chosen, turn, scale, mirror):
    doc = App.newDocument("Moved")
    try:
        base = Part.makeWedge(0, 0, 0, 3, 5, 30, 20, 25, 19, 17)
        names = [f"Edge{number}" for number in chosen]
        result = blended(doc, base, names, setback=3)
        assert_is_common_part(base, result, names, 3)
        moved = base.mirror(V(), V(1, 0, 0)) if mirror else base.copy()
        moved.scale(scale)
        moved.Placement = App.Placement(V(1e4, -300, 7), App.Rotation(*turn))
        removed = moved.Volume - blended(doc, moved, names, setback=3 * scale).Volume
        assert removed == pytest.approx((base.Volume - result.Volume) * scale**3, rel=1e-6)
    finally:
        App.closeDocument(doc.Name)


def test_two_blends_use_up_a_face(doc):
    base = Part.makeBox(50, 80, 40)
    names = [edge_through(base, x, 40, 40) for x in (0, 50)]
    result = blended(doc, base, names, setback=25)
    assert len(result.Faces) == 7
    assert base.Volume - result.Volume == pytest.approx(2 * 80 * 625 / 20)
    assert jumps(result, result.getElement(edge_through(result, 25, 40, 40))).max() < 1e-9
    result.check(True)


TUBE = Part.makeCylinder(20, 30).cut(Part.makeCylinder(10, 30))


@pytest.mark.parametrize(
    ("base", "z", "setback", "faces"),
    [
        (Part.makeCylinder(10, 30), 30, 10, 3),
        (Part.makeCylinder(20, 10), 10, 10, 3),
        (TUBE, 30, 5, 5),
        (Part.makeBox(20, 20, 30), 30, 10, 9),
        (Part.makeBox(20, 50, 30), 30, 10, 9),
        (rounded_box(None), 20, 8, 18),
    ],
)
def test_a_face_or_an_arc_shrinks_to_nothing(doc, base, z, setback, faces):
    result = blended(doc, base, edges_at_height(base, z), setback=setback)
    smaller = blended(doc, base, edges_at_height(base, z), setback=setback - 1e-3)
    assert len(result.Faces) == faces
    assert result.Volume == pytest.approx(smaller.Volume, rel=1e-4)


def test_convex_blends_roll_round_a_concave_one(doc):
    base = bracket()
    result = blended(doc, base, all_faces(base), setback=3)
    assert len(result.Faces) == 8 + 18 + 2
    for edge in (each for each in result.Edges if (each.CenterOfMass - V(10, 10, 20)).Length < 6):
        assert jumps(result, edge).max() < 1e-4


def test_lines_left_by_a_fusion_are_no_obstacle(doc):
    base = Part.makeBox(40, 10, 20).fuse(Part.makeBox(10, 40, 20))
    names = [edge_through(base, 10, 10, 10), edge_through(base, 0, 0, 10)]
    assert blended(doc, base, names[0], setback=3).Volume - base.Volume == pytest.approx(9)
    assert base.Volume - blended(doc, base, names[1], setback=15).Volume == pytest.approx(225)


def test_voids_and_other_solids_stay(doc):
    hollow = Part.makeBox(40, 40, 40).cut(Part.makeBox(20, 20, 20, V(10, 10, 10)))
    base = Part.Compound([hollow.Solids[0], Part.makeBox(10, 10, 10, V(40, 0, 0))])
    names = [edge_through(base, 0, 0, 20), edge_through(base, 10, 10, 20)]
    result = blended(doc, base, names, setback=4)
    assert result.Volume - base.Volume == pytest.approx(0.8 * (20 - 40))
    assert len(result.Shells) == 3


def test_a_second_blend_follows_the_first(doc):
    box = Part.makeBox(60, 40, 20)
    base = blended(doc, box, edges_at_height(box, 10), setback=15)
    assert_g2(base, blended(doc, base, edges_at_height(base, 20)[0], setback=3), 16)


@pytest.mark.parametrize("name", ["box", "foot", "corner blends", "closed spline", "dome"])
def test_solid_comes_back_from_step(doc, tmp_path, name):
    others = {
        "box": Part.makeBox(20, 30, 40),
        "foot": ROUND["foot"][0],
        "dome": Part.makeCylinder(3, 9),
    }
    base = others.get(name) or OUTLINES[name](doc)
    result = blended(doc, base, all_faces(base), setback=3)
    result.exportStep(str(tmp_path / "blend.step"))
    back = Part.read(str(tmp_path / "blend.step"))
    assert back.isValid()
    assert (len(back.Solids), len(back.Faces)) == (1, len(result.Faces))
    assert back.Volume == pytest.approx(result.Volume, rel=1e-4)
