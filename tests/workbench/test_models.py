"""Every curve feature and method under FreeCAD's own features, judged by an independent volume.

The expected volumes come from a fine polygon on the profile, by the formulas of Gauss (area),
Steiner (offsets) and Pappus (revolutions). `docs/models.md` lists what `LIMITS` leaves out.
"""

import math

import FreeCAD as App
import numpy as np
import Part
import pytest
from pytest import approx

import HermiteWorkbench as hw
from support import models
from support.documents import V, built

# The sketch lies askew and away from the origin, so that every feature needs its axes.
PLACE = App.Placement(V(100, 50, -20), App.Rotation(V(1, 2, 3), 70))
HEIGHT = 8
POINTS = (20, 0), (50, -10), (70, 10), (55, 35), (25, 30)
ACCURACY = 4e-3
HOST = ".".join(App.Version()[:2])
# What OpenCASCADE cannot build, by curve and use: on these hosts, or on any if None.
LIMITS = {
    ("Blend FourCubics", "taper in"): None,
    ("ParallelBlend G1", "taper out"): ["26.3"],
}
# Where its quick integral is off and its mesher stalls, the volume is only checked this closely.
ROUGH = {("ParallelBlend G2", "pipe", "0.20"): 1e-2}


def line(start, stop):
    return Part.LineSegment(V(*start), V(*stop))


def blend(method, continuity, **options):
    def make(body):
        oval = Part.BSplineCurve()
        oval.interpolate(Part.ArcOfEllipse(Part.Ellipse(V(50, 0), 25, 18), 2.1, 7).discretize(12))
        edge = models.sketch_in(body, oval, placement=PLACE), "Edge1"
        options.update(method=method, continuity=continuity, output="Joined")
        return hw.make_blend(edge, edge, container=body, **options)

    return make


def parallel_blend(continuity):
    def make(body):
        lines = line((40, 0), (60, 0)), line((40, 30), (66, 30))
        sketch = models.sketch_in(body, *lines, placement=PLACE)
        edges = (sketch, "Edge1"), (sketch, "Edge2")
        return hw.make_parallel_blend(
            *edges, continuity=continuity, start_at=1, end_at=1, wire=True, container=body
        )

    return make


def transition(body):
    arc = Part.ArcOfCircle(models.circle(50, 22, 20), 2.1, 4.2)
    sketch = models.sketch_in(body, arc, line((55, 0), (90, 0)), placement=PLACE)
    return hw.make_transition((sketch, "Edge1"), (sketch, "Edge2"), wire=True, container=body)


def bend(body):
    sketch = models.sketch_in(body, line((60, 0), (120, 0)), placement=PLACE)
    return hw.make_bend((sketch, "Edge1"), 5, area=140, bottom_width=8, container=body)


def corner_blend(**size):
    def make(body):
        sketch = models.sketch_in(body, *models.rectangle(20, 5, 50, 36), placement=PLACE)
        return hw.make_corner_blend(sketch, container=body, **size)

    return make


def spline(method):
    def make(body):
        sketch = models.sketch_in(body, *models.polygon(*POINTS), placement=PLACE)
        return hw.make_spline(
            sketch, closed=True, method=method, wire=True, split_closed=True, container=body
        )

    return make


def offset(method):
    return lambda body: hw.make_offset(
        spline("CTHI")(body), 2, method=method, tolerance=0.01, split_closed=True, container=body
    )


CURVES = {
    "Blend OGH": blend("OGH", "G1"),
    "Blend Circular": blend("Circular", "G1"),
    "Blend PH": blend("PH", "G2"),
    "Blend FourCubics": blend("PH", "G2", scheme="FourCubics"),
    "Blend Fair": blend("Fair", "G3"),
    "Blend Juhasz": blend("Juhasz", "G2"),
    "ParallelBlend G1": parallel_blend("G1"),
    "ParallelBlend G2": parallel_blend("G2"),
    "Transition": transition,
    "Bend": bend,
    "CornerBlend Round": corner_blend(radius=9),
    "CornerBlend Juhasz": corner_blend(setback=15),
    "Offset PH": offset("PH"),
    "Offset Light": offset("Light"),
    **{f"Spline {method}": spline(method) for method in ("CTHI", "OGH", "Circular", "PH")},
}


class Model:
    """A curve in a Body, closed by a blend if it is open, and its measures in the sketch."""

    def __init__(self, doc, make):
        self.body = doc.addObject("PartDesign::Body", "Body")
        self.curve = self.profile = make(self.body)
        if not built(self.curve).isClosed():
            self.profile = self._close()
        wire = built(self.profile).Wires[0]
        flat = np.array([tuple(PLACE.inverse().multVec(p)) for p in wire.discretize(600)])
        self.x, self.y = flat[:, 0], flat[:, 1]
        self.area, self.perimeter = self.area_above(-math.inf), polygon_length(flat)

    def _close(self):
        ends = [(self.curve, f"Vertex{n}") for n in (1, len(self.curve.Shape.Vertexes))]
        binder = self.body.newObject("PartDesign::SubShapeBinder", "Binder")
        binder.Support = [self.curve, hw.make_blend(*ends, container=self.body)]
        return binder

    def integral(self, values):
        """Of these values at the polygon's corners, by x."""
        return abs(np.diff(self.x) @ (values[1:] + values[:-1]) / 2)

    def area_above(self, y):
        return self.integral(np.maximum(self.y, y))

    def sketch(self, *geometry, at=None):
        return models.sketch_in(self.body, *geometry, placement=PLACE * (at or App.Placement()))

    def pad(self, **values):
        return self.add("Pad", Length=HEIGHT, **values)

    def add(self, kind, profile=None, **values):
        return models.feature_in(self.body, kind, profile or self.profile, **values)

    def dress(self, kind, **values):
        """A dress-up on the top face of the pad."""
        pad = self.pad()
        middles = [PLACE.inverse().multVec(face.CenterOfMass).z for face in pad.Shape.Faces]
        feature = self.body.newObject(f"PartDesign::{kind}", kind)
        feature.Base = pad, [f"Face{np.argmax(np.abs(middles)) + 1}"]
        for name, value in values.items():
            setattr(feature, name, value)
        return built(feature)


def polygon_length(points):
    return np.linalg.norm(np.diff(points, axis=0), axis=1).sum()


def is_beyond_host(curve, use):
    hosts = LIMITS.get((curve, use), [])
    return hosts is None or HOST in hosts


def volume(solid, expected, accuracy):
    """OpenCASCADE's quick integral can be 1% off on a face of many spans; a fine mesh is not."""
    if (quick := solid.Volume) == approx(expected, rel=accuracy):
        return quick
    points, triangles = solid.tessellate(0.02)
    return np.linalg.det(np.array([tuple(point) for point in points])[triangles,]).sum() / 6


def raised(height):
    return App.Placement(V(0, 0, height), App.Rotation())


def pad(model):
    return model.pad().Shape, model.area * HEIGHT


def taper(degrees):
    def build(model):
        run = HEIGHT * math.tan(math.radians(degrees))
        mean_area = model.area + model.perimeter * run / 2 + math.pi * run**2 / 3
        return model.pad(TaperAngle=degrees).Shape, mean_area * HEIGHT

    return build


def pocket(model):
    left, low, width, depth = model.x.min() - 1, model.y.min() - 1, *np.ptp([model.x, model.y], 1)
    block = model.sketch(*models.rectangle(left, low, width + 2, depth + 2), at=raised(-9))
    model.add("Pad", block, Length=18)
    return model.add("Pocket", Length=7).Shape, (width + 2) * (depth + 2) * 18 - 7 * model.area


def revolution(model):
    axis = model.curve, ["V_Axis"]
    if model.profile is not model.curve:
        # A binder has no axes of its own.
        axis = model.sketch(line((0, 0), (0, 1))), ["Edge1"]
    solid = model.add("Revolution", ReferenceAxis=axis).Shape
    return solid, 2 * math.pi * model.integral(model.x * model.y)


def loft(model):
    """The section's area is quadratic in the height, so Simpson's rule is exact."""
    top = model.sketch(models.circle(model.x.mean(), model.y.mean(), 10), at=raised(30))
    # FreeCAD 0.20 lofts a binder only by its face.
    by_face = HOST == "0.20" and model.profile is not model.curve
    profile = (model.profile, ["Face1"]) if by_face else model.profile
    solid = model.add("AdditiveLoft", profile, Sections=[top]).Shape
    normal = PLACE.Rotation.multVec(V(0, 0, 1))
    (section,) = solid.slice(normal, PLACE.Base.dot(normal) + 15)
    x, y, _ = np.array([tuple(PLACE.inverse().multVec(p)) for p in section.discretize(200)]).T
    middle = abs(np.diff(x) @ (y[1:] + y[:-1]) / 2)
    # A loft that twists has a waist.
    assert middle > 0.8 * (math.sqrt(model.area) / 2 + math.sqrt(math.pi) * 5) ** 2
    return solid, 5 * (model.area + 4 * middle + 100 * math.pi)


def pipe(model):
    """The curve is the path, picked whole."""
    path = model.curve.Shape.OrderedEdges[0]
    start = path.FirstParameter if path.Orientation == "Forward" else path.LastParameter
    facing = App.Placement(path.valueAt(start), App.Rotation(V(0, 0, 1), path.tangentAt(start)))
    disc = models.sketch_in(model.body, models.circle(0, 0, 1), placement=facing)
    length = polygon_length([tuple(p) for p in model.curve.Shape.discretize(600)])
    return model.add("AdditivePipe", disc, Spine=(model.curve, [])).Shape, math.pi * length


def thickness(model):
    hollow = (model.area - model.perimeter + math.pi) * (HEIGHT - 1)
    return model.dress("Thickness", Value=1, Reversed=True), model.area * HEIGHT - hollow


def fillet(model):
    spandrel = 9 * (1 - math.pi / 4)
    centroid = 3 * (10 - 3 * math.pi) / (12 - 3 * math.pi)
    removed = spandrel * (model.perimeter - 2 * math.pi * centroid)
    return model.dress("Fillet", Radius=3), model.area * HEIGHT - removed


def boolean(model):
    half = Part.makeBox(400, 400, 400, V(-100, model.y.mean(), -200))
    half.Placement = PLACE
    solid = model.pad().Shape.common(half)
    assert solid.isValid()
    return solid, model.area_above(model.y.mean()) * HEIGHT


def step(model):
    path = f"{model.body.Document.TransientDir}/pad.step"
    model.pad().Shape.exportStep(path)
    solid = Part.read(path)
    assert solid.isValid()
    return solid, model.area * HEIGHT


USES = {use.__name__: use for use in (pad, pocket, revolution, loft, pipe, thickness, fillet)}
USES |= {"taper out": taper(5), "taper in": taper(-3), "boolean": boolean, "step": step}


@pytest.mark.parametrize("curve", CURVES)
def test_freecads_features_give_the_right_volume(doc, curve):
    model = Model(doc, CURVES[curve])
    own, wrong = set(doc.Objects), {}
    for name in (name for name in USES if not is_beyond_host(curve, name)):
        accuracy = ROUGH.get((curve, name, HOST), ACCURACY)
        try:
            solid, expected = USES[name](model)
            assert volume(solid, expected, accuracy) == approx(expected, rel=accuracy)
        except AssertionError as error:
            wrong[name] = str(error).partition("\n")[0]
        for obj in reversed([obj for obj in doc.Objects if obj not in own]):
            model.body.removeObject(obj)
            doc.removeObject(obj.Name)
    assert wrong == {}


@pytest.mark.parametrize("placement", [models.YZ, App.Placement(V(100, 50, 0), App.Rotation())])
def test_a_revolution_turns_about_the_sketchs_own_axis(doc, placement):
    body, sketch = models.body_with(doc, *models.rectangle(20, 5, 10, 30), placement=placement)
    outline = hw.make_corner_blend(sketch, setback=1, container=body)
    solid = models.feature_in(body, "Revolution", outline, ReferenceAxis=(outline, ["V_Axis"]))
    assert solid.Shape.Volume == approx(47092, rel=1e-4)
    sketch.Placement = PLACE
    assert built(solid).Volume == approx(47092, rel=1e-4)
    assert np.allclose(outline.Placement.toMatrix().A, PLACE.toMatrix().A)


@pytest.mark.parametrize("method", ["PH", "Fair"])
def test_a_half_turn_is_a_path(doc, method):
    _, sketch = models.body_with(doc, line((0, 0), (20, 0)), line((0, 30), (26, 30)))
    ends = (sketch, "Edge1"), (sketch, "Edge2")
    path = built(hw.make_blend(*ends, method=method, start_at=1, end_at=1, wire=True))
    disc = Part.Wire(Part.makeCircle(1, V(20, 0), V(1, 0)))
    assert path.makePipeShell([disc], True).Volume == approx(math.pi * path.Length, rel=ACCURACY)


def test_a_curve_that_leaves_its_sketchs_plane_keeps_its_own_normal(doc):
    _, sketch = models.body_with(doc, line((0, 0), (60, 0)), placement=PLACE)
    tilted = hw.make_bend((sketch, "Edge1"), 5, area=80, tilt=90)
    points = built(tilted).discretize(20)
    assert [tilted.Placement.inverse().multVec(p).z for p in points] == approx([0] * 20, abs=1e-9)
