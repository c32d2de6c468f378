"""Corners, convexity, the light curve and closed splines under other features."""

import numpy as np
import Part
import pytest
from hypothesis import given, settings
from pytest import approx
from scipy.signal import find_peaks
from scipy.spatial import ConvexHull

import HermiteWorkbench as hw
from support.documents import V, add, built, curvature_vector, failure, points, reopened
from support.geometry import generators

PENTAGON = [(0, 0), (30, -10), (50, 10), (35, 35), (5, 30)]
HALF_DISC = [(10 * np.cos(t), 10 * np.sin(t)) for t in np.linspace(0, np.pi, 13)]


def airfoil(count, thickness=0.12, camber=0.0, tail=0.1036):
    """A NACA section of chord 200, from the tail round the nose; a smaller `tail` is blunt."""
    s = np.linspace(-np.pi, np.pi, count)
    x = (1 - np.cos(s)) / 2
    half = 0.2969 * x**0.5 - 0.126 * x - 0.3516 * x**2 + 0.2843 * x**3 - tail * x**4
    y = 4 * camber * x * (1 - x) + 5 * thickness * np.sign(s) * half
    return 200 * np.column_stack([x, y, 0 * x])


def curvatures(shape, count=12):
    """Signed, along each edge, with `count` samples in each span."""
    found = []
    for edge in shape.Edges:
        knots = np.unique(getattr(edge.Curve, "KnotSequence", edge.ParameterRange))
        knots = knots[(knots >= edge.FirstParameter) & (knots <= edge.LastParameter)]
        places = np.linspace(knots[:-1], knots[1:], 2 * count + 1, axis=1)[:, 1::2]
        for u in places.ravel():
            first = edge.derivative1At(u)
            found.append(first.cross(edge.derivative2At(u)).z / first.Length**3)
    return np.array(found)


def area(shape):
    x, y, _ = np.array(Part.Wire(shape.Edges).discretize(1000)).T
    return abs(x[:-1] @ y[1:] - x[1:] @ y[:-1]) / 2


@pytest.mark.parametrize(
    ("places", "count"),
    [
        (airfoil(61), 1),
        (airfoil(21, thickness=0.06), 1),
        (airfoil(61, tail=0.1015), 2),
        (HALF_DISC, 2),
        ([(0, 0), (5, 0), (10, 0), (10, 5), (10, 10), (5, 10), (0, 10), (0, 5)], 4),
        (PENTAGON, 0),
        ([(30, 0), (0, 10), (-30, 0), (0, -10)], 0),
        ([(0, 0), (10, 0), (5, 9)], 0),
    ],
)
def test_auto_finds_the_corners_that_a_designer_sees(doc, places, count):
    spline = hw.make_spline(places, closed=True, corners="Auto")
    shape = built(spline)
    assert spline.CornerCount == count and shape.isClosed() and not spline.Notes
    assert curvatures(shape).max() * curvatures(shape).min() > -1e-12


def test_a_half_disc_has_a_line_and_an_arc(doc):
    shape = built(hw.make_spline(HALF_DISC, closed=True, corners=[0, -1], method="Circular"))
    assert [type(edge.Curve) for edge in shape.Edges] == [Part.BSplineCurve, Part.Line]
    assert shape.Length == approx(20 + 10 * np.pi)


@pytest.mark.parametrize("method", ["CTHI", "OGH", "Circular", "PH"])
@settings(max_examples=8)
@given(random=generators)
def test_convex_points_give_a_convex_curve(doc, method, random):
    cloud = random.normal(size=(20, 2)) * (50, random.uniform(3, 50))
    hull = cloud[ConvexHull(cloud).vertices]
    options = {"closed": random.random() < 0.7, "tolerance": random.choice([None, 0.01])}
    spline = hw.make_spline(hull, corners="Auto", method=method, **options)
    shape = built(spline)
    assert curvatures(shape).min() > -1e-8
    assert max(shape.distToShape(Part.Vertex(V(*each)))[0] for each in hull) < 1e-6
    assert method != "CTHI" or spline.Continuity == "G2"
    doc.removeObject(spline.Name)


def test_the_apexes_of_a_flat_ellipse_give_no_waist(doc):
    spline = hw.make_spline([(100, 0), (0, 5), (-100, 0), (0, -5)], closed=True, corners=[])
    assert curvatures(built(spline)).min() > -1e-9
    spline.Corners = "None"
    assert curvatures(built(spline)).min() < -1e-3


def test_a_wing_survives_having_an_aileron_cut_out(doc):
    root, tip = airfoil(31, 0.09, 0.02), airfoil(35, 0.11, 0.04) * 0.7 + (0, 0, 400)
    loft = doc.addObject("Part::Loft", "Wing")
    loft.Sections, loft.Solid = [hw.make_spline(each, corners="Auto") for each in (root, tip)], True
    wing, box = built(loft), Part.makeBox(100, 100, 150, V(120, -50, 200))
    rest, aileron = wing.cut(box), wing.common(box)
    assert rest.isValid() and 0.01 < aileron.Volume / wing.Volume < 0.05
    assert rest.Volume + aileron.Volume == approx(wing.Volume, rel=0.01)


def test_an_aileron_is_cut_out_of_a_wing_through_dense_tabulated_points(doc):
    root, tip = airfoil(61, 0.09, 0.02), airfoil(63, 0.11, 0.04) * 0.7 + (0, 0, 500)
    sections = [built(hw.make_spline(each.round(3), corners="Auto")) for each in (root, tip)]
    rest = Part.makeLoft(sections, True).cut(Part.makeBox(100, 60, 120, V(110, -30, 200)))
    # The two skins, the root, the tip, and three walls of the cut.
    assert len(rest.Faces) == 7


def test_a_light_curve_has_few_poles_and_ripples_and_keeps_its_points(doc):
    places = airfoil(121, camber=0.04).round(4)
    peer = Part.BSplineCurve()
    peer.interpolate([V(*each) for each in places])
    exact, light = (built(hw.make_spline(places, tolerance=each)) for each in (None, "1 um"))

    def ripples(edge):
        logs = np.log(np.abs(curvatures(edge)))
        return sum(len(find_peaks(sign * logs, prominence=1e-3)[0]) for sign in (1, -1))

    assert light.Curve.NbPoles <= 2 * peer.NbPoles < exact.Curve.NbPoles
    assert ripples(light) <= ripples(peer.toShape()) < ripples(exact)
    for wanted, tolerance in (places, 1e-9), (points(exact, 300), 1e-3):
        feet = (light.valueAt(light.Curve.parameter(V(*each))) - V(*each) for each in wanted)
        assert max(each.Length for each in feet) < tolerance


@pytest.mark.parametrize("closed", [False, True])
def test_a_light_curve_keeps_given_tangents_and_an_edges_curvature(doc, closed):
    arc = add(doc, Part.makeCircle(20, V(0, 20), V(0, 0, 1), 180, 270))
    tangents = {0: (arc, "Edge1"), 2: (0, 1)}
    edge = built(hw.make_spline(PENTAGON, tangents, closed=closed, tolerance=0.05))
    assert edge.Curve.Degree == 3 and edge.Curve.isPeriodic() == closed
    assert curvature_vector(edge, edge.FirstParameter) == approx([0, 1 / 20, 0])
    assert list(edge.tangentAt(edge.Curve.parameter(V(50, 10)))) == approx([0, 1, 0], abs=1e-7)


def test_a_spline_through_a_closed_wire_is_closed(doc):
    wire = add(doc, Part.makePolygon([V(*each) for each in PENTAGON], True))
    assert built(hw.make_spline(wire)).Curve.isPeriodic()
    assert not built(hw.make_spline(wire, closed=False)).isClosed()


def test_a_wire_that_all_but_closes_is_mended_with_a_note(doc):
    spline = hw.make_spline(add(doc, Part.makePolygon([V(*p) for p in (*PENTAGON, (3e-4, 0))])))
    curve = built(spline).Curve
    assert curve.isPeriodic() and curve.NbKnots == 6 and "gap" in spline.Notes[0]


@pytest.mark.parametrize("method", ["CTHI", "OGH", "Circular", "PH"])
def test_a_split_spline_tapers_inwards(doc, method):
    body = doc.addObject("PartDesign::Body", "Body")
    spline = hw.make_spline(PENTAGON, closed=True, method=method, split_closed=True, container=body)
    pad = body.newObject("PartDesign::Pad", "Pad")
    pad.Profile, pad.Length = spline, 10
    slope = np.tan(np.radians(-3))
    pad.TaperAngle = -3
    volume, outline = built(pad).Volume, spline.Shape
    steiner = 10 * area(outline) + 50 * outline.Length * slope + 1000 * np.pi * slope**2 / 3
    assert volume == approx(steiner, rel=3e-4)


def test_a_split_spline_of_many_points_takes_the_offset_that_a_taper_needs(doc):
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    ellipse = np.c_[40 * np.cos(angles), 25 * np.sin(angles)]
    outline = built(hw.make_spline(ellipse, closed=True, corners="Auto", split_closed=True))
    assert outline.makeOffset2D(0.875).Length == approx(outline.Length + 1.75 * np.pi, abs=0.01)


def test_a_wire_serves_as_a_pipes_path_after_reopening(doc, tmp_path):
    hw.make_spline(PENTAGON, wire=True)
    spline = reopened(doc, tmp_path).Spline
    spline.touch()
    assert built(spline).ShapeType == "Wire"


def test_an_edge_keeps_its_name_when_a_corner_is_added_before_it(doc):
    wire = add(doc, Part.makePolygon([V(*each) for each in HALF_DISC]))
    spline, holder = hw.make_spline(wire, corners=[8]), doc.addObject("App::FeaturePython", "Link")
    length = built(spline).Edge2.Length
    holder.addProperty("App::PropertyLinkSub", "Target")
    holder.Target = spline, ["Edge2"]
    spline.CornerPoints = [4, 9]
    shape = built(spline)
    follows = hasattr(shape, "ElementMap")
    assert holder.Target[1] == ["Edge3" if follows else "Edge2"]
    assert shape.Edge3.Length == approx(length)


def test_arcs_that_cross_each_other_are_noted(doc):
    spline = hw.make_spline([(0, 0), (10, 10), (10, 0), (0, 11)], corners=[1, 2])
    built(spline)
    assert spline.Notes == ["The spline crosses itself."]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"corners": "All"}, "corners must be"),
        ({"corners": 2}, "corners must be"),
        ({"corners": [5]}, "index below 5"),
        ({"corners": [True]}, "index below 5"),
        ({"corners": [2], "tangents": {2: (0, 1)}}, "two tangents"),
        ({"tolerance": 0}, "tolerance must be"),
        ({"tangents": {2: (0, 0)}, "use_tangent_lengths": True}, "an end or a corner"),
        ({"method": "OGH", "use_tangent_lengths": True}, '"CTHI" and "Circular"'),
    ],
)
def test_bad_arguments_leave_no_object(doc, keywords, message):
    with pytest.raises(hw.HermiteError, match=message):
        hw.make_spline(PENTAGON, **keywords)
    assert not doc.Objects


def test_a_corner_beyond_the_points_is_an_error(doc):
    spline = hw.make_spline(PENTAGON, corners=[2])
    spline.CornerPoints = [6]
    assert "from 1 to 5" in failure(spline)
