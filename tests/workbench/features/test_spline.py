"""The spline in a document, judged by OpenCASCADE."""

import itertools

import FreeCAD as App
import numpy as np
import Part
import pytest
from numpy.testing import assert_allclose

import HermiteWorkbench as hw
from support.documents import V, add, built, curvature_vector, failure, points, reopened, tangents

METHODS = ["CTHI", "OGH", "Circular", "PH"]
RING = [V(0, 0), V(30, -5), V(50, 20), V(28, 22), V(20, 45), V(-5, 20)]
MOVE = App.Placement(V(3000, -4000, 500), V(1, 2, 3), 25)


def misses(edge, places):
    return max(edge.distToShape(Part.Vertex(place))[0] for place in places)


def airfoil(count):
    """NACA 4412 with a sharp trailing edge, to five digits and 200 mm long."""
    s = np.linspace(-np.pi, np.pi, count)
    x = (1 - np.cos(s)) / 2
    half = 0.6 * (0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - 0.1036 * x**4)
    camber = 0.04 * (1 - ((x - 0.4) / np.where(x < 0.4, 0.4, 0.6)) ** 2)
    return 200 * np.round(np.column_stack([x, camber + np.sign(s) * half]), 5)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("closed", [False, True])
def test_one_smooth_edge_also_after_saving_and_step(doc, tmp_path, method, closed):
    places = [MOVE.multVec(place) for place in RING]
    spline = hw.make_spline(places, closed=closed, method=method)
    edge = built(spline)
    assert spline.Continuity == ("G2" if method == "CTHI" else "G1")
    assert spline.Length.Value == pytest.approx(edge.Curve.length(*edge.ParameterRange, 1e-9))
    assert spline.PoleCount == edge.Curve.NbPoles
    peak = max(edge.curvatureAt(u) for u in np.linspace(*edge.ParameterRange, 4000))
    assert spline.MinRadius.Value == pytest.approx(1 / peak, rel=0.05)
    edge.exportStep(str(tmp_path / "spline.step"))
    again = reopened(doc, tmp_path).Spline
    saved = again.Shape.copy()
    again.touch()
    for shape in edge, saved, built(again), Part.read(str(tmp_path / "spline.step")):
        (each,) = shape.Edges
        assert each.Curve.Continuity != "C0"
        assert each.Curve.isPeriodic() == closed
        assert misses(each, places) < 1e-7


@pytest.mark.parametrize("method", METHODS)
def test_a_closed_one_pads_to_a_valid_solid(doc, method):
    body = doc.addObject("PartDesign::Body", "Body")
    tilted = [App.Rotation(V(1, 2, 3), 25).multVec(place) for place in RING]
    spline = hw.make_spline(tilted, closed=True, method=method, container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = spline, 7
    solid = built(pad)
    solid.check(True)
    x, y = (
        points(spline.Shape, 5000) @ np.reshape(spline.Placement.toMatrix().A, (4, 4))[:3, :2]
    ).T
    assert solid.Volume == pytest.approx(7 * abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2, rel=0.02)


def test_curvature_is_continuous_at_every_knot(doc):
    edge = built(hw.make_spline([V(p.x, p.y, p.x * p.y / 50) for p in RING], closed=True))
    knots = edge.Curve.getKnots()
    for before, after in zip(knots[1:], [*knots[1:-1], knots[0]], strict=True):
        sides = curvature_vector(edge, before - 1e-8), curvature_vector(edge, after + 1e-8)
        assert_allclose(*sides, atol=1e-7)


@pytest.mark.parametrize("method", METHODS)
def test_it_moves_with_its_source_far_from_the_origin(doc, method):
    wire = add(doc, Part.makePolygon(RING))
    spline = hw.make_spline(wire, method=method)
    before = [tuple(MOVE.multVec(V(*each))) for each in points(built(spline), 101)]
    wire.Placement = MOVE
    assert_allclose(points(built(spline), 101), before, rtol=0, atol=1e-9)


def test_an_ellipse_from_its_four_apexes_is_exact(doc):
    apexes = [(130, 50), (100, 60), (70, 50), (100, 40)]
    edge = built(hw.make_spline(apexes, [(0, 1), (-1, 0), (0, -1), (1, 0)], closed=True))
    x, y, _ = points(edge, 200).T
    assert_allclose(np.hypot((x - 100) / 30, (y - 50) / 10), 1, atol=1e-13)


@pytest.mark.parametrize("closed", [False, True])
def test_an_airfoil_has_no_loop_and_little_extra_length(doc, closed):
    places = [V(*each) for each in airfoil(81)]
    spline = hw.make_spline(places, closed=closed)
    edge = built(spline)
    assert misses(edge, places) < 1e-7
    assert 1 < edge.Length / Part.makePolygon(places).Length < 1.002
    assert [note[:31] for note in spline.Notes] == ["The spline ends where it starts"] * (
        not closed
    )
    assert Part.Face(Part.Wire(edge)).extrude(V(0, 0, 10)).isValid()


@pytest.mark.parametrize("given", [[(0, 1), None, (1, 0)], {0: V(0, 9), -1: np.array([1e-3, 0])}])
def test_tangents_are_optional_directions(doc, given):
    edge = built(hw.make_spline(RING[:3], given))
    assert_allclose(tangents(edge), [(0, 1, 0), (1, 0, 0)], atol=1e-12)


def test_tangent_lengths_count_when_asked(doc):
    spline = hw.make_spline([(0, 0), (10, 0)], [(2, 2), (8, -8)], use_tangent_lengths=True)
    edge = built(spline)
    start, end = (edge.derivative1At(u).Length for u in edge.ParameterRange)
    assert end / start == pytest.approx(4)


def test_alpha_for_one_point_changes_only_its_two_pieces(doc):
    spline = hw.make_spline(RING, alpha=1.6, beta=1.3)
    assert spline.Fairing == "Manual"
    even = built(spline).copy()
    spline.ShapedPoints, spline.PointAlphas, spline.PointBetas = [3], [2], [1.3]
    other, knots = built(spline), even.Curve.getKnots()
    middles = [(a + b) / 2 for a, b in itertools.pairwise(knots)]
    moved = [(even.valueAt(u) - other.valueAt(u)).Length > 1e-9 for u in middles]
    assert moved == [False, True, True, False, False]


def test_one_point_by_hand_among_faired_ones(doc):
    spline = hw.make_spline(RING, alpha={2: 2}, fairing="Strain")
    edge = built(spline)
    assert (spline.ShapedPoints, spline.PointBetas) == ([3], [4 / 3])
    assert edge.curvatureAt(edge.Curve.getKnot(3)) < 1e-9


def test_each_fairing_gives_its_own_shape_and_stretch_the_shortest(doc):
    spline, lengths = hw.make_spline(RING), {}
    for fairing in spline.getEnumerationsOfProperty("Fairing"):
        spline.Fairing = fairing
        lengths[fairing] = built(spline).Length
    assert len(set(lengths.values())) == 6
    assert min(lengths, key=lengths.get) == "Stretch"


def test_alpha_takes_an_expression(doc):
    spline, box = hw.make_spline(RING, fairing="Manual"), doc.addObject("Part::Box", "Box")
    spline.setExpression("Alpha", "Box.Height / 5 mm")
    edge = built(spline)
    assert box.Height == 10
    assert edge.curvatureAt(edge.FirstParameter) < 1e-9


def test_a_repeated_point_is_merged_with_a_note(doc):
    spline = hw.make_spline([*RING[:3], *RING[2:]])
    assert built(spline).Curve.NbKnots == len(RING)
    assert "point 4" in spline.Notes[0]


def test_a_long_list(doc):
    t = np.linspace(0, 600, 10_000)
    spline = hw.make_spline(np.column_stack([30 * np.cos(t), 30 * np.sin(t), t]))
    doc.recompute()
    assert spline.Length.Value == pytest.approx(600 * np.hypot(30, 1), rel=1e-6)
    assert spline.Continuity == "G2"


@pytest.mark.parametrize(
    ("arguments", "keywords", "message"),
    [
        (([],), {}, "at least two"),
        (([(1, 2)],), {}, "only point 1"),
        (([(0, 0), (1, float("nan")), (2, 0)],), {}, r"point 2 \(index 1\)"),
        (([(0, 0), "far"],), {}, "point 2"),
        (([(0, 0), (1, None)],), {}, "point 2"),
        (([(0, 0), (1, 2, 3, 4)],), {}, "point 2"),
        ((None,), {}, "points must be"),
        (({(0, 0), (1, 1)},), {}, "points must be"),
        ((((k, 0) for k in itertools.count()),), {}, "at most 200,000"),
        ((RING, {2: (0, 0, 0)}), {}, "tangent at point 3 .* zero"),
        ((RING, {2: (0, float("nan"))}), {}, "tangent at point 3 .* not finite"),
        ((RING, {6: (0, 1)}), {}, "index below 6"),
        ((RING, [(0, 1)]), {}, "1 entries, but there are 6 points"),
        ((RING,), {"method": "Fair"}, "method must be"),
        ((RING,), {"closed": "yes"}, "closed must be"),
        ((RING,), {"method": "OGH", "alpha": 1}, 'for "CTHI"'),
        ((RING,), {"method": "OGH", "continuity": "G2"}, "reaches G1"),
        ((RING,), {"continuity": "G1"}, "No edge ends at point 1"),
        ((RING,), {"fairing": "Jerk", "alpha": 1}, "leaves nothing"),
        ((RING,), {"beta": {1: 1e9}}, r"beta\[1\] must be between"),
    ],
)
def test_bad_arguments_leave_no_object(doc, arguments, keywords, message):
    with pytest.raises(hw.HermiteError, match=message):
        hw.make_spline(*arguments, **keywords)
    assert not doc.Objects


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("Points", [V(), V(1, float("nan"))], "point 2"),
        ("Points", [], "at least two"),
        ("Tangents", [V(1, 0)], "1 entries"),
        ("ShapedPoints", [2], "equally long"),
        ("EndContinuity", "G2", "No edge ends at point 6"),
    ],
)
def test_a_bad_edit_keeps_the_last_shape(doc, name, value, message):
    spline = hw.make_spline(RING)
    length = built(spline).Length
    setattr(spline, name, value)
    assert message in failure(spline)
    assert spline.Shape.Length == length
