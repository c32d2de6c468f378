"""Li and Liu's theorems and examples (2022), and the repaired curve's own exact cases."""

import numpy as np
import pytest
from numpy import cos, pi, sin
from numpy.testing import assert_allclose
from scipy.integrate import simpson

from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.spline.interpolate import interpolate
from HermiteWorkbench.kernel.spline.published import (
    least_energy,
    least_spatial_energy,
    published_curve,
)
from HermiteWorkbench.kernel.spline.stations import Stations
from HermiteWorkbench.kernel.spline.trigonometric import Frame, basis
from support.geometry import sample


def spatial(*rows):
    return np.array([(*row, 0)[:3] for row in rows], dtype=float)


def circle(angles, pitch=0):
    points = np.column_stack([cos(angles), sin(angles), pitch * angles])
    return points, np.column_stack([-sin(angles), cos(angles), pitch + 0 * angles])


def printed(points, tangents, alpha, beta):
    ones = np.ones(len(points))
    return published_curve(points, tangents, alpha * ones, beta * ones)


# The paper prints the last tangent as (1, 2); its fifteen results need (1, 0).
EXAMPLE_13 = (
    spatial((1, 2), (3, 4), (5, 2), (7, 4), (9, 2)),
    spatial((1, 2), (-4, 0), (2, 0), (-4, 0), (1, 0)),
)
EXAMPLE_14 = (
    spatial((0, 0), (3, 1), (5, 2), (6, 4), (8, 5), (11, 6)),
    spatial((0.8, 1.5), (3.5, 0.9), (0.9, 0.6), (1.6, 1.0), (1.3, 1.3), (4.9, 1.3)),
)
EXAMPLE_15 = circle(np.arange(7) * pi / 3)
A, B = 3.0, 2.0


@pytest.mark.parametrize(
    ("points", "tangents", "alpha", "beta", "misfit"),
    [
        (
            [(0, B), (A, 0)],
            [(A, 0), (0, -B)],
            5 / 3,
            4 / 3,
            lambda x, y: np.hypot(x / A, y / B) - 1,
        ),
        ([(0, A), (A, 0)], [(A, 0), (0, -A)], 5 / 3, 4 / 3, lambda x, y: np.hypot(x, y) - A),
        (
            [(-3 * A / 4, -B / 2), (A / 4, B / 2)],
            [(A, 0), (0, 0)],
            2 / 3,
            1 / 3,
            lambda x, y: B * (x / A + 3 / 4) ** 2 - B / 2 - y,
        ),
        (
            [(-A / 3, B), (2 * A / 3, 0)],
            [(0, 0), (A, 0)],
            1,
            2,
            lambda x, y: B * (2 / 3 - x / A) ** 3 - y,
        ),
        (
            [(0, A), (A, 0)],
            [(0, 0), (0, 0)],
            1,
            0.7,
            lambda x, y: (A**2 - x**2 - y**2) ** 3 / A**6 - 27 * (x * y) ** 2 / A**4,
        ),
    ],
    ids=["6 ellipse", "6 circle", "7 parabola", "8 cubic", "9 astroid"],
)
def test_theorems(points, tangents, alpha, beta, misfit):
    found = sample(printed(spatial(*points), spatial(*tangents), alpha, beta))
    assert_allclose(found[[0, -1]], spatial(*points), atol=1e-14)
    assert_allclose(misfit(found[:, 0], found[:, 1]), 0, atol=1e-13)


@pytest.mark.parametrize(
    ("data", "order", "alphas"),
    [
        (EXAMPLE_13, 1, (1.3955, 1.3959, 2.1150, 1.7660, 2.3859)),
        (EXAMPLE_13, 2, (1.8858, 1.6040, 1.9430, 2.1402, 1.8706)),
        (EXAMPLE_13, 3, (1.8262, 1.5796, 1.7821, 1.9774, 1.5931)),
        (EXAMPLE_14, 1, (1.4738, 1.6062, 1.7669, 1.9381, 1.8368, 2.1508)),
        (EXAMPLE_14, 2, (1.1326, 1.6069, 1.8997, 1.8654, 1.8644, 1.9352)),
        (EXAMPLE_14, 3, (0.8390, 1.5787, 1.9148, 1.8552, 1.8832, 1.9413)),
        (EXAMPLE_15, 1, (1.0435, 1.3575, 1.3140, 1.3192, 1.3244, 1.2809, 1.5949)),
        (EXAMPLE_15, 2, (1.5268, 1.6235, 1.6179, 1.6182, 1.6185, 1.6130, 1.7097)),
        (EXAMPLE_15, 3, (1.4231, 1.6655, 1.6836, 1.6851, 1.6866, 1.7048, 1.9471)),
    ],
)
def test_examples_13_to_15(data, order, alphas):
    assert_allclose(least_energy(*data, order), alphas, atol=6e-5)


@pytest.mark.parametrize(("order", "alpha"), [(1, 1.3192), (2, 1.6182), (3, 1.6851)])
def test_example_15_closed_has_one_alpha(order, alpha):
    points, tangents = EXAMPLE_15
    assert_allclose(least_energy(points[:-1], tangents[:-1], order, closed=True), alpha, atol=6e-5)


@pytest.mark.parametrize(
    ("pitch", "fraction", "alphas"),
    [
        # The printed result is that of the helix's ground plan.
        (0, 0.031164, (1.4215, 1.4992, 1.4992, 1.4992, 1.5768)),
        (2, 0.033924, (1.3541, 1.7219, 1.8261, 1.8752, 1.9033)),
    ],
)
def test_example_18(pitch, fraction, alphas):
    found, found_fraction = least_spatial_energy(*circle(np.arange(5) * pi / 2, pitch))
    assert_allclose(found, alphas, atol=6e-5)
    assert found_fraction == pytest.approx(fraction, abs=1e-6)


def test_the_printed_energy_names_a_point_where_alpha_does_nothing():
    with pytest.raises(HermiteError, match="index 1"):
        least_energy(spatial((0, 0), (1, 0)), spatial((1, 0), (-1, 0)), 2)


def test_the_printed_curve_changes_when_moved():
    points, tangents = spatial((0, 1), (1, 0)), spatial((1, 0), (0, -1))
    move = np.array([100.0, 0, 0])
    here, there = (printed(points + d, tangents, 5 / 3, 4 / 3).points(0.5) - d for d in (0, move))
    assert np.linalg.norm(here - there) == pytest.approx(9.763, abs=1e-3)


def test_least_strain_over_vectors_is_below_the_papers():
    frame = Frame(*EXAMPLE_14, np.ones(5))
    t = np.linspace(0, pi / 2, 401)
    second = basis(t, 2) @ frame.end_data(frame.energy(2).solve())
    assert simpson((second**2).sum(axis=(0, 2)), x=t) == pytest.approx(58.9302, abs=1e-4)
    curve = interpolate(Stations.at(*EXAMPLE_14), fairing="Strain", use_speeds=True).curve
    assert_allclose(curve.points(0.5), (0.8335, 0.5695, 0), atol=6e-5)


def test_by_hand():
    stations = Stations.at(*EXAMPLE_14)
    stations.shapes[:] = 1.5, 1
    curve = interpolate(stations, use_speeds=True).curve
    assert_allclose(curve.points(0.5), (0.7236, 0.4998, 0), atol=6e-5)


@pytest.mark.parametrize(("count", "closed"), [(2, False), (3, False), (5, False), (4, True)])
@pytest.mark.parametrize("manual", [False, True])
def test_quarter_turn_data_give_the_exact_ellipse_anywhere(count, closed, manual):
    axes, centre = np.array([[30, 4, 5], [-7, 11, 2], [0, 0, 1.0]]), np.array([500, -80, 9])
    points, tangents = circle(0.4 + np.arange(count) * pi / 2)
    # From three points on, the directions tell the lengths.
    stations = Stations.at(points @ axes + centre, tangents @ axes * (1 if count == 2 else 0.1))
    if manual:
        stations.shapes[:] = 5 / 3, 4 / 3
    found = (sample(interpolate(stations, closed=closed).curve) - centre) @ np.linalg.inv(axes)
    assert_allclose(np.hypot(found[:, 0], found[:, 1]), 1, atol=1e-12)
    assert_allclose(found[:, 2], 0, atol=1e-12)


def test_four_points_alone_give_the_exact_circle():
    curve = interpolate(Stations.at(circle(np.arange(4) * pi / 2)[0]), closed=True).curve
    assert_allclose(np.linalg.norm(sample(curve), axis=1), 1, atol=1e-13)
