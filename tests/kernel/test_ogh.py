"""Yong and Cheng (2004). Angles are in degrees; K is peak curvature × chord."""

from itertools import product

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from pytest import approx
from scipy.optimize import minimize, minimize_scalar
from scipy.stats import qmc

from HermiteWorkbench.kernel import coh_chart, measures
from HermiteWorkbench.kernel.coh import coh_pieces, ogh_blend
from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.join import join
from HermiteWorkbench.kernel.ogh import equal_ratio_factor, ogh_factors, ogh_pieces
from HermiteWorkbench.kernel.vectors import unit
from support.geometry import chord_ends, end_pairs, generators, hausdorff, heading, sample

CHORD = np.array([1.0, 0, 0])


def published(theta, phi):
    return coh_pieces(*chord_ends(theta, phi), as_published=True)


def peak(pieces):
    return measures.peak_curvature(join(pieces))[0]


def composite(joints, theta, phi):
    points = np.array([[z.real, z.imag, 0] for z in (0j, *joints.points, 1 + 0j)])
    return ogh_pieces(points, np.array([heading(a) for a in (theta, *joints.angles, phi)]))


def strain(chord, first, last):
    a, b = 6 * (first + last) - 12 * chord, 6 * chord - 4 * first - 2 * last
    return a @ a / 3 + a @ b + b @ b


@given(generators)
def test_the_factors_minimise_strain_in_space(random):
    chord, first, last = random.normal(size=(3, 3))
    free = minimize(lambda a: strain(chord, a[0] * first, a[1] * last), [1, 1])
    tied = minimize_scalar(lambda a: strain(chord, a * first, a * last))
    assert_allclose(ogh_factors(chord, first, last), free.x, atol=1e-4)
    assert equal_ratio_factor(chord, first, last) == approx(tied.x, abs=1e-6)


def test_the_equal_ratio_variant_keeps_the_ratio_of_the_tangents():
    tangents = np.array([2 * heading(30), heading(-10)])
    legs = np.diff(ogh_pieces(np.array([0 * CHORD, CHORD]), tangents, equal_ratio=True)[0], axis=0)
    assert np.linalg.norm(legs[0]) == approx(2 * np.linalg.norm(legs[2]))


def test_figure_5():
    chord, first, last = np.array([[2.0, 0, 0], [3, -2, 0], [3, 2, 0]])
    # The paper's parameter runs from 0 to 2.
    assert_allclose(np.array(ogh_factors(chord, first, last)) / 2, 9 / 31)
    assert measures.has_cusp(Curve.bezier([0 * chord, 2 * first / 3, chord - 2 * last / 3, chord]))


def test_figure_13():
    pieces = published(90, -90)
    assert_allclose(np.linalg.norm(np.diff(pieces, axis=1)[:, ::2], axis=-1), 1 / 4)
    for piece, t in zip(pieces, (1, 0), strict=True):
        _, first, second = Curve.bezier(piece).derivatives(t, 2)
        assert np.cross(first, second)[2] / np.linalg.norm(first) ** 3 == approx(-8 / 3)


def test_theorem_3_tells_when_both_directions_are_kept():
    for theta, phi in product(np.arange(1, 360, 7), repeat=2):
        t, p = np.radians([theta, phi])
        kept = 3 * np.cos(t) > np.cos(t - 2 * p) and 3 * np.cos(p) > np.cos(p - 2 * t)
        assert (min(ogh_factors(CHORD, heading(theta), heading(phi))) > 0) == kept


def test_theorem_4_keeps_the_cubic_monotone_but_not_gentle():
    for theta, phi in product(range(-70, 71, 10), repeat=2):
        curve = join(composite(coh_chart.Joints(), theta, phi))
        assert (np.diff(sample(curve)[:, 0]) > 0).all()
    assert peak(composite(coh_chart.Joints(), 70, 35)) == approx(30700, rel=0.01)


@pytest.mark.parametrize(
    ("theta", "phi", "joints", "angles", "knots", "k"),
    [
        (30, -30, [], [], [], 1.111),
        (15, 90, [(0.7643, -0.2357)], [13.93], [0.6391], 6.969),
        (10, -90, [(0.8961, 0.1580)], [-23.33], [0.7774], 6.649),
        (90, -90, [(0.5, 0.5)], [0], [0.5], 2.667),
        (15, 150, [(0.5, -0.2603), (1.0833, -0.4726)], [-47.5, 40], [0.2952, 0.6459], 7.954),
        (90, 60, [(0.2357, 0.2357), (0.8557, -0.0833)], [8.88, 1.38], [0.3671, 0.8677], 8.588),
        (150, -120, [(-0.0959, 0.3580), (0.8371, 0.6080)], [60, -30], [0.1885, 0.6798], 5.088),
        (150, 60, [(-0.4755, -0.1545), (-0.2285, -0.7093)], [-114, -18], [0.2190, 0.4849], 4.195),
        (150, 150, [(-0.4330, -0.25), (1, -1.0774)], [-90, 30], [0.1547, 0.6667], 6.928),
    ],
    ids=["M0", "M1", "M2", "M2 symmetric", "M3", "M4", "M5", "M6", "M7"],
)
def test_check_values(theta, phi, joints, angles, knots, k):
    curve = ogh_blend(*chord_ends(theta, phi))
    points, velocities = curve.derivatives(curve.knots[1:-1], 1)
    assert_allclose(curve.knots[1:-1], knots, atol=5e-5)
    assert_allclose(points[:, :2], np.reshape(joints, (-1, 2)), atol=5e-5)
    assert_allclose(np.degrees(np.arctan2(velocities[:, 1], velocities[:, 0])), angles, atol=5e-3)
    assert measures.peak_curvature(curve)[0] == approx(k, abs=5e-4)
    assert curve.degree == 3 and len(curve.poles) <= 4 + 2 * len(joints)


@pytest.mark.parametrize(("theta", "phi", "handle"), [(30, -30, 0.3464), (60, 30, 0.077)])
def test_handles_of_the_single_cubic(theta, phi, handle):
    assert np.linalg.norm(published(theta, phi)[0, 1]) == approx(handle, rel=1e-2)


@pytest.mark.parametrize(
    ("method", "boxes", "widest", "shortest", "worst", "k"),
    [
        (lambda *_: coh_chart.Joints(), [(-60, 60, -60, 60)], 60, 1, (60, 30.5), 75),
        (coh_chart.m1, [(0, 30, 60, 120)], 60, 0.333, (30, 97.5), 18),
        (coh_chart.m2, [(0, 60, 180, 300), (60, 120, 240, 300)], 70, 0.174, (0, 180), 43),
        (coh_chart.m3, [(0, 60, 60, 180)], 70, 0.102, (60, 180), 25),
        (coh_chart.m4, [(60, 120, 0, 120)], 60, 0.167, (60, 120), 22),
        (coh_chart.m5, [(60, 120, 180, 240), (120, 180, 180, 300)], 60, 0.068, (60, 180), 23),
        (coh_chart.m6, [(120, 180, 30, 120)], 60, 0.057, (180, 30), 27),
        (coh_chart.m7, [(120, 180, 120, 180)], 70, 0.5, (120, 180), 13),
    ],
    ids=[f"M{n}" for n in range(8)],
)
def test_extremes_over_each_printed_region(method, boxes, widest, shortest, worst, k):
    pieces = np.concatenate(
        [
            composite(method(theta, phi), theta, phi)
            for a, b, c, d in boxes
            for theta, phi in product(range(a, b + 1, 5), range(c, d + 1, 5))
        ]
    )
    chords = pieces[:, 3] - pieces[:, 0]
    cosines = np.einsum("nkx,nx->nk", unit(np.diff(pieces, axis=1)[:, ::2]), unit(chords))
    assert np.degrees(np.arccos(cosines.min())) == approx(widest, abs=0.5)
    assert np.linalg.norm(chords, axis=1).min() == approx(shortest, abs=1e-3)
    assert peak(composite(method(*worst), *worst)) == approx(k, abs=0.6)


def test_m4_relieves_the_pinched_corner_of_m0():
    assert peak(published(60, 30)) > 74
    for theta, phi in product(range(46, 61, 2), range(0, 46, 5)):
        assert peak(coh_pieces(*chord_ends(theta, phi))) <= 7.25


@pytest.mark.parametrize("nudge", [0, 1e-6, 7.5])
def test_every_pair_of_angles_gives_a_clean_c1_curve(nudge):
    for theta, phi in product(np.arange(-165, 181, 15) + nudge, np.arange(0, 181, 15) - nudge):
        start, end = chord_ends(theta, phi)
        curve = ogh_blend(start, end)
        assert_allclose(
            unit(curve.derivatives(curve.knots[[0, -1]], 1)[1]),
            [start.tangent, end.tangent],
            atol=1e-12,
        )
        assert (curve.multiplicities[1:-1] <= 2).all()
        assert not measures.has_loop(curve) and not measures.has_cusp(curve), (theta, phi)
        assert measures.peak_curvature(curve)[0] <= 45, (theta, phi)


@given(end_pairs())
def test_askew_ends_give_a_clean_c1_curve(ends):
    curve = ogh_blend(*ends)
    assert (curve.multiplicities[1:-1] <= 2).all()
    assert not measures.has_cusp(curve)
    assert measures.peak_curvature(curve)[0] <= 45


@pytest.mark.parametrize("angle", [30, 50, 90, 120])
def test_parallel_tangents_give_a_symmetric_s(angle):
    points = sample(ogh_blend(*chord_ends(angle, angle)))
    assert_allclose(points, CHORD - points[::-1], atol=1e-12)


def test_ends_on_one_line_use_the_plane_they_came_from():
    normal = np.array([0, 1.0, 0])
    curve = ogh_blend(End(0 * CHORD, -CHORD, normal=normal), End(CHORD, -CHORD))
    assert_allclose(curve.poles @ normal, 0, atol=1e-15)


def test_the_published_chart_over_all_angles():
    grid = 360 * qmc.Halton(2, scramble=False).random(2000) - 180
    peaks = np.array([peak(published(theta, phi)) for theta, phi in grid])
    assert np.median(peaks) == approx(6.1, abs=0.15)
    assert (peaks > 10).mean() == approx(0.19, abs=0.015)
    assert (peaks > 20).mean() == approx(0.017, abs=0.005)


def test_the_spans_that_make_a_composite_c1():
    ratios = []
    for theta, phi in product(np.arange(0, 181, 15) + 1e-6, np.arange(-180, 181, 15) + 1e-6):
        spans = np.diff(join(published(theta, phi)).knots)
        ratios += list(spans[1:] / spans[:-1])
    assert min(ratios) >= 0.069 and max(ratios) <= 14.45


@pytest.mark.parametrize(
    ("border", "across", "low", "high"),
    [
        ([(120, s) for s in range(31, 120, 11)], (1, 0), 0.55, 1.35),
        ([(121, 0), (150, 0), (179, 0), (180, 1), (180, 29)], (1, 1), 0.25, 0.95),
        ([(b, 30) for b in range(121, 180, 7)], (0, 1), 0.45, 0.65),
        ([(b, -60) for b in range(121, 180, 7)], (0, 1), 0, 0.545),
        ([(180, s) for s in range(61, 120, 7)], (1, 0), 0, 0.435),
        ([(60, s) for s in range(-59, 60, 7)], (1, 0), 0, 0.265),
        ([(b, b) for b in range(61, 120, 7)], (1, 0), 0, 0.175),
        ([(b, b) for b in range(121, 180, 7)], (1, 0), 0.85, 1.45),
    ],
    ids=["M4/M6", "M2/M3", "M3/M6", "M2/M5", "M5/M6", "M0", "M4 reversed", "M7 reversed"],
)
def test_the_shape_jumps_at_the_charts_borders(border, across, low, high):
    step = 1e-5 * np.array(across)
    jumps = [
        hausdorff(join(published(*(place - step))), join(published(*(place + step))))
        for place in border
    ]
    assert low <= min(jumps) and 0.7 * high <= max(jumps) <= high
