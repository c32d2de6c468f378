"""An enclosure whose corners and top rim are curvature continuous, with a constant wall."""

import FreeCAD as App
import Part

import HermiteWorkbench as hw

WIDTH, DEPTH, HEIGHT = 120, 80, 30
CORNER_RADIUS, RIM_SETBACK, WALL = 8, 6, 2.5

doc = App.ActiveDocument or App.newDocument("Enclosure")
body = doc.addObject("PartDesign::Body", "Enclosure")

sketch = body.newObject("Sketcher::SketchObject", "Outline")
corners = [App.Vector(x, y) for x, y in ((0, 0), (WIDTH, 0), (WIDTH, DEPTH), (0, DEPTH))]
sketch.addGeometry([Part.LineSegment(corners[i - 1], corners[i]) for i in range(4)])
doc.recompute()

rounded = hw.make_corner_blend(sketch, min_radius=CORNER_RADIUS, container=body)
pad = body.newObject("PartDesign::Pad", "Pad")
pad.Profile, pad.Length = rounded, HEIGHT
doc.recompute()

# One edge of the rim takes its whole tangent chain.
rim = next(n for n, edge in enumerate(pad.Shape.Edges, 1) if edge.BoundBox.ZMin > HEIGHT / 2)
blend = hw.make_edge_blend(pad, [f"Edge{rim}"], setback=RIM_SETBACK)

inside = hw.make_offset(rounded, -WALL, method="Light", container=body)
pocket = body.newObject("PartDesign::Pocket", "Cavity")
pocket.Profile, pocket.Length, pocket.Reversed = inside, HEIGHT - WALL, True
for hidden in rounded, blend, inside:
    hidden.Visibility = False
doc.recompute()
