"""Each solver says so where there is no solution, and does not return its last step."""

from dataclasses import replace

import numpy as np
import pytest

from HermiteWorkbench.kernel.edge_blend import crossings
from HermiteWorkbench.kernel.edge_blend.spines import Circular, Straight
from HermiteWorkbench.kernel.edge_blend.supports import (
    FlatSupport,
    GridLocator,
    NoCrossing,
    SphereSupport,
)
from HermiteWorkbench.kernel.edge_blend.surfaces import Extruded, Revolved, loft
from HermiteWorkbench.kernel.edge_blend.sweep import Sweep, meet_sweep
from support.shafts import T, ball_in_a_flat, cylinder

X, Y, Z = np.eye(3)
BALL = ball_in_a_flat(5, lambda t: np.full(len(t), 2.0))
ROUND = BALL.supports[1]
MIDDLE = np.array([0.5])
# The section of a blend on a rim of radius 10 about the z axis.
SECTION = np.array([[8, 0, 0], [9, 0, 0], [9.5, 0, 0], [10, 0, -0.5], [10, 0, -1], [10, 0, -2]])


def wall(x):
    return FlatSupport(x * X, np.array([Y, Z]), 1)


def test_a_rim_does_not_reach_a_wall_beyond_it():
    rim, start = Revolved(SECTION, 0 * Z, Z), np.array([1.0])
    t = crossings.meet_support(rim, start, 0 * MIDDLE, wall(4), None, 1)
    assert t == pytest.approx(np.pi / 3)
    with pytest.raises(NoCrossing):
        crossings.meet_support(rim, start, 0 * MIDDLE, wall(9), None, 1)


def test_a_circle_does_not_cross_a_line_beside_it():
    circle = Circular(0 * Z, X, Y)
    assert crossings.meet_curves(circle, 1, Straight(X / 2, Y), 0)[0] == pytest.approx(np.pi / 3)
    with pytest.raises(NoCrossing):
        crossings.meet_curves(circle, 1, Straight(1.1 * X, Y), 0)


def test_lines_that_are_all_but_parallel_do_not_cross():
    def crossing(angle):
        other = Straight(-Y, np.cos(angle) * X + np.sin(angle) * Y)
        return crossings.meet_curves(Straight(0 * X, X), 0, other, 0)[0]

    assert crossing(1e-3) == pytest.approx(1e3)
    with pytest.raises(NoCrossing):
        crossing(1e-5)


def test_three_parallel_blends_have_no_common_point():
    blends = [Extruded(SECTION + 5 * k * X, Y) for k in range(3)]
    with pytest.raises(NoCrossing):
        crossings.meet_three(blends, [0, 0, 0])


def test_a_shaft_does_not_cross_a_wall_beside_it():
    ends = np.array([[6, 8, 0], [6, 8, 5.0]])
    curve = crossings.meet_supports([wall(6), ROUND], ends, 1e-6)
    assert curve.points(MIDDLE)[0] == pytest.approx([6, 8, 2.5])
    with pytest.raises(NoCrossing):
        crossings.meet_supports([wall(10.5), ROUND], ends, 1e-6)


def test_a_ball_that_is_too_large_has_no_contacts():
    with pytest.raises(NoCrossing):
        replace(BALL, radius=lambda t: np.full(len(t), 8.0)).contacts(T)


def test_a_ball_on_the_wrong_side_of_its_supports_has_no_sections():
    ball = replace(BALL, sign=1)
    assert ball.contacts(T).centres[0, 0] == pytest.approx(7)
    with pytest.raises(NoCrossing):
        ball.sections(T)


def test_a_ball_that_is_larger_than_its_bore_has_no_sections():
    """It is tangent to both supports, but sticks out through the curved one."""
    ball = replace(BALL, supports=(wall(11), ROUND), radius=lambda t: np.full(len(t), 12.0))
    assert ball.contacts(T).centres[0, :2] == pytest.approx([-1, -np.sqrt(3)])
    with pytest.raises(NoCrossing):
        ball.sections(T)


def sphere(uv):
    (cu, cv), (su, sv), zero = np.cos(uv.T), np.sin(uv.T), 0 * uv[:, 0]
    point, du, dv = [cu * cv, su * cv, sv], [-su * cv, cu * cv, zero], [-cu * sv, -su * sv, cv]
    second = [-cu * cv, -su * cv, zero], [su * sv, -cu * sv, zero], np.negative(point)
    return np.array([point, du, dv, *second]).swapaxes(1, 2)


def on_sphere(points):
    x, y, z = points.T
    return np.c_[np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]


@pytest.mark.parametrize("support", [ROUND, SphereSupport(sphere, 1, on_sphere)])
def test_a_foot_does_not_follow_a_step_that_has_diverged(support):
    foot = support.at(np.zeros((1, 2)))
    assert support.advance(foot, 1e-3 * Z[None]).uv[0] == pytest.approx([0, 1e-3])
    with pytest.raises(NoCrossing):
        support.advance(foot, 1e10 * Z[None])


@pytest.mark.parametrize("far", [1e13, np.inf, np.nan])
def test_a_point_that_has_diverged_is_not_looked_up(far):
    locate = GridLocator(cylinder, np.linspace(0, 3, 7), np.arange(5.0))
    assert locate(np.array([[10, 0, 2.0]])).tolist() == [[0, 2]]
    with pytest.raises(NoCrossing):
        locate(np.array([[10, 0, far]]))


def test_no_surface_is_fitted_across_a_jump():
    def sections(t):
        return SECTION + t[:, None, None] * Y + (t > 0.37)[:, None, None] * 0.1 * Z

    with pytest.raises(NoCrossing):
        loft(sections, Straight(10 * X, Y), np.array([0, 1.0]), 1e-6)


def swept(spine):
    return Sweep(lambda u: np.array(spine.derivatives(u, 2)), Z, np.array([1, -1j]))


@pytest.mark.parametrize(
    "spine", [Circular(0 * Z, 10 * X, 10 * Y), Straight(0 * X, Y)], ids=["rim", "parallel"]
)
def test_swept_blends_that_lie_apart_have_no_mitre(spine):
    sweeps = swept(spine), swept(Straight(12 * X, Y))
    with pytest.raises(NoCrossing):
        meet_sweep(sweeps, (1, 0), (MIDDLE, MIDDLE), 1e-9)
