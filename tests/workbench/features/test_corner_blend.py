import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.corner_blend import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import V, add, add_line, add_sketch, built, failure, reopened, run_call
from support.geometry import generators
from support.outlines import (
    SKEW,
    arc_length,
    area_under,
    figure,
    is_g2,
    min_radius,
    moved,
    polygon,
    splines,
)

RECTANGLE = (0, 0), (40, 0), (40, 20), (0, 20)
SIZES = {"min_radius": 1.5, "setback": 4, "length": 7, "area": 1.2}


def arch():
    top = Part.Arc(V(0, 20), V(20, 27), V(40, 20)).toShape()
    return Part.Wire([*polygon((0, 20), (0, 0), (40, 0), (40, 20), closed=False).Edges, top])


def lens():
    return Part.Wire([Part.Arc(V(), V(20, y), V(40, 0)).toShape() for y in (9, -6)])


def drop():
    curve = Part.BSplineCurve()
    curve.buildFromPoles([V(), V(20, 20), V(45, 15), V(45, -15), V(20, -20), V()])
    return Part.Wire(curve.toShape())


def rectangle_sketch(doc, placement=None):
    return add_sketch(
        doc,
        *(Part.LineSegment(V(*RECTANGLE[k - 1]), V(*RECTANGLE[k])) for k in range(4)),
        placement=placement,
    )


def enclosed(wire):
    areas = (area_under(e) * (1 if e.Orientation == "Forward" else -1) for e in wire.Edges)
    return abs(sum(areas))


def test_a_rectangle_has_the_papers_figures(doc):
    blend = hw.make_corner_blend(add(doc, polygon(*RECTANGLE)), min_radius=1)
    wire = built(blend)
    assert wire.ShapeType == "Wire" and wire.isClosed() and len(wire.Edges) == 8 and is_g2(wire)
    shown = [blend.MinRadius, blend.MaxSetback, blend.Length, blend.CutArea]
    assert [each.Value for each in shown] == approx([1, 3.771236, 6.796307, 0.711111], abs=1e-6)
    assert (blend.CornerCount, blend.PoleCount) == (4, 16)
    assert Part.Face(wire).Area == approx(800 - 4 * 32 / 45)


@pytest.mark.parametrize("ratio", [None, 1.7])
@pytest.mark.parametrize("sizing", SIZES)
def test_every_corner_has_the_size_asked_for(doc, sizing, ratio):
    source = moved(polygon((0, 0), (90, 0), (90, 70), (50, 40), (-20, 80)))
    wire = built(hw.make_corner_blend(add(doc, source), ratio=ratio, **{sizing: SIZES[sizing]}))
    assert len(splines(wire)) == 5 and is_g2(wire)
    for edge in splines(wire):
        start, corner, _, stop = edge.Curve.getPoles()
        legs = [Part.makeLine(start, corner), Part.makeLine(corner, stop)]
        sizes = min_radius(edge), legs[0].Length, arc_length(edge)
        sizes += (Part.Face(Part.Wire([edge, *legs])).Area,)
        assert sizes[list(SIZES).index(sizing)] == approx(SIZES[sizing], rel=1e-7)
        assert legs[1].Length / legs[0].Length == approx(ratio or 1)


@pytest.mark.parametrize("outline", [arch, lens, drop])
@pytest.mark.parametrize("sizing", SIZES)
def test_corners_at_curved_edges(doc, outline, sizing):
    source, size = outline(), SIZES[sizing]
    blend = hw.make_corner_blend(add(doc, source), **{sizing: size})
    wire, count = built(blend), len(source.Edges)
    assert wire.isClosed() and len(wire.Edges) == 2 * count and is_g2(wire) and not blend.Notes
    blends = sorted(wire.Edges, key=lambda edge: edge.Length)[:count]
    if sizing == "setback":
        kept = sum(map(arc_length, wire.Edges)) - sum(map(arc_length, blends))
        assert sum(map(arc_length, source.Edges)) - kept == approx(2 * count * size, rel=1e-7)
    elif sizing == "area":
        assert enclosed(source) - enclosed(wire) == approx(count * size, rel=1e-7)
    else:
        measure = min_radius if sizing == "min_radius" else arc_length
        assert [measure(edge) for edge in blends] == approx([size] * count, rel=1e-7)
    assert Part.Face(wire).extrude(V(0, 0, 5)).isValid()


@pytest.mark.parametrize(("setback", "edges"), [(10, 6), (10 + 1e-9, 6), ((15, 5), 6), (9.9999, 8)])
def test_two_blends_may_use_up_a_side(doc, setback, edges):
    wire = built(hw.make_corner_blend(add(doc, moved(polygon(*RECTANGLE))), setback=setback))
    assert wire.isClosed() and len(wire.Edges) == edges
    assert Part.Face(wire).Area == approx(800 - np.prod(np.broadcast_to(setback, 2)) / 5)


@pytest.mark.parametrize("outline", [lambda: polygon((0, 0), (50, 0), (10, 30)), arch, lens])
@pytest.mark.parametrize("sizing", SIZES)
def test_an_overlap_names_the_corner_and_the_largest_size(doc, outline, sizing):
    source = add(doc, outline())
    message = failure(hw.make_corner_blend(source, **{sizing: 500}))
    assert "Source.Vertex" in message and "overlap" in message
    largest = figure(message, "that fits is")
    assert built(hw.make_corner_blend(source, **{sizing: largest})).isClosed()
    assert "overlap" in failure(hw.make_corner_blend(source, **{sizing: largest * 1.001}))


def test_chosen_vertices_may_take_whole_sides(doc):
    source = add(doc, polygon(*RECTANGLE))
    for vertices in ["Vertex3"], "Vertex3", (source, "Vertex3"), [(source, ["Vertex3"])]:
        wire = built(hw.make_corner_blend(source, vertices, setback=(20, 40)))
        assert len(wire.Edges) == 3 and splines(wire)[0].Curve.getPole(2) == V(40, 20)
    message = failure(hw.make_corner_blend((source, "Vertex3"), setback=21))
    assert "Source.Vertex3 needs more room" in message and "fits is 20 mm" in message


def test_an_open_wire_in_space_keeps_its_ends_and_direction(doc):
    source = polygon((0, 0, 0), (20, 0, 0), (20, 20, 0), (20, 20, 20), closed=False)
    wire = built(hw.make_corner_blend(add(doc, source), min_radius=2))
    tips = [vertex.Point for vertex in wire.OrderedVertexes]
    assert (tips[0], tips[-1], len(tips)) == (V(), V(20, 20, 20), 6) and is_g2(wire)


@pytest.mark.parametrize(
    ("first", "second", "flip", "tips"),
    [
        (((-30, 0), (-12, 0)), ((0, 30), (0, 9)), False, (V(-30, 0), V(0, 30))),
        (((0, 0), (-30, 0)), ((0, 0), (0, 30)), False, (V(-30, 0), V(0, 30))),
        (((-30, 0), (10, 0)), ((0, -10), (0, 30)), False, (V(-30, 0), V(0, 30))),
        (((-30, 0), (10, 0)), ((0, -10), (0, 30)), (True, False), (V(10, 0), V(0, 30))),
    ],
)
def test_two_lines_are_extended_or_trimmed_to_their_corner(doc, first, second, flip, tips):
    lines = [add_line(doc, *first), add_line(doc, *second)]
    wire = built(hw.make_corner_blend(lines, setback=(3, 5), flip=flip))
    points = [vertex.Point for vertex in wire.OrderedVertexes]
    assert (points[0], points[3]) == tips and is_g2(wire)
    assert [point.Length for point in points[1:3]] == approx([3, 5])


@pytest.mark.parametrize(
    ("second", "words"),
    [(((0, 5), (9, 5)), "Parallel Blend"), (((12, 1, 2), (12, 9, 2)), "2 mm apart")],
)
def test_lines_that_never_meet(doc, second, words):
    lines = [add_line(doc, (0, 0), (9, 0)), add_line(doc, *second)]
    assert words in failure(hw.make_corner_blend(lines, setback=1))


def test_a_sketch_in_a_body_pads_and_follows_changes(doc, tmp_path):
    body = doc.addObject("PartDesign::Body", "Body")
    sketch = rectangle_sketch(doc, SKEW)
    sketch.addGeometry(Part.Circle(V(20, 10), V(0, 0, 1), 3))
    body.addObject(sketch)
    blend = hw.make_corner_blend(sketch, area="2 mm^2", container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = blend, 5
    assert built(pad).Volume == approx(5 * (792 - 9 * math.pi))
    blend.setExpression("Area", "3 mm^2")
    doc = reopened(doc, tmp_path)
    doc.Sketch.delGeometry(4)
    assert built(doc.Pad).Volume == approx(5 * 788)


def test_switching_the_sizing_keeps_a_right_angles_shape(doc):
    blend = hw.make_corner_blend(add(doc, polygon(*RECTANGLE)), setback=(3, 6))
    for sizing in "MinRadius", "Length", "Area":
        blend.Sizing = sizing
        assert Part.Face(built(blend)).Area == approx(800 - 18 / 5)
    hidden = {n for n in ("Radius", "Area", "Ratio") if "Hidden" in blend.getEditorMode(n)}
    assert hidden == {"Radius"} and "ReadOnly" in blend.getEditorMode("MinRadius")


def test_a_face_of_a_solid(doc):
    box = add(doc, Part.makeBox(40, 20, 10))
    assert Part.Face(built(hw.make_corner_blend((box, "Face6"), setback=5))).Area == approx(795)
    assert "Edge Blend" in failure(hw.make_corner_blend(box, setback=1))


def test_corners_inside_a_spline(doc):
    curve = Part.BSplineCurve()
    curve.buildFromPoles([V(*each) for each in RECTANGLE + RECTANGLE[:1]], False, 1)
    wire = built(hw.make_corner_blend(add(doc, curve.toShape()), setback=5))
    assert is_g2(wire) and Part.Face(wire).Area == approx(795)


def test_gaps_of_an_imported_outline_are_closed(doc):
    edges = [Part.makeLine(V(*RECTANGLE[k - 1]), V(*RECTANGLE[k]) * (1 + 5e-8)) for k in range(4)]
    wire = built(hw.make_corner_blend(add(doc, Part.Compound(edges)), "Vertex2", setback=5))
    assert wire.isClosed() and Part.Face(wire).Area == approx(798.75)


def test_gentle_joints_can_be_left_alone(doc):
    source = add(doc, polygon((0, 0), (20, -1), (40, 0), (40, 20), (0, 20)))
    assert len(splines(built(hw.make_corner_blend(source, setback=3)))) == 5
    assert len(splines(built(hw.make_corner_blend(source, setback=3, min_turn=10)))) == 4


@pytest.mark.parametrize("outline", [lambda: polygon(*RECTANGLE), arch])
def test_a_blend_that_would_cut_off_a_hole_is_refused(doc, outline):
    hole = Part.Wire(Part.makeCircle(0.2, V(0.5, 19.5)))
    blend = hw.make_corner_blend(add(doc, Part.Compound([outline(), hole])), setback=1)
    assert len(built(blend).Wires) == 2
    blend.Setback = 9
    assert "another part of the outline" in failure(blend)


@pytest.mark.parametrize(
    ("shape", "vertices", "words"),
    [
        (lambda: Part.makeCircle(5), None, "no sharp corner"),
        (lambda: Part.makeLine(V(), V(1, 0)), "Vertex1", "not where two edges"),
        (lambda: polygon(*RECTANGLE, closed=False), "Vertex1", "not where two edges"),
        (lambda: polygon((0, 0), (5, 0), (9, 0), (9, 9)), "Vertex2", "tangent"),
        (lambda: polygon((0, 9), (0, 0), (9, 0), (4, 0), closed=False), None, "right back"),
        (lambda: Part.makeCylinder(5, 9).Faces[0], None, "closes on itself"),
        (lambda: Part.Vertex(V()), None, "edges"),
    ],
)
def test_what_has_no_corner_to_round(doc, shape, vertices, words):
    assert words in failure(hw.make_corner_blend(add(doc, shape()), vertices, setback=1))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"setback": 1, "area": 1},
        {"setback": 0},
        {"setback": (1, 2, 3)},
        {"setback": (1, 2), "ratio": 2},
        {"min_radius": math.nan},
        {"min_radius": 1e300},
        {"area": "3 mm"},
        {"length": 1, "ratio": 1e9},
        {"setback": 1, "min_turn": -1},
        *({"setback": 1, "vertices": v} for v in ([], [1], 3, ["Vertex9"], ["Edge1"], [None])),
    ],
)
def test_bad_arguments_leave_no_object(doc, options):
    source = add(doc, polygon(*RECTANGLE))
    with pytest.raises(hw.HermiteError):
        hw.make_corner_blend(source, **options)
    assert doc.Objects == [source]


def test_a_deleted_source_keeps_the_last_shape(doc):
    blend = hw.make_corner_blend(add(doc, polygon(*RECTANGLE)), setback=2)
    built(blend)
    doc.removeObject("Source")
    blend.touch()
    assert "Pick it again" in failure(blend) and len(blend.Shape.Edges) == 8


@settings(max_examples=10)
@given(random=generators)
def test_moving_scaling_and_reversing_an_outline(doc, random):
    angles = np.arange(7) * 0.9 + random.uniform(0, 0.3, 7)
    corners = random.uniform(20, 40, (7, 1)) * np.c_[np.cos(angles), np.sin(angles)]
    scale = 10 ** random.uniform(-3, 4)
    placement = App.Placement(V(*random.normal(0, 1e3, 3)), App.Rotation(*random.normal(size=4)))
    plain = built(hw.make_corner_blend(add(doc, polygon(*corners)), length=5))
    source = add(doc, moved(polygon(*scale * corners[::-1]), placement))
    image = built(hw.make_corner_blend(source, length=5 * scale))
    for vertex in plain.Vertexes:
        expected = placement.multVec(vertex.Point * scale)
        assert min((v.Point - expected).Length for v in image.Vertexes) < 1e-7 * scale


def test_the_command(doc):
    sketch = rectangle_sketch(doc)

    def corners(*picks):
        return splines(built(run_call(COMMAND.call(picks))))

    assert len(corners(Pick(Reference(sketch, "")))) == 4
    assert len(corners(*(Pick(Reference(sketch, f"Vertex{n}")) for n in (1, 3)))) == 2
    lines = [Reference(*add_line(doc, *e)) for e in (((-30, 0), (9, 0)), ((0, -9), (0, 30)))]
    (clicked,) = corners(Pick(lines[0], V(5, 0)), Pick(lines[1], V(0, 5)))
    assert clicked.BoundBox.XMin == approx(0, abs=1e-6)
    for picks in [], [Pick(lines[0])]:
        with pytest.raises(Incomplete):
            COMMAND.call(picks)
