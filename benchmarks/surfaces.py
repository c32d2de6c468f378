"""Blend Surface beside a ruled surface, and Fill beside Surface Filling, judged alike."""

import math
import statistics
import sys
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD as App
import numpy as np
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))
from support.documents import V
from support.sheets import X, Y, Z, joint, level, pierced, pipe, plate, rectangle, rim, wall


def free_form(x: float, lift: float) -> Part.Face:
    steps = np.linspace(0, 50, 8)
    rows = [[V(x + a, b, lift + 3 * math.sin(a / 11 + b / 8)) for b in steps] for a in steps]
    surface = Part.BSplineSurface()
    surface.interpolate(rows)
    return surface.toShape()


def blends(doc: App.Document) -> dict[str, Any]:
    ball = Part.makeSphere(25).Faces[0].Surface
    zones = (-1.3, -0.4, -0.4), (0.4, 1.3, 0.4)
    return {
        "Step between plates": (plate(doc, 0, 0, -20), plate(doc, 35, 12, 20)),
        "Reducer": (pipe(doc, 18), pipe(doc, 9, (0, 0, 28), Z, 100)),
        "Elbow": (pipe(doc, 10), pipe(doc, 10, (30, 0, 30), X, 40)),
        "Rounded box to pipe": (wall(doc, rectangle(22, 16, 5)), pipe(doc, 11, (0, 0, 32), Z)),
        "Band of a sphere": [
            rim(doc, ball.toShape(0, 2 * math.pi, low, high), level(25 * math.sin(edge)))
            for low, high, edge in zones
        ],
        "Branch on a pipe": (
            pierced(doc, Part.makeCylinder(35, 90, V(0, -45, -35), Y).Faces[0], V(), Z, 15),
            pipe(doc, 8, (0, 0, 10), Z),
        ),
        "Free forms": (
            rim(doc, free_form(-50, 0), lambda point: abs(point.x) < 1e-4),
            rim(doc, free_form(25, 8), lambda point: abs(point.x - 25) < 1e-4),
        ),
    }


def fills(doc: App.Document) -> dict[str, Any]:
    ball, ring = Part.makeSphere(25).Faces[0], Part.makeTorus(45, 16).Faces[0]
    return {
        "Round hole in a sphere": pierced(doc, ball, X * -24, X, 11),
        "Five sides in a sphere": pierced(doc, ball, X * -24, X, 12, 5),
        "Three sides in a torus": pierced(doc, ring, X * -30, X, 9, 3),
        "Six sides in a free form": pierced(doc, free_form(0, 0), V(25, 25, 0), Z, 11, 6),
        "Nose of a cone": rim(doc, Part.makeCone(18, 10, 22).Faces[0], level(22)),
        "End of a pipe": pipe(doc, 12),
        "End of a rounded box": wall(doc, rectangle(22, 16, 5)),
    }


def filling(doc: App.Document, edges: Any) -> App.DocumentObject:
    """Surface Filling, asked for G2 with the same faces."""
    (owner, names), peer = edges, doc.addObject("Surface::Filling", "Filling")
    shape = owner.Shape
    faces = [shape.ancestorsOfType(shape.getElement(name), Part.Face)[0] for name in names]
    peer.BoundaryEdges = [(owner, name) for name in names]
    peer.BoundaryFaces = [
        f"Face{1 + [face.isSame(each) for each in shape.Faces].index(True)}" for face in faces
    ]
    peer.BoundaryOrder = [2] * len(names)
    return peer


def recompute(obj: App.DocumentObject) -> None:
    obj.touch()
    obj.recompute()


def figures(obj: App.DocumentObject, *sides: Any, repeats: int = 5) -> list[Any]:
    """Milliseconds, then the gap, angle and jump by OpenCASCADE's evaluation."""
    time = 1000 * seconds(partial(recompute, obj), repeats)
    return [time, *(joint(obj.Shape, *sides).tolist() if obj.isValid() else ["fails", "", ""])]


def main() -> None:
    doc, measures = App.newDocument(), ["ms", "Gap, mm", "Angle, °", "Jump, 1/mm"]
    rows = []
    for name, sides in blends(doc).items():
        blend = hw.make_blend_surface(*sides)
        wires = [Part.Wire(Part.__sortEdges__(list(o.getSubObject(names)))) for o, names in sides]
        ruled = 1000 * seconds(partial(Part.makeLoft, wires, False, True))
        rows.append([name, *figures(blend, *sides), blend.PoleCount, ruled])
    print_table("Blend Surface", ["Scene", *measures, "Poles", "Ruled loft, ms"], rows)
    times = [row[1] for row in rows]

    rows = []
    for name, edges in fills(doc).items():
        fill = hw.make_fill(edges)
        own = figures(fill, edges)
        rows.append([name, *own, fill.PoleCount, *figures(filling(doc, edges), edges, repeats=1)])
    print_table("Fill", ["Scene", *measures, "Poles", "Filling: ms", *measures[1:]], rows)
    times += [row[1] for row in rows]
    print(f"\nMedian {statistics.median(times):.0f} ms, slowest {max(times):.0f} ms.")
    App.closeDocument(doc.Name)
