"""Corner Blend: how many drawings it rounds, and its time beside Draft's circular fillets.

HERMITE_DRAWINGS may name a folder of drawings, as .brep or .svg files.
"""

import math
import os
import statistics
import sys
import time
from pathlib import Path

import FreeCAD as App
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw

COUNTS = 100, 1000
SIZES = {"radius": 2.0, "min_radius": 0.3, "setback": 2.0, "length": 3.0, "area": 0.2}


def gear(count: int) -> list[App.Vector]:
    """A closed zigzag with sides of about 10 mm and corners of about 90°."""
    corners = []
    for k in range(count):
        radius, angle = 1.1 * count + 7 * (k % 2), math.tau * k / count
        corners.append(App.Vector(radius * math.cos(angle), radius * math.sin(angle)))
    return corners + corners[:1]


def scallops(count: int) -> Part.Wire:
    corners = gear(2 * count)
    return Part.Wire([Part.Arc(*corners[k : k + 3]).toShape() for k in range(0, 2 * count, 2)])


def recompute_time(shape: Part.Shape, keyword: str) -> float:
    document = App.newDocument()
    source = document.addObject("Part::Feature", "Outline")
    source.Shape = shape
    blend = hw.make_corner_blend(source, **{keyword: SIZES[keyword]})

    def recompute() -> None:
        blend.touch()
        document.recompute()

    taken = seconds(recompute, 1)
    assert blend.CornerCount == len(shape.Edges), blend.getStatusString()
    App.closeDocument(document.Name)
    return 1000 * taken


def draft_time(wire: Part.Wire) -> float:
    for folder in "Mod/Draft", "Ext":
        sys.path.append(os.path.join(App.getResourceDir(), folder))
    from draftgeoutils.fillets import filletWire

    assert len(filletWire(wire, 1.0).Edges) == 2 * len(wire.Edges)
    return 1000 * seconds(lambda: filletWire(wire, 1.0), 1)


def read_drawing(path: Path) -> Part.Shape:
    if path.suffix == ".brep":
        return Part.read(str(path))
    import importSVG

    document = App.newDocument()
    importSVG.insert(str(path), document.Name)
    shape = Part.Compound([each.Shape for each in document.Objects if not each.Shape.isNull()])
    App.closeDocument(document.Name)
    return shape


def sharpest_joint(wire: Part.Wire) -> float:
    """In degrees, by OpenCASCADE's tangents at the vertices and at the knots inside the edges."""
    leaving: dict[int, list[App.Vector]] = {}
    pairs: list[list[App.Vector]] = []
    for edge in wire.Edges:
        ends = edge.firstVertex(), edge.lastVertex()
        for vertex, u, sign in zip(ends, edge.ParameterRange, (1, -1), strict=True):
            inside = u + sign * 1e-9 * (edge.LastParameter - edge.FirstParameter)
            leaving.setdefault(vertex.hashCode(), []).append(edge.tangentAt(inside) * sign)
        first, last = edge.ParameterRange
        step = 1e-9 * (last - first)
        for knot in edge.Curve.getKnots() if isinstance(edge.Curve, Part.BSplineCurve) else ():
            if first + step < knot < last - step:
                pairs.append([edge.tangentAt(knot + step), -edge.tangentAt(knot - step)])
    pairs += [each for each in leaving.values() if len(each) == 2]
    return math.degrees(max((a.getAngle(-b) for a, b in pairs), default=0))


def verdict(blend: App.DocumentObject) -> str:
    if not blend.isValid():
        return "Refused"
    wires = blend.Shape.Wires
    if not all(wire.isClosed() for wire in wires):
        return "Open"
    if not all(Part.Face(wire).isValid() for wire in wires):
        return "Invalid"
    return "Corner left" if max(map(sharpest_joint, wires)) > 0.02 else "Right"


def drawings(folder: Path) -> None:
    verdicts, times = {}, []
    for path in sorted([*folder.glob("*.brep"), *folder.glob("*.svg")]):
        shape = read_drawing(path)
        document = App.newDocument()
        source = document.addObject("Part::Feature", "Drawing")
        source.Shape = shape
        blend = hw.make_corner_blend(
            source, radius=0.02 * shape.BoundBox.DiagonalLength, shrink=True
        )
        began = time.process_time()
        document.recompute()
        times.append(1000 * (time.process_time() - began))
        verdicts[path.stem] = verdict(blend)
        App.closeDocument(document.Name)
    kinds = "Right", "Open", "Invalid", "Corner left", "Refused"
    row = [*map(list(verdicts.values()).count, kinds), statistics.median(times), max(times)]
    print_table(f"{len(times)} drawings", [*kinds, "Median, ms", "Longest, ms"], [row])
    print("\nNot right:", ", ".join(name for name, each in verdicts.items() if each != "Right"))


def main() -> None:
    if folder := os.environ.get("HERMITE_DRAWINGS"):
        drawings(Path(folder))
    rows: list[list[object]] = []
    for count in COUNTS:
        wire = Part.makePolygon(gear(count))
        times = [recompute_time(wire, keyword) for keyword in SIZES]
        rows.append([f"{count:,} straight", *times, draft_time(wire)])
    times = [recompute_time(scallops(100), keyword) for keyword in SIZES]
    rows.append(["100 between arcs", *times, "not run"])
    print_table("Recompute, in ms", ["Corners", *SIZES, "Draft fillet (G1)"], rows)
