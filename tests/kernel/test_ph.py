"""Kong, Jeong and Kim's examples, and what PH pieces promise."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.interpolate import BPoly

from HermiteWorkbench.kernel import measures
from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.differential import curvature_vector
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.ph import kong
from HermiteWorkbench.kernel.ph.pieces import arc_lengths, chain_of, exact_offsets, is_ph
from HermiteWorkbench.kernel.ph.spline import ph_pieces
from HermiteWorkbench.kernel.vectors import cross, unit
from support.geometry import chord_ends, end_pairs, generators, heading, sample, similarities

SCHEMES = [
    (kong.two_cubics, 2),
    (kong.one_quintic, 2),
    (kong.four_cubics, 4),
    (kong.two_quintics, 4),
    (kong.three_quintics, 4),
]


def bezier(poles):
    return BPoly(poles[:, None], [0, 1])


def energy(preimages):
    total = 0
    for curve in map(bezier, chain_of(preimages, 0)):
        t = np.linspace(0, 1, 40001)
        first, second = curve(t, 1), curve(t, 2)
        density = (first.conj() * second).imag ** 2 / abs(first) ** 5
        total += (density[1:] + density[:-1]).mean() / 2
    return total


def assert_same_set(found, expected, atol):
    assert np.abs(np.subtract.outer(found, expected)).min(axis=0).max() < atol


def test_example_1_and_table_1():
    cubics, quintics = (s(10, 1 + 2j, 1 - 1j) for s in (kong.two_cubics, kong.one_quintic))
    junctions = [chain_of(each, 0)[0, -1] for each in cubics]
    assert junctions[0] == pytest.approx(5.120400907 + 1.157057522j)
    others = [6.477112829 + 0.555724635j, 4.879599093 - 0.407057522j, 3.522887166 + 0.194275368j]
    assert_same_set(junctions, others, 1e-8)
    assert_allclose(sorted(map(energy, cubics)), [0.822, 178.070, 643.161, 1289.217], atol=2e-3)
    assert_allclose(sorted(map(energy, quintics)), [2.419, 453.832, 1563.548, 3420.961], atol=2e-3)


def test_example_2_needs_no_special_case():
    assert energy(kong.two_cubics(1, (1 + 1j) / 2, (2 - 1j) / 2)[0]) == pytest.approx(2.465674)
    assert energy(kong.one_quintic(1, 1 + 1j, 2 - 1j)[0]) == pytest.approx(2.149806)
    junctions = [chain_of(each, 0)[0, -1] for each in kong.two_cubics(1, 1 + 1j, 2 - 1j)]
    assert_same_set(junctions, [(1 + 1j) / 3, 0.416667 + 0.166667j], 1e-6)


def test_example_3_and_tables_2_and_3():
    solutions = kong.four_cubics(9, 2 + 1j, 1 - 2j, 1 + 2j, 2 + 3j)
    starts = np.array([chain_of(each, 1 + 1j)[:, 0] for each in solutions])
    assert_allclose(starts[:, [1, 3]], [[3.467 + 3.183j, 10.483 + 4.467j]] * 4, atol=1e-3)
    middles = [5.894 + 5.209j, 7.415 + 3.238j, 7.873 + 6.525j, 9.393 + 4.553j]
    assert_same_set(starts[:, 2], middles, 1e-3)
    assert energy(solutions[0]) == pytest.approx(1.836584)
    # The best solution's second piece as k (t − c)³ + d.
    w0, w1 = solutions[0, 1]
    k, c = (w1 - w0) ** 2 / 3, w0 / (w0 - w1)
    expected = [0.080 - 0.125j, -1.881 - 2.599j, 4.723 - 1.555j]
    assert_allclose([k, c, starts[0, 1] + k * c**3], expected, atol=1e-3)


def test_example_4():
    best = kong.two_quintics(5, 1 + 3j, 2 - 1j, 1 + 2j, 1 + 1j)[0]
    assert chain_of(best, 0)[0, -1] == pytest.approx(2.574719 + 1.679022j)
    assert_allclose(kong.junction_curvatures(best), [-0.621004, -0.052456], atol=1e-6)
    assert energy(best) == pytest.approx(1.155830)


def test_example_5_and_table_4():
    ends = kong.acceleration(1 + 3j, 0.1, 0.5), kong.acceleration(2 - 1j, -0.2, 1)
    before, after = kong.junction_curvatures(kong.two_quintics(5, 1 + 3j, 2 - 1j, *ends))
    table = [0.073 + 0.006j, -0.205 - 0.037j, -0.503 + 0.093j, 0.180 - 0.015j]
    assert_same_set(before + 1j * after, table, 1.5e-3)
    smooth = kong.smooth_two_quintics(5, 1 + 3j, 2 - 1j, 0.1, -0.2, along=1)
    assert chain_of(smooth, 0)[0, -1] == pytest.approx(1.697840 + 0.687334j)
    assert_allclose(kong.junction_curvatures(smooth), -0.0181827, atol=1e-7)


@pytest.mark.parametrize(("scheme", "count"), SCHEMES)
@given(generators)
def test_all_four_solutions_meet_the_data(scheme, count, random):
    chord, *data = random.normal(size=(count + 1, 2)) @ [1, 1j]
    for solution in scheme(chord, *data):
        poles = chain_of(solution, 0)
        first, last = bezier(poles[0]), bezier(poles[-1])
        found = [last(1), first(0, 1), last(1, 1), first(0, 2), last(1, 2)]
        assert_allclose(found[: count + 1], [chord, *data], atol=1e-9)
        assert is_ph(poles).all()


@pytest.mark.parametrize(("scheme", "count"), SCHEMES)
def test_straight_data_give_even_poles(scheme, count):
    pieces = scheme(1, *[1, 1, 0, 0][:count]).shape[1]
    poles = chain_of(scheme(pieces, *[1, 1, 0, 0][:count])[0], 0)
    assert_allclose(np.diff(poles), 1 / (poles.shape[1] - 1))


def test_length_and_offset_are_exact():
    poles = chain_of(kong.one_quintic(10, 1 + 2j, 1 - 1j)[0], 0)
    curve, t = bezier(poles[0]), np.linspace(0, 1, 21)
    assert arc_lengths(poles)[0] == pytest.approx(quad(lambda u: abs(curve(u, 1)), 0, 1)[0], 1e-12)
    x, y, w = bezier(exact_offsets(poles, 1)[0])(t).T
    assert_allclose((x + 1j * y) / w, curve(t) - 1j * curve(t, 1) / abs(curve(t, 1)), atol=1e-12)
    assert not is_ph(np.array([[0, 1 + 1j, 2 + 1j, 4]]))[0]


@pytest.mark.parametrize("continuity", [1, 2])
def test_no_blend_of_straight_edges_tangles(continuity):
    for theta in range(-180, 181, 45):
        for phi in range(-180, 181, 45):
            curve = blend(*chord_ends(theta, phi, continuity=continuity), "PH")
            assert not measures.has_cusp(curve), (theta, phi)
            assert not measures.has_loop(curve), (theta, phi)


@given(end_pairs(planar=True), similarities(), generators)
def test_a_g2_blend_meets_and_moves_with_its_ends(ends, similarity, random):
    ends = [
        replace(end, continuity=2, curvature=cross(np.eye(3)[2], end.tangent) * random.normal())
        for end in ends
    ]
    curve = blend(*ends, "PH")
    points, first, second = curve.derivatives(curve.knots[[0, -1]], 2)
    assert_allclose(points, [end.point for end in ends], atol=1e-12)
    assert_allclose(unit(first), [end.tangent for end in ends], atol=1e-11)
    assert_allclose(curvature_vector(first, second), [end.curvature for end in ends], atol=1e-9)
    assert (curve.multiplicities[1:-1] <= curve.degree - 2).all()
    moved = blend(*map(similarity.end, ends), "PH")
    assert_allclose(sample(moved), similarity.points(sample(curve)), atol=1e-8 * similarity.scale)
    backward = blend(ends[1].reversed(), ends[0].reversed(), "PH")
    assert_allclose(sample(backward)[::-1], sample(curve), atol=1e-8)


def test_a_pair_in_space_is_refused():
    with pytest.raises(HermiteError, match="one plane"):
        blend(End(np.zeros(3), heading(40)), End(np.eye(3)[0], unit(np.array([1.0, 0, 1]))), "PH")


@given(generators)
def test_pieces_through_points_keep_the_tangents(random):
    points = np.cumsum(random.uniform(0.5, 2, (6, 3)) * [1, 1, 0], axis=0)
    tangents = np.array([heading(angle) for angle in random.uniform(-20, 110, 6)])
    pieces = ph_pieces(points, tangents)
    assert_allclose(unit(pieces[:, 1] - pieces[:, 0]), tangents[:-1], atol=1e-12)
    assert_allclose(unit(pieces[:, -1] - pieces[:, -2]), tangents[1:], atol=1e-12)
    assert is_ph(pieces @ [1, 1j, 0]).all()
