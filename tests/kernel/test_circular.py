"""Farin (2008). Angles are in degrees; K is peak curvature × chord."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pytest import approx
from scipy.integrate import simpson
from scipy.interpolate import BPoly

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.circular import circular_blend, circular_pieces, rational_hermite
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.errors import HermiteError
from support.geometry import chord_ends, hausdorff, heading, sample

ENDS = np.array([[0.0, 0, 0], [1, 0, 0]])


def radial_error(curve, angle):
    """The largest relative distance from the circle that leaves the chord at this angle."""
    half = np.radians(angle)
    distances = np.linalg.norm(sample(curve, 401) - [0.5, -0.5 / np.tan(half), 0], axis=1)
    return np.abs(distances * 2 * np.sin(half) - 1).max()


def section_5(angle, speed):
    poles, weights = rational_hermite(
        ENDS, speed * heading(angle)[None], speed * heading(-angle)[None]
    )
    return Curve.bezier(poles[0], weights[0])


@pytest.mark.parametrize(
    ("theta", "phi", "inner", "weights", "middle"),
    [
        (90, -90, [(0, 1), (1, 1)], [1 / 3, 1 / 3], (0.5, 0.5)),
        (60, -60, [(0.25, 0.4330), (0.75, 0.4330)], [2 / 3, 2 / 3], (0.5, 0.2887)),
        (60, 30, [(0.25, 0.4330), (0.6830, -0.1830)], [2 / 3, 0.9107], (0.5, 0.0544)),
    ],
)
def test_check_values_of_one_cubic(theta, phi, inner, weights, middle):
    curve = circular_blend(*chord_ends(theta, phi))
    assert_allclose(curve.poles[1:3, :2], inner, atol=5e-5)
    assert_allclose(curve.weights, [1, *weights, 1], atol=5e-5)
    assert_allclose(curve.points(0.5)[:2], middle, atol=5e-5)


def test_figure_4_has_the_semicircles_curvature():
    assert_allclose(circular_blend(*chord_ends(90, -90)).curvature(np.linspace(0, 1, 9)), 2)


def test_check_values_of_a_major_arc():
    poles, weights = circular_pieces(*chord_ends(135, -135))
    assert_allclose(
        poles[0, 1:, :2], [(-0.5233, 0.5233), (-0.2401, 1.2071), (0.5, 1.2071)], atol=5e-5
    )
    assert_allclose(poles[1, ::-1] * [-1, 1, 1] + ENDS[1], poles[0], atol=1e-14)
    assert_allclose(weights, [[1, 0.5885, 0.5885, 1]] * 2, atol=5e-5)


def test_check_values_of_three_pieces():
    poles, weights = circular_pieces(*chord_ends(150, 60))
    assert_allclose(poles[1:, 0, :2], [(0.0400, 0.6105), (0.5, 0.2071)], atol=5e-5)
    assert_allclose(weights[:, 1:3], [[0.6282] * 2, [0.6282] * 2, [0.4204] * 2], atol=5e-5)


@pytest.mark.parametrize("angle", [0.5, 30, 90, 91, 120, 135, 170, 179.5])
def test_data_from_a_circle_give_that_circle(angle):
    curve = circular_blend(*chord_ends(angle, -angle))
    assert radial_error(curve, angle) < 1e-12
    assert curve.weights.min() > 0


@pytest.mark.parametrize(("angle", "error"), [(30, 0.006), (90, 0.57)])
def test_section_5_misses_the_circle_with_arc_length_derivatives(angle, error):
    arc = np.radians(angle) / np.sin(np.radians(angle))
    curve = section_5(angle, arc)
    assert_allclose(
        curve.derivatives([0, 1], 1)[1], [arc * heading(angle), arc * heading(-angle)], atol=1e-14
    )
    assert radial_error(curve, angle) == approx(error, rel=0.1)


@pytest.mark.parametrize(("angle", "error"), [(91, 0.035), (100, 0.35), (120, 1.0)])
def test_section_5_gives_up_the_circle_for_positive_weights(angle, error):
    curve = section_5(angle, 1)
    assert curve.weights.min() > 0
    assert radial_error(curve, angle) == approx(error, rel=0.03)


@pytest.mark.parametrize(("limit", "k"), [(30, 2.8), (60, 6.0), (90, 12.8)])
def test_largest_curvature_of_one_cubic(limit, k):
    grid = product(np.linspace(-limit, limit, 13), repeat=2)
    peaks = [measures.peak_curvature(circular_blend(*chord_ends(*pair)))[0] for pair in grid]
    assert max(peaks) == approx(k, abs=0.06)


def test_beyond_90_degrees_the_biarc_is_clean_and_c1():
    for theta, phi in product(range(105, 181, 15), range(-165, 166, 15)):
        curve = circular_blend(*chord_ends(theta, phi))
        assert curve.weights.min() > 0
        assert (curve.multiplicities[1:-1] < curve.degree).all()
        assert measures.peak_curvature(curve)[0] <= 4 + 1e-9
        assert not measures.has_loop(curve), (theta, phi)


def test_two_half_turns_are_refused():
    with pytest.raises(HermiteError, match="point straight away"):
        circular_blend(*chord_ends(180, 180))


def test_the_papers_quality_figures():
    """The mean of ∫ (dκ/dt)² dt over an 11 × 11 grid; the paper prints 241.6 and 375.3."""

    def wiggle(curve):
        def density(t):
            _, a, b, c = curve.derivatives(t, 3)
            speed = np.linalg.norm(a, axis=-1)
            turn, stretch = np.cross(a, b)[..., 2], (a * b).sum(axis=-1)
            return (np.cross(a, c)[..., 2] / speed**3 - 3 * turn * stretch / speed**5) ** 2

        return measures.integrate(density, curve.knots)

    def polynomial(theta, phi, handle):
        inner = handle * heading(theta), ENDS[1] - handle * heading(phi)
        return Curve.bezier([ENDS[0], *inner, ENDS[1]])

    grid = list(product(range(-90, 91, 18), repeat=2))
    rational = np.array([wiggle(circular_blend(*chord_ends(*pair))) for pair in grid])
    plain = {
        h: np.array([wiggle(polynomial(*pair, h)) for pair in grid]) for h in (0.39, 0.4, 0.41)
    }
    assert rational.mean() == approx(241.78, abs=0.01)
    assert plain[0.4].mean() == approx(375.88, abs=0.01)
    assert min(plain, key=lambda handle: plain[handle].mean()) == 0.4
    assert (plain[0.4] < rational - 1e-9).sum() == 8


def plain_cubics(theta, phi, handle=None):
    """Homogeneous poles of section 6 at any angles, or of the polynomial with these handles."""
    tangents = np.exp(1j * np.radians([theta, phi]))
    inner = np.ones_like(tangents.real) if handle else (1 + 2 * tangents.real) / 3
    legs = tangents * (handle or 1 / 3)
    one = np.ones_like(inner[0])
    return np.array([0 * one, legs[0], inner[1] - legs[1], one]), np.array([one, *inner, one])


def speed_and_curvature(poles, weights, t):
    """By the quotient rule, apart from the kernel; one column for each cubic."""
    top, bottom = (
        [BPoly(part[:, None], [0, 1])(t, order) for order in range(3)] for part in (poles, weights)
    )
    point = top[0] / bottom[0]
    first = (top[1] - bottom[1] * point) / bottom[0]
    second = (top[2] - 2 * bottom[1] * first - bottom[2] * point) / bottom[0]
    return np.abs(first), (first.conj() * second).imag / np.abs(first) ** 3


@pytest.mark.parametrize(("limit", "k"), [(120, 48), (135, 446)])
def test_one_cubic_would_pinch_beyond_90_degrees(limit, k):
    angles = np.meshgrid(*[np.linspace(-limit, limit, 2 * limit // 3 + 1)] * 2)
    _, curvature = speed_and_curvature(*plain_cubics(*angles), np.linspace(0, 1, 401))
    assert np.abs(curvature).max() == approx(k, rel=0.02)


@pytest.mark.parametrize(
    ("reading", "rational", "polynomial"),
    [
        (lambda speed, length: 1, 369.2, 552.7),
        (lambda speed, length: 1 / speed, 190.6, 299.3),
        (lambda speed, length: length / speed, 440.7, 676.0),
        (lambda speed, length: 1 / speed**2, 100.4, 165.3),
    ],
    ids=["parameter", "arc length", "scaled arc length", "mixed"],
)
def test_other_readings_of_the_quality_measure(reading, rational, polynomial):
    """Eq. 12 as printed, on a chord of 2 and over angles in radians."""
    nodes, node_weights = np.polynomial.legendre.leggauss(24)
    angles, t = np.meshgrid(90 * nodes, 90 * nodes), np.linspace(0, 1, 1001)
    for handle, expected in (None, rational), (0.4, polynomial):
        poles, weights = plain_cubics(*angles, handle)
        speed, curvature = speed_and_curvature(2 * poles, weights, t)
        density = np.gradient(curvature, t, axis=0) ** 2 * reading(speed, speed.mean(axis=0))
        total = node_weights @ simpson(density, x=t, axis=0) @ node_weights * (np.pi / 2) ** 2
        assert total == approx(expected, rel=0.005)


@pytest.mark.parametrize(("smaller", "extent"), [(120, 2.2), (150, 4), (170, 11.5)])
def test_the_biarc_grows_towards_two_half_turns(smaller, extent):
    curves = [circular_blend(*chord_ends(large, -smaller)) for large in (smaller, 175, 180)]
    widest = max(np.linalg.norm(sample(c, 401) - ENDS[1] / 2, axis=1).max() for c in curves)
    assert 0.95 * extent <= widest <= extent


def test_the_switch_to_a_biarc_jumps_unless_the_data_are_circular():
    def jump(sign):
        one, two = (circular_blend(*chord_ends(a, sign * a)) for a in (90, 90.001))
        return hausdorff(one, two)

    assert jump(1) == approx(0.14, abs=0.01)
    assert jump(-1) < 0.002
