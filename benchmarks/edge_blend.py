"""Edge Blend beside makeFillet. With file names, it tries every edge of those parts instead."""

import re
import sys
from collections import Counter
from functools import partial
from pathlib import Path

import FreeCAD as App
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw

V = App.Vector
# For a part from a file, the radius as a fraction of its diagonal.
SURVEY_FRACTION = 0.01


def edges_at(shape: Part.Shape, z: float) -> list[int]:
    return [n for n, edge in enumerate(shape.Edges) if abs(edge.CenterOfMass.z - z) < 1e-6]


def add(shape: Part.Shape) -> App.DocumentObject:
    source = App.ActiveDocument.addObject("Part::Feature", "Part")
    source.Shape = shape
    return source


def cases() -> list[tuple[str, Part.Shape, list[int], float]]:
    box, cylinder = Part.makeBox(20, 20, 20), Part.makeCylinder(10, 20)
    outline = add(Part.makePolygon([(0, 0, 0), (80, 0, 0), (80, 50, 0), (0, 50, 0), (0, 0, 0)]))
    corners = hw.make_corner_blend(outline, setback=20)
    App.ActiveDocument.recompute()
    enclosure = Part.Face(corners.Shape.Wires[0]).extrude(V(0, 0, 20))
    drills = [Part.makeCylinder(3, 10, V(10 + n % 10 * 12, 10 + n // 10 * 12)) for n in range(100)]
    plate = Part.makeBox(130, 130, 10).cut(drills)
    block = Part.makeBox(50, 80, 40)
    long_edges = [n for n in edges_at(block, 40) if block.Edges[n].Length > 60]
    pipe = Part.makeCylinder(10, 60, V(-30, 0, 0), V(1, 0, 0))
    pipes = pipe.fuse(Part.makeCylinder(6, 25)).Solids[0]
    junction = [n for n, e in enumerate(pipes.Edges) if isinstance(e.Curve, Part.BSplineCurve)]
    return [
        ("1 edge of a box", box, [0], 4),
        ("12 edges of a box", box, list(range(12)), 4),
        ("rim of a cylinder", cylinder, edges_at(cylinder, 20), 4),
        ("rim of an enclosure, 8 edges", enclosure, edges_at(enclosure, 20), 4),
        ("junction of two pipes", pipes, junction, 2),
        ("2 edges that use up a face", block, long_edges, 25),
        ("1 edge of a plate with 100 holes", plate, edges_at(plate, 10)[:1], 2),
        ("its top face, 104 edges", plate, edges_at(plate, 10), 2),
    ]


def recompute(blend: App.DocumentObject) -> None:
    blend.touch()
    blend.recompute()


def fillet_time(shape: Part.Shape, numbers: list[int], radius: float) -> float | str:
    edges = shape.Edges
    fillet = partial(shape.makeFillet, radius, [edges[n] for n in numbers])
    try:
        return 1000 * seconds(fillet) if fillet().isValid() else "fails"
    except Part.OCCError:
        return "fails"


def timings() -> None:
    rows = []
    for name, shape, numbers, radius in cases():
        blend = hw.make_edge_blend(add(shape), [f"Edge{n + 1}" for n in numbers], radius=radius)
        ours = 1000 * seconds(partial(recompute, blend))
        if not blend.isValid():
            raise RuntimeError(blend.getStatusString())
        rows.append([name, ours, fillet_time(shape, numbers, radius)])
    print_table("Edge Blend, in ms", ["Case", "Edge Blend", "makeFillet"], rows)


def survey(paths: list[str]) -> None:
    rows = []
    for path in paths:
        source, outcomes = add(Part.read(path)), Counter[str]()
        radius = SURVEY_FRACTION * source.Shape.BoundBox.DiagonalLength
        for number in range(len(source.Shape.Edges)):
            blend = hw.make_edge_blend(source, f"Edge{number + 1}", radius=radius)
            try:
                blend.Proxy.execute(blend)
                outcomes["blended" if blend.Shape.isValid() else "INVALID"] += 1
            except hw.HermiteError as error:
                outcomes[re.sub(r"Part\d*\.Edge\d+", "…", str(error)).split(". ")[0]] += 1
            App.ActiveDocument.removeObject(blend.Name)
        rows += [[Path(path).name, radius, *each] for each in outcomes.most_common()]
    print_table("Every edge by itself", ["Part", "Radius", "Outcome", "Edges"], rows)


def main() -> None:
    document = App.newDocument()
    if sys.argv[1:]:
        survey(sys.argv[1:])
    else:
        timings()
    App.closeDocument(document.Name)
