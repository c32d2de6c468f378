"""Faces to blend and to fill, and a judge of the joints that uses OpenCASCADE's evaluation."""

import math

import numpy as np
import Part

from .documents import V, add

X, Y, Z = V(1, 0, 0), V(0, 1, 0), V(0, 0, 1)


def rim(doc, shape, is_on):
    """A reference to the edges of a new object that lie wholly where `is_on(point)`."""
    obj = add(doc, shape, "Sheet")
    edges = enumerate(obj.Shape.Edges, 1)
    return obj, [
        f"Edge{n}" for n, e in edges if e.Length > 1e-6 and all(map(is_on, e.discretize(5)))
    ]


def level(z):
    return lambda point: abs(point.z - z) < 1e-6


def wall(doc, outline, direction=-Z, height=15):
    """The outline as the open end of a wall that runs from it in a direction."""
    start = outline.Vertexes[0].Point
    sheet = outline.extrude(direction * height)
    return rim(doc, sheet, lambda point: abs((point - start).dot(direction)) < 1e-6)


def pipe(doc, radius, centre=(0, 0, 0), direction=-Z, seam=0):
    circle = Part.makeCircle(radius, V(*centre), direction)
    circle.rotate(V(*centre), direction, seam)
    return wall(doc, circle, direction)


def plate(doc, x, z, width, length=40):
    """The edge at `x` of a level plate that reaches `width` from it, either way."""
    face = Part.makeLine(V(x, 0, z), V(x, length, z)).extrude(X * width)
    return rim(doc, face, lambda point: abs(point.x - x) < 1e-6)


def rectangle(x, y, radius=0, z=0):
    """Centred on the axis, with half sides `x` and `y`, and perhaps round corners."""
    signs = (1, 1), (-1, 1), (-1, -1), (1, -1), (1, 1)
    outline = Part.makePolygon([V(a * (x - radius), b * (y - radius), z) for a, b in signs])
    return outline.makeOffset2D(radius) if radius else outline


def pierced(doc, face, centre, axis, radius, sides=0):
    """The edges of a round or regular hole in a face."""
    outline = Part.Wire(Part.makeCircle(radius, centre - axis * radius, axis))
    if sides:
        outline = Part.makePolygon(outline.discretize(sides + 1)[:-1], True)
    punch = Part.Face(outline).extrude(axis * 2 * radius)
    return rim(doc, face.cut(punch), lambda point: punch.isInside(point, 1e-4, True))


def _bending(surface, point, direction):
    """The nearest point, the normal there, and the curvature vector of the normal section."""
    uv = surface.parameter(point)
    du, dv, duu, duv, dvv = (
        np.array(surface.getDN(*uv, *order)) for order in ((1, 0), (0, 1), (2, 0), (1, 1), (0, 2))
    )
    normal = np.array(surface.normal(*uv))
    a, b = np.linalg.lstsq(np.c_[du, dv], np.cross(normal, direction), rcond=None)[0]
    return (
        surface.value(*uv),
        normal,
        normal @ (a * a * duu + 2 * a * b * duv + b * b * dvv) * normal,
    )


def joint(shape, *references):
    """The worst gap, angle in degrees and jump in curvature between a shape and free edges."""
    rows = []
    for obj, names in references:
        for edge in map(obj.Shape.getElement, names):
            (face,) = obj.Shape.ancestorsOfType(edge, Part.Face)
            for u in np.interp([0.07, 0.31, 0.58, 0.86], [0, 1], edge.ParameterRange):
                point, tangent = edge.valueAt(u), np.array(edge.tangentAt(u))
                vertex = Part.Vertex(point)
                own = min(shape.Faces, key=lambda f: f.OuterWire.distToShape(vertex)[0])
                (p, m, j), (q, n, k) = (_bending(f.Surface, point, tangent) for f in (face, own))
                angle = math.degrees(math.asin(min(1, np.linalg.norm(np.cross(m, n)))))
                rows.append(((p - q).Length, angle, np.linalg.norm(j - k)))
    return np.max(rows, axis=0)


def assert_joins(shape, references, order=2, width=20):
    limits = np.array([1e-4, 0.05, 0.05 / width])
    assert (joint(shape, *references) < limits)[: order + 1].all(), joint(shape, *references)


def samples(shape, count=6):
    """Points inside each face."""
    steps = (np.arange(count) + 0.4) / count
    return [
        face.valueAt(u, v)
        for face in shape.Faces
        for u in np.interp(steps, [0, 1], face.ParameterRange[:2])
        for v in np.interp(steps, [0, 1], face.ParameterRange[2:])
        if face.isPartOfDomain(u, v)
    ]


def distance_from(surface, points):
    return max((surface.value(*surface.parameter(point)) - point).Length for point in points)


def sewn(shape, *references):
    """The one shell that a shape forms with its neighbours, at FreeCAD's default tolerance."""
    whole = Part.Compound([shape.copy(), *(obj.Shape.copy() for obj, _ in references)])
    whole.sewShape()
    (shell,) = whole.Shells
    assert shell.isValid() and len(shell.Faces) == len(whole.Faces)
    return shell
