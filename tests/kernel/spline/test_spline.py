"""Splines through points, by every method."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.spatial import cKDTree

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.differential import curvature_vector
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.spline.chain import Tridiagonal
from HermiteWorkbench.kernel.spline.cthi import FAIRINGS
from HermiteWorkbench.kernel.spline.interpolate import METHODS, interpolate
from HermiteWorkbench.kernel.spline.stations import MAX_POINTS, Stations
from support.geometry import generators, heading, sample, similarities

WAYS = [{"method": each} for each in METHODS[1:]] + [{"fairing": each} for each in FAIRINGS]
each_way = pytest.mark.parametrize("way", WAYS, ids=lambda way: next(iter(way.values())))
few = settings(max_examples=12, deadline=None, derandomize=True)


def flat(*rows):
    return np.array([(*row, 0) for row in rows], dtype=float)


def through(points, tangents=None, **options):
    return interpolate(Stations.at(points, tangents), **options).curve


def scattered(random, way, least=2):
    """Unevenly spaced points in no order, in space unless the method is planar."""
    count = random.integers(least, 9)
    steps = random.normal(size=(count, 3)) * 10 ** random.uniform(-1, 1, (count, 1))
    return np.cumsum(steps, axis=0) * [1, 1, way.get("method") != "PH"]


def on_spans(curve):
    return curve.points(curve.span_samples(7)).reshape(-1, 3)


@each_way
@few
@given(generators, st.booleans())
def test_it_meets_points_and_tangents_and_is_smooth(way, random, closed):
    points = scattered(random, way)
    tangents = np.zeros_like(points)
    tangents[1] = scattered(random, way)[0]
    curve = through(points, tangents, closed=closed, **way)
    assert curve.periodic == closed
    assert (curve.multiplicities[1:-1] < curve.degree).all()
    assert not closed or curve.multiplicities[0] < curve.degree
    places, velocities = curve.derivatives(curve.knots[: -1 if closed else None], 1)
    distances, knots = cKDTree(places).query(points)
    assert distances.max() < 1e-11
    assert (np.diff(knots) > 0).all()
    found, wanted = (v / np.linalg.norm(v) for v in (velocities[knots[1]], tangents[1]))
    assert_allclose(found, wanted, atol=1e-9)


@pytest.mark.parametrize("fairing", FAIRINGS)
@few
@given(generators)
def test_cthi_has_continuous_curvature_also_at_the_seam(fairing, random):
    found = interpolate(Stations.at(scattered(random, {}, 3)), closed=True, fairing=fairing)
    ends = curvature_vector(*found.curve.derivatives(found.curve.span_samples(2), 2)[1:])
    assert_allclose(ends[:, 1], np.roll(ends[:, 0], -1, axis=0), rtol=1e-6, atol=1e-7)
    assert found.survey.continuity == "G2"


@each_way
@few
@given(generators, similarities(), st.booleans())
def test_it_moves_turns_and_scales_with_its_points(way, random, move, closed):
    points = scattered(random, way, 3)
    here, there = (through(p, closed=closed, **way) for p in (points, move.points(points)))
    assert_allclose(on_spans(there), move.points(on_spans(here)), atol=1e-8 * move.scale)


@each_way
@few
@given(generators)
def test_reversed_points_give_the_reversed_curve(way, random):
    points = scattered(random, way)
    forward, backward = through(points, **way), through(points[::-1], **way)
    assert_allclose(on_spans(backward)[::-1], on_spans(forward), atol=1e-8)


@each_way
def test_a_closed_curve_does_not_depend_on_its_first_point(way):
    points = flat((0, 0), (30, -5), (50, 20), (28, 22), (20, 45), (-5, 20))
    first, second = (through(np.roll(points, k, axis=0), closed=True, **way) for k in (0, 2))
    assert cKDTree(on_spans(first)).query(on_spans(second))[0].max() < 1e-9


@each_way
def test_uneven_points_on_a_line_give_the_line_without_backtracking(way):
    points = np.cumsum([0, 1, 1000, 1, 0.01, 500, 3])[:, None] * heading(20)
    found = interpolate(Stations.at(points), **way)
    assert (np.diff(found.curve.points(found.curve.span_samples(50)) @ heading(20)) > 0).all()
    assert found.survey.length == pytest.approx(1505.01, abs=1e-8)
    assert found.survey.min_radius == np.inf


@each_way
def test_a_tiny_step_does_not_fling_its_long_neighbours_wide(way):
    points = flat((0, 0), (100, 0), (100.01, 0), (100.01, 0.01), (100.02, 0.01), (200, 0))
    assert np.abs(on_spans(through(points, **way))[:, 1]).max() < 25


@pytest.mark.parametrize("tangents", [None, flat((0, 1), (-1, 0), (0, -1), (1, 0))])
def test_nearly_an_ellipses_apexes_give_nearly_the_ellipse(tangents):
    points = flat((30, 0.001), (0, 10), (-30, 0), (0, -10))
    x, y, _ = sample(through(points, tangents, closed=True)).T
    assert_allclose(np.hypot(x / 30, y / 10), 1, atol=1e-3)


@pytest.mark.parametrize(
    ("fairing", "ripple"), [("Round", 0.004), ("Strain", 0.04), ("Jerk", 0.04)]
)
def test_the_curvature_ripple_on_dense_points(fairing, ripple):
    curve = through(np.array([heading(k) for k in range(0, 360, 2)]), closed=True, fairing=fairing)
    assert_allclose(curve.curvature(curve.span_samples(20)), 1, atol=ripple)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", [15, 92, 140])
def test_a_tiny_piece_leaves_its_neighbours_in_place(method, seed):
    random = np.random.default_rng(seed)
    points = flat(*(100 * random.normal(size=(6, 2))))
    points[3] = points[2] + flat(random.normal(size=2))[0] * 10 ** random.uniform(-5.5, -3)
    curve = through(points, method=method, closed=seed % 2 == 1)
    assert cKDTree(curve.points(curve.knots)).query(points)[0].max() < 1e-9


@pytest.mark.parametrize("fairing", ["Jerk", "Spatial"])
def test_least_jerk_does_not_stall_on_scattered_points(fairing):
    points = np.random.default_rng(0).uniform(0, 1000, (10_000, 3)) * [1, 1, 0]
    assert interpolate(Stations.at(points), fairing=fairing).survey.min_radius > 0.01


def test_a_corner_does_not_ring_along_a_straight_run():
    points = flat((0, 3), (0, 2), (0, 1), *((x, 0) for x in range(6)))
    curve = through(points, method="OGH")
    assert np.abs(on_spans(curve)[-7 * 3 :, 1]).max() < 1e-12


@pytest.mark.parametrize(
    ("method", "error", "grade"),
    [("CTHI", 2e-4, "G2"), ("Circular", 1e-13, "G2"), ("OGH", 0.1, "G1")],
)
def test_uneven_points_on_a_circle(method, error, grade):
    points = np.array([heading(angle) for angle in (0, 10, 90, 100, 180, 190)])
    found = interpolate(Stations.at(points), method=method)
    assert np.abs(np.linalg.norm(sample(found.curve), axis=1) - 1).max() < error
    assert found.survey.continuity == grade


def test_ogh_stays_cubic_unless_its_speed_would_drift():
    points = np.cumsum(np.random.default_rng(3).normal(size=(300, 3)), axis=0)
    assert through(points[:4], method="OGH").degree == 3
    assert (through(points, method="OGH").multiplicities[1:-1] < 6).all()


@pytest.mark.parametrize("fairing", FAIRINGS)
@pytest.mark.parametrize("radius", [500, 20, 0.5])
def test_a_given_curvature_is_met_and_a_tight_one_stays_near(fairing, radius):
    stations = Stations.at(flat((0, 0), (100, 20), (150, 0)), flat((1, 0), (0, 0), (0, 0)))
    stations.curvatures[0] = 0, -1 / radius, 0
    curve = interpolate(stations, fairing=fairing).curve
    assert_allclose(
        curvature_vector(*curve.derivatives(0.0, 2)[1:]), (0, -1 / radius, 0), atol=1e-9
    )
    assert np.abs(sample(curve)[:, 1]).max() < 40


@each_way
@few
@given(generators)
def test_the_survey_agrees_with_the_full_measures(way, random):
    points = np.concatenate([scattered(random, way) for _ in range(8)])
    curve, survey, *_ = interpolate(Stations.at(points), **way)
    assert survey.length == pytest.approx(measures.length(curve), rel=1e-8)
    assert survey.min_radius == pytest.approx(measures.min_radius(curve), rel=1e-4)


@pytest.mark.parametrize("count", [2, 3, 7])
def test_the_cyclic_solve_matches_a_dense_one(count):
    random = np.random.default_rng(count)
    system = Tridiagonal(3 + random.random(count), random.random(count), random.random((count, 3)))
    dense = np.roll(np.diag(system.coupling), 1, axis=1)
    dense = dense + dense.T + np.diag(system.diagonal)
    assert_allclose(system.solve(), np.linalg.solve(dense, system.load), rtol=1e-12)


@each_way
def test_an_exact_u_turn_and_a_ring_of_two_points_are_rounded(way):
    for points, closed in (flat((0, 0), (10, 0), (4, 0)), False), (flat((0, 0), (10, 0)), True):
        found = interpolate(Stations.at(points), closed=closed, **way)
        assert found.survey.min_radius > 0.2
        assert not found.notes


@few
@given(similarities())
def test_an_exact_u_turn_stays_in_the_plane_of_the_other_points(move):
    curve = through(move.points(flat((0, 0), (10, 0), (4, 0), (4, 5))))
    assert_allclose((curve.poles - move.shift) @ move.vectors([0, 0, 1]), 0, atol=1e-8)


@each_way
def test_an_exact_u_turn_keeps_its_side_when_the_points_are_turned_over(way):
    points, over = flat((0, 0), (10, 0), (4, 0), (4, 5)), [1, -1, -1]
    assert_allclose(through(points * over, **way).poles, through(points, **way).poles * over)


def test_repeats_are_merged_and_keep_their_tangent():
    points = flat((0, 0), (5, 5), (5, 5 + 1e-8), (10, 0))
    found = interpolate(Stations.at(points, flat((0, 0), (0, 0), (1, 1), (0, 0))))
    assert "point 3" in found.notes[0]
    alone = through(points[[0, 1, 3]], flat((0, 0), (1, 1), (0, 0)))
    assert_allclose(found.curve.poles, alone.poles)


def test_a_ring_may_end_with_its_first_point():
    points = flat((0, 0), (5, 5), (10, 0), (0, 0))
    found = interpolate(Stations.at(points), closed=True)
    assert_allclose(found.curve.poles, through(points[:3], closed=True).poles)
    assert not found.notes


def test_a_crossing_is_noted():
    eight = flat((1, 1), (1, -1), (-1, 1.2), (-1, -1))
    assert interpolate(Stations.at(eight), closed=True).notes == ["The spline crosses itself."]


@pytest.mark.parametrize(
    ("points", "tangents", "message"),
    [
        (np.empty((0, 3)), None, "at least two"),
        (flat((1, 2)), None, r"only point 1 .* at \(1, 2, 0\)"),
        (flat((1, 2), (1, 2)), None, "the others repeat"),
        (flat((0, 0), (1, np.nan)), None, "point 2 .* finite"),
        (flat((0, 0), (1e300, 0)), None, "point 2 .* within"),
        (flat((0, 0), (1, 0)), flat((1, 0), (np.inf, 0)), "tangent at point 2"),
        (flat((0, 0), (1, 0)), flat((-1, 0), (1, 0)), "turns back near point 1"),
        (flat((0, 0), (1, 0), (1, 0)), flat((1, 0), (1, 0), (0, 1)), "point 2 .* point 3"),
        (flat(*((k * 9e-7, 0) for k in range(9)), (1, 0)), None, "too near"),
        (flat((0, 0), (1e-5, 0), (1e8, 1e8)), None, "gap at point 1"),
        (np.zeros((MAX_POINTS + 1, 3)), None, "at most 200,000"),
    ],
)
def test_refusals_name_the_point(points, tangents, message):
    with pytest.raises(HermiteError, match=message):
        through(points, tangents)


def test_ph_takes_points_just_off_their_plane_but_no_more():
    points = flat((0, 0), (30, -5), (50, 20), (28, 22), (20, 45))
    points[2, 2] = 3e-8
    assert through(points, method="PH", closed=True).multiplicities.max() == 4
    points[2, 2] = 1
    with pytest.raises(HermiteError, match="plane"):
        through(points, method="PH")
