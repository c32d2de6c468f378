"""A duct that jogs sideways by a prescribed length of tube, with no jump in curvature."""

import FreeCAD as App
import Part

import HermiteWorkbench as hw

JOG, JOG_LENGTH = 80, 220
DIAMETER, WALL = 50, 2

doc = App.ActiveDocument or App.newDocument("Duct")
body = doc.addObject("PartDesign::Body", "Duct")

runs = body.newObject("Sketcher::SketchObject", "Runs")
runs.addGeometry(Part.LineSegment(App.Vector(0, 0), App.Vector(100, 0)))
runs.addGeometry(Part.LineSegment(App.Vector(250, JOG), App.Vector(420, JOG)))

section = body.newObject("Sketcher::SketchObject", "Section")
section.Placement.Rotation = App.Rotation(App.Vector(0, 1, 0), 90)
for radius in DIAMETER / 2, DIAMETER / 2 - WALL:
    section.addGeometry(Part.Circle(App.Vector(), App.Vector(0, 0, 1), radius))
doc.recompute()

# The landing point slides along the second run until the jog has its length.
spine = hw.make_parallel_blend(
    (runs, "Edge1"),
    (runs, "Edge2"),
    continuity="G2",
    length=JOG_LENGTH,
    output="Joined",
    container=body,
)
pipe = body.newObject("PartDesign::AdditivePipe", "Pipe")
pipe.Profile, pipe.Spine = section, spine
runs.Visibility = section.Visibility = spine.Visibility = False
doc.recompute()
