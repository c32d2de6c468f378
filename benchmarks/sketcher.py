"""Corner Blend and Offset in a sketch, beside the Sketcher's own circular fillet."""

import time
from collections.abc import Callable

import FreeCAD as App
import numpy as np
import Part
import Sketcher
from harness import print_table

import HermiteWorkbench as hw


def star(document: App.Document, count: int) -> App.DocumentObject:
    places = (
        100 * (1 + 0.2 * (np.arange(count) % 2)) * np.exp(2j * np.pi * np.arange(count) / count)
    )
    points = [App.Vector(z.real, z.imag, 0) for z in places]
    sketch = document.addObject("Sketcher::SketchObject", "Sketch")
    sketch.addGeometry([Part.LineSegment(points[n - 1], points[n]) for n in range(count)])
    joins = [Sketcher.Constraint("Coincident", n, 2, (n + 1) % count, 1) for n in range(count)]
    sketch.addConstraint(joins)
    return sketch


def blend(sketch: App.DocumentObject) -> None:
    hw.sketch_corner_blend(sketch, setback=1)


def round_blend(sketch: App.DocumentObject) -> None:
    hw.sketch_corner_blend(sketch, setback=1, profile="Round")


def offset(sketch: App.DocumentObject) -> None:
    hw.sketch_offset(sketch, 1)


def fillet(sketch: App.DocumentObject) -> None:
    for index in range(sketch.GeometryCount):
        sketch.fillet(index, 2, 0.3, True, True)


def timed(round_all: Callable[[App.DocumentObject], None], count: int) -> list[float]:
    """Processor seconds for the command, and to solve the sketch afterwards."""
    document = App.newDocument()
    sketch, began = star(document, count), time.process_time()
    round_all(sketch)
    rounded = time.process_time()
    sketch.solve()
    times = [rounded - began, time.process_time() - rounded]
    App.closeDocument(document.Name)
    return times


def main() -> None:
    ways = {"Juhász": blend, "Round": round_blend, "Offset": offset, "Fillet": fillet}
    for way in ways.values():
        timed(way, 4)
    print_table(
        "All corners of a star, in seconds",
        ["Corners", *(cell for name in ways for cell in (name, "A solve after it"))],
        ([n, *(each for way in ways.values() for each in timed(way, n))] for n in (4, 8, 16, 32)),
    )
