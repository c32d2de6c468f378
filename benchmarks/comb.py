"""The comb beside OpenCASCADE's point-by-point curvature, and how both inspections scale."""

from functools import partial

import FreeCAD as App
import numpy as np
import Part
from harness import print_table, seconds

import HermiteWorkbench as hw
from HermiteWorkbench.analysis.comb import comb_of


def wave(poles: int, start: int = 0) -> Part.Edge:
    curve = Part.BSplineCurve()
    places = range(start, start + poles)
    curve.buildFromPoles([App.Vector(x, np.sin(1.3 * x), 0) for x in places], False, 3)
    return curve.toShape()


def point_by_point(edge: Part.Edge, count: int) -> None:
    for u in np.linspace(*edge.ParameterRange, count).tolist():
        edge.valueAt(u), edge.derivative1At(u), edge.derivative2At(u)


def recompute(obj: App.DocumentObject) -> None:
    obj.touch()
    obj.recompute()


def with_marks(edge: Part.Edge) -> object:
    comb = comb_of([edge])
    return comb.inflections, comb.min_radius


def main() -> None:
    rows = []
    for poles in 4, 20, 200:
        edge = wave(poles)
        comb = comb_of([edge])
        count = len(comb.roots) + len(comb.outlines[0])
        times = seconds(partial(with_marks, edge)), seconds(partial(point_by_point, edge, count))
        rows.append([poles, count, *(1000 * each for each in times)])
    print_table("One spline", ["Poles", "Samples", "Comb, ms", "OpenCASCADE, ms"], rows)

    document, rows = App.newDocument(), []
    for count in 10, 100, 1000:
        source = document.addObject("Part::Feature", "Source")
        source.Shape = Part.Compound([wave(4, 3 * number) for number in range(count)])
        works = partial(recompute, hw.make_comb(source)), partial(hw.check_continuity, source)
        rows.append([count, *(1000 * seconds(work, 3) for work in works)])
    print_table("A chain of cubics", ["Edges", "Comb object, ms", "Continuity check, ms"], rows)
    App.closeDocument(document.Name)
