import numpy as np
import Part
import pytest
from pytest import approx

from HermiteWorkbench.analysis import zebra
from support.documents import V

CENTRE = V(3, -40, 7)


def test_a_spheres_normals_are_exact_at_its_poles_and_seam_too():
    face = Part.makeSphere(5, CENTRE).Faces[0]
    points, normals, triangles = zebra.mesh_face(face, 0.02)
    assert normals == approx((points - tuple(CENTRE)) / 5, abs=1e-3)
    assert np.linalg.det(5 * normals[triangles]).sum() / 6 == approx(face.Volume, rel=5e-3)


@pytest.mark.parametrize("rounds, is_fine", [(0, False), (zebra.MAX_ROUNDS, True)])
def test_normals_can_be_interpolated_where_the_curvature_rises_from_zero(rounds, is_fine):
    curve = Part.BezierCurve()
    curve.setPoles([V(x, y, 0) for x, y in ((0, 0), (1, 0), (2, 0), (3, 3))])  # y = x³ / 9
    mesh = zebra.mesh_face(curve.toShape().extrude(V(0, 0, 9)), 0.01, rounds)
    x = mesh.points[mesh.triangles].mean(axis=1)[:, 0]
    normal = mesh.normals[mesh.triangles].mean(axis=1)
    error = np.degrees(np.arctan(-normal[:, 0] / normal[:, 1]) - np.arctan(x * x / 3))
    assert (np.abs(error).max() < 0.1) == is_fine


def test_the_mesh_is_bounded(monkeypatch):
    monkeypatch.setattr(zebra, "MAX_POINTS", 3000)
    assert len(zebra.mesh_face(Part.makeTorus(9, 2).Faces[0], 0.1, 50).points) <= 3000
