import numpy as np
import pytest
from pytest import approx

from HermiteWorkbench.kernel.surface import Basis, Surface, interpolate_sections
from HermiteWorkbench.kernel.surface_folds import (
    crosses_itself,
    encloses,
    has_fold,
    loop_crosses_itself,
)

UP = np.array([0, 0, 1])


def cone_sections(angles):
    """Straight sections of a cone: radius 2 at height 0, radius 1 at height 1."""
    circle = np.c_[np.cos(angles), np.sin(angles), 0 * angles]
    return np.stack([2 * circle, circle + UP], 1)


@pytest.mark.parametrize("periodic", [False, True])
def test_interpolated_sections_have_the_forms_of_their_cone(periodic):
    angles = np.linspace(0, 2 * np.pi, 41)
    cone = interpolate_sections(
        angles, cone_sections(angles[:-1] if periodic else angles), periodic
    )
    uv = np.array([(0.1, 0), (3, 0.5), (6.2, 1)])
    found, radii = cone.at(uv), 2 - uv[:, 1]
    outward = np.c_[np.cos(uv[:, 0]), np.sin(uv[:, 0]), np.zeros(3)]
    assert found.points == approx(radii[:, None] * outward + uv[:, 1:] * [0, 0, 1], abs=1e-6)
    assert found.normals == approx((outward + UP) / 2**0.5, abs=1e-5)
    assert found.largest_curvatures() == approx(1 / radii / 2**0.5, rel=1e-3)
    assert cone.parameters(found.points, uv + 0.05, 5) == approx(uv)
    assert cone.grid(uv[:, 0], uv[:, 1])[:, [0, 1, 2], [0, 1, 2]] == approx(cone.derivatives(uv))


def swept(profile):
    poles = np.array([[(x, y, z) for x, z in profile] for y in (0, 1)], float)
    return Surface(poles, Basis.clamped([0, 1], 1), Basis.clamped([0, 1], len(profile) - 1))


@pytest.mark.parametrize(
    ("profile", "folds", "crosses"),
    [
        ([(0, 0), (1, 1), (2, 1), (3, 0)], False, False),
        ([(0, 0), (3, 0), (-2, 0), (1, 0)], True, False),
        ([(0, 0), (3, 2), (-2, 2), (1, 0)], False, True),
    ],
)
def test_folds_and_loops_are_found(profile, folds, crosses):
    surface = swept(profile)
    assert has_fold(surface) == folds
    assert crosses_itself(surface.grid(*np.linspace((0, 0), (1, 1), 17).T)[0], False) == crosses


def test_loops_in_a_plane():
    square = np.array([(0, 0), (1, 0), (2, 0), (2, 2), (0, 2)], float)
    assert not loop_crosses_itself(square) and loop_crosses_itself(square[[0, 1, 2, 4, 3]])
    assert encloses(square, np.array([(1, 1), (3, 1)])).tolist() == [True, False]
