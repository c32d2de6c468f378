import FreeCAD as App
import numpy as np
import Part
import pytest
from pytest import approx

from HermiteWorkbench.kernel.curve import Curve
from HermiteWorkbench.kernel.errors import HermiteError
from HermiteWorkbench.kernel.surface import interpolate_sections
from HermiteWorkbench.occ.surfaces import FaceReader, to_bspline_surface, trimmed_face
from support.documents import V


def spline(periodic=False):
    curve = Part.BSplineCurve()
    curve.interpolate([V(5, 0, 0), V(7, 1, 3), V(6, 0, 6), V(3, 2, 4)], PeriodicFlag=periodic)
    return curve.toShape()


def random_surface(periodic):
    sections = np.random.default_rng(1).normal(size=(9, 4, 3))
    return interpolate_sections(np.arange(9 + periodic) ** 1.2, sections, periodic)


SHAPES = {
    "plane": lambda: Part.makeBox(1, 2, 3),
    "cylinder": lambda: Part.makeCylinder(2, 3),
    "mirrored cone": lambda: Part.makeCone(3, 1, 4).mirror(V(), V(1, 0, 0)),
    "sphere": lambda: Part.makeSphere(3),
    "torus": lambda: Part.makeTorus(9, 2),
    "rational": lambda: Part.makeTorus(9, 2).toNurbs(),
    "periodic": lambda: to_bspline_surface(random_surface(True)).toShape(),
    "extruded spline": lambda: spline(True).extrude(V(1, 5, 0)),
    "extruded ellipse": lambda: Part.Ellipse(V(), 4, 2).toShape().extrude(V(1, 0, 5)),
    "revolved": lambda: spline().revolve(V(1, 0, 0), V(0, 0.1, 1), 200),
    "offset": lambda: spline().extrude(V(0, 5, 0)).makeOffsetShape(0.1, 1e-6),
}


@pytest.mark.parametrize("name", SHAPES)
def test_a_face_is_read_as_opencascade_evaluates_it(name):
    shape = SHAPES[name]()
    shape.Placement = App.Placement(V(1, 2, 3), App.Rotation(V(1, 1, 0), 40))
    face = shape.Faces[0]
    low, high = np.reshape(face.ParameterRange, (2, 2)).T
    uv = np.random.default_rng(0).uniform(low, high, (6, 2))
    reader = FaceReader(face)
    first, second = (
        np.array([read(*p) for p in uv]) for read in (face.derivative1At, face.derivative2At)
    )
    expected = [[face.valueAt(*p) for p in uv], *first.swapaxes(0, 1), *second.swapaxes(0, 1)]
    assert reader.derivatives(uv)[[0, 1, 2, 3, 5]] == approx(np.array(expected), abs=1e-9)
    found = reader.at(uv)
    assert found.normals == approx(np.array([face.normalAt(*p) for p in uv]), abs=1e-9)
    tightest = [max(map(abs, face.curvatureAt(*p))) for p in uv]
    assert found.largest_curvatures() == approx(tightest, rel=1e-6, abs=1e-7)


@pytest.mark.parametrize("periodic", [False, True])
def test_a_surface_keeps_its_parameters_in_opencascade(periodic):
    surface, uv = random_surface(periodic), np.array([(0.3, 0.1), (11.9, 0.8)])
    theirs = to_bspline_surface(surface)
    assert np.array([theirs.value(*p) for p in uv]) == approx(surface.at(uv).points)
    surface.poles[0, 0, 0] = np.nan
    with pytest.raises(HermiteError, match="not finite"):
        to_bspline_surface(surface)


def test_a_trimmed_face_has_its_edges_in_order_and_covers_their_gaps():
    poles = np.array([[(x, y, 0) for y in (0, 10)] for x in (0, 10)], float)
    square = interpolate_sections(np.array([0.0, 1.0]), poles)
    corners = np.array([(0.1, 0.1, 0), (0.9, 0.1, 0), (0.1, 0.6, 0)])
    traces = [Curve.bezier(corners[[k, (k + 1) % 3]]) for k in range(3)]
    face = trimmed_face(square, [t.with_poles(10 * t.poles + [0, 0, 1e-5]) for t in traces], traces)
    assert face.isValid() and face.Area == approx(20)
    assert [edge.Length for edge in face.Edges] == approx([8, 89**0.5, 5])
    assert all(1e-5 < edge.Tolerance < 2e-5 for edge in face.Edges)
