"""Offsets of hard outlines, judged by distance alone."""

from itertools import pairwise

import FreeCAD as App
import numpy as np
import Part
import pytest
from hypothesis import given, settings

from HermiteWorkbench import HermiteError
from HermiteWorkbench.operations.offset.shape import offset_shape
from support.geometry import generators
from support.offsets import (
    V,
    assert_offset,
    bezier,
    circle,
    ellipse,
    faces,
    glyph,
    polygon,
    rectangle,
    spline,
)

methods = pytest.mark.parametrize("method", ["PH", "Light"])
STROKE = {"both_sides": True, "caps": "Round"}
WAIST = (0, 0), (20, -12), (45, -3), (70, -14), (90, 0), (70, 14), (45, 3), (20, 12)


def judged(source, distance, border=None, **options):
    """The offset, once it is valid, right by distance and as near as it claims."""
    result = offset_shape(source, distance, **options)
    tolerance = options.get("tolerance", 1e-3)
    both_sides = options.get("both_sides", False)
    error = assert_offset(border or source, result.shape, distance, tolerance, both_sides)
    assert result.shape.isValid()
    assert result.error <= tolerance
    if result.pole_count:
        assert error <= result.error + tolerance / 15
    for edge in result.shape.Edges:
        assert edge.Continuity not in ("C0", "G1")
    return result.shape


def corners(points):
    return [(point.real, point.imag) for point in points]


def star(random, count, low=6):
    angles = 2 * np.pi * (np.arange(count) + random.uniform(0, 0.5, count)) / count
    return corners(random.uniform(low, 20, count) * np.exp(1j * angles))


def test_the_judge_notices_wrong_and_missing_parts():
    source = Part.Compound([circle(5), circle(5, 20)])
    assert_offset(source, Part.Compound([circle(6), circle(6, 20)]), 1)
    with pytest.raises(AssertionError, match="mm off"):
        assert_offset(source, Part.Compound([circle(6), circle(6.002, 20)]), 1)
    with pytest.raises(AssertionError, match="wrong side"):
        assert_offset(source, circle(6), 1)


@methods
@pytest.mark.parametrize("distance", [-6, -5, -5.00001, -4.99999, -9.99, 3])
def test_an_ellipse_around_its_least_radius(method, distance):
    assert judged(ellipse(20, 10), distance, method=method).isClosed()


@pytest.mark.parametrize(
    ("source", "distance", "radius"), [(circle(1), -0.25, 0.75), (ellipse(0.5, 0.5), 0.2, 0.7)]
)
def test_small_circles_stay_circles(source, distance, radius):
    (edge,) = judged(source, distance).Edges
    assert edge.Curve.Radius == pytest.approx(radius, abs=1e-13)


@methods
def test_a_waist_parts_in_two(method):
    assert len(judged(spline(*WAIST, closed=True), -5, method=method).Wires) == 2


@pytest.mark.parametrize(
    ("character", "font", "distance", "method"),
    [
        *((each, "DejaVuSerif", -1, "PH") for each in "Bg8"),
        ("&", "DejaVuSans-Bold", 10, "Light"),
        ("@", "LiberationSerif-Italic", 4, "PH"),
        ("W", "LiberationSerif-Regular", -3, "Light"),
        ("%", "LiberationSans-Regular", 1, "Light"),
    ],
)
def test_glyphs(character, font, distance, method):
    result = judged(faces(glyph(character, font)), distance, method=method)
    assert len(result.Faces) >= 1


def test_holes_appear_merge_and_vanish():
    horseshoe = polygon(
        (0, 0), (20, 0), (20, 9), (17, 9), (17, 3), (3, 3), (3, 17), (17, 17), (17, 11), (20, 11),
        (20, 20), (0, 20),
    )  # fmt: skip
    assert len(judged(Part.Face(horseshoe), 2).Wires) == 2
    plate = faces(Part.Compound([rectangle(40, 20), circle(2, 17, 10), circle(2, 23, 10)]))
    assert [len(judged(plate, each).Wires) for each in (-0.5, -1, -2, 1.9, 2)] == [3, 2, 2, 3, 1]


@pytest.mark.parametrize(
    ("source", "distance"),
    [
        (circle(1), -1),
        (circle(1), -3),
        (rectangle(10, 6), -3),
        (ellipse(20, 10), -10),
        (Part.Compound([circle(5), circle(3)]), -1),
    ],
)
def test_an_offset_that_leaves_nothing_says_so(source, distance):
    with pytest.raises(HermiteError, match="leaves nothing"):
        offset_shape(source, distance)


def test_an_arm_of_twice_the_distance_vanishes_without_a_trace():
    key = polygon((0, 0), (10, 0), (10, 4), (30, 4), (30, 6), (10, 6), (10, 10), (0, 10))
    assert judged(key, -1).BoundBox.XMax == pytest.approx(10, abs=0.01)


def test_corners_of_the_distance_as_radius_become_sharp():
    rounded = offset_shape(rectangle(10, 6), 2).shape
    assert [edge.Length for edge in judged(rounded, -2).Edges] in (
        pytest.approx([6, 10, 6, 10], abs=1e-9),
        pytest.approx([10, 6, 10, 6], abs=1e-9),
    )


@methods
def test_a_wall_by_half_its_thickness_leaves_slivers_that_do_not_cross(method):
    inner = spline((0, -18), (17, -6), (12, 14), (-8, 17), (-19, 0), closed=True)
    wall = Part.Compound([inner, offset_shape(inner, 2, method="Light").shape])
    assert all(Part.Face(wire).isValid() for wire in judged(wall, -1, method=method).Wires)


@pytest.mark.parametrize(
    "parts",
    [
        [rectangle(10, 10), rectangle(10, 10, 5, 5)],
        [rectangle(10, 10), rectangle(10, 10, 10, 0)],
        [rectangle(10, 10), rectangle(10, 4, 5, 0), rectangle(10, 10)],
        [circle(5), circle(4, 6), circle(2, -3)],
    ],
)
@pytest.mark.parametrize("distance", [-1, 1])
def test_overlapping_faces_are_united(parts, distance):
    first, *others = sheets = [Part.Face(wire) for wire in parts]
    union = first.fuse(others)
    border = [edge for edge in union.Edges if len(union.ancestorsOfType(edge, Part.Face)) == 1]
    assert len(judged(Part.Compound(sheets), distance, Part.Compound(border)).Faces) == 1
    assert offset_shape(Part.Compound(sheets), distance).notes


@pytest.mark.parametrize("distance", [-1, 1])
def test_both_lobes_of_a_figure_eight_are_inside(distance):
    judged(polygon((0, 0), (20, 10), (20, 0), (0, 10)), distance)


@settings(max_examples=6)
@given(generators)
def test_faint_angles_and_tiny_gaps(random):
    def blurred(point):
        return point + 1e-6 * complex(*random.uniform(-0.5, 0.5, 2))

    def handle(point):
        return 0.35j * point * np.exp(1j * random.choice([-1, 1]) * 10 ** random.uniform(-9, -2))

    ring = 20 * np.exp(2j * np.pi * np.arange(7) / 6)
    edges = [
        bezier(*corners([blurred(a), a + handle(a), b - handle(b), blurred(b)]))
        for a, b in pairwise(ring)
    ]
    result = judged(Part.Compound(edges), random.choice([-10, -1, 1, 10]))
    assert min(edge.Length for edge in result.Edges) > 5e-5


@methods
@pytest.mark.parametrize(
    "poles",
    [
        [(0, 0), (0, 0), (10, 10), (20, 0)],
        [(0, 0), (10, 10), (0, 10), (10, 0)],
        [(0, 0), (30, 10), (-20, 10), (10, 0)],
        [(20, 15), (15, 10), (19.999942337661654, 10), (15, 15)],
        [(20, 10), (20, 10), (20.000007067196822, 15.000047980328956), (20, 15)],
        [(15, 0), (5, 10), (15, 0), (0, 15)],
        [(0, 0), (10, 10), (10 - 200**0.5, 10), (20 - 200**0.5, 0)],
    ],
    ids=["no handle", "cusp", "loop", "near cusp", "curl", "PH hairpin", "PH loop"],
)
def test_cubics_that_stop_or_loop(method, poles):
    for distance in 0.2, 6.7:
        judged(bezier(*poles), distance, method=method, **STROKE)


def test_every_kind_of_curve():
    rational = Part.BSplineCurve()
    poles = [V(0, 0), V(10, 15), V(25, -5), V(30, 20), V(5, 30)]
    rational.buildFromPolesMultsKnots(
        poles, [1] * 6, [0, 1, 3, 4, 5, 7], True, 3, [1, 3, 1, 2, 0.5]
    )
    edges = [
        Part.Hyperbola(V(), 5, 3).toShape(-2, 1.5),
        Part.Parabola().toShape(-6, 8),
        Part.Ellipse(V(), 20, 8).toShape(5, 9),
        rational.toShape(),
        rational.toShape(5.5, 9),
        Part.OffsetCurve(Part.Ellipse(V(), 20, 12), 2, V(0, 0, 1)).toShape(0, 3),
    ]
    for edge in edges:
        judged(edge, 3, **STROKE)


@methods
def test_a_parameter_that_runs_very_unevenly(method):
    curve = Part.BSplineCurve()
    poles = [V(0, 0), V(20, 3), V(22, 3.5), V(24, 4), V(45, 12)]
    curve.buildFromPolesMultsKnots(poles, [4, 1, 4], [0, 0.9, 1], False, 3, [0.1, 5, 5, 5, 0.1])
    judged(curve.toShape(), 8, method=method, **STROKE)


@settings(max_examples=12)
@given(generators)
def test_random_outlines(random):
    outline = random.choice([polygon, spline])(*star(random, 9), closed=True)
    judged(outline, random.uniform(-4, 10), method=random.choice(["PH", "Light"]))


@settings(max_examples=12)
@given(generators)
def test_scribbles_on_a_grid(random):
    points = np.cumsum(random.choice([2, -2, 2j, -2j, 2 + 2j, 4, 4j], 9))
    judged(polygon(*corners(points), closed=False), random.choice([1, 2, 2**0.5]), **STROKE)


def test_a_fine_tolerance_is_met():
    judged(ellipse(0.2, 0.1), -0.06, tolerance=1e-6)
    assert offset_shape(faces(glyph("g")), 4, tolerance=1e-7).error <= 1e-7


@settings(max_examples=12)
@given(generators)
def test_the_offset_moves_scales_and_mirrors_with_its_source(random):
    points, distance = star(random, 7, low=10), random.uniform(-3, 6)
    scale = 10 ** random.uniform(-3, 4)
    placement = App.Placement(V(*random.normal(size=3) * 1e5), App.Rotation(*random.normal(size=4)))
    moved = Part.Face(polygon(*((-x * scale, y * scale) for x, y in points)))
    moved.Placement = placement
    expected = offset_shape(Part.Face(polygon(*points)), distance).shape
    found = offset_shape(moved, distance * scale, tolerance=1e-3 * scale).shape
    assert found.isValid()
    assert found.Area == pytest.approx(expected.Area * scale**2, rel=1e-6)
    assert len(found.Edges) == len(expected.Edges)
