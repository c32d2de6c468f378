"""The numbers of Kong, Juhász and Farin, through `make_blend` and read by OpenCASCADE."""

import numpy as np
import Part
import pytest
from pytest import approx

import HermiteWorkbench as hw
from HermiteWorkbench.kernel.ph.blend import SCHEMES
from support.documents import V, add, add_line, built, curvature_vector, failure


def source(doc, point, direction, curvature, sense):
    """A parabola that ends (`sense` -1) or starts (1) at a point, with this signed curvature."""
    step = sense * direction / abs(direction) / 10
    poles = [point, point + step, point + 2 * step + 2j * curvature * abs(step) * sense * step]
    curve = Part.BezierCurve()
    curve.setPoles([V(z.real, z.imag) for z in map(complex, poles)])
    return add(doc, curve.toShape()), "Edge1"


def blend(doc, points, directions, curvatures=(0, 0), **options):
    ends = zip(points, directions, curvatures, (-1, 1), strict=True)
    return hw.make_blend(*(source(doc, *end) for end in ends), start_at=0, end_at=0, **options)


def flat(vector):
    return complex(vector.x, vector.y)


def pieces(obj):
    return [[flat(pole) for pole in each.getPoles()] for each in built(obj).Curve.toBezier()]


def energy(obj):
    """∫ κ² ds, by a Gauss rule on short steps."""
    curve, (nodes, weights) = built(obj).Curve, np.polynomial.legendre.leggauss(12)
    places = (np.arange(120)[:, None] + (nodes + 1) / 2).ravel() / 120
    density = [curve.curvature(u) ** 2 * curve.getD1(u)[1].Length for u in places]
    return np.tile(weights, 120) @ density / 240


def kong(doc, scheme, points, velocities, accelerations=None, **options):
    """A blend of the paper's data: the tensions are set to give its speeds."""
    parts = np.divide(accelerations or (0, 0), velocities)
    curvatures = parts.imag / np.abs(velocities)
    if accelerations:
        options["acceleration"] = tuple(parts.real)
    options |= {"continuity": "G2" if accelerations else "G1", "method": "PH"}
    plain = "TwoQuintics" if scheme == "SmoothTwoQuintics" else scheme
    obj = blend(doc, points, velocities, curvatures, scheme=plain, **options)
    first, last = pieces(obj)[0], pieces(obj)[-1]
    speeds = (len(first) - 1) * np.abs([first[1] - first[0], last[-1] - last[-2]])
    obj.StartTension, obj.EndTension = np.abs(velocities) / speeds
    obj.Scheme = scheme
    return obj


def each_solution(obj, measure):
    found = []
    for obj.Solution in 1, 2, 3, 4:
        found.append(measure(obj))
    return found


def assert_same_set(found, expected, atol):
    assert np.abs(np.subtract.outer(found, expected)).min(axis=0).max() < atol


def test_kongs_example_1_and_table_1(doc):
    cubics = kong(doc, "TwoCubics", (0, 10), (1 + 2j, 1 - 1j))
    assert energy(cubics) == approx(0.822083, abs=1e-5)
    junctions = each_solution(cubics, lambda obj: pieces(obj)[0][-1])
    assert junctions[0] == approx(5.120400907 + 1.157057522j)
    others = [6.477112829 + 0.555724635j, 4.879599093 - 0.407057522j, 3.522887166 + 0.194275368j]
    assert_same_set(junctions, others, 1e-8)
    assert cubics.Notes == ["Solution 4 has a loop."]
    assert energy(kong(doc, "Quintic", (0, 10), (1 + 2j, 1 - 1j))) == approx(2.418724, abs=1e-5)


def test_kongs_example_3(doc):
    obj = kong(doc, "FourCubics", (1 + 1j, 10 + 1j), (2 + 1j, 1 - 2j), (1 + 2j, 2 + 3j))
    assert energy(obj) == approx(1.836584, abs=1e-5)
    middles = [5.894 + 5.209j, 7.415 + 3.238j, 7.873 + 6.525j, 9.393 + 4.553j]
    assert_same_set(each_solution(obj, lambda obj: pieces(obj)[2][0]), middles, 1e-3)


def test_kongs_example_4(doc):
    obj = kong(doc, "TwoQuintics", (0, 5), (1 + 3j, 2 - 1j), (1 + 2j, 1 + 1j))
    assert pieces(obj)[0][-1] == approx(2.574719 + 1.679022j)
    assert energy(obj) == approx(1.155830, abs=1e-5)
    assert obj.InnerContinuity == "G1" and "jumps inside" in obj.Notes[0]


def test_kongs_example_5(doc):
    v0, v1 = 1 + 3j, 2 - 1j
    ends = 0.1j * abs(v0) * v0, v1 / abs(v1) - 0.2j * abs(v1) * v1
    obj = kong(doc, "SmoothTwoQuintics", (0, 5), (v0, v1), ends)
    assert pieces(obj)[0][-1] == approx(1.697840 + 0.687334j)
    assert obj.Shape.Curve.curvature(0.5) == approx(0.0181827, abs=1e-7)


@pytest.mark.parametrize("scheme", SCHEMES)
def test_each_scheme_has_the_continuity_that_it_states(doc, scheme):
    grade = f"G{SCHEMES[scheme].at_ends}"
    obj = blend(doc, (0, 30 + 9j), (1 + 1j, 1), (-0.02, 0.03), continuity=grade, method="PH")
    usual = pieces(obj)
    obj.Scheme = scheme
    edge = built(obj)
    assert (pieces(obj) == usual) == (scheme in ("Quintic", "ThreeQuintics"))
    jumps = [
        np.linalg.norm(curvature_vector(edge, u - 1e-9) - curvature_vector(edge, u + 1e-9))
        for u in edge.Curve.getKnots()[1:-1]
    ]
    assert (max(jumps, default=0) > 1e-6) == (obj.InnerContinuity == "G1")
    if grade == "G2":
        assert [edge.curvatureAt(u) for u in (0, 1)] == approx([0.02, 0.03])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"scheme": "TwoCubics", "method": "PH"}, "reaches G1; G2 was asked"),
        ({"scheme": "Quintic"}, 'scheme is for the method "PH"'),
        ({"solution": 2, "method": "Fair"}, 'solution is for the method "PH" or "Juhasz"'),
        ({"solution": 5, "method": "PH"}, "whole number from 1 to 4"),
        ({"acceleration": 1, "method": "PH", "scheme": "SmoothTwoQuintics"}, "acceleration is"),
        ({"continuity": "G3", "method": "Juhasz"}, "reaches G2"),
    ],
)
def test_options_that_cannot_apply_are_refused(doc, options, words):
    with pytest.raises(hw.HermiteError, match=words):
        blend(doc, (0, 9), (1j, -1j), **options)


def test_a_solution_that_stops_is_refused(doc):
    assert "has a cusp" in failure(blend(doc, (0, 9), (1, 1), method="PH", solution=2))


@pytest.mark.parametrize(
    ("poles", "curvatures"),
    [
        ([-1, 0, 1.5 + 0.75j, 1.5 + 2.75j], (0.5, 0.25)),
        ([-1, 0, -1.5 + 0.75j, -1.5 + 2.75j], (0.5, -0.25)),
        ([-1, 0, 1 + 3j, 3 + 3j], (2, -0.5)),
        ([-1, 0, 1 + 3j, -1 + 3j], (2, 0.5)),
        ([-1, 0, 0.75**0.5 / 2 + 0.75j, 0.75**0.5 / 2 + 1 + (0.75 + 3**0.5) * 1j], (0.5, 0)),
        ([-1, 0, 0, 1 + 3**0.5 * 1j], (0, 0)),
    ],
    ids=["eq. 3", "eq. 3, inflected", "eq. 4, S", "eq. 4, U", "eq. 9", "eq. 10"],
)
def test_juhaszs_cubics(doc, poles, curvatures):
    directions = poles[1] - poles[0], poles[3] - poles[2]
    obj = blend(doc, poles[::3], directions, curvatures, method="Juhasz")
    assert pieces(obj) == [approx(poles, abs=1e-9)]


def test_juhasz_refuses_what_no_cubic_meets(doc):
    assert "No single cubic" in failure(blend(doc, (0, 9 + 4j), (1, 1), method="Juhasz"))
    askew = add_line(doc, (0, 0, 0), (1, 0, 0)), add_line(doc, (5, 4, 2), (5, 9, 2))
    assert "is planar" in failure(hw.make_blend(*askew, method="Juhasz"))
    corner = blend(doc, (0, 9 + 4j), (1, 1j), method="Juhasz", tension=2)
    assert built(corner) and "no effect" in corner.Notes[0]
    corner.Solution = 2
    assert "has 1 solution;" in failure(corner)


def test_farins_cubic_from_given_derivatives(doc):
    """Section 5: a tension is the end's derivative over the chord, and leaves the weights."""
    directions = np.exp(1j * np.radians([60, 30]))
    obj = blend(doc, (0, 1), directions, continuity="G1", method="Circular")
    assert flat(built(obj).valueAt(0.5)) == approx(0.5 + 0.0544j, abs=1e-4)
    obj.StartTension, obj.EndTension = 1.5, 0.6
    curve = built(obj).Curve
    assert [flat(curve.getD1(u)[1]) for u in (0, 1)] == approx(directions * [1.5, 0.6])
    assert curve.getWeights() == approx([1, 2 / 3, 0.9107, 1], abs=1e-4)
