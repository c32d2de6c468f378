"""Random hard input for every make_*. A case gives the object and a check of its promise."""

import FreeCAD as App
import numpy as np
import Part
from pytest import approx

import HermiteWorkbench as hw

from .documents import V, add, curvature_vector

Z = V(0, 0, 1)
KINDS = "line", "arc", "circle", "ellipse", "stalled", "spline", "speck", "pole", "vertex"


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
        elif kind == "speck":
            curve.buildFromPoles([p(0, 0), p(0, 0) + V(self.pick(0, 1e-8, 1e-6), 0, 0)], False, 1)
        shape = {
            "line": lambda: Part.makeLine(p(0, 0), p(*self.random.normal(size=2))),
            "arc": lambda: Part.makeCircle(size, p(-1, 0), Z, 0, self.random.uniform(1, 359)),
            "circle": lambda: Part.makeCircle(size, p(-1, 0)),
            "ellipse": lambda: Part.Ellipse(p(-1, 0), size, size / 9).toShape(0, 2),
        }.get(kind, curve.toShape)()
        return self.place(shape), "Edge1"

    def polygon(self):
        """A star-shaped outline, perhaps with a joint that hardly turns or a side of a hair."""
        count = self.random.integers(3, 8)
        angles = 2 * np.pi * (np.arange(count) + self.random.uniform(0, 0.45, count)) / count
        corners = list(self.random.uniform(0.5, 1, count) * np.exp(1j * angles))
        share = self.pick(0.5, 1e-3)
        corners.insert(1, (corners[0] + share * (corners[1] - corners[0])) * (1 + self.small()))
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
            slack = 1e-7 + 1e-14 * point.Length / leg
            assert edge.tangentAt(u).cross(source.tangentAt(v)).Length <= slack
            if order > 1:
                ours, theirs = curvature_vector(edge, u), curvature_vector(source, v)
                assert ours == approx(theirs, rel=1e-6, abs=10 * slack / leg)


def blend(stage):
    start = stage.curve()
    end = stage.pick(start, *[stage.curve(stage.small(), stage.small())] * 4)
    order = int(stage.random.integers(4))
    method = stage.pick("Auto", "Fair", *["OGH", "Circular"][: 2 * (order < 2)], "PH")
    tension = stage.pick(1, 1, 10 ** stage.random.uniform(-1.3, 1.3))
    obj = hw.make_blend(start, end, continuity=f"G{order}", method=method, tension=tension)
    return obj, lambda shape: assert_continues(stage, shape, map(element, (start, end)), order)


def parallel_blend(stage):
    gap, ahead, tilt = (
        stage.small(),
        stage.pick(1, -1) * stage.small(),
        stage.pick(0, stage.small()),
    )
    start = stage.line((-1, 0), (0, 0))
    end = stage.line((ahead, gap), (ahead + stage.pick(1, -1), gap + tilt))
    length = stage.pick(None, 5 * stage.length())
    options = stage.pick({}, {"handles": stage.length()}, {"radii": stage.length()})
    continuity = stage.pick("G1", "G2")
    obj = hw.make_parallel_blend(start, end, continuity=continuity, length=length, **options)

    def check(shape):
        for (u, point), line in zip(ends(shape), map(element, (start, end)), strict=True):
            assert point.distanceToLine(line.valueAt(0), line.tangentAt(0)) <= 10 * stage.blur
            assert shape.tangentAt(u).cross(line.tangentAt(0)).Length < 1e-5
        assert length is None or shape.Length == approx(length, rel=1e-3)

    return obj, check


def bend(stage):
    line = stage.pick(stage.curve(), *[stage.line((0, 0), (3, stage.small()))] * 3)
    depth = stage.length()
    obj = hw.make_bend(line, depth, area=depth * stage.length())

    def check(shape):
        axis = element(line).valueAt(0), element(line).tangentAt(0)
        deepest = max(vertex.Point.distanceToLine(*axis) for vertex in shape.Vertexes)
        assert deepest == approx(depth, rel=1e-7, abs=10 * stage.blur)

    return obj, check


def transition(stage):
    circle = Part.makeCircle(stage.size, stage.point(0, 1 + stage.small()), Z, 150, 260)
    arc = stage.pick(stage.curve(), *[(stage.place(circle), "Edge1")] * 3)
    line = stage.line((1, 0), (4, stage.pick(0, stage.small())))
    obj = hw.make_transition(arc, line, length=stage.pick(None, 3 * stage.length()))

    def check(shape):
        (first, start), (last, stop) = ends(shape)
        circle, straight = element(arc).Curve, element(line)
        assert (start - circle.Center).Length == approx(circle.Radius, abs=10 * stage.blur)
        assert stop.distanceToLine(straight.valueAt(0), straight.tangentAt(0)) <= 10 * stage.blur
        bends = [np.linalg.norm(curvature_vector(shape, u)) * circle.Radius for u in (first, last)]
        assert bends == approx([1, 0], abs=1e-3)

    return obj, check


def corner_blend(stage):
    source = stage.pick(stage.curve(), *[stage.place(stage.polygon())] * 5)
    size = stage.length() / 10
    sizes = {"setback": size}, {"min_radius": size}, {"length": size}, {"area": size**2}
    obj = hw.make_corner_blend(source, **stage.pick(*sizes))

    def check(shape):
        assert shape.isClosed()
        places = [(point, edge.tangentAt(u)) for edge in shape.Edges for u, point in ends(edge)]
        for point, tangent in places:
            near = [other for place, other in places if (place - point).Length <= 10 * stage.blur]
            assert min(tangent.cross(other).Length for other in near if other is not tangent) < 1e-3

    return obj, check


def offset(stage):
    outline = stage.polygon()
    source = stage.pick(
        stage.curve()[0], stage.curve()[0], stage.place(outline), stage.place(Part.Face(outline))
    )
    reach, tolerance = stage.pick(1, -1) * stage.length(), max(1e-4 * stage.size, 1e-6)
    obj = hw.make_offset(source, reach, method=stage.pick("PH", "Light"), tolerance=tolerance)

    def check(shape):
        border = Part.Compound(source.Shape.Edges)
        for edge in shape.Edges[:8]:
            for point in edge.discretize(3):
                assert distance(border, point) == approx(abs(reach), abs=tolerance + stage.blur)

    return obj, check


def spline(stage):
    steps = stage.random.normal(size=(stage.random.integers(1, 9), 3)) * [1, 1, stage.pick(0, 1)]
    steps[stage.random.integers(len(steps))] *= stage.small()
    steps[:, 1:] *= stage.pick(1, 1, stage.small())
    points = [stage.placement.multVec(stage.point(*row)) for row in np.cumsum(steps, axis=0)]
    cloud = add(stage.doc, Part.Compound([Part.Vertex(point) for point in points]))
    method = stage.pick("CTHI", "CTHI", "OGH", "Circular", "PH")
    obj = hw.make_spline(cloud, closed=stage.pick(False, True), method=method)

    def check(shape):
        knots = [shape.valueAt(knot) for knot in shape.Curve.getKnots()]
        for point in points:
            gap = min((point - place).Length for place in knots)
            assert min(gap, distance(shape, point)) <= 10 * stage.blur

    return obj, check


def edge_blend(stage):
    prism = Part.Face(stage.polygon()).extrude(stage.point(0, 0, 1))
    others = Part.makeCylinder(stage.size, stage.size), Part.makeSphere(stage.size)
    source = stage.place(stage.pick(prism, prism, prism, *others))
    number, setback = stage.random.integers(len(source.Shape.Edges)), stage.length() / 5
    obj = hw.make_edge_blend(source, [f"Edge{number + 1}"], setback=setback)

    def check(shape):
        (solid,) = shape.Solids
        kinds = {face.Surface.TypeId for face in source.Shape.Faces}
        assert any(face.Surface.TypeId not in kinds for face in solid.Faces)
        most = setback**2 / 20 * 2 * (obj.Length.Value + 4 * setback)
        assert abs(solid.Volume - source.Shape.Volume) <= most + 1e-4 * solid.Volume

    return obj, check


def comb(stage):
    source = stage.curve()
    obj = hw.make_comb(source)

    def check(shape):
        edge = element(source)
        samples = np.linspace(*edge.ParameterRange, 12)[1:-1]
        peak = max(np.linalg.norm(curvature_vector(edge, u)) for u in samples)
        assert peak * edge.Length < 1e-3 or obj.MinRadius.Value * peak <= 1 + 1e-3

    return obj, check


_CURVES = blend, parallel_blend, bend, transition, corner_blend, offset, spline
CASES = {f"make_{case.__name__}": case for case in (*_CURVES, edge_blend, comb)}
