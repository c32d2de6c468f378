import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from HermiteWorkbench.kernel import bezier
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.differential import curvature_rate, curvature_vector
from HermiteWorkbench.kernel.join import join
from support.geometry import generators, sample

QUARTER = Curve.bezier([[2, 0, 0], [2, 2, 0], [0, 2, 0]], np.array([1, 0.5**0.5, 1]))


def random_curve(random):
    degree, spans = random.integers(2, 7), random.integers(3, 7)
    periodic, rational = random.random(2) < 0.5
    multiplicities = random.integers(1, degree + 1, spans + 1)
    multiplicities[[0, -1]] = multiplicities[0] if periodic else degree + 1
    count = multiplicities[:-1].sum() if periodic else multiplicities.sum() - degree - 1
    knots = np.r_[0, np.cumsum(random.uniform(0.3, 2, spans))]
    weights = random.uniform(0.5, 2, count) if rational else None
    return Curve(random.normal(size=(count, 3)), knots, multiplicities, degree, weights, periodic)


def test_a_rational_quarter_circle_has_the_circles_derivatives():
    points, first, second, third = QUARTER.derivatives(np.linspace(0, 1, 9), 3)
    tangents = np.cross([0, 0, 1], points / 2)
    assert_allclose(np.linalg.norm(points, axis=1), 2)
    assert_allclose(curvature_vector(first, second), -points / 4, atol=1e-14)
    assert_allclose(curvature_rate(first, second, third), -tangents / 4, atol=1e-14)


@given(generators)
def test_joining_a_curves_pieces_gives_its_poles_and_multiplicities_back(random):
    curve = random_curve(random)
    joined = join(*curve.pieces(), spans=np.diff(curve.knots), closed=curve.periodic)
    assert list(joined.multiplicities) == list(curve.multiplicities)
    assert_allclose(joined.poles, curve.poles, atol=1e-9)


@given(generators)
def test_a_reversed_curve_runs_through_the_same_points(random):
    curve = random_curve(random)
    assert_allclose(sample(curve.reversed()), sample(curve)[::-1], atol=1e-12)


def test_a_tangent_joint_becomes_c1_and_a_kink_stays():
    flat = [[0, 1 + 1j, 2, 3], [3, 7, 8 + 1j, 9], [9, 9 + 1j, 10, 11]]
    pieces = np.stack([np.real(flat), np.imag(flat), np.zeros((3, 4))], axis=-1)
    curve = join(pieces + 5000)
    assert list(curve.multiplicities) == [4, 2, 3, 4]
    assert_allclose(curve.pieces()[0], pieces + 5000, atol=1e-11)


@pytest.mark.parametrize("weights", [[1, 0.4, 0.4, 1], [2, 0.9, 0.5, 1]])
def test_levelling_weights_keeps_every_point(weights):
    poles = np.random.default_rng(1).normal(size=(1, 4, 3))
    weights = np.array([weights], dtype=float)
    level_poles, level = bezier.projected(bezier.level_weights(bezier.homogeneous(poles, weights)))
    assert_allclose(level[0, [0, 1, -2, -1]], 1)
    assert_allclose(
        sample(Curve.bezier(level_poles[0], level[0])), sample(Curve.bezier(poles[0], weights[0]))
    )


def test_splitting_and_elevating_keep_every_point():
    pieces, t = np.random.default_rng(2).normal(size=(2, 4, 3)), np.linspace(0, 1, 5)
    before, after = bezier.split(bezier.elevate(pieces, 6), 0.25)
    assert_allclose(bezier.bernstein(6, t) @ before, bezier.bernstein(3, t / 4) @ pieces)
    assert_allclose(bezier.bernstein(6, t) @ after, bezier.bernstein(3, 0.25 + 0.75 * t) @ pieces)


@pytest.mark.parametrize("gap", [1e-3, 1e-5, 1e-7])
def test_joining_a_tiny_piece_leaves_its_neighbours_in_place(gap):
    first = [(-150, -80), (-100, 40), (-50, 0), (0, 0)]
    last = [(gap, 0), (gap + 50, 0), (70, -90), (150, 30)]
    flat = np.array([first, [(gap * k / 3, 0) for k in range(4)], last])
    pieces = np.pad(flat, [(0, 0), (0, 0), (0, 1)])
    curve = join(pieces)
    assert_allclose(curve.pieces()[0], pieces, atol=1e-6)
    assert (curve.multiplicities[1:-1] < 3).all()
