import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from pytest import approx
from scipy.integrate import quad

from HermiteWorkbench.kernel.bezier import bernstein
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.juhasz import bend, one_sided, parallel
from HermiteWorkbench.kernel.juhasz.cubic import cubic_from_ends, cubic_length, sector_area
from HermiteWorkbench.kernel.juhasz.parallel_blend import ParallelOptions, parallel_blend
from HermiteWorkbench.kernel.juhasz.transition import ArcAndLine, Demand, transition
from support.geometry import generators

T = np.linspace(0, 1, 20001)


def printed(value):
    """Equal to a figure that has six decimals."""
    return approx(value, abs=1e-6)


def jets(poles, t=T):
    """The point and two derivatives, through the power basis."""
    a, b, c, d = poles
    power = [d - 3 * c + 3 * b - a, 3 * (c - 2 * b + a), 3 * (b - a), a]
    return [np.polyval(np.polyder(power, order), t) for order in range(3)]


def curvature(poles, t=T):
    _, first, second = jets(poles, t)
    return (first.conjugate() * second).imag / abs(first) ** 3


def length(poles):
    return quad(lambda t: abs(jets(poles, t)[1]), 0, 1, epsabs=0, epsrel=1e-11, limit=200)[0]


def test_the_general_cubic():
    poles = cubic_from_ends(3, 6j, 0.5, 0.25)
    assert_allclose(poles, [-1, 0, 1.5 + 0.75j, 1.5 + 2.75j])
    assert cubic_length(poles) == printed(4.149425)
    assert cubic_from_ends(3, 6j, 0.5, -0.25)[2] == approx(-1.5 + 0.75j)


@given(generators)
def test_a_cubic_has_the_tangents_and_curvatures_asked_for(random):
    ends, curvatures = random.normal(size=(2, 2)) @ [1, 1j], random.normal(size=2)
    poles = cubic_from_ends(*ends, *curvatures)
    assert_allclose(jets(poles, np.array([0, 1]))[1], ends, rtol=1e-9)
    assert_allclose(curvature(poles, np.array([0, 1])), curvatures, rtol=1e-7)


@given(generators)
def test_the_sector_area_of_any_degree_is_that_of_a_fine_polygon(random):
    degree = random.integers(1, 8)
    poles = random.normal(size=(degree + 1, 2)) @ [1, 1j]
    points = bernstein(degree, T) @ poles
    assert sector_area(poles) == approx((points[:-1].conj() * points[1:]).imag.sum() / 2, abs=1e-6)


@pytest.mark.parametrize("nu", [-7, 0, 2])
def test_the_area_of_a_parallel_blend_does_not_depend_on_nu(nu):
    s, u = (parallel.poles((1, last), 3, nu) - 1 for last in (2, -2))
    assert [sector_area(s), sector_area(u), sector_area(u - u[0])] == approx([-2.4, 1.2, 2.7])


def test_the_length_of_a_cubic_that_turns_right_round_beside_its_start():
    poles = parallel.poles((1, 6), 0.5, -900)
    points = jets(poles, np.linspace(0, 1, 200_001) ** 2)[0]
    assert cubic_length(poles) == approx(abs(np.diff(points)).sum(), rel=1e-9)


def test_legs_from_end_radii():
    legs = parallel.leg_for_radius(0.5, 3), parallel.leg_for_radius(2, 3)
    assert legs == approx((1, 2))
    assert_allclose(curvature(parallel.poles(legs, 3, 5), np.array([0, 1])), [2, -0.5])
    assert 1 / curvature(parallel.poles((1, 1), 1, 0)).max() == printed(1.042463)


@pytest.mark.parametrize(
    ("legs", "gap", "shortest", "nus"),
    [
        ((1, 1), 1, 1.582117, [2.890006, -6.460528]),
        ((1, 2), 3, 3.760633, [0.761646, -5.744873]),
        ((1, -1), 1, 2, [4.590354, -4.590354]),
        ((1, -2), 3, 4.190712, [3.454467, -2.080770]),
    ],
)
def test_a_length_has_two_solutions_one_or_none(legs, gap, shortest, nus):
    found, least = parallel.nus_for_length(legs, gap, 5)
    assert (found, least) == (printed(nus), printed(shortest))
    assert len(parallel.nus_for_length(legs, gap, least * (1 - 1e-12))[0]) == 1
    assert parallel.nus_for_length(legs, gap, least * 0.999)[0] == []


def test_the_angle_at_the_inflection():
    nu = parallel.nu_for_angle((1, 2), 3, np.pi / 3)
    poles, t = parallel.poles((1, 2), 3, nu) - 1, np.sqrt(2) - 1
    point, velocity, _ = jets(poles, t)
    assert (nu, point.real, point.imag) == printed((0.317837, 0.059546, 1.117749))
    assert (np.angle(velocity), curvature(poles, t)) == approx((np.pi / 3, 0))


@pytest.mark.parametrize(("legs", "limit"), [((1, 1), -5 / 3), ((1, 2), -2.774852)])
def test_where_an_s_begins_to_overshoot(legs, limit):
    assert parallel.overshoot(legs, limit + 1e-5) == 0 < parallel.overshoot(legs, limit - 1e-5)
    x = jets(parallel.poles(legs, 1, -4))[0].real
    assert parallel.overshoot(legs, -4) == approx(x.max() - x[-1])


@pytest.mark.parametrize("continuity", ["G1", "G2"])
@pytest.mark.parametrize("turns_back", [False, True])
@given(generators)
def test_any_length_above_the_gap_is_met_without_a_fold(continuity, turns_back, random):
    asked = 1 + 10 ** random.uniform(-3, 3)
    pieces = parallel_blend(0, 1, turns_back, ParallelOptions(continuity, length=asked)).pieces
    assert sum(map(length, pieces)) == approx(asked, rel=1e-8)
    assert turns_back or min(jets(each)[1].real.min() for each in pieces) > -1e-9


@pytest.mark.parametrize("turns_back", [False, True])
@pytest.mark.parametrize("advance", [-3, 0, 0.5, 1, 4, 10])
def test_fair_legs_come_near_the_largest_radius_for_their_length(advance, turns_back):
    def tightness(legs):
        poles = parallel.poles(legs, 1, advance - sum(legs))
        return abs(curvature(poles, T[::40])).max() * abs(jets(poles, T[::40])[1]).mean()

    legs, scales = np.array(parallel.fair_legs(advance, 1, turns_back)), np.geomspace(0.5, 2, 11)
    best = min(tightness(legs * (a, b)) for a in scales for b in scales)
    assert tightness(legs) < 1.15 * best


@pytest.mark.parametrize(("bottom", "nu", "opening"), [(0, 1.4, 8.8), (1, 0.4, 7.8)])
def test_a_bend_of_given_area(bottom, nu, opening):
    wall = bend.wall(3, 15, bottom, (1, 2))
    assert ((wall[2] - wall[1]).real, 2 * wall[3].real + bottom) == approx((nu, opening))


def test_walls_that_would_cross_are_refused_with_the_least_area():
    with pytest.raises(HermiteError, match=r"smaller than 2\.47545 mm².*cross"):
        bend.wall(3, 2, 0, (1, 2))
    assert bend.wall(3, 2.47545, 0, (1, 2))[2].real - 1 == approx(-2.774852, abs=1e-5)


def test_one_vanishing_curvature():
    # The check curve has a radius of 2, so its lengths are halved here.
    turn = np.pi / 3
    height = np.cos(turn) + 0.5 * np.sin(turn)
    poles = 2 * one_sided.poles(height, turn, 1.0)
    turned = (poles - poles[1]) * np.exp(1j * turn)
    assert turned == printed([-1, 0, 0.433013 + 0.75j, 1.433013 + 2.482051j])
    assert [cubic_length(poles), one_sided.cut_area(poles)] == printed([3.651970, 0.236603])
    assert 1 / curvature(poles).max() == printed(1.327384)
    assert one_sided.lasts_for_length(height, turn, 2)[0] == printed([2.352111 / 2])
    assert one_sided.lasts_for_area(height, turn, 0.236603 / 4)[0] == approx(1, abs=1e-5)


def test_an_inflected_transition_has_two_solutions_for_a_length():
    lasts, _ = one_sided.lasts_for_length(0.5 - np.sqrt(3) / 4, -np.pi / 3, 1.15 / 2)
    assert 2 * np.array(lasts) == printed([0.606142, 0.109200])


def test_beyond_a_right_angle_the_length_first_dips():
    turn = np.radians(150)
    _, least = one_sided.lasts_for_length(np.cos(turn) + 0.02 * np.sin(turn), turn, 1)
    assert 50 * least == printed(0.950195)


def test_the_spiral_of_thirty_degrees():
    turn = one_sided.spiral_turn(1.0264005)
    legs = one_sided.first_leg(1.0264005, turn), one_sided.middle_leg(1.0264005, turn)
    assert (turn, *legs) == printed((np.pi / 6, 0.3207501, 0.3086420))
    assert cubic_length(one_sided.poles(1.0264005, turn, legs[1])) == printed(0.9209055)


@given(generators)
def test_a_circle_clear_of_the_line_always_has_a_monotone_transition(random):
    height = 1 + 10 ** random.uniform(-6, 1)
    found = transition(ArcAndLine(1, height, random.uniform(-3, 3), 2 * np.pi, 0, 1e9), Demand())
    along = curvature(found.poles)
    assert found.monotone and np.diff(along).max() < 1e-9
    assert (along[0], along[-1], abs(found.poles[0] - 1j * height)) == approx((1, 0, 1), abs=1e-7)
