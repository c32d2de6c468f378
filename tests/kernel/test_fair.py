"""What the method "Fair" promises, judged by an independent optimiser and by closed forms."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

from benchmarks.blend_limit import least_variation
from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.differential import curvature_rate, curvature_vector
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.fair.rotation import turn_chord
from HermiteWorkbench.kernel.vectors import across, norm, unit
from support.geometry import generators, heading, sample, similarities

ANGLES = range(-165, 181, 15)


def fair(start, end):
    return blend(start, end, "Fair")


def flat(theta, phi, orders=(2, 2), curvatures=(0, 0), rates=(0, 0), tensions=(1, 1)):
    """Ends at (0, 0) and (1, 0), with signed curvatures and their rates."""
    return [
        End(
            np.array([x, 0.0, 0.0]),
            heading(angle),
            curvatures[x] * heading(angle + 90),
            rates[x] * heading(angle + 90) - curvatures[x] ** 2 * heading(angle),
            orders[x],
            tensions[x],
        )
        for x, angle in enumerate((theta, phi))
    ]


def random_ends(random, planar):
    """Of any continuity, and from nearly straight to 100 times as tight as the gap."""
    ends = []
    for x, order in enumerate(random.permutation([random.integers(4), random.integers(1, 4)])):
        tangent, normal, change = random.normal(size=(3, 3)) * [1, 1, not planar]
        tangent, curvature = unit(tangent), 10 ** random.uniform(-1, 2)
        rate = curvature**2 * (across(change, tangent) - tangent)
        bend = curvature * unit(across(normal, tangent))
        ends.append(End(np.array([x, 0.0, 0.0]), tangent, bend, rate, int(order)))
    return ends


any_ends = st.builds(random_ends, generators, st.booleans())


def assert_meets(curve, ends, tolerance):
    point, first, second, third = curve.derivatives(curve.knots[[0, -1]], 3)
    found = (
        point,
        unit(first),
        curvature_vector(first, second),
        curvature_rate(first, second, third),
    )
    for side, end in enumerate(ends):
        wanted = (end.point, end.tangent, end.curvature, end.rate)[: end.continuity + 1]
        for values, value in zip(found, wanted, strict=False):
            assert norm(values[side] - value) <= tolerance * max(1, norm(value))


def assert_sound(curve, ends, peak, length=3.2, tolerance=1e-8):
    assert_meets(curve, ends, tolerance)
    assert not measures.has_cusp(curve)
    assert not measures.has_loop(curve)
    assert measures.peak_curvature(curve)[0] <= peak
    assert measures.length(curve, 1e-7) <= length
    assert len(curve.poles) <= 24
    assert (curve.degree - curve.multiplicities[1:-1] >= 3).all()


def peak_allowed(ends):
    return 2 * max(8, *(norm(end.curvature) for end in ends if end.continuity >= 2), 0)


def by_length(curve, count=41):
    points = sample(curve, 400)
    along = np.r_[0, np.cumsum(norm(np.diff(points, axis=0)))]
    places = np.linspace(0, along[-1], count)
    return np.array([np.interp(places, along, each) for each in points.T]).T


def test_the_yardstick_gives_the_closed_form_of_a_shallow_blend():
    # The quintic y = a·(x - 2x³ + x⁴) has ∫ y‴² dx = 48 a².
    assert least_variation(1, -1) == pytest.approx(48 * np.radians(1) ** 2, rel=1e-3)


def test_g2_on_the_grid_is_near_the_limit():
    ratios = []
    for theta, phi in product(ANGLES, repeat=2):
        # The other three quarters are mirror images or run backwards.
        if theta >= abs(phi) and theta > 0:
            ends = flat(theta, phi)
            curve = fair(*ends)
            assert_sound(curve, ends, peak=8)
            ratios.append(measures.curvature_variation(curve, 1e-5) / least_variation(theta, phi))
    assert np.median(ratios) < 1.05
    assert max(ratios) < 1.2


@pytest.mark.parametrize("order", [1, 2, 3])
def test_between_the_grid_points_it_is_near_the_limit(order):
    for theta, phi in np.random.default_rng(order).uniform(-180, 180, (25, 2)):
        ends = flat(theta, phi, (order, order))
        curve = fair(*ends)
        assert_sound(curve, ends, peak=8)
        assert measures.curvature_variation(curve, 1e-5) < 1.2 * least_variation(theta, phi, order)


def test_between_arcs_it_is_near_the_limit():
    for theta, phi, *curvatures in np.random.default_rng(0).uniform(-1, 1, (20, 4)) * [
        120,
        120,
        3,
        3,
    ]:
        curve = fair(*flat(theta, phi, curvatures=curvatures))
        limit = least_variation(theta, phi, 2, tuple(curvatures))
        assert measures.curvature_variation(curve, 1e-5) < 1.2 * limit


@pytest.mark.parametrize("angles", [(15, 0), (30, 30), (45, -45), (60, -15), (90, -45), (90, -90)])
@pytest.mark.parametrize(("order", "poles"), [(2, 6), (3, 8)])
def test_one_span_is_used_where_it_is_fair_enough(angles, order, poles):
    curve = fair(*flat(*angles, (order, order)))
    assert (curve.span_count, len(curve.poles)) == (1, poles)


@pytest.mark.parametrize("angles", [(73, -33), (105, -45), (135, -90), (150, -75), (165, -60)])
def test_one_span_is_found_where_it_is_lopsided_or_at_the_length_limit(angles):
    curve = fair(*flat(*angles))
    assert len(curve.poles) == 6
    assert measures.length(curve) <= 3.2
    assert measures.curvature_variation(curve, 1e-5) < 1.16 * least_variation(*angles)


@given(any_ends)
def test_any_ends_give_a_sound_blend(ends):
    assert_sound(fair(*ends), ends, peak_allowed(ends))


@pytest.mark.parametrize(
    "ends",
    [
        flat(121, -145, (3, 3), (545, 796)),
        flat(170, -179, (3, 3), (88.3, 65.4)),
        flat(164, -140, (3, 3), (0.2, -0.3), (23, -2000)),
        flat(179, -177, (3, 3), (238, 2)),
        flat(168, -172, (2, 3), (151, 2)),
        flat(0, 177, (0, 2), (0, -1.7)),
        flat(0, -161, (0, 3), (0, 2.4)),
        flat(0, 180),
        flat(180, 180, (3, 3)),
        flat(0, 0, curvatures=(20, -20)),
    ],
)
def test_ends_that_invite_a_coil_or_a_fold(ends):
    assert_sound(fair(*ends), ends, peak_allowed(ends))


@given(any_ends, similarities())
def test_the_blend_moves_with_its_ends(ends, similarity):
    expected = similarity.points(sample(fair(*ends)))
    assert_allclose(
        sample(fair(*map(similarity.end, ends))), expected, atol=1e-5 * similarity.scale
    )


@given(any_ends)
def test_swapping_the_ends_reverses_the_blend(ends):
    backward = fair(ends[1].reversed(), ends[0].reversed())
    assert_allclose(sample(backward)[::-1], sample(fair(*ends)), atol=1e-5)


@given(generators, similarities())
def test_flat_ends_give_a_flat_blend_in_any_plane(random, similarity):
    for ends in random_ends(random, planar=True), flat(163, 0, (1, 0)), flat(165, 165):
        poles = fair(*map(similarity.end, ends)).poles
        assert np.abs((poles - poles[0]) @ similarity.vectors([0, 0, 1])).max() < 1e-7


def test_the_result_does_not_depend_on_earlier_blends():
    ends = flat(100, 20, (3, 2), (15, -2), (40, 0))
    first = fair(*ends).poles
    for tension in np.linspace(0.5, 2, 70):
        fair(replace(ends[0], tension=tension), ends[1])
    assert (fair(*ends).poles == first).all()


@pytest.mark.parametrize("orders", [(1, 1), (2, 2), (3, 3), (0, 1), (2, 0), (1, 3)])
def test_one_line_gives_that_line(orders):
    poles = fair(*flat(0, 0, orders)).poles
    assert_allclose(poles, np.linspace([0, 0, 0], [1, 0, 0], sum(orders) + 2), atol=1e-7)


@pytest.mark.parametrize("orders", [(1, 1), (2, 2), (3, 3), (0, 1), (2, 0), (1, 3)])
def test_one_circle_gives_that_circle(orders):
    for angle in np.arange(1, 133.5, 4):
        radius = 0.5 / np.sin(np.radians(angle))
        curve = fair(*flat(angle, -angle, orders, (-1 / radius, -1 / radius)))
        centre = [0.5, -radius * np.cos(np.radians(angle)), 0]
        assert_allclose(norm(sample(curve) - centre), radius, rtol=0, atol=1e-4)


@pytest.mark.parametrize(
    "ends_at",
    [
        lambda angle: flat(angle, -45),
        lambda angle: flat(angle, angle, (1, 1)),
        lambda angle: flat(angle, -150, (3, 3), (3, 1.8)),
        lambda angle: flat(angle, 30, curvatures=(20, -5)),
        lambda angle: flat(0, angle, (0, 2), (0, -2)),
        lambda angle: [
            replace(end, tangent=Rotation.from_rotvec([x * angle / 100, 0, 0]).apply(end.tangent))
            for x, end in enumerate(flat(120, 100))
        ],
    ],
)
def test_turning_a_source_moves_the_blend_steadily(ends_at):
    curves = [fair(*ends_at(angle)) for angle in range(-176, 177)]
    steps = norm(np.diff([by_length(curve) for curve in curves], axis=0)).max(axis=1)
    adds_spans = np.diff([len(curve.poles) for curve in curves]) != 0
    assert steps[~adds_spans].max() < 0.045
    assert steps.max() < 0.08
    assert adds_spans.sum() <= 12


@pytest.mark.parametrize("side", [1, -1])
def test_a_half_turn_goes_round_the_way_that_its_source_curls(side):
    curve = fair(*flat(180, 0, curvatures=(-3 * side, 0)))
    assert side * curve.points(0.3)[1] > 0.1


@pytest.mark.parametrize("order", [1, 2, 3])
def test_tension_makes_the_blend_follow_its_tangent_longer(order):
    def swerve(tension):
        ends = flat(60, 20, (order, order), tensions=(tension, 1))
        curve = fair(*ends)
        assert_sound(curve, ends, peak=16)
        points = sample(curve, 2000)
        return -points[np.argmax(norm(points) > 0.25)] @ heading(150)

    assert (np.diff([swerve(tension) for tension in (0.5, 0.7, 1, 1.5, 2, 3)]) < 0).all()


@given(any_ends, generators)
def test_any_tensions_give_exact_ends_or_a_clear_error(ends, random):
    ends = [replace(end, tension=20 ** random.uniform(-1, 1)) for end in ends]
    try:
        curve = fair(*ends)
    except HermiteError as error:
        assert "nearer to 1" in str(error)
    else:
        # A low tension at a tight end crowds the poles, which magnifies rounding.
        assert_sound(curve, ends, peak=np.inf, length=4, tolerance=1e-6)


@pytest.mark.parametrize(
    ("ends", "message"),
    [
        (flat(10, 20, curvatures=(0, 1e6)), "end bends within less than 1e-05 mm.*Use G1"),
        (flat(10, 20, (3, 3), rates=(1e200, 0)), "start bends .* too tightly for G3"),
        (flat(170, 170, (3, 3), rates=(5e7, 0)), "would loop or kink"),
        (flat(170, 20, curvatures=(9, 0), tensions=(20, 1)), "nearer to 1"),
    ],
)
def test_what_cannot_be_blended_well_is_refused(ends, message):
    with pytest.raises(HermiteError, match=message):
        fair(*ends)


def test_turned_tangents_and_their_derivatives_match_scipy():
    def exact(turns):
        return Rotation.from_rotvec(turns.T).apply([1, 0, 0]).T

    turns = np.random.default_rng(0).normal(size=(3, 6)) * [0, 1e-7, 1e-3, 0.1, 1, 3]
    tangents, slopes = turn_chord(turns)
    assert_allclose(tangents, exact(turns), atol=1e-11)
    for axis, nudge in enumerate(1e-6 * np.eye(3)[:, :, None]):
        expected = (exact(turns + nudge) - exact(turns - nudge)) / 2e-6
        assert_allclose(slopes[:, axis], expected, atol=1e-8)
