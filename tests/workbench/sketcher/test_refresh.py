"""A fully constrained sketch stays so, and `refresh_sketch` refits what constraints cannot hold."""

import math
import zipfile

import FreeCAD as App
import Part
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from Sketcher import Constraint

import HermiteWorkbench as hw
from HermiteWorkbench.commands.sketch.corner_blend import CornerTool
from HermiteWorkbench.sketcher.elements import SketchGeometry
from support.documents import V, add, add_sketch, built, points, reopened
from support.sketches import (
    arc,
    arch,
    assert_offset,
    assert_smooth,
    contents,
    dimension,
    half_disc,
    line,
    loop,
    padded,
    polygon,
    rectangle,
    resize,
    solved,
    spline,
)


@pytest.mark.parametrize("size", [{"setback": 3}, {"radius": 2}, {"setback": (2, 3)}])
def test_a_half_disc_stays_constrained_and_is_g2_again(doc, tmp_path, size):
    sketch = half_disc(doc)
    blends = hw.sketch_corner_blend(sketch, **size)
    assert sketch.FullyConstrained and hw.refresh_sketch(sketch) == []
    sketch = reopened(doc, tmp_path).Sketch
    for radius in 16, 30, 8:
        resize(sketch, "Radius", radius)
        assert_smooth(sketch, 1, joints=4)
        assert hw.refresh_sketch(sketch) == blends
        assert_smooth(sketch, 2, joints=4)
        assert padded(sketch) == approx(math.pi * radius**2 / 2, rel=0.05)
        assert sketch.FullyConstrained


def test_the_file_holds_nothing_of_the_workbench(doc, tmp_path):
    sketch = half_disc(doc)
    hw.sketch_corner_blend(sketch, radius=2)
    with zipfile.ZipFile(reopened(doc, tmp_path).FileName) as archive:
        assert b"HermiteWorkbench" not in archive.read("Document.xml")


def test_round_corners_of_lines_are_those_of_the_feature_and_stay_g2(doc):
    sketch = rectangle(doc)
    expected = built(hw.make_corner_blend(add(doc, sketch.Shape), radius=5, fullness=0.8))
    hw.sketch_corner_blend(sketch, radius=5, fullness=0.8)
    loss = 800 - Part.Face(expected.Wires[0]).Area
    for width in 40, 120, 11:
        resize(sketch, "Width", width)
        assert_smooth(sketch, 2, joints=8)
        assert padded(sketch) == approx(20 * width - loss) and sketch.FullyConstrained
    assert hw.refresh_sketch(sketch) == []
    (setback,) = (
        n for n, c in enumerate(sketch.Constraints) if c.Type == "Distance" and not c.Name
    )
    resize(sketch, setback, 2.5)
    assert len(hw.refresh_sketch(sketch)) == 4
    assert padded(sketch) == approx(220 - loss / 4)


def test_shrunk_corners_may_use_up_lines_and_arcs(doc):
    step = polygon(doc, (0, 0), (40, 0), (40, 20), (20, 20), (20, 19.8), (0, 19.8))
    assert len(hw.sketch_corner_blend(step, radius=3, shrink=True)) == 6
    assert_smooth(step, 2, joints=len(solved(step).Edges))
    sides = line((0, 0), (40, 0)), line((40, 0), (40, 20)), line((40, 20), (2, 20))
    notch = loop(doc, *sides, arc((2, 18), 2, 90, 180), line((0, 18), (0, 0)))
    notch.delConstraint(3), notch.delConstraint(2)
    notch.Geometry = [*notch.Geometry[:3], arc((0, 20), 2, 270, 360), notch.Geometry[4]]
    assert len(hw.sketch_corner_blend(notch, radius=8, shrink=True)) == 5
    assert_smooth(notch, 2, joints=len(solved(notch).Edges))


def test_two_blends_that_halve_an_arc_stay_symmetric(doc):
    sketch = half_disc(doc)
    resize(sketch, "Radius", 20)
    hw.sketch_corner_blend(sketch, radius=10, shrink=True)
    resize(sketch, "Radius", 26)
    hw.refresh_sketch(sketch)
    joints = sorted((vertex.Y, vertex.X) for vertex in solved(sketch).Vertexes)
    assert_allclose(joints, [(0, 0), (26, 0)], atol=1e-6)
    assert sketch.FullyConstrained
    assert_smooth(sketch, 2, joints=2)


def test_the_first_radius_leaves_most_of_a_half_disc(doc):
    sketch = half_disc(doc)
    resize(sketch, "Radius", 20)
    assert CornerTool().suggest(SketchGeometry(sketch), [])["Radius"] <= 5


def test_a_trimmed_splines_copy_follows_its_original(doc):
    sketch = arch(doc)
    hw.sketch_corner_blend(sketch, radius=3)
    assert sketch.FullyConstrained and hw.refresh_sketch(sketch) == []
    resize(sketch, "Width", 48)
    hw.refresh_sketch(sketch)
    assert_smooth(sketch, 2, joints=8)
    copy = max(solved(sketch).Edges, key=lambda edge: edge.BoundBox.YMax)
    original = sketch.Geometry[2].toShape()
    assert max(original.distToShape(Part.Vertex(p))[0] for p in copy.discretize(9)) < 1e-6
    assert sketch.FullyConstrained


def test_what_is_attached_to_an_arcs_wall_stays_there(doc):
    sketch = half_disc(doc)
    padded(sketch)
    pad, identity = doc.Pad, sketch.getGeometryId(0)
    (wall,) = (n for n, f in enumerate(pad.Shape.Faces, 1) if isinstance(f.Surface, Part.Cylinder))
    binder = doc.addObject("PartDesign::SubShapeBinder", "Binder")
    binder.Support = [(pad, f"Face{wall}")]
    hw.sketch_corner_blend(sketch, radius=2)
    (copy,) = (n for n, each in enumerate(sketch.Geometry) if n and type(each) is Part.ArcOfCircle)
    assert sketch.getGeometryId(copy) == identity != sketch.getGeometryId(0)
    if hasattr(pad.Shape, "ElementMap"):
        assert isinstance(built(binder).Faces[0].Surface, Part.Cylinder)


def arc_and_line(doc):
    sketch = add_sketch(doc, arc((0, 0), 10, 0, 90), line((30, -20), (50, -20)))
    sketch.addConstraint([Constraint("Coincident", 0, 3, -1, 1), Constraint("Block", 1)])
    sketch.addConstraint([Constraint("PointOnObject", 0, part, -part) for part in (1, 2)])
    dimension(sketch, "Radius", "Radius", 0, 10.0)
    return sketch


@pytest.mark.parametrize("is_free", [False, True])
@pytest.mark.parametrize(
    "options", [{}, {"continuity": "G1", "method": "Circular"}, {"end_at": 0.25, "tension": 1.2}]
)
def test_a_blend_is_again_what_it_would_be_if_made_anew(doc, is_free, options):
    sketch, other = arc_and_line(doc), arc_and_line(doc)
    sketch.addGeometry([Part.Point(V())] * is_free)
    (blend,) = hw.sketch_blend(sketch, (0, 1), 1, **options)
    assert sketch.FullyConstrained != is_free and hw.refresh_sketch(sketch) == []
    if is_free and "end_at" in options:
        sketch.addConstraint(Constraint("DistanceX", blend, 2, 35.0))
    for each in sketch, other:
        resize(each, "Radius", 18)
    assert hw.refresh_sketch(sketch) == [blend] and sketch.FullyConstrained != is_free
    hw.sketch_blend(other, (0, 1), 1, **options)
    curves = sketch.Geometry[blend], other.Geometry[2]
    assert_allclose(*(points(each.toShape()) for each in curves), atol=1e-5)


def test_a_parallel_blend_gets_its_length_back(doc):
    sketch = add_sketch(doc, line((-20, 0), (0, 0)), line((30, 10), (60, 10)))
    sketch.addConstraint([Constraint("Block", 0), Constraint("Horizontal", 1)])
    sketch.addConstraint([Constraint("DistanceX", 1, n, 30.0 * n) for n in (1, 2)])
    dimension(sketch, "Height", "DistanceY", 1, 2, 10.0)
    (blend,) = hw.sketch_parallel_blend(sketch, 0, 1, length=36)
    resize(sketch, "Height", 18)
    hw.refresh_sketch(sketch)
    assert sketch.Geometry[blend].length() == approx(36) and sketch.FullyConstrained
    assert_smooth(sketch, 1, joints=2)


@pytest.mark.parametrize("distance", [2, -2])
def test_a_splines_offset_is_refitted_and_keeps_what_hangs_on_it(doc, tmp_path, distance):
    sketch = arch(doc)
    pieces = hw.sketch_offset(sketch, distance)
    assert sketch.FullyConstrained and hw.refresh_sketch(sketch) == []
    (piece,) = (n for n in pieces if isinstance(sketch.Geometry[n], Part.BSplineCurve))
    marker = sketch.addGeometry(Part.Point(sketch.getPoint(piece, 1)), True)
    dimension(sketch, "Marker", "Coincident", marker, 1, piece, 1)
    sketch.setExpression("Constraints.Offset", ".Constraints.Width / 20")
    sketch = reopened(doc, tmp_path).Sketch
    identities = [sketch.getGeometryId(index) for index in pieces]
    area = padded(sketch)
    resize(sketch, "Width", 50)
    sketch.recompute()
    assert piece in hw.refresh_sketch(sketch)
    assert_offset(sketch, range(4), pieces, 2.5, 1e-3)
    assert sketch.FullyConstrained and padded(sketch) == approx(1.45 * area, rel=0.05)
    assert sketch.getPoint(marker, 1).isEqual(sketch.getPoint(piece, 1), 1e-7)
    assert [sketch.getGeometryId(index) for index in pieces] == identities
    assert len(sketch.ExpressionEngine) == 1 and "Marker" in [c.Name for c in sketch.Constraints]


def test_the_offset_of_rounded_corners_follows_in_one_refresh(doc):
    sketch = half_disc(doc)
    hw.sketch_corner_blend(sketch, radius=2)
    sources = [n for n in range(sketch.GeometryCount) if not sketch.getConstruction(n)]
    pieces = hw.sketch_offset(sketch, 1)
    resize(sketch, "Radius", 15)
    hw.refresh_sketch(sketch)
    assert_offset(sketch, sources, pieces, 1, 1e-3)
    assert sketch.FullyConstrained and hw.refresh_sketch(sketch) == []


def test_an_ellipses_offset_follows_its_dimension(doc):
    sketch = add_sketch(doc, Part.Ellipse(V(), 20, 10))
    pieces = hw.sketch_offset(sketch, 2)
    resize(sketch, "Offset", 4)
    assert hw.refresh_sketch(sketch) == pieces
    assert_offset(sketch, [0], pieces, 4, 1e-3)


def test_an_offset_gains_and_loses_pieces(doc):
    sketch = polygon(doc, (0, 0), (40, 0), (40, 20), (20, 15), (0, 20))
    for index in 0, 1, 2, 4:
        x, y, _ = sketch.getPoint(index, 1)
        sketch.addConstraint(
            [Constraint("DistanceX", index, 1, x), Constraint("DistanceY", index, 1, y)]
        )
    sketch.addConstraint(Constraint("DistanceX", 2, 2, 20.0))
    dimension(sketch, "Ridge", "DistanceY", 2, 2, 15.0)
    assert len(hw.sketch_offset(sketch, 2)) == 9
    for height, count in (21, 10), (17, 9):
        resize(sketch, "Ridge", height)
        hw.refresh_sketch(sketch)
        pieces = [n for n in range(5, sketch.GeometryCount) if not sketch.getConstruction(n)]
        assert_offset(sketch, range(5), pieces, 2)
        assert len(pieces) == count and sketch.FullyConstrained


def test_an_offset_that_the_user_has_taken_apart_is_left_alone(doc):
    sketch = arch(doc)
    pieces = hw.sketch_offset(sketch, 2)
    sketch.delGeometry(pieces[-1])
    resize(sketch, "Width", 45)
    assert hw.refresh_sketch(sketch) == []


def test_a_sketch_that_is_up_to_date_is_not_touched(doc):
    sketch = arch(doc)
    hw.sketch_offset(sketch, 2)
    built(sketch)
    assert hw.refresh_sketch(sketch) == [] and "Touched" not in sketch.State


def test_a_blend_that_has_come_loose_is_left_alone(doc):
    sketch = arc_and_line(doc)
    sketch.addGeometry(Part.Point(V()))
    hw.sketch_blend(sketch, (0, 1), 1)
    sketch.delConstraint(sketch.ConstraintCount - 1)
    resize(sketch, "Radius", 12)
    assert hw.refresh_sketch(sketch) == []


def test_what_cannot_be_refitted_is_named_and_stays(doc):
    sketch = add_sketch(doc, Part.Ellipse(V(), 20, 10))
    hw.sketch_offset(sketch, -2)
    resize(sketch, "Offset", 11)
    before = contents(sketch)
    with pytest.raises(hw.HermiteError, match=r"Edge2 could not be refitted.*nothing"):
        hw.refresh_sketch(sketch)
    assert contents(sketch) == before
    with pytest.raises(hw.HermiteError, match="not a sketch"):
        hw.refresh_sketch(add(doc, Part.makeCircle(1)))


def test_in_a_free_sketch_what_hangs_on_an_offset_gives_way(doc):
    sketch = add_sketch(doc, spline((0, 0), (10, 9), (20, -9), (30, 0)))
    pieces = hw.sketch_offset(sketch, 1, both_sides=True, caps="Round", replace=True)
    first, second = (n for n in pieces if isinstance(sketch.Geometry[n], Part.BSplineCurve))
    sketch.exposeInternalGeometry(first)
    pointer = sketch.addGeometry(Part.LineSegment(V(0, 40), sketch.getPoint(second, 1)), True)
    sketch.addConstraint(Constraint("Coincident", pointer, 2, second, 1))
    sketch.exposeInternalGeometry(0)
    circle = next(
        c.First for c in sketch.Constraints if c.Type == "InternalAlignment" and c.Second == 0
    )
    dimension(sketch, "Place", "DistanceX", circle, 3, 0.0)
    resize(sketch, "Place", 3)
    resize(sketch, "Offset", 2)
    source = points(sketch.Geometry[0].toShape())
    hw.refresh_sketch(sketch)
    assert_offset(sketch, [0], pieces, 2, 1e-3)
    assert_allclose(points(sketch.Geometry[0].toShape()), source, atol=1e-6)
    assert hw.refresh_sketch(sketch) == []


@pytest.mark.parametrize("is_blend", [False, True])
def test_a_point_on_a_refitted_spline_stays_on_it(doc, is_blend):
    sketch = half_disc(doc) if is_blend else arch(doc)
    made = hw.sketch_corner_blend(sketch, radius=3) if is_blend else hw.sketch_offset(sketch, 2)
    index = next(n for n in made if isinstance(sketch.Geometry[n], Part.BSplineCurve))
    curve = sketch.Geometry[index]
    marker = sketch.addGeometry(Part.Point(curve.value(curve.LastParameter / 2)), True)
    holds_points = App.Version()[0] != "0"
    sketch.addConstraint([Constraint("PointOnObject", marker, 1, index)] * holds_points)
    resize(sketch, *(("Radius", 13) if is_blend else ("Width", 46)))
    assert index in hw.refresh_sketch(sketch) and hw.refresh_sketch(sketch) == []
    gap = sketch.Geometry[index].toShape().distToShape(Part.Vertex(sketch.getPoint(marker, 1)))[0]
    assert (gap < 1e-6) == holds_points


def test_a_blend_that_needs_other_poles_gets_them_unless_they_are_constrained(doc):
    sketch = add_sketch(doc, line((-20, 0), (0, 0)), line((10, 20), (-20, 20)))
    sketch.addConstraint([Constraint("Block", 0), Constraint("Horizontal", 1)])
    sketch.addConstraint(
        [Constraint("DistanceX", 1, 2, -20.0), Constraint("DistanceY", 1, 2, 20.0)]
    )
    dimension(sketch, "Place", "DistanceX", 1, 1, 10.0)
    (blend,) = hw.sketch_blend(sketch, (0, 2), (1, 1), continuity="G1", method="Circular")
    count = sketch.Geometry[blend].NbPoles
    resize(sketch, "Place", 0)
    marker = sketch.addGeometry(Part.Point(sketch.getPoint(blend + 3, 3)), True)
    sketch.addConstraint(Constraint("Coincident", marker, 1, blend + 3, 3))
    with pytest.raises(hw.HermiteError, match="present ones are constrained"):
        hw.refresh_sketch(sketch)
    sketch.delGeometry(marker)
    assert hw.refresh_sketch(sketch) == [blend] and sketch.FullyConstrained
    assert sketch.Geometry[blend].NbPoles != count
    assert sketch.Geometry[blend].length() == approx(10 * math.pi)


def test_a_blend_that_the_user_has_blocked_keeps_its_shape(doc):
    sketch = add_sketch(doc, line((-30, 5), (-10, 5)), line((20, 15), (40, 15)))
    (blend,) = hw.sketch_blend(sketch, (0, 2), (1, 1))
    geometry = sketch.Geometry
    geometry[blend].setPole(3, geometry[blend].getPole(3) + V(0, 4))
    sketch.Geometry = geometry
    block = sketch.addConstraint(Constraint("Block", blend))
    assert hw.refresh_sketch(sketch) == []
    sketch.delConstraint(block)
    assert hw.refresh_sketch(sketch) == [blend]


def test_a_refresh_that_does_not_settle_says_so(doc, monkeypatch, notes):
    sketch = arch(doc)
    hw.sketch_offset(sketch, 2)
    resize(sketch, "Offset", 3)
    monkeypatch.setattr("HermiteWorkbench.sketcher.refresh.MAX_ROUNDS", 0)
    hw.refresh_sketch(sketch)
    assert "have not settled" in "".join(notes)
