"""One of each feature. Double-click any of them in the tree, or move its sources."""

import FreeCAD as App
import Part

import HermiteWorkbench as hw

V = App.Vector
doc = App.ActiveDocument or App.newDocument("Tour")


def sketch_at(name, x, y, *geometry):
    sketch = doc.addObject("Sketcher::SketchObject", name)
    sketch.addGeometry(list(geometry))
    sketch.Placement.Base = V(x, y)
    doc.recompute()
    return sketch


def lines(*corners):
    return [Part.LineSegment(V(*corners[i]), V(*corners[i + 1])) for i in range(len(corners) - 1)]


def both(sketch):
    return (sketch, "Edge1"), (sketch, "Edge2")


arc = Part.Arc(V(100, 25), V(94, 39), V(75, 44))
tangent = sketch_at("TangentEnds", 0, 180, *lines((0, 0), (25, 0)), arc)
hw.make_comb(hw.make_blend(*both(tangent), continuity="G1"))
curvature = sketch_at("CurvatureEnds", 140, 180, *lines((0, 0), (25, 0)), arc)
hw.make_comb(hw.make_blend(*both(curvature), continuity="G2"))

runs = sketch_at("Parallels", 280, 180, *lines((0, 0), (25, 0)), *lines((70, 40), (105, 40)))
hw.make_parallel_blend(*both(runs), continuity="G2", length=75, output="Joined")

curl = Part.Arc(V(10, 40), V(0, 22), V(14, 3))
hw.make_transition(
    *both(sketch_at("Curl", 0, 90, curl, *lines((50, 0), (100, 0)))), output="Joined"
)
hw.make_bend((sketch_at("Sheet", 140, 125, *lines((0, 0), (100, 0))), "Edge1"), 25, area=800)
places = (280, 95), (300, 125), (330, 120), (350, 95), (385, 125)
hw.make_spline([V(*place) for place in places])

bracket = lines((0, 0), (100, 0), (100, 25), (50, 25), (35, 55), (0, 55), (0, 0))
hw.make_corner_blend(sketch_at("Bracket", 0, 0, *bracket), radius=10)

# Inset far enough, this outline parts in two.
peanut = Part.BSplineCurve()
waist = (0, 0), (20, -22), (50, -7), (80, -22), (100, 0), (80, 22), (50, 7), (20, 22)
peanut.interpolate([V(*place) for place in waist], PeriodicFlag=True)
hw.make_offset(sketch_at("Peanut", 140, 28, peanut), -9)

box = doc.addObject("Part::Box", "Box")
box.Length, box.Width, box.Height, box.Placement.Base = 100, 55, 30, V(280, 0)
doc.recompute()
hw.make_edge_blend(box, [f"Face{n}" for n in range(1, 7)], radius=12)


def pipe(name, radius, centre, direction):
    """Adds a tube that starts at `centre`, and gives the edge there."""
    tube = doc.addObject("Part::Feature", name)
    tube.Shape = Part.makeCircle(radius, centre, direction).extrude(direction * 30)
    return tube, "Edge2"


wide, narrow = pipe("Wide", 24, V(30, -70), V(-1, 0)), pipe("Narrow", 13, V(85, -55), V(1, 0))
hw.make_blend_surface(wide, narrow)
hw.make_fill(pipe("Nose", 20, V(190, -65), V(-1, 0)))
doc.recompute()
