"""Random hard input, from which `cases/` builds a call of each make_*."""

import FreeCAD as App
import numpy as np
import Part
from pytest import approx

from .documents import V, add, curvature_vector

Z = V(0, 0, 1)
KINDS = "line", "arc", "circle", "ellipse", "stalled", "spline", "sliver", "pole", "vertex"


class Stage:
    """A random size, place and attitude, in which sources are drawn in unit coordinates."""

    def __init__(self, doc, random):
        self.doc, self.random = doc, random
        self.size = 10 ** random.uniform(-3, 6)
        far = self.pick(0, 0, self.size, 1e3, 1e6)
        turn = App.Rotation(*random.normal(size=4)) if self.pick(0, 1) else App.Rotation()
        self.placement = App.Placement(V(*random.normal(size=3)) * far, turn)
        # What OpenCASCADE itself can tell apart here.
        self.blur = 2e-7 + 1e-9 * self.size + 1e-14 * far

    def pick(self, *choices):
        return choices[self.random.integers(len(choices))]

    def small(self):
        """Nothing, next to nothing, or something."""
        return self.pick(0, 10 ** self.random.uniform(-13, -2), self.random.uniform(0.1, 1))

    def length(self):
        return self.size * 10 ** self.random.uniform(-2.5, 0.5)

    def point(self, x, y=0, z=0):
        return V(x, y, z) * self.size

    def place(self, shape):
        obj = add(self.doc, shape)
        obj.Placement = self.placement * obj.Placement
        return obj

    def line(self, start, stop):
        start, stop = self.point(*start), self.point(*stop)
        return self.place(Part.makeLine(start, stop)), "Edge1"

    def curve(self, x=0, y=0):
        """An element of any kind that ends near (x, y)."""
        size, p = self.size, lambda dx, dy, dz=0: self.point(x + dx, y + dy, dz)
        kind = self.pick(*KINDS)
        if kind == "vertex":
            return self.place(Part.Vertex(p(0, 0))), "Vertex1"
        if kind == "pole":
            ball = self.place(Part.makeSphere(size, p(0, 0, -1)))
            return ball, f"Edge{[e.Degenerated for e in ball.Shape.Edges].index(True) + 1}"
        curve = Part.BSplineCurve()
        if kind == "spline":
            curve.buildFromPoles([p(0, 0), *(p(*self.random.normal(size=3)) for _ in range(4))])
        elif kind == "stalled":
            curve.buildFromPoles([p(0, 0), p(0, 0), p(1, 0), p(1, 1)])
        elif kind == "sliver":
            curve.buildFromPoles([p(0, 0), p(0, 0) + V(self.pick(0, 1e-8, 1e-6), 0, 0)], False, 1)
        shape = {
            "line": lambda: Part.makeLine(p(0, 0), p(*self.random.normal(size=2))),
            "arc": lambda: Part.makeCircle(size, p(-1, 0), Z, 0, self.random.uniform(1, 359)),
            "circle": lambda: Part.makeCircle(size, p(-1, 0)),
            "ellipse": lambda: Part.Ellipse(p(-1, 0), size, size / 9).toShape(0, 2),
        }.get(kind, curve.toShape)()
        return self.place(shape), "Edge1"

    def polygon(self):
        """A star-shaped outline, perhaps with a joint that hardly turns or a sliver of a side."""
        count = self.random.integers(3, 8)
        angles = 2 * np.pi * (np.arange(count) + self.random.uniform(0, 0.45, count)) / count
        corners = list(self.random.uniform(0.5, 1, count) * np.exp(1j * angles))
        fraction = self.pick(0.5, 1e-3)
        corners.insert(1, (corners[0] + fraction * (corners[1] - corners[0])) * (1 + self.small()))
        return Part.makePolygon([self.point(z.real, z.imag) for z in [*corners, corners[0]]])


def element(reference):
    return reference[0].Shape.getElement(reference[1])


def distance(shape, point):
    return shape.distToShape(Part.Vertex(point))[0]


def ends(edge):
    return [(u, edge.valueAt(u)) for u in edge.ParameterRange]


def assert_continues(stage, edge, sources, order):
    """Wherever the edge ends, it meets that source as smoothly as promised."""
    for (u, point), source in zip(ends(edge), sources, strict=True):
        if source.ShapeType == "Vertex":
            assert (source.Point - point).Length <= stage.blur
            continue
        gap, v = min(((place - point).Length, v) for v, place in ends(source))
        assert gap <= stage.blur
        if order and source.derivative1At(v).Length > 1e-3 * source.Length:
            leg = (edge.Curve.getPole(2 if u == 0 else edge.Curve.NbPoles - 1) - point).Length
            round_off = 1e-7 + 1e-14 * point.Length / leg
            assert edge.tangentAt(u).cross(source.tangentAt(v)).Length <= round_off
            if order > 1:
                ours, theirs = curvature_vector(edge, u), curvature_vector(source, v)
                assert ours == approx(theirs, rel=1e-6, abs=10 * round_off / leg)
