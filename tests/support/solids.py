"""Solids to blend, and measures of the result that use OpenCASCADE alone."""

import re

import FreeCAD as App
import numpy as np
import Part

import HermiteWorkbench as hw

from .documents import add, built, failure

V = App.Vector


def polygon(*corners):
    return Part.Face(Part.makePolygon([V(*each) for each in (*corners, corners[0])]))


def prism(corners, height):
    return polygon(*corners).extrude(V(0, 0, height))


def extruded(edges, height=20):
    return Part.Face(Part.Wire(edges)).extrude(V(0, 0, height))


def spline(points, closed=False):
    curve = Part.BSplineCurve()
    curve.interpolate([V(*each) for each in points], PeriodicFlag=closed)
    return curve.toShape()


def pyramid(base, apex):
    sides = [polygon(base[k - 1], base[k], apex) for k in range(len(base))]
    shell = Part.Shell([*sides, polygon(*base[::-1])])
    shell.sewShape()
    return Part.Solid(shell)


def bracket():
    """An L, whose concave edge stands on (10, 10)."""
    return prism([(0, 0), (40, 0), (40, 10), (10, 10), (10, 40), (0, 40)], 20)


def edges_where(shape, test):
    """The names of the edges whose middle passes the test."""
    middles = [edge.valueAt(sum(edge.ParameterRange) / 2) for edge in shape.Edges]
    return [f"Edge{number}" for number, point in enumerate(middles, 1) if test(point)]


def edges_at_height(shape, z):
    return edges_where(shape, lambda point: abs(point.z - z) < 1e-6)


def edge_through(shape, *point):
    distances = [edge.distToShape(Part.Vertex(V(*point)))[0] for edge in shape.Edges]
    assert min(distances) < 1e-6
    return f"Edge{np.argmin(distances) + 1}"


def all_faces(shape):
    return [f"Face{number + 1}" for number in range(len(shape.Faces))]


def blended(doc, shape, edges, **size):
    result = built(hw.make_edge_blend(add(doc, shape), edges, **size))
    assert len(result.Solids) == len(shape.Solids)
    return result


def refusal(doc, shape, edges, **size):
    blend = hw.make_edge_blend(add(doc, shape), edges, **size)
    message = failure(blend)
    doc.removeObject(blend.Name)
    return message


def largest(message):
    return float(re.search(r"that fits is (\S+) mm", message)[1])


def _forms(face, point):
    """The normal, and the second fundamental form as a matrix on directions in space."""
    surface = face.Surface
    u, v = surface.parameter(point)
    normal = np.array(face.normalAt(u, v))
    du, dv, duu, duv, dvv = (
        np.array(surface.getDN(u, v, *order)) for order in [(1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    )
    inverse = np.linalg.pinv(np.array([du, dv]).T)
    return normal, inverse.T @ (np.array([[duu, duv], [duv, dvv]]) @ normal) @ inverse


def jumps(shape, edge):
    """The largest jumps across an edge: of the normal, and of any normal curvature."""
    faces, found = shape.ancestorsOfType(edge, Part.Face), []
    for u in np.linspace(*edge.ParameterRange, 9)[1:-1]:
        here, there = (_forms(face, edge.valueAt(u)) for face in (faces[0], faces[-1]))
        found.append([np.linalg.norm(here[0] - there[0]), np.linalg.norm(here[1] - there[1], 2)])
    return np.max(found, axis=0)


def borders(base, result):
    """The new edges at which a face of the base runs smoothly into a blend."""
    skin, found = Part.Compound(base.Faces), []

    def on_base(point):
        return skin.distToShape(Part.Vertex(point))[0] < 1e-6

    def is_old(face):
        u0, u1, v0, v1 = face.ParameterRange
        return face.Surface.TypeId == "Part::GeomPlane" or any(
            type(old.Surface) is type(face.Surface)
            and (old.Surface.value(*old.Surface.parameter(point)) - point).Length < 1e-6
            for point in [face.valueAt((u0 + u1) / 2, (v0 + v1) / 2)]
            for old in base.Faces
        )

    blends = [face for face in result.Faces if not is_old(face)]
    for edge in Part.Compound(blends).Edges:
        users = sum(any(edge.isSame(each) for each in face.Edges) for face in blends)
        middle = edge.valueAt(sum(edge.ParameterRange) / 2)
        if (
            users == 1
            and not edge.Degenerated
            and on_base(middle)
            and jumps(result, edge)[0] < 0.01
        ):
            found.append(edge)
    return found


def assert_g2(base, result, count):
    found = borders(base, result)
    assert len(found) == count
    normal, curvature = np.max([jumps(result, edge) for edge in found], axis=0)
    assert normal < 1e-6
    assert curvature < 1e-5
