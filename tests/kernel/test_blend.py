"""What every blend method promises."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

from HermiteWorkbench.kernel.blend import blend
from HermiteWorkbench.kernel.end import End
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.vectors import unit
from support.geometry import chord_ends, end_pairs, sample, similarities

spatial_methods = pytest.mark.parametrize("method", ["OGH", "Circular"])


@spatial_methods
@given(end_pairs())
def test_ends_are_met(method, ends):
    curve = blend(*ends, method)
    points, velocities = curve.derivatives(curve.knots[[0, -1]], 1)
    assert_allclose(points, [end.point for end in ends], atol=1e-12)
    assert_allclose(unit(velocities), [end.tangent for end in ends], atol=1e-12)
    assert (curve.multiplicities[1:-1] < curve.degree).all()


@spatial_methods
@given(end_pairs() | end_pairs(planar=True), similarities())
def test_the_blend_moves_with_its_ends(method, ends, similarity):
    moved = blend(*map(similarity.end, ends), method)
    expected = similarity.points(sample(blend(*ends, method)))
    assert_allclose(sample(moved), expected, atol=1e-8 * similarity.scale)


@spatial_methods
@given(end_pairs() | end_pairs(planar=True))
def test_swapping_the_ends_reverses_the_blend(method, ends):
    backward = blend(ends[1].reversed(), ends[0].reversed(), method)
    assert_allclose(sample(backward)[::-1], sample(blend(*ends, method)), atol=1e-9)


def test_a_free_end_ignores_its_own_tangent():
    curves = [
        blend(start, replace(end, continuity=0))
        for start, end in (chord_ends(40, 0), chord_ends(40, 99))
    ]
    assert_allclose(curves[0].poles, curves[1].poles)


def test_a_circular_blend_to_a_free_end_is_an_arc():
    start, end = chord_ends(90, 0)
    curve = blend(start, End(end.point, continuity=0), "Circular")
    assert_allclose(np.linalg.norm(sample(curve) - [0.5, 0, 0], axis=1), 0.5)


@spatial_methods
def test_tension_scales_its_own_handle(method):
    start, end = chord_ends(30, -20)
    plain, tense = blend(start, end, method), blend(replace(start, tension=1.5), end, method)
    assert_allclose(tense.poles, plain.poles * [[1], [1.5], [1], [1]])


@pytest.mark.parametrize(
    ("ends", "method", "message"),
    [
        (chord_ends(0, 0, continuity=2), "OGH", 'reaches G1; G2 was asked for. Use "PH" or "Fair"'),
        (chord_ends(0, 0, tension=0), "OGH", "between 0.05 and 20"),
        (chord_ends(40, -40, tension=9), "OGH", "cusp or a loop"),
        (chord_ends(np.nan, 0), "OGH", "start is not finite"),
        (chord_ends(0, 0)[:1] * 2, "OGH", "coincide"),
    ],
)
def test_the_impossible_is_refused(ends, method, message):
    with pytest.raises(HermiteError, match=message):
        blend(*ends, method)
