"""Corner Blend: the time to recompute many corners, beside Draft's circular fillets."""

import math
import os
import sys

import FreeCAD as App
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw

COUNTS = 100, 1000, 10_000
# Beyond this, Draft would take most of the run.
MOST_FOR_DRAFT = 1000
SIZES = {"min_radius": 0.3, "setback": 2.0, "length": 3.0, "area": 0.2}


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

    taken = seconds(recompute, 3)
    assert blend.CornerCount == len(shape.Edges), blend.getStatusString()
    App.closeDocument(document.Name)
    return 1000 * taken


def draft_time(wire: Part.Wire) -> float:
    for folder in "Mod/Draft", "Ext":
        sys.path.append(os.path.join(App.getResourceDir(), folder))
    from draftgeoutils.fillets import filletWire

    assert len(filletWire(wire, 1.0).Edges) == 2 * len(wire.Edges)
    return 1000 * seconds(lambda: filletWire(wire, 1.0), 1)


def main() -> None:
    rows: list[list[object]] = []
    for count in COUNTS:
        wire = Part.makePolygon(gear(count))
        times = [recompute_time(wire, keyword) for keyword in SIZES]
        peer = draft_time(wire) if count <= MOST_FOR_DRAFT else "not run"
        rows.append([f"{count:,} straight", *times, peer])
    times = [recompute_time(scallops(100), keyword) for keyword in SIZES]
    rows.append(["100 between arcs", *times, "not run"])
    print_table("Recompute, in ms", ["Corners", *SIZES, "Draft fillet (G1)"], rows)
