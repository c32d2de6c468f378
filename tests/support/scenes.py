"""Something to run each command on, for the panel tests and the manual's pictures.

A scene adds its sources to the document and returns the selection.
"""

import Part

from .documents import V, add, add_line, add_sketch
from .sheets import pipe

BOLD_FONT = "/usr/share/fonts/truetype/dejavu/", "DejaVuSerif-Bold.ttf"


def _arc(doc, radius, centre, *degrees):
    return add(doc, Part.makeCircle(radius, V(*centre), V(0, 0, 1), *degrees), "Arc"), "Edge1"


def line_and_arc(doc):
    return add_line(doc, (-30, 0, 0), (0, 0, 0)), _arc(doc, 20, (60, 25, 0), 0, 110)


def parallel_lines(doc):
    return add_line(doc, (-30, 0, 0), (0, 0, 0)), add_line(doc, (50, 25, 0), (80, 25, 0))


def arc_above_line(doc):
    return _arc(doc, 20, (0, 22, 0), 130, 260), add_line(doc, (20, 0, 0), (70, 0, 0))


def line(doc):
    return (add_line(doc, (0, 0, 0), (120, 0, 0)),)


def bracket(doc):
    corners = [V(*p) for p in ((0, 0), (90, 0), (90, 30), (45, 30), (30, 70), (0, 70))]
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    return ((add_sketch(doc, *(Part.LineSegment(*side) for side in sides)), ""),)


def letters(doc):
    glyphs = Part.makeWireString("B8", *BOLD_FONT, 50, 0)
    faces = [Part.makeFace(wires, "Part::FaceMakerBullseye") for wires in glyphs]
    text = add(doc, Part.Compound([face for each in faces for face in each.Faces]), "Text")
    return ((text, ""),)


def points(doc):
    places = (0, 0), (20, 22), (50, 25), (65, 5), (90, -5), (115, 20)
    cloud = add(doc, Part.Compound([Part.Vertex(V(*place)) for place in places]), "Points")
    return tuple((cloud, f"Vertex{number + 1}") for number in range(len(places)))


def block(doc):
    solid = Part.makeBox(60, 40, 20).fuse(Part.makeCylinder(9, 34, V(38, 20, 0))).removeSplitter()
    source = add(doc, solid.Solids[0], "Block")
    levels = [(e.BoundBox.ZMin, e.BoundBox.ZLength) for e in source.Shape.Edges]
    top = [number for number, (z, height) in enumerate(levels, 1) if z > 19 and height < 1]
    return tuple((source, f"Edge{number}") for number in top)


def wave(doc):
    curve = Part.BSplineCurve()
    curve.interpolate([V(*p) for p in ((0, 0), (25, 18), (55, 8), (80, -8), (110, 14))])
    return ((add(doc, curve.toShape(), "Wave"), "Edge1"),)


def slot(doc):
    """Joints of three grades."""
    edges = [
        Part.makeLine(V(0, -12, 0), V(20, 0, 0)),
        Part.makeLine(V(20, 0, 0), V(70, 0, 0)),
        Part.makeCircle(20, V(70, 20, 0), V(0, 0, 1), -90, 0),
        Part.makeCircle(20, V(70, 20, 0), V(0, 0, 1), 0, 90),
        Part.makeLine(V(70, 40, 0), V(10, 40, 0)),
    ]
    return ((add(doc, Part.Wire(edges), "Outline"), ""),)


def two_pipes(doc):
    ends = pipe(doc, 20), pipe(doc, 11, (22, 0, 40), V(0.6, 0, 0.8))
    return tuple((obj, names[0]) for obj, names in ends)


def open_pipe(doc):
    obj, names = pipe(doc, 20)
    return ((obj, names[0]),)


SCENES = {
    "TangentBlend": line_and_arc,
    "CurvatureBlend": line_and_arc,
    "ParallelBlend": parallel_lines,
    "Transition": arc_above_line,
    "CornerBlend": bracket,
    "Bend": line,
    "Offset": letters,
    "Spline": points,
    "EdgeBlend": block,
    "BlendSurface": two_pipes,
    "Fill": open_pipe,
    "Comb": wave,
    "Continuity": slot,
}
