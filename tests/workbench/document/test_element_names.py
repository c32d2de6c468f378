"""Links to our elements, and ours to others', hold when a source is renumbered."""

import Part
import pytest
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.document.element_names import name_elements, source_names
from HermiteWorkbench.document.references import Reference, shape_of
from support import models
from support.documents import V, add, add_line, built, failure, reopened, tangents

pytestmark = models.needs_names


def line(start, stop):
    return Part.LineSegment(V(*start), V(*stop))


def insert_first(sketch, geometry):
    """Renumbers every edge; the others keep their identity."""
    sketch.Geometry = [geometry, *sketch.Geometry]
    sketch.Document.recompute()


def names_of(obj):
    shape = built(obj)
    assert len(shape.ElementReverseMap) == len(shape.Faces + shape.Edges + shape.Vertexes)
    return {shape.getElementMappedName(f"Edge{n}"): e for n, e in enumerate(shape.Edges, 1)}


def test_equal_names_are_told_apart_whatever_the_order():
    edges = [Part.makeLine(V(x, 0), V(x, 1)) for x in range(3)]
    forward, backward = (
        name_elements(Part.Compound(each), edges=["a"] * 3) for each in (edges, edges[::-1])
    )
    assert len(set(forward.values())) == 9
    assert [forward[f"Edge{n}"] for n in (1, 2, 3)] == [backward[f"Edge{n}"] for n in (3, 2, 1)]


def test_a_face_keeps_its_name_through_later_features_and_links(doc):
    body, sketch = models.body_with(doc, *models.rectangle(0, 0, 60, 40))
    pad = models.feature_in(body, "Pad", sketch)
    notch = models.sketch_in(body, models.circle(60, 40, 5))
    pocket = models.feature_in(body, "Pocket", notch, Reversed=True)
    link = doc.addObject("App::Link", "Link")
    link.LinkedObject = body
    doc.recompute()
    names = source_names(Reference(pad, ""), "Face")
    assert len(set(names)) == 6
    for owner in pocket, body, link:
        assert set(names) < set(source_names(Reference(owner, ""), "Face"))
    assert shape_of(Reference(pocket, "Face1")).Edges[0].ElementMapSize == 0
    sketch.addGeometry(models.circle(20, 20, 5))
    doc.recompute()
    assert set(names) < set(source_names(Reference(pad, ""), "Face"))


@pytest.mark.parametrize("make", [hw.make_blend, hw.make_parallel_blend, hw.make_transition])
def test_a_joined_curve_keeps_its_names_when_a_piece_goes(doc, make, tmp_path):
    arc = Part.ArcOfCircle(models.circle(0, 12, 10), 2.1, 4.5)
    first = arc if make is hw.make_transition else line((-30, 10), (-10, 10))
    _, sketch = models.body_with(doc, first, line((5, 0), (50, 0)))
    obj = make((sketch, "Edge1"), (sketch, "Edge2"), output="Joined")
    before = {name: edge.Length for name, edge in names_of(obj).items()}
    insert_first(sketch, line((0, 50), (9, 50)))
    name = obj.Name
    obj = reopened(doc, tmp_path).getObject(name)
    obj.touch()
    assert {name: edge.Length for name, edge in names_of(obj).items()} == approx(before)
    obj.Output = "Blend"
    ((name, edge),) = names_of(obj).items()
    assert edge.Length == approx(before[name])


def test_a_bend_keeps_its_names_when_it_gains_a_fifth_edge(doc):
    bend = hw.make_bend(add_line(doc, (0, 0), (60, 0)), 5, area=80)
    last = max(names_of(bend).items(), key=lambda item: item[1].CenterOfMass.x)[0]
    bend.BottomWidth = 8
    assert len(names_of(bend)) == 5
    assert names_of(bend)[last].BoundBox.XMax == approx(60)


def notch(sketch):
    sketch.delGeometry(2)
    sketch.addGeometry(models.polygon((60, 40), (40, 40), (30, 30), (20, 40), (0, 40))[:-1])


def redraw_last(sketch):
    sketch.delGeometry(3)
    sketch.addGeometry(line((0, 40), (0, 0)))


@pytest.mark.parametrize("edit", [notch, redraw_last, lambda sketch: sketch.split(1, V(60, 15))])
@pytest.mark.parametrize("is_rounded", [False, True])
def test_sketches_on_a_pad_of_our_outline_stay_through_its_first_edit(doc, edit, is_rounded):
    body, sketch = models.body_with(doc, *models.rectangle(0, 0, 60, 40))
    source = hw.make_corner_blend(sketch, radius=3, container=body) if is_rounded else sketch
    pad = models.feature_in(body, "Pad", hw.make_offset(source, 1, container=body))
    spots = (30, 10, 10), (30, 10, 0), (30, -1, 5)
    sketches = [models.attach(body, pad, models.element_at(pad, "Face", *at)) for at in spots]
    before = models.places(sketches)
    edit(sketch)
    sketch.addGeometry(models.circle(30, 15, 4))
    built(pad)
    assert models.places(sketches) == before


@pytest.fixture
def from_corner(doc):
    """A blend that leaves a pad's corner along y, though the edge along x points better."""
    body, sketch = models.body_with(doc, *models.rectangle(0, 0, 60, 40))
    pad = models.feature_in(body, "Pad", sketch)
    blend = hw.make_blend(
        (pad, models.element_at(pad, "Vertex", 60, 40, 10)),
        add_line(doc, (120, 50, 10), (150, 50, 10)),
        start_edge=models.element_at(pad, "Edge", 60, 20, 10),
    )
    built(blend)
    return sketch, pad, blend


def test_start_edge_follows_its_edge_and_undo(doc, from_corner):
    sketch, pad, blend = from_corner
    number = blend.StartEdge
    doc.openTransaction("Redraw")
    sketch.Geometry = sketch.Geometry[2:] + sketch.Geometry[:2]
    assert tangents(built(blend))[0] == approx([0, 1, 0], abs=1e-9)
    doc.commitTransaction()
    assert f"Edge{blend.StartEdge}" == models.element_at(pad, "Edge", 60, 20, 10) != f"Edge{number}"
    doc.undo()
    blend.touch()
    assert tangents(built(blend))[0] == approx([0, 1, 0], abs=1e-9)
    blend.StartEdge = int(models.element_at(pad, "Edge", 30, 40, 10)[4:])
    assert tangents(built(blend))[0] == approx([1, 0, 0], abs=1e-9)


def test_start_edge_follows_a_side_that_is_split(from_corner):
    sketch, _, blend = from_corner
    sketch.split(1, V(60, 10))
    assert tangents(built(blend))[0] == approx([0, 1, 0], abs=1e-9)


def test_start_edge_follows_by_direction_where_nothing_has_a_name(doc):
    def unnamed(edges):
        """FreeCAD 26.3 would name a compound's edges after their places in it."""
        return Part.Compound(edges).reversed().reversed()

    edges = [Part.makeLine(V(), V(-9, 0)), Part.makeLine(V(), V(0, -9))]
    source = add(doc, unnamed(edges))
    blend = hw.make_blend((source, "Vertex1"), add_line(doc, (30, 5), (50, 5)), start_edge="Edge2")
    built(blend)
    source.Shape = unnamed(edges[:1])
    assert "no longer ends there" in failure(blend)
    source.Shape = unnamed(edges[::-1])
    assert tangents(built(blend))[0] == approx([0, 1, 0], abs=1e-9)


@pytest.fixture
def regions(doc):
    """A square, cut in two by a line that crosses it."""
    _, sketch = models.body_with(
        doc, *models.rectangle(0, 0, 20, 20), line((-5, 8), (25, 8)), placement=models.YZ
    )
    sketch.MakeInternals = True
    doc.recompute()
    return sketch


def internal(sketch, kind, x, y):
    count = sketch.InternalShape.countElement(kind)
    point = Part.Vertex(sketch.Placement.multVec(V(x, y)))
    found = [(sketch, f"Internal{kind}{n + 1}") for n in range(count)]
    return min(found, key=lambda each: shape_of(Reference(*each)).distToShape(point)[0])


def test_a_sketchs_regions_are_sources(doc, regions):
    face, edge = internal(regions, "Face", 10, 4), internal(regions, "Edge", 20, 15)
    assert built(hw.make_offset(face, 1, join="Sharp")).Area == approx(22 * 10)
    assert len(built(hw.make_corner_blend(face, setback=1)).Edges) == 8
    assert built(hw.make_bend(edge, 1, area=2)).Length > 12
    assert len(built(hw.make_comb([face, edge])).Edges) == 5
    assert {joint.grade for joint in hw.check_continuity(face)} == {"G0"}
    crossing = internal(regions, "Vertex", 20, 8)
    blend = hw.make_blend(crossing, add_line(doc, (0, 60, 9), (0, 80, 9)))
    assert tangents(built(blend))[0] == approx([0, 1, 0], abs=1e-9)
    assert blend.Placement.isSame(models.YZ, 1e-12)
    corners = [internal(regions, "Vertex", *each) for each in ((0, 8), (20, 20), (20, 0))]
    assert built(hw.make_spline(corners)).Length > 40


def test_a_regions_edges_are_named_after_the_sketchs(regions):
    own = source_names(Reference(regions, ""))
    below = source_names(Reference(*internal(regions, "Face", 10, 4)))
    assert len(below) == 4 and len(set(below) & set(own)) == 4
