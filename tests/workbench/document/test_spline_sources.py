"""Where a spline gets its points and tangents, and what its command makes of a selection."""

import FreeCAD as App
import Part
import Points
import pytest
from numpy.testing import assert_allclose

import HermiteWorkbench as hw
from HermiteWorkbench.commands.base import Incomplete
from HermiteWorkbench.commands.spline import COMMAND
from HermiteWorkbench.document.references import Reference
from HermiteWorkbench.document.selection import Pick
from support.documents import (
    V,
    add,
    add_line,
    add_sketch,
    built,
    curvature_vector,
    failure,
    reopened,
    run_call,
    tangents,
)

PLACES = [V(0, 0), V(30, -5), V(50, 20), V(28, 22), V(20, 45)]
MOVE = App.Placement(V(3, -4, 5), V(1, 2, 3), 25)


def assert_visits(spline, places, atol=1e-9):
    edges = built(spline).Edges
    visited = [edge.Curve.value(u) for edge in edges for u in edge.Curve.getKnots()[:-1]]
    visited += [edges[-1].valueAt(edges[-1].LastParameter)] * (not spline.Closed)
    assert_allclose(visited, places, atol=atol)


def picked(*references):
    """What the command makes of `(object, element)` or `(object, element, click)`."""
    return run_call(COMMAND.call([Pick(Reference(*each[:2]), *each[2:]) for each in references]))


@pytest.fixture
def arc(doc):
    """Its second vertex is at (0, 0), where it heads along +x and bends left with radius 20."""
    return add(doc, Part.makeCircle(20, V(0, 20), V(0, 0, 1), 180, 270), "Arc")


@pytest.fixture
def line(doc):
    return add_line(doc, (90, 30, 10), (120, 30, 10))[0]


@pytest.fixture
def dot(doc):
    return add(doc, Part.Vertex(V(45, 25, 0)), "Dot")


@pytest.mark.parametrize("whole", [True, False])
def test_the_ends_run_along_the_wire_that_gives_the_points(doc, whole):
    wire = add(doc, Part.makePolygon(PLACES))
    places = PLACES if whole else PLACES[:2]
    edge = built(hw.make_spline(wire if whole else (wire, "Edge1"), continuity="G2"))
    for u, side in zip(edge.ParameterRange, (places[:2], places[-2:]), strict=True):
        assert edge.tangentAt(u).isEqual((side[1] - side[0]).normalize(), 1e-9)
        assert edge.curvatureAt(u) < 1e-9


def test_vertices_keep_their_picking_order_across_objects(doc, dot, tmp_path):
    wire = add(doc, Part.makePolygon(PLACES))
    hw.make_spline([(wire, ["Vertex3", "Vertex1"]), dot, (7, 8, 9), (wire, "Vertex2")])
    again = reopened(doc, tmp_path)
    again.Dot.Placement.Base = V(0, 0, 5)
    assert_visits(again.Spline, [PLACES[2], PLACES[0], V(45, 25, 5), V(7, 8, 9), PLACES[1]])


def test_a_sketch_gives_its_vertices_along_the_wire_and_its_plane(doc):
    pairs = [(0, 1), (3, 2), (1, 2), (3, 4)]
    lines = [Part.LineSegment(PLACES[a], PLACES[b]) for a, b in pairs]
    spline = hw.make_spline(add_sketch(doc, *lines, placement=MOVE))
    assert_visits(spline, [MOVE.multVec(each) for each in PLACES])
    normals = (each.Rotation.multVec(V(0, 0, 1)) for each in (spline.Placement, MOVE))
    assert_allclose(*map(tuple, normals), atol=1e-12)


def test_loose_vertices_keep_their_order(doc):
    assert_visits(hw.make_spline(add(doc, Part.Compound([Part.Vertex(p) for p in PLACES]))), PLACES)


def test_a_points_object_through_placement_container_and_link(doc):
    cloud = doc.addObject("Points::Feature", "Cloud")
    cloud.Points = Points.Points(PLACES)
    spline = picked((cloud, ""))
    assert_visits(spline, PLACES)
    cloud.Placement = MOVE
    assert_visits(spline, [MOVE.multVec(each) for each in PLACES])
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement = cloud, App.Placement(V(0, 0, 7), App.Rotation())
    assert_visits(hw.make_spline(link), [each + V(0, 0, 7) for each in PLACES])
    part = doc.addObject("App::Part", "Part")
    part.addObject(cloud)
    part.Placement = MOVE
    assert_visits(spline, [(MOVE * MOVE).multVec(each) for each in PLACES])


def test_a_solid_has_no_order(doc):
    with pytest.raises(hw.HermiteError, match="not one wire"):
        hw.make_spline(add(doc, Part.makeBox(1, 2, 3)))


def test_a_deleted_source_is_an_error_and_not_a_new_shape(doc, arc, dot, line):
    spline = hw.make_spline([(arc, "Vertex2"), dot, (line, "Vertex1")])
    length = built(spline).Length
    doc.removeObject(dot.Name)
    assert "deleted" in failure(spline)
    assert spline.Shape.Length == length


@pytest.mark.parametrize("reverse", [False, True])
def test_it_continues_edges_with_g2_and_follows_them(doc, arc, dot, line, reverse):
    sources = [(arc, "Vertex2"), dot, (line, "Vertex1")]
    spline = hw.make_spline(sources[::-1] if reverse else sources, continuity="G2")
    for arc.Placement in App.Placement(), MOVE:
        edge, turn = built(spline), arc.Placement.Rotation.multVec
        step = -1 if reverse else 1
        assert_allclose(step * tangents(edge)[::step], [turn(V(1, 0)), V(1, 0)], atol=1e-9)
        bends = [curvature_vector(edge, u) for u in edge.ParameterRange][::step]
        assert_allclose(bends, [turn(V(0, 1 / 20)), V()], atol=1e-9)


def test_an_end_can_be_tangent_only_free_or_flipped(doc, arc, dot, line):
    sources = [(arc, "Vertex2"), dot, (line, "Vertex1")]
    free = tangents(built(hw.make_spline(sources)))
    assert abs(free[:, 0]).max() < 0.999
    spline = hw.make_spline(sources, continuity=("G1", "G0"), flip=(True, False), method="OGH")
    assert_allclose(tangents(built(spline))[0], (-1, 0, 0), atol=1e-9)
    spline.StartContinuity = "G2"
    assert "reaches G1" in failure(spline)


@pytest.mark.parametrize("sense", [1, -1])
def test_an_inner_point_takes_an_edge_in_the_direction_of_travel(doc, arc, sense):
    places = [(-30, -10), (arc, "Vertex2"), (30, 15)][::sense]
    edge = built(hw.make_spline(places, [None, (arc, "Edge1"), None]))
    u = edge.Curve.getKnot(2)
    assert_allclose(edge.tangentAt(u), (sense, 0, 0), atol=1e-9)
    assert_allclose(curvature_vector(edge, u), (0, 1 / 20, 0), atol=1e-9)


def test_an_edge_must_end_at_its_point(doc, arc, dot, line):
    with pytest.raises(hw.HermiteError, match=r"Arc\.Edge1 does not end at point 2 \(Dot\)"):
        hw.make_spline([(arc, "Vertex2"), dot], {1: (arc, "Edge1")})
    with pytest.raises(hw.HermiteError, match="does not end at any"):
        hw.make_spline([(arc, "Vertex2"), dot], {1: (line, "Edge1")})


def test_the_command_continues_free_ends_that_face_the_curve(doc, arc, dot, line):
    spline = picked((arc, "Vertex2"), (dot, "Vertex1"), (line, "Vertex1"))
    assert (spline.StartContinuity, spline.EndContinuity) == ("G2", "G2")
    assert_allclose(tangents(built(spline).Edge1), [(1, 0, 0)] * 2, atol=1e-9)
    assert picked((dot, "Vertex1"), (line, "Vertex2")).EndContinuity == "G0"


def test_the_command_leaves_a_polygons_vertices_free(doc):
    wire = add(doc, Part.makePolygon(PLACES))
    spline = picked(*((wire, f"Vertex{number}") for number in range(1, 6)))
    assert_visits(spline, PLACES)
    assert (spline.StartContinuity, spline.EndContinuity) == ("G0", "G0")


@pytest.mark.parametrize("elements", [[""], ["Edge2"], [f"Edge{k}" for k in range(1, 6)]])
def test_the_command_closes_a_closed_wire(doc, elements):
    wire = add(doc, Part.makePolygon([*PLACES, PLACES[0]]))
    spline = picked(*((wire, element) for element in elements))
    assert spline.Closed
    assert_visits(spline, PLACES)


def test_a_picked_edge_brings_the_clicked_end_or_guides_a_picked_vertex(doc, dot):
    box = add(doc, Part.makeBox(10, 10, 10))
    spline = picked((box, "Edge1", V(0, 0, 9)), (dot, "Vertex1"))
    assert_visits(spline, [V(0, 0, 10), V(45, 25, 0)])
    same = picked((box, "Vertex1"), (dot, "Vertex1"), (box, "Edge1"))
    for each in spline, same:
        assert_allclose(tangents(built(each).Edge1)[0], (0, 0, 1), atol=1e-9)


def test_the_command_waits_for_two_points(doc, dot, line):
    for picks in [], [(dot, "Vertex1")], [(line, "Edge1")]:
        with pytest.raises(Incomplete):
            picked(*picks)


def test_picking_again_keeps_the_ends_in_step_with_their_edges(doc, arc, dot, line):
    spline = picked((arc, "Vertex2"), (line, "Vertex1"))
    links = {each.name: each for each in spline.Proxy.PROPERTIES}

    def repick(name, *references):
        spline.Proxy.repick(spline, links[name], [Pick(Reference(*each)) for each in references])
        built(spline)
        return spline.StartContinuity, spline.EndContinuity

    assert repick("Sources", (arc, "Vertex2"), (dot, "Vertex1")) == ("G2", "G0")
    assert repick("TangentEdges") == ("G0", "G0")
    assert repick("TangentEdges", (arc, "Edge1")) == ("G2", "G0")


@pytest.mark.parametrize("method", ["CTHI", "OGH"])
def test_tangent_lengths_are_offered_once_there_are_tangents(doc, method):
    spline = hw.make_spline(PLACES[:2], method=method)
    assert "Hidden" in spline.getEditorMode("UseTangentLengths")
    spline.Tangents = [V(1, 0), V()]
    assert ("Hidden" in spline.getEditorMode("UseTangentLengths")) == (method != "CTHI")
